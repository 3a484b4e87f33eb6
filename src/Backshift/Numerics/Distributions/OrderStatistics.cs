namespace Backshift.Numerics;

/// <summary>Values by their rank, in linear time and without a whole sort (Hoare 1961).</summary>
internal static class OrderStatistics
{
    /// <summary>The median of one or more values, none of them NaN. They are left in another order.</summary>
    public static double Median(Span<double> values)
    {
        int middle = values.Length / 2;
        double upper = Select(values, middle);
        if (values.Length % 2 == 1)
        {
            return upper;
        }

        double lower = values[0];
        foreach (double value in values[..middle])
        {
            lower = value > lower ? value : lower;
        }

        return (lower + upper) / 2;
    }

    /// <summary>Moves the value of a rank, from 0, to that place, with none larger before it, and returns it.</summary>
    public static double Select(Span<double> values, int rank)
    {
        while (true)
        {
            double pivot = Pivot(values);
            int below = MoveToFront(values, pivot);
            if (rank < below)
            {
                values = values[..below];
                continue;
            }

            // Where the pivot is the least value, it goes to the front with its ties, or nothing would be gained.
            int settled = below > 0 ? below : MoveTiesToFront(values, pivot);
            if (rank < settled)
            {
                return pivot;
            }

            values = values[settled..];
            rank -= settled;
        }
    }

    /// <summary>The middle one of three values that lie a quarter of the way apart.</summary>
    private static double Pivot(ReadOnlySpan<double> values)
    {
        int quarter = values.Length / 4;
        double a = values[quarter];
        double b = values[values.Length / 2];
        double c = values[values.Length - 1 - quarter];
        if ((a < b) == (b < c))
        {
            return b;
        }

        return (b < a) == (a < c) ? a : c;
    }

    /// <summary>
    /// Moves the values below the pivot to the front, and counts them. Every value is swapped, whichever side it is
    /// on, since a branch on the data would be mispredicted half the time (Lomuto's partition).
    /// </summary>
    private static int MoveToFront(Span<double> values, double pivot)
    {
        int count = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double value = values[i];
            values[i] = values[count];
            values[count] = value;
            count += value < pivot ? 1 : 0;
        }

        return count;
    }

    /// <summary>The same for the values that equal the least. NaN counts as one, so the search always ends.</summary>
    private static int MoveTiesToFront(Span<double> values, double least)
    {
        int count = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double value = values[i];
            values[i] = values[count];
            values[count] = value;
            count += value > least ? 0 : 1;
        }

        return count;
    }
}
