using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// The large-sample information on an optimiser's point, whose inverse gives a search its first idea of the
/// likelihood's shape. A residual's derivative by the coefficient at lag j of a factor f(L) is minus L^j e / f(L), so
/// the information is n times the covariance of those series (Box and Jenkins 1970, section 7.2). It takes no pass over
/// the data.
/// </summary>
internal sealed class ArmaInformation
{
    /// <summary>The weights of 1 / f(L) are followed for this many of the longest period, or this many lags.</summary>
    private const int MostSeasons = 16;
    private const int MostLags = 128;

    /// <summary>
    /// Nor past this share of the sample. At a unit root they never die away, and the exact likelihood's curvature is
    /// about that of so many of them.
    /// </summary>
    private const double SampleShare = 0.3;

    /// <summary>A weight below this adds nothing that a first guess needs.</summary>
    private const double NegligibleWeight = 0.02;

    // Where roots cancel there is no information at all. This much is added for each observation, and in all.
    private const double RidgePerObservation = 0.01;
    private const double Ridge = 2;

    private readonly ArmaStructure structure;
    private readonly int observations;

    /// <summary>The length of each row of <see cref="responses"/>.</summary>
    private readonly int lagCount;

    /// <summary>For each axis in turn, the response of the residuals' derivative to a shock, by lag.</summary>
    private readonly double[] responses;

    /// <summary>The number of lags at which each response is other than zero.</summary>
    private readonly int[] lengths;
    private readonly double[] weights;

    public ArmaInformation(ArmaStructure structure, int observations)
    {
        this.structure = structure;
        this.observations = observations;

        int longest = Math.Max(MostLags, MostSeasons * structure.Periods.Max());
        int followed = Math.Min((int)(observations * SampleShare), longest);
        lagCount = structure.StateSize + followed;
        responses = new double[structure.Count * lagCount];
        lengths = new int[structure.Count];
        weights = new double[lagCount];
    }

    /// <summary>
    /// Writes the inverse at the current point of a mapping that fixes nothing, row by row. False where it has none.
    /// </summary>
    public bool TryInverse(ArmaParameterMapping mapping, Span<double> inverse)
    {
        foreach (ArmaFactor factor in structure.Factors)
        {
            if (factor.Order > 0)
            {
                FillResponses(mapping, factor);
            }
        }

        int size = structure.Count;
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double information = observations * Vectors.Dot(Response(i), Response(j));
                inverse[(i * size) + j] = information;
                inverse[(j * size) + i] = information;
            }

            inverse[(i * size) + i] += Ridge + (RidgePerObservation * observations);
        }

        return TryInvert(inverse, size);
    }

    /// <summary>Inverts a positive definite matrix in place, by Gauss-Jordan elimination.</summary>
    private static bool TryInvert(Span<double> matrix, int size)
    {
        for (int k = 0; k < size; k++)
        {
            Span<double> pivotRow = matrix.Slice(k * size, size);
            double reciprocal = 1 / pivotRow[k];
            if (!(reciprocal > 0 && double.IsFinite(reciprocal)))
            {
                return false;
            }

            pivotRow[k] = 1;
            foreach (ref double entry in pivotRow)
            {
                entry *= reciprocal;
            }

            for (int i = 0; i < size; i++)
            {
                if (i != k)
                {
                    Span<double> row = matrix.Slice(i * size, size);
                    double multiple = row[k];
                    row[k] = 0;
                    Vectors.AddScaled(row, pivotRow, -multiple);
                }
            }
        }

        return true;
    }

    private Span<double> Response(int axis) => responses.AsSpan(axis * lagCount, lengths[axis]);

    /// <summary>Along each of a factor's axes, the response is the factor's derivative over the factor.</summary>
    private void FillResponses(ArmaParameterMapping mapping, ArmaFactor factor)
    {
        ReadOnlySpan<double> inverseFactor = InverseWeights(factor, mapping.Coefficients()[factor.Range]);
        for (int axis = factor.Offset; axis < factor.End; axis++)
        {
            // Lag 1 comes first, for the response is zero at lag 0.
            lengths[axis] = Math.Min(lagCount, inverseFactor.Length + factor.Degree - 1);
            Span<double> response = Response(axis);
            response.Clear();
            ReadOnlySpan<double> slopes = mapping.Slopes(factor, axis);
            for (int j = 0; j < slopes.Length; j++)
            {
                if (slopes[j] != 0)
                {
                    Vectors.AddScaled(response[(((j + 1) * factor.Period) - 1)..], inverseFactor, slopes[j]);
                }
            }
        }
    }

    /// <summary>The weights of 1 / f(L) by lag from 0, until they are negligible.</summary>
    private ReadOnlySpan<double> InverseWeights(ArmaFactor factor, ReadOnlySpan<double> coefficients)
    {
        if (factor.Period > 1)
        {
            Array.Clear(weights);
        }

        weights[0] = 1;
        int lastLarge = 0;
        for (int lag = factor.Period; lag < lagCount && lag <= lastLarge + factor.Degree; lag += factor.Period)
        {
            double sum = 0;
            for (int j = 0, earlier = lag - factor.Period; j < coefficients.Length && earlier >= 0; j++)
            {
                sum += coefficients[j] * weights[earlier];
                earlier -= factor.Period;
            }

            weights[lag] = factor.IsAr ? sum : -sum;
            if (Math.Abs(sum) > NegligibleWeight)
            {
                lastLarge = lag;
            }
        }

        return weights.AsSpan(0, lastLarge + 1);
    }
}
