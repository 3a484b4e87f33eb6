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
        int first = 0;
        int last = values.Length - 1;
        while (first < last)
        {
            (int lowEnd, int highStart) = Partition(values, first, last, pivot: values[rank]);
            if (lowEnd < rank)
            {
                first = highStart;
            }

            if (rank < highStart)
            {
                last = lowEnd;
            }
        }

        return values[rank];
    }

    /// <summary>Parts a range into values up to the pivot and values from it on. Any between are equal to it.</summary>
    private static (int LowEnd, int HighStart) Partition(Span<double> values, int low, int high, double pivot)
    {
        while (low <= high)
        {
            while (values[low] < pivot)
            {
                low++;
            }

            while (pivot < values[high])
            {
                high--;
            }

            if (low <= high)
            {
                (values[low], values[high]) = (values[high], values[low]);
                low++;
                high--;
            }
        }

        return (high, low);
    }
}
