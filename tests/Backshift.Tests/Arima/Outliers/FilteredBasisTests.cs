using Backshift.Arima;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Arima;

public class FilteredBasisTests
{
    private const int Length = 300;

    [Theory]
    [InlineData(0.3)]
    [InlineData(-0.9)]
    [InlineData(-1)]
    public void The_directions_are_those_of_plain_Gram_Schmidt(double theta)
    {
        double[] ma = new ArmaStructure([0, 1, 0, 1], [1, 7]).Polynomial([theta, theta], isAr: false);
        ShortColumn[] columns =
        [
            .. Enumerable.Range(0, 8).Select(row => new ShortColumn(row, [1])),
            new(0, Samples.Arma(Length, 1, [], [])),
            .. Enumerable.Range(100, 40).Select(row => new ShortColumn(row, [1, -1, 0, 0, 0, 0, 0, -1, 1])),
            new(Length - 1, [1, -1]),
        ];
        double[] Filtered(ShortColumn column) =>
            LagFilter.Solve(ma, LagFilter.Shift([.. column.Values, .. new double[Length]], column.First)[..Length]);
        var basis = new FilteredBasis(ma, Length);

        Assert.All(columns, column => Assert.NotNull(basis.Add(column)));

        double[][] plain = LeastSquares.Fit(Array.ConvertAll(columns, Filtered), new double[Length]).Basis;
        double Distance(double[] a, double[] b) => Vectors.Largest(LinearCombination.Residuals(a, [b], [1]));
        Assert.InRange(plain.Zip(basis.Directions, Distance).Max(), 0, 1e-8);
        Assert.Null(basis.Add(new ShortColumn(2, [3, 0, -5])));
    }
}
