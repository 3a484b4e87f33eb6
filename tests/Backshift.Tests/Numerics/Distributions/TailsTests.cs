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
}
