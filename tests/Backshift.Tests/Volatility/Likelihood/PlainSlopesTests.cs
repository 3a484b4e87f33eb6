using Backshift.Numerics;
using Backshift.Volatility;

namespace Backshift.Tests.Volatility;

/// <summary>The loops for a processor with no vectors, against those that this one runs.</summary>
public class PlainSlopesTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(9)]
    public void Plain_loops_give_the_same_bits_as_vectors(int parameters)
    {
        Dual a = Drawn(parameters, seed: 1);
        Dual b = Drawn(parameters, seed: 2);
        var vector = new Dual(parameters);
        var plain = new Dual(parameters);

        vector.Set(0, a, 0.3);
        vector.Set(0, vector, -1.7, b, 0.9);
        vector.AddProduct(a, b);
        PlainSlopes.Set(plain, a, 0.3);
        PlainSlopes.Set(plain, plain, -1.7, b, 0.9);
        PlainSlopes.Add(plain, a, b.Value, b, a.Value);

        Assert.Equal(vector.Slopes.ToArray(), plain.Slopes.ToArray());
    }

    private static Dual Drawn(int parameters, int seed)
    {
        double[] draws = new SeededRandom(seed).Normals(parameters + 1);
        var dual = new Dual(parameters) { Value = draws[0] };
        draws.AsSpan(1).CopyTo(dual.Slopes);
        return dual;
    }
}
