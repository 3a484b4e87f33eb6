namespace Backshift.Forecasting;

/// <summary>
/// Gives rough paths the exact distribution of each period, and keeps their dependence: the k-th smallest draw of a
/// period becomes its k-th quantile. This is ensemble copula coupling (Schefzik, Thorarinsdottir and Gneiting 2013).
/// </summary>
internal static class RankCoupling
{
    /// <summary>Replaces the draws of one period by as many quantiles, which rise.</summary>
    public static void Apply(Span<double> draws, double[] quantiles)
    {
        Span<int> order = stackalloc int[draws.Length];
        Order(draws, order);
        for (int rank = 0; rank < order.Length; rank++)
        {
            draws[order[rank]] = quantiles[rank];
        }
    }

    /// <summary>
    /// The same for paths that never fall. From the highest path down, each takes the free quantile nearest its own
    /// rank that is not below its previous value. There always is one, since the quantiles are first raised to those
    /// of the period before.
    /// </summary>
    public static void ApplyRising(Span<double> draws, double[] quantiles, ReadOnlySpan<double> previous)
    {
        Span<int> order = stackalloc int[draws.Length];
        Order(draws, order);
        var ranks = new int[order.Length];
        for (int rank = 0; rank < order.Length; rank++)
        {
            ranks[order[rank]] = rank;
        }

        double[] floors = [.. previous];
        Order(floors, order);
        double[] raised = [.. quantiles.Zip(floors, Math.Max)];
        var isTaken = new bool[raised.Length];
        int lowest = raised.Length - 1;
        for (int place = order.Length - 1; place >= 0; place--)
        {
            while (lowest > 0 && raised[lowest - 1] >= floors[place])
            {
                lowest--;
            }

            int chosen = NearestFree(isTaken, Math.Max(lowest, ranks[order[place]]), lowest);
            isTaken[chosen] = true;
            draws[order[place]] = raised[chosen];
        }
    }

    /// <summary>Sorts the values, and tells where each of them was.</summary>
    private static void Order(Span<double> values, Span<int> places)
    {
        for (int i = 0; i < places.Length; i++)
        {
            places[i] = i;
        }

        values.Sort(places);
    }

    private static int NearestFree(bool[] isTaken, int wanted, int lowest)
    {
        int above = Array.IndexOf(isTaken, false, wanted);
        int below = Array.LastIndexOf(isTaken, false, wanted);
        bool takesBelow = above < 0 || (below >= lowest && wanted - below < above - wanted);
        return takesBelow ? below : above;
    }
}
