using Backshift.Arima;
using Backshift.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Backshift.Tests.Arima;

/// <summary>A seeded stationary model with up to two seasons.</summary>
internal sealed record RandomArma(ArmaStructure Structure, double[] Coefficients)
{
    /// <summary>
    /// Every fourth seed gives a partial autocorrelation of 0.999, and every fifth gives any non-seasonal MA factor a
    /// root on the unit circle.
    /// </summary>
    public static RandomArma Draw(int seed)
    {
        var random = new SeededRandom(1000 + seed);
        ArmaStructure structure = DrawStructure(random);
        double[] partials = [.. Enumerable.Range(0, structure.Count).Select(_ => (1.6 * random.Uniform()) - 0.8)];
        if (seed % 4 == 0)
        {
            partials[0] = 0.999;
        }

        ArmaFactor ma = structure.MaFactor(0);
        if (seed % 5 == 0 && ma.Order > 0)
        {
            partials[ma.Offset] = -1;
        }

        var coefficients = new double[structure.Count];
        foreach (ArmaFactor factor in structure.Factors)
        {
            double[] asAr = partials[factor.Range];
            Polynomials.FromPartials(asAr);
            Vectors.Scaled(asAr, -factor.Sign).CopyTo(coefficients, factor.Offset);
        }

        return new RandomArma(structure, coefficients);
    }

    /// <summary>The covariance matrix of <paramref name="n"/> consecutive values, by dense algebra.</summary>
    public Matrix<double> Covariance(int n)
    {
        double[] ar = Structure.Polynomial(Coefficients, isAr: true);
        double[] ma = Structure.Polynomial(Coefficients, isAr: false);
        return DenseArma.Covariance(ar, ma, n);
    }

    private static ArmaStructure DrawStructure(SeededRandom random)
    {
        int[] periods = [1, 4, 7];
        int seasons = random.Index(3);
        List<int> orders = [1 + random.Index(2), random.Index(3)];
        for (int season = 0; season < seasons; season++)
        {
            orders.Add(random.Index(2));
            orders.Add(random.Index(2));
        }

        return new ArmaStructure([.. orders], periods[..(1 + seasons)]);
    }
}
