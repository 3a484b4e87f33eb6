using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Numerics;

public sealed class RowPatternsTests
{
    private const int Rows = 20_000;

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Condensed_columns_have_the_same_cross_products(bool withDenseColumns)
    {
        double[] x = new SeededRandom(1).Normals(Rows);
        double[] Column(Func<int, double> value) => [.. Enumerable.Range(0, Rows).Select(value)];

        // Half the rows have no level, two factors cross, and one level has a single row.
        double[][] columns =
        [
            .. Enumerable.Range(0, 6).Select(level => Column(t => t % 12 == level ? 1 : 0)),
            .. Enumerable.Range(0, 3).Select(level => Column(t => t % 25 == level ? x[t] : -0.0)),
            Column(t => t == 5 ? 1 : 0),
            .. withDenseColumns ? [Column(_ => 1), x] : Array.Empty<double[]>(),
        ];

        double[][] condensed = RowPatterns.Condense(columns, CancellationToken.None);

        Assert.InRange(condensed[0].Length, 1, 200);
        for (int j = 0; j < columns.Length; j++)
        {
            double[] expected = Projection.InnerProducts(columns, columns[j]);
            Expect.Close(expected, Projection.InnerProducts(condensed, condensed[j]), 1e-12, absolute: 1e-10);
        }
    }

    [Fact]
    public void Columns_whose_rows_nearly_all_differ_in_pattern_are_left_alone()
    {
        double[] Scattered(int seed) => [.. new SeededRandom(seed).Normals(2000).Select(x => x > 1 ? x : 0)];
        double[][] columns = [.. Enumerable.Range(1, 40).Select(Scattered)];

        Assert.Same(columns, RowPatterns.Condense(columns, CancellationToken.None));
    }
}
