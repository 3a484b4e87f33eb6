using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>A log-likelihood at a point, with the score and the expected information of some parameters.</summary>
internal sealed record LocalModel(double Value, double[] Score, double[,] Information);

/// <summary>
/// The likelihoods of several systems on one series, from one pass of a <see cref="FilterBank"/>. They are summed block
/// by block, which keeps the rounding of a long series below what a search must resolve.
/// </summary>
internal static class SystemComparison
{
    private static readonly GlsFit Empty = new(Coefficients: [], SumOfSquares: 0, LogDeterminant: 0, Count: 0);

    /// <summary>Each system's fit, with no regression; null where it has no finite likelihood.</summary>
    public static GlsFit?[] Fits(StateSpaceSystem[] systems, double[] values, CancellationToken cancellation)
    {
        var bank = new FilterBank(systems, values);
        GlsFit[] fits = Array.ConvertAll(systems, _ => Empty);
        while (bank.MoveNext(cancellation))
        {
            for (int i = 0; i < fits.Length; i++)
            {
                fits[i] = Extend(fits[i], bank.Blocks[i]);
            }
        }

        return Array.ConvertAll(fits, fit => double.IsFinite(fit.LogLikelihood) ? fit : null);
    }

    /// <summary>The log-likelihood of each system close to the centre, less that of the centre.</summary>
    public static double[] Rises(
        StateSpaceSystem center,
        StateSpaceSystem[] moved,
        double[] values,
        CancellationToken cancellation
    )
    {
        var bank = new FilterBank([center, .. moved], values);
        var rises = new double[moved.Length];
        while (bank.MoveNext(cancellation))
        {
            for (int i = 0; i < rises.Length; i++)
            {
                rises[i] += bank.Blocks[i + 1].RiseFrom(bank.Blocks[0]);
            }
        }

        return rises;
    }

    /// <summary>
    /// The log-likelihood with its score and expected information by forward differences, from a system for each
    /// parameter that has moved by its step. One that has no likelihood gives zeros.
    /// </summary>
    public static LocalModel ScoreAndInformation(
        StateSpaceSystem center,
        StateSpaceSystem[] moved,
        double[] steps,
        double[] values,
        CancellationToken cancellation
    )
    {
        int count = moved.Length;
        var bank = new FilterBank([center, .. moved], values);
        GlsFit fit = Empty;
        var rises = new double[count];
        var products = new double[count, count];
        double[][] changes = Array.ConvertAll(moved, _ => new double[2 * InnovationBlock.Capacity]);
        while (bank.MoveNext(cancellation))
        {
            fit = Extend(fit, bank.Blocks[0]);
            for (int i = 0; i < count; i++)
            {
                rises[i] += bank.Blocks[i + 1].RiseFrom(bank.Blocks[0]);
                int written = bank.Blocks[i + 1].WriteChangesFrom(bank.Blocks[0], changes[i]);
                for (int j = 0; j <= i; j++)
                {
                    products[i, j] += Vectors.Dot(changes[i].AsSpan(0, written), changes[j].AsSpan(0, written));
                    products[j, i] = products[i, j];
                }
            }
        }

        double[] score = [.. rises.Select((rise, i) => double.IsFinite(rise) ? rise / steps[i] : 0)];
        double Information(int i, int j) =>
            double.IsFinite(rises[i] + rises[j]) ? products[i, j] / steps[i] / steps[j] : 0;
        return new LocalModel(fit.LogLikelihood, score, Matrices.Create(count, count, Information));
    }

    private static GlsFit Extend(GlsFit fit, InnovationBlock block)
    {
        (double squares, double logVariances) = block.Sums();
        return new GlsFit([], fit.SumOfSquares + squares, fit.LogDeterminant + logVariances, fit.Count + block.Count);
    }
}
