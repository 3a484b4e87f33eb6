using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Numerics;

public class TailsTests
{
    [Fact]
    public void Tail_probabilities_keep_their_digits_far_out()
    {
        // Closed forms: the chi-square with two degrees of freedom is exponential, and t with one is Cauchy.
        Expect.Close(Math.Exp(-300), Tails.ChiSquare(600, degrees: 2), 1e-12);
        Expect.Close(Math.Atan(1e-9) / Math.PI, Tails.StudentT(1e9, degrees: 1), 1e-10);
        Expect.Close(-1 / Math.Tan(Math.PI * 1e-8), Tails.StudentTQuantile(1e-8, degrees: 1), 1e-9);
        Expect.Close(7.619853024160527e-24, Tails.Normal(10), 1e-9);
        Expect.Close(1.959963984540054, Tails.NormalQuantile(0.975), 1e-14);
    }

    [Fact]
    public void The_normal_table_agrees_with_the_error_function_between_its_nodes_and_beyond_them()
    {
        for (double z = -9; z < 9; z += 0.0037)
        {
            (double tail, double density) = NormalTable.At(z);

            Expect.Close(Tails.Normal(z), tail, 1e-13);
            Expect.Close(Tails.NormalDensity(z), density, 1e-11);
        }

        Assert.Equal((0, 0), NormalTable.At(double.PositiveInfinity));
        Assert.True(double.IsNaN(NormalTable.At(double.NaN).Tail));
    }

    [Theory]
    [InlineData(0.1, 1)]
    [InlineData(3e-4, 6)]
    [InlineData(1e-9, 6)]
    [InlineData(4e-5, 33.75)]
    [InlineData(1e-9, 750_000)]
    public void A_far_quantile_by_Newtons_method_is_that_by_bisection(double tail, double degrees) =>
        Expect.Close(-Tails.StudentTQuantile(tail, degrees), Tails.FarStudentTQuantile(tail, degrees), 1e-9);
}
