using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Numerics;

public class LeastSquaresTests
{
    [Fact]
    public void Least_squares_finds_a_collinear_column_whatever_the_units()
    {
        double[] a = new SeededRandom(1).Normals(50);
        double[] b = new SeededRandom(2).Normals(50);
        double[] sum = [.. a.Zip(b, (x, y) => x + y)];
        double[] response = [.. a.Zip(b, (x, y) => (2 * x) - y)];

        LeastSquares fit = LeastSquares.Fit([Vectors.Scaled(a, 1e-150), Vectors.Scaled(b, 1e150), sum], response);

        Assert.Equal([2], fit.Collinear);
        Expect.Close([2e150, -1e-150, 0], fit.Coefficients, 1e-12);
    }

    [Fact]
    public void Residuals_ignore_the_coefficients_past_the_last_column()
    {
        double[][] columns =
        [
            [1, 1, 1],
            [1, 2, 3],
        ];
        Assert.Equal([5, 12, 19], LinearCombination.Residuals([10, 20, 30], columns, [2, 3, double.NaN]));
    }
}
