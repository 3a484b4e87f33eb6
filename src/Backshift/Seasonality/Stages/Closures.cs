using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Numerics;

namespace Backshift.Seasonality;

/// <summary>Why a period says nothing of the ordinary ones.</summary>
internal enum Closure
{
    Open,

    /// <summary>Its place in the season is zero nearly every time, as a shop's Sunday is.</summary>
    Season,

    /// <summary>It is a holiday that was always zero.</summary>
    Holiday,

    /// <summary>It is a zero out of turn, in data that is otherwise well above zero.</summary>
    Stray,
}

/// <summary>The periods of a series that are zero because it was closed. The model takes them as missing.</summary>
internal sealed class Closures
{
    /// <summary>A closed place in the season may open now and then, as for the Sundays before Christmas.</summary>
    private const double LeastClosedShare = 0.85;

    /// <summary>Fewer zeros than this at a place may be chance.</summary>
    private const int LeastZeros = 3;

    /// <summary>Where the other places are zero more often than this, zero is an ordinary value.</summary>
    private const double MostOrdinaryZeroShare = 0.35;

    /// <summary>With no more zeros than this for each other value, a whole cycle of them is no chance.</summary>
    private const double SeldomZero = 0.1;

    /// <summary>A value below this share of the median is near zero.</summary>
    private const double NearZero = 0.05;

    /// <summary>Counts that come down to this can reach zero by chance.</summary>
    private const int SmallCount = 5;

    private readonly Closure[] kinds;

    public Closures(double[] values, TimeIndex time, SeasonCycles cycles, CalendarShift[] holidays, bool findsStray)
    {
        kinds = Array.ConvertAll(holidays, shift => shift.IsClosed ? Closure.Holiday : Closure.Open);
        if (Array.Exists(values, value => value < 0) || !values.Contains(0))
        {
            return;
        }

        double[] whole = Array.FindAll(cycles.Lengths, double.IsInteger);
        MarkClosedPlaces(values, period: (int)whole.LastOrDefault(1));
        if (findsStray)
        {
            MarkLongStops(values, cycles.Lengths[^1]);
            MarkStrayZeros(values, cycles.Lengths[^1], time.PeriodsInWeek ?? 1);
        }
    }

    public bool HasClosedSeason => kinds.Contains(Closure.Season);

    public Closure this[int row] => kinds[row];

    private void MarkClosedPlaces(double[] values, int period)
    {
        var zeros = new int[period];
        var counts = new int[period];
        for (int t = 0; t < values.Length; t++)
        {
            zeros[t % period] += values[t] == 0 ? 1 : 0;
            counts[t % period] += double.IsNaN(values[t]) ? 0 : 1;
        }

        bool IsClosed(int place) => zeros[place] >= Math.Max(LeastZeros, LeastClosedShare * counts[place]);
        int[] open = [.. Enumerable.Range(0, period).Where(place => !IsClosed(place))];
        if (open.Sum(place => zeros[place]) >= MostOrdinaryZeroShare * open.Sum(place => counts[place]))
        {
            return;
        }

        for (int t = 0; t < values.Length; t++)
        {
            if (IsClosed(t % period))
            {
                kinds[t] = Closure.Season;
            }
        }
    }

    /// <summary>
    /// Zeros that last through a whole cycle, as before a launch, are no season. They are set aside where the other
    /// values are seldom zero.
    /// </summary>
    private void MarkLongStops(double[] values, double cycle)
    {
        List<int> stopped = [];
        for (int first = 0; first < values.Length; first++)
        {
            int end = Array.FindIndex(values, first, value => value > 0);
            end = end < 0 ? values.Length : end;
            if (end - first >= cycle)
            {
                stopped.AddRange(Enumerable.Range(first, end - first));
            }

            first = end;
        }

        bool IsOpenZero(int row) => values[row] == 0 && kinds[row] == Closure.Open;
        int[] zeros = [.. stopped.Where(IsOpenZero)];
        int otherZeros = Enumerable.Range(0, values.Length).Count(IsOpenZero) - zeros.Length;
        int positive = values.Count(value => value > 0);
        if (positive >= cycle && otherZeros <= SeldomZero * positive)
        {
            Array.ForEach(zeros, row => kinds[row] = Closure.Stray);
        }
    }

    /// <summary>Zeros that mostly come again a cycle later are the season's own, and stay in the model.</summary>
    private void MarkStrayZeros(double[] values, double cycle, int week)
    {
        int[] zeros = [.. Enumerable.Range(0, values.Length).Where(t => values[t] == 0 && kinds[t] == Closure.Open)];
        double[] positive = Array.FindAll(values, value => value > 0);
        if (zeros.Length == 0 || zeros.Length > MostOrdinaryZeroShare * (zeros.Length + positive.Length))
        {
            return;
        }

        double least = positive.Min();
        bool isSmallCount = least <= SmallCount && Array.TrueForAll(positive, double.IsInteger);
        if (isSmallCount || least <= NearZero * OrderStatistics.Median(positive))
        {
            return;
        }

        // Only a year makes a closure seasonal: one of a fortnight would come again a week later.
        int lag = (int)Math.Round(cycle);
        bool IsZero(int row) => row >= 0 && row < values.Length && values[row] == 0 && kinds[row] == Closure.Open;
        int recurring = lag > week ? zeros.Count(row => IsZero(row - lag) || IsZero(row + lag)) : 0;
        if (2 * recurring <= zeros.Length)
        {
            Array.ForEach(zeros, row => kinds[row] = Closure.Stray);
        }
    }
}
