using System.Globalization;
using Backshift.Data;
using Backshift.Formulas;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>The places in a season, or the months of the year, at which the response has always been zero.</summary>
/// <param name="Period">The length of the season; <see cref="ByMonth"/> for the months of days or weeks.</param>
/// <param name="Places">The closed places, from 0.</param>
/// <param name="When">Those in words.</param>
internal sealed record ClosedSeasons(int Period, int[] Places, string When)
{
    private const int ByMonth = 0;

    /// <summary>A sentence names at most this many places.</summary>
    private const int MostNamed = 12;

    /// <summary>The seasons that a calendar can have closed. Hours are left to <see cref="ZeroCalendar"/>.</summary>
    public static IEnumerable<int> PeriodsOf(TimeIndex time)
    {
        if (time.Cycles is [var shortest, ..] && double.IsInteger(shortest) && !time.Grid.IsFinerThanDays)
        {
            yield return (int)shortest;
        }

        if (time.Grid.ClockStep is not null && !time.Grid.IsFinerThanDays && time.GivenPeriod is null)
        {
            yield return ByMonth;
        }
    }

    /// <summary>The closed places of one season; null where there are none.</summary>
    public static ClosedSeasons? Find(Design rows, int period)
    {
        TimeIndex time = rows.Time;
        int places = period == ByMonth ? Months.InYear : period;
        var attendance = new Attendance(places);

        // The days of one month are no separate chances.
        long Occasion(int t) => period == ByMonth ? time.Grid.MonthAt((long)time.Start + t) : t;
        foreach (IGrouping<long, int> occasion in ClosedStage.RowsInUse(rows.Response).GroupBy(Occasion))
        {
            attendance.Add(PlaceAt(time, occasion.First(), period), occasion.Any(t => rows.Response[t] != 0));
        }

        // Zeros within a cycle of the first and last sales speak for a closed place, but not against an open one.
        bool[] isInUse = [.. Enumerable.Range(0, places).Select(attendance.WasAttended)];
        foreach (IGrouping<long, int> occasion in EdgeZeros(rows.Response, period, time).GroupBy(Occasion))
        {
            int place = PlaceAt(time, occasion.First(), period);
            if (!isInUse[place])
            {
                attendance.Add(place, isHit: false);
            }
        }

        bool[] isClosed = attendance.Closed(ClosedStage.FewestZeros, ClosedTimes.ZeroSignificance);
        int[] closed = [.. Enumerable.Range(0, places).Where(place => isClosed[place])];
        return closed.Length == 0 ? null : new ClosedSeasons(period, closed, InWords(time, period, closed));
    }

    public static ClosedSeasons Load(DocumentNode saved, TimeIndex time)
    {
        int period = saved.Integer("period", 0, Limits.Lag);
        if (!PeriodsOf(time).Contains(period))
        {
            throw DocumentNode.Damaged("period");
        }

        int[] places = saved.Integers("places", 0, (period == ByMonth ? Months.InYear : period) - 1);
        return new ClosedSeasons(period, places, saved.Text("when"));
    }

    public DocumentNode Save() =>
        new()
        {
            { "period", Period },
            { "places", Places.Select(place => (double)place) },
            { "when", When },
        };

    public bool Holds(TimeIndex time, int row) => Places.Contains(PlaceAt(time, row, Period));

    private static IEnumerable<int> EdgeZeros(double[] response, int period, TimeIndex time)
    {
        int cycle = period == ByMonth ? (int)time.Cycles.LastOrDefault() : period;
        int first = Array.FindIndex(response, value => Math.Abs(value) > 0);
        int last = Array.FindLastIndex(response, value => Math.Abs(value) > 0);
        bool IsAtEdge(int t) => (t < first && t > first - cycle) || (t > last && t < last + cycle);

        return Enumerable.Range(0, response.Length).Where(t => first >= 0 && response[t] == 0 && IsAtEdge(t));
    }

    private static int PlaceAt(TimeIndex time, int row, int period) =>
        period == ByMonth ? time.DayAt(row).Month - 1 : time.SeasonAt(row, period);

    private static string InWords(TimeIndex time, int period, int[] closed)
    {
        if (period == ByMonth || (period == Months.InYear && time.Grid.MonthStep == 1))
        {
            string[] months = CultureInfo.InvariantCulture.DateTimeFormat.MonthNames;
            return "in " + Wording.List(closed.Select(place => months[place]));
        }

        if (closed.Length > MostNamed || !time.Grid.Cycles.Contains(period))
        {
            return Invariant($"at {closed.Length} of the {period} places in its season");
        }

        int FirstRow(int place) => Enumerable.Range(0, time.Length).First(t => PlaceAt(time, t, period) == place);

        return Wording.List(closed.Select(FirstRow).Select(NamedCycle.Of(time, period).When));
    }
}
