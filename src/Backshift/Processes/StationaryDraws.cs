using System.Numerics;
using Backshift.Numerics;

namespace Backshift.Processes;

/// <summary>
/// Exact draws of a causal autoregression with unit shocks, perhaps of fractional noise. A plain one draws its first p values from their conditional
/// distributions and then recurs. A fractional one embeds its covariances in a circulant (Davies and Harte 1987), or where none is positive, draws every value conditionally.
/// </summary>
internal sealed class StationaryDraws
{
    private const int LongestConditional = 100_000, LargestCirculant = 1 << 22;

    private readonly LagPolynomial ar;
    private readonly int length;
    private readonly CancellationToken cancellation;

    /// <summary>The autocovariances of the values that are drawn conditionally.</summary>
    private readonly double[] covariances = [];

    /// <summary>The standard deviation of each Fourier coefficient of the circulant, where there is one.</summary>
    private readonly double[]? amplitudes;

    public StationaryDraws(ArmaProcess process, int length, CancellationToken cancellation)
    {
        (ar, this.length, this.cancellation) = (process.Ar, length, cancellation);
        int first = 2 * (int)BitOperations.RoundUpToPowerOf2((uint)length), last = Math.Max(first, Math.Min(64 * first, LargestCirculant));
        for (int size = first; process.Fractional != 0 && amplitudes is null && size <= last; size *= 2)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] half = process.Covariances((size / 2) + 1);
            Complex[] eigenvalues = Fourier.Transform([.. half, .. Enumerable.Reverse(half[1..^1])], size);
            amplitudes = Array.TrueForAll(eigenvalues, value => value.Real > 0) ? Array.ConvertAll(eigenvalues, value => Math.Sqrt(value.Real / size)) : null;
        }

        if (amplitudes is null)
        {
            int count = process.Fractional == 0 ? Math.Min(length, ar.Degree) : Limits.Check("The length of a fractional process with an AR root so near the unit circle", length, 1, LongestConditional);
            covariances = count == 0 ? [] : process.Covariances(count);
        }
    }

    public double[] Next(SeededRandom random)
    {
        if (amplitudes is null)
        {
            return LagFilter.Solve(ar.Array, [.. Conditionally(random), .. random.Normals(length - covariances.Length)], covariances.Length);
        }

        // With real normal coefficients, the sum of the transform's real and imaginary parts has exactly the circulant's covariances.
        Complex[] transform = Fourier.Transform(Array.ConvertAll(amplitudes, amplitude => amplitude * random.Normal()), amplitudes.Length);
        return Array.ConvertAll(transform[..length], z => z.Real + z.Imaginary);
    }

    private double[] Conditionally(SeededRandom random)
    {
        // Newest first, so that each prediction is one inner product.
        var values = new double[covariances.Length];
        Levinson.Predictor? predictor = values.Length == 0 ? null : new(covariances);
        for (int slot = values.Length - 1; slot >= 0; slot--)
        {
            cancellation.ThrowIfCancellationRequested();
            values[slot] = Vectors.Dot(predictor!.Coefficients, values.AsSpan(slot + 1)) + (Math.Sqrt(predictor.Variance) * random.Normal());
            if (slot > 0 && !predictor.Advance())
            {
                throw new InputException("The AR roots are too near the unit circle for a stationary start. Give initial values.");
            }
        }

        Array.Reverse(values);
        return values;
    }
}
