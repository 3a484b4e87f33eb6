using System.Runtime.InteropServices;

namespace Backshift.Numerics;

/// <summary>
/// The local optima that a search from several starts has found, best first. The starts, and the tolerances within
/// which two optima are the same or equally good, belong to the caller.
/// </summary>
/// <typeparam name="T">What one local search returns.</typeparam>
/// <param name="isBetter">
/// Whether a new optimum, the first argument, outranks an earlier one. Ties go to the earlier, so a rule that asks for
/// a margin keeps rounding from choosing the winner.
/// </param>
internal sealed class LocalOptima<T>(Func<T, T, bool> isBetter)
    where T : class
{
    private readonly List<T> ranked = [];

    /// <summary>The best optimum so far; null before the first.</summary>
    public T? Best => ranked.Count == 0 ? null : ranked[0];

    /// <summary>Every optimum so far, best first. The span is good until the next <see cref="Add"/>.</summary>
    public ReadOnlySpan<T> Ranked => CollectionsMarshal.AsSpan(ranked);

    /// <summary>Ranks an optimum just above the first one that it is better than.</summary>
    public void Add(T optimum)
    {
        int rank = 0;
        while (rank < ranked.Count && !isBetter(optimum, ranked[rank]))
        {
            rank++;
        }

        ranked.Insert(rank, optimum);
    }

    /// <summary>The best optimum that is truly other than <see cref="Best"/>; null where there is none.</summary>
    /// <param name="isDistinct">Whether an optimum, the first argument, counts as other than the best.</param>
    public T? SecondBest(Func<T, T, bool> isDistinct)
    {
        for (int rank = 1; rank < ranked.Count; rank++)
        {
            if (isDistinct(ranked[rank], ranked[0]))
            {
                return ranked[rank];
            }
        }

        return null;
    }

    /// <summary>The optima, best first, without those that repeat the one ranked just above them.</summary>
    /// <param name="isDistinct">Whether an optimum, the first argument, counts as other than the one above it.</param>
    public T[] Distinct(Func<T, T, bool> isDistinct)
    {
        List<T> distinct = [];
        for (int rank = 0; rank < ranked.Count; rank++)
        {
            if (rank == 0 || isDistinct(ranked[rank], ranked[rank - 1]))
            {
                distinct.Add(ranked[rank]);
            }
        }

        return [.. distinct];
    }
}
