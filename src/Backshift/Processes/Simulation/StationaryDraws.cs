using System.Numerics;
using Backshift.Numerics;

namespace Backshift.Processes;

/// <summary>
/// Exact draws of a causal autoregression with unit shocks, perhaps of fractional noise. A plain one draws its first p
/// values from their conditional distributions and then recurs. A fractional one embeds its covariances in a circulant
/// (Davies and Harte 1987), or where none is positive, draws every value conditionally.
/// </summary>
internal sealed class StationaryDraws
{
    /// <summary>The cost of drawing values conditionally grows with the square of their number.</summary>
    private const int LongestConditional = 100_000;

    /// <summary>A circulant that is not positive is doubled, up to this many times its least size.</summary>
    private const int MostGrowth = 64;

    /// <summary>Nor is it doubled past this size.</summary>
    private const int LargestCirculant = 1 << 22;

    private readonly LagPolynomial ar;
    private readonly int length;

    /// <summary>The autocovariances of the values that are drawn conditionally.</summary>
    private readonly double[] covariances = [];

    /// <summary>The standard deviation of each Fourier coefficient of the circulant, where there is one.</summary>
    private readonly double[]? amplitudes;

    public StationaryDraws(ArmaProcess process, int length, CancellationToken cancellation)
    {
        ar = process.Ar;
        this.length = length;

        int conditionalCount = Math.Min(length, ar.Degree);
        if (process.Fractional != 0)
        {
            amplitudes = CirculantAmplitudes(process, cancellation);
            if (amplitudes is not null)
            {
                return;
            }

            const string What = "The length of a fractional process with an AR root so near the unit circle";
            conditionalCount = Limits.Check(What, length, 1, LongestConditional);
        }

        if (conditionalCount > 0)
        {
            covariances = process.Covariances(conditionalCount);
        }
    }

    /// <summary>
    /// The next path, in blocks of <paramref name="blockLength"/> values or more, but for the last. A fractional path
    /// is drawn all at once.
    /// </summary>
    public IEnumerable<double[]> Next(SeededRandom random, int blockLength, CancellationToken cancellation)
    {
        if (amplitudes is not null)
        {
            yield return DrawFromCirculant(amplitudes, random);
            yield break;
        }

        double[] start = DrawConditionally(random, cancellation);
        var recursion = new RunningFilter(ar, past: start);
        double[] first = recursion.Solve(random.Normals(Math.Min(blockLength, length - start.Length)));
        yield return [.. start, .. first];

        for (int done = start.Length + first.Length; done < length; done += blockLength)
        {
            yield return recursion.Solve(random.Normals(Math.Min(blockLength, length - done)));
        }
    }

    private double[] DrawFromCirculant(double[] deviations, SeededRandom random)
    {
        // With real normal coefficients, the sum of the transform's real and imaginary parts has exactly the
        // circulant's covariances.
        double[] coefficients = Array.ConvertAll(deviations, deviation => deviation * random.Normal());
        Complex[] transform = Fourier.Transform(coefficients, coefficients.Length);
        return Array.ConvertAll(transform[..length], z => z.Real + z.Imaginary);
    }

    /// <summary>
    /// The amplitudes of the smallest circulant whose eigenvalues are all positive; null where none is found.
    /// </summary>
    private double[]? CirculantAmplitudes(ArmaProcess process, CancellationToken cancellation)
    {
        int leastSize = 2 * (int)BitOperations.RoundUpToPowerOf2((uint)length);
        int largestSize = Math.Max(leastSize, Math.Min(MostGrowth * leastSize, LargestCirculant));
        for (int size = leastSize; size <= largestSize; size *= 2)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] half = process.Covariances((size / 2) + 1);
            double[] firstRow = [.. half, .. Enumerable.Reverse(half[1..^1])];
            Complex[] eigenvalues = Fourier.Transform(firstRow, size);
            if (Array.TrueForAll(eigenvalues, value => value.Real > 0))
            {
                return Array.ConvertAll(eigenvalues, value => Math.Sqrt(value.Real / size));
            }
        }

        return null;
    }

    /// <summary>Draws each value from its distribution given those before it.</summary>
    private double[] DrawConditionally(SeededRandom random, CancellationToken cancellation)
    {
        if (covariances.Length == 0)
        {
            return [];
        }

        // Newest first, so that each prediction is one inner product.
        var values = new double[covariances.Length];
        var predictor = new Levinson.Predictor(covariances);
        for (int slot = values.Length - 1; slot >= 0; slot--)
        {
            cancellation.ThrowIfCancellationRequested();
            double prediction = Vectors.Dot(predictor.Coefficients, values.AsSpan(slot + 1));
            values[slot] = prediction + (Math.Sqrt(predictor.Variance) * random.Normal());
            if (slot > 0 && !predictor.Advance())
            {
                throw new InputException(
                    "The AR roots are too near the unit circle for a stationary start. Give initial values."
                );
            }
        }

        Array.Reverse(values);
        return values;
    }
}
