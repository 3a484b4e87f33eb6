using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Numerics;

/// <summary>The tuned loops beside their plain twins, at lengths on both sides of every change of kernel.</summary>
public class VectorsTests
{
    public static TheoryData<int> Lengths => [0, 1, 2, 3, 5, 8, 15, 199, 200, 207, 1001];

    [Theory]
    [MemberData(nameof(Lengths))]
    public void An_inner_product_adds_in_one_order_at_every_length(int length)
    {
        var random = new SeededRandom(length);
        double[] a = random.Normals(length);
        double[] b = random.Normals(length + 3);
        int whole = length - (length % 8);
        var sums = new double[8];
        for (int i = 0; i < whole; i++)
        {
            sums[i % 8] += a[i] * b[i];
        }

        double expected = sums[0] + sums[2] + (sums[4] + sums[6]) + (sums[1] + sums[3] + (sums[5] + sums[7]));
        for (int i = whole; i < length; i++)
        {
            expected += a[i] * b[i];
        }

        Assert.Equal(expected, Vectors.Dot(a, b));
    }

    [Theory]
    [MemberData(nameof(Lengths))]
    public void Work_in_place_gives_the_bits_of_plain_arithmetic(int length)
    {
        var random = new SeededRandom(length);
        double[] values = random.Normals(length);
        double[] a = random.Normals(length);
        double[] b = random.Normals(length);
        double[] expected = [.. values.Select((value, i) => (value + (a[i] * 0.3) + (a[i] * b[i] * 0.7)) * b[i] * 1.1)];

        Vectors.AddScaled(values, a, 0.3);
        Vectors.AddProducts(values, a, b, 0.7);
        Vectors.Multiply(values, b);
        Vectors.Multiply(values, 1.1);

        Assert.Equal(expected, values);
        Assert.Equal(a.Skip(2).Zip(a, (later, earlier) => later - earlier), Vectors.Difference(a, lag: 2));
    }

    [Theory]
    [MemberData(nameof(Lengths))]
    public void Missing_values_are_not_counted_and_are_never_the_largest(int length)
    {
        double[] values = [.. new SeededRandom(length).Normals(length).Select(x => x > 0.5 ? double.NaN : x)];
        double[] observed = [.. values.Where(value => !double.IsNaN(value))];

        Assert.Equal(observed.Length, Vectors.CountObserved(values));
        Assert.Equal(observed.Append(0).Max(Math.Abs), Vectors.Largest(values));
    }

    [Fact]
    public void The_Gram_matrix_of_long_columns_is_summed_over_every_block_of_rows()
    {
        var random = new SeededRandom(1);
        double[][] columns = [.. Enumerable.Range(0, 4).Select(_ => random.Normals(1100))];

        double[,] products = GramMatrix.Of(columns, CancellationToken.None);

        Expect.Close(Matrices.CrossProducts(columns).Cast<double>(), products.Cast<double>(), 1e-13, 1e-12);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 3)]
    [InlineData(6, 8)]
    [InlineData(7, 41)]
    public void The_Gram_matrix_holds_every_inner_product(int size, int rows)
    {
        var random = new SeededRandom(size);
        double[][] columns = [.. Enumerable.Range(0, size).Select(_ => random.Normals(rows + 4))];
        double[][] triangle = GramMatrix.Triangle(size);

        GramMatrix.Add(triangle, columns, first: 1, end: 2);
        GramMatrix.Add(triangle, columns, first: 2, end: 2 + rows);

        for (int i = 0; i < size; i++)
        {
            double Product(double[] other) => Enumerable.Range(1, rows + 1).Sum(t => columns[i][t] * other[t]);
            Expect.Close(columns.Take(i + 1).Select(Product), triangle[i], 1e-13, 1e-13);
        }
    }
}
