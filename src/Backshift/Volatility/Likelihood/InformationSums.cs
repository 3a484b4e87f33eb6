using System.Runtime.CompilerServices;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>
/// The expected information: the sum of each score's variance given the past. A score is a l + b c + s, with the
/// derivatives of location l = de / sqrt(h) and of scale c = dh / h. The factors a and b, and the shape's scores s,
/// depend on z alone. For normal shocks that gives l l' + c c' / 2.
/// </summary>
internal sealed class InformationSums(GarchSpecification model, IDensity density)
{
    // The places of a, b and the first of the shape's scores among the moments.
    private const int Location = 0;
    private const int Scale = 1;
    private const int Shape = 2;

    private readonly double[,] moments = SecondMoments(density);

    /// <summary>l and c of the present observation.</summary>
    private readonly double[] location = new double[model.Count];
    private readonly double[] scale = new double[model.Count];

    /// <summary>The sums of l and c so far.</summary>
    private readonly double[] locationSums = new double[model.Count];
    private readonly double[] scaleSums = new double[model.Count];

    /// <summary>The lower triangle of the sum of the variances of a l + b c.</summary>
    private readonly double[][] sums = [.. Enumerable.Range(0, model.Count).Select(_ => new double[model.Count])];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Dual shock, Dual variance)
    {
        Span<double> ofShock = shock.Slopes;
        Span<double> ofVariance = variance.Slopes;
        double precision = 1 / variance.Value;
        double rootPrecision = Math.Sqrt(precision);
        for (int i = 0; i < sums.Length; i++)
        {
            location[i] = ofShock[i] * rootPrecision;
            scale[i] = ofVariance[i] * precision;
            locationSums[i] += location[i];
            scaleSums[i] += scale[i];

            double onLocation = (moments[Location, Location] * location[i]) + (moments[Location, Scale] * scale[i]);
            double onScale = (moments[Location, Scale] * location[i]) + (moments[Scale, Scale] * scale[i]);
            double[] row = sums[i];
            for (int j = 0; j <= i; j++)
            {
                row[j] += (onLocation * location[j]) + (onScale * scale[j]);
            }
        }
    }

    public void Write(int observations, double[,] information)
    {
        // In a symmetric model with no term in the mean, the mean's block and the rest are uncorrelated (Engle 1982).
        bool isBlockDiagonal =
            model is { InMean: InMean.None, IsAsymmetric: false, Distribution: not Innovations.SkewedT };
        int omega = model.Omega;
        int firstShape = model.FirstShape;
        // The covariance of a shape's score with another parameter's a l + b c; zero if the first is no shape.
        double WithShape(int shape, int other)
        {
            if (shape < firstShape)
            {
                return 0;
            }

            int moment = Shape + shape - firstShape;
            return (moments[moment, Location] * locationSums[other]) + (moments[moment, Scale] * scaleSums[other]);
        }

        for (int i = 0; i < sums.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                bool bothShapes = j >= firstShape;
                double ofShapes = bothShapes
                    ? observations * moments[Shape + i - firstShape, Shape + j - firstShape]
                    : 0;
                bool isZero = isBlockDiagonal && j < omega && i >= omega;
                information[i, j] = isZero ? 0 : sums[i][j] + WithShape(i, j) + WithShape(j, i) + ofShapes;
                information[j, i] = information[i, j];
            }
        }
    }

    /// <summary>The second moments of a, b and the two scores of the shape.</summary>
    private static double[,] SecondMoments(IDensity density)
    {
        if (density is NormalDensity)
        {
            return new[,]
            {
                { 1, 0 },
                { 0, 0.5 },
            };
        }

        double Product(int i, int j, double z)
        {
            DensityTerm term = density.Log(z, precision: 1);
            ReadOnlySpan<double> factors = [term.ByShock, -0.5 * (1 + (z * term.ByShock)), term.ByFirst, term.BySecond];
            return factors[i] * factors[j];
        }

        var quadrature = new Quadrature(density);
        return Matrices.Create(Shape + 2, Shape + 2, (i, j) => quadrature.Expect(z => Product(i, j, z)));
    }
}
