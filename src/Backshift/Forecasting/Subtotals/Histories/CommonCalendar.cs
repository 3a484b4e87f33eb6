using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// Lays series on one calendar, which runs from the earliest observation of any to the latest. It is that of the
/// series with the most observations, and any other is refused.
/// </summary>
internal static class CommonCalendar
{
    /// <summary>Fewer values than this may seem to be of any spacing, as January, March and May do.</summary>
    public const int FewestToShowSpacing = 6;

    /// <summary>Gives each member its history, and moves the rows of one whose own calendar misleads.</summary>
    /// <param name="members">The series that could be read, of which there is at least one.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">The calendars differ.</exception>
    public static TimeIndex Lay(Member[] members, CancellationToken cancellation)
    {
        Member reference = Reference(members);
        TimeIndex time = TimeOf(reference);
        time = time.Frequency == Frequency.Weekday ? OnAllWeekdays(time, members) : time;

        int Place(Member member, int row) => PlaceOf(member, TimeOf(member), row, time, reference);
        int start = members.Min(member => Place(member, 0));
        int end = members.Max(member => Place(member, TimeOf(member).Length - 1)) + 1;
        time = Rebased(time, start, end - start);
        foreach (Member member in members)
        {
            cancellation.ThrowIfCancellationRequested();
            Lay(member, time, reference);
        }

        return time;
    }

    private static TimeIndex TimeOf(Member member) => member.Rows!.Response.Time;

    private static int CountOf(Member member) => Vectors.CountObserved(member.Rows!.Response.Array);

    private static bool IsOfDays(TimeIndex time) => time.Grid.ClockStep == TimeSpan.TicksPerDay;

    private static IEnumerable<long> DaysOf(Member member)
    {
        Series response = member.Rows!.Response;
        IEnumerable<int> observed = Enumerable.Range(0, response.Count).Where(row => !double.IsNaN(response[row]));
        return observed.Select(row => (long)response.Time.DayAt(row).DayNumber);
    }

    /// <summary>
    /// Among series of weekdays, one that is open at weekends too has the calendar that holds them all.
    /// </summary>
    private static Member Reference(Member[] members)
    {
        Member longest = members.MaxBy(CountOf)!;
        if (TimeOf(longest).Frequency != Frequency.Weekday)
        {
            return longest;
        }

        static bool HasWeekends(Member member) => IsOfDays(TimeOf(member)) && DaysOf(member).Any(WeekdayGrid.IsWeekend);
        return Array.Find(members, HasWeekends) ?? longest;
    }

    /// <summary>A day is a holiday only if no series has it.</summary>
    private static TimeIndex OnAllWeekdays(TimeIndex time, Member[] members)
    {
        IEnumerable<long> days = members
            .Where(member => TimeOf(member).Frequency != Frequency.Count)
            .SelectMany(DaysOf);
        (WeekdayGrid grid, _) = WeekdayGrid.Through([
            .. days.Where(day => !WeekdayGrid.IsWeekend(day)).Distinct().Order(),
        ]);
        return time.On(grid, start: 0, grid.Days.Length);
    }

    /// <summary>
    /// A run of periods on a calendar whose position 0 is the first of them, as that of any table is.
    /// </summary>
    private static TimeIndex Rebased(TimeIndex time, int start, int length)
    {
        long first = (long)time.Start + start;
        TimeGrid? grid = time.Grid switch
        {
            ClockGrid clock => clock with { Origin = clock.Key(first), TimesOfDay = null },
            MonthGrid months => months with { Origin = (int)months.MonthAt(first) },
            CountGrid count => count with { Origin = count.Key(first) },
            _ => null,
        };
        return grid is null ? time.Slice(start, length) : time.On(grid, start: 0, length);
    }

    private static int PlaceOf(Member member, TimeIndex own, int row, TimeIndex time, Member reference)
    {
        if (time.Locate(own, row) is not { IsOnCalendar: true, Position: > -Limits.Periods and < Limits.Periods } place)
        {
            throw Mixed(member, reference);
        }

        return (int)place.Position;
    }

    private static void Lay(Member member, TimeIndex time, Member reference)
    {
        MemberRows rows = member.Rows!;
        TimeIndex own = rows.Response.Time;
        int start = PlaceOf(member, own, 0, time, reference);
        bool hasSpacing = own.Grid.Spacing == time.Grid.Spacing && own.Grid.CountStep == time.Grid.CountStep;
        bool hasTimes = time.KeyAt(start) == time.Grid.KeyOf(own.MomentAt(0));
        if (hasSpacing && hasTimes && time.Frequency != Frequency.Weekday)
        {
            member.History = new MemberHistory(start, rows.Response.Array);
            return;
        }

        // A month is the same month whichever of its days dates it. A week that starts on another day is not.
        bool isRedated = hasSpacing && time.Grid.MonthStep is not null;
        bool isShort = CountOf(member) < FewestToShowSpacing && !own.Grid.NamesYearsOrQuarters;
        bool areDays = IsOfDays(own) && IsOfDays(time);
        if (!isRedated && !isShort && !areDays)
        {
            throw Mixed(member, reference);
        }

        var response = new Table(own, [new Column(rows.Response.Name, rows.Response.Array)], units: null);
        Table laid = Moved(response, time, row => PlaceOf(member, own, row, time, reference))
            ?? throw Mixed(member, reference);
        member.History = new MemberHistory(start, laid.Columns[0].Values);
        if (isRedated || isShort)
        {
            TimeIndex whole = rows.Data.Time;
            Table? data = Moved(rows.Data, time, row => PlaceOf(member, whole, row, time, reference));
            member.Rows = rows with { Data = data ?? throw Mixed(member, reference) };
        }
    }

    /// <summary>A table's rows that are not empty, at other places; null if two would share one.</summary>
    private static Table? Moved(Table table, TimeIndex time, Func<int, int> placeOf)
    {
        bool HasValue(int row) => Array.Exists(table.Columns, column => !double.IsNaN(column.Values[row]));
        int[] rows = [.. Enumerable.Range(0, table.RowCount).Where(HasValue)];
        int[] places = Array.ConvertAll(rows, row => placeOf(row));
        if (places.Distinct().Count() < places.Length)
        {
            return null;
        }

        int start = places[0];
        int length = places[^1] + 1 - start;
        Column Spread(Column column)
        {
            var values = new double[length];
            Array.Fill(values, double.NaN);
            for (int i = 0; i < rows.Length; i++)
            {
                values[places[i] - start] = column.Values[rows[i]];
            }

            return column with
            {
                Values = values,
                BadRow = 0,
            };
        }

        int first = places[Array.FindIndex(rows, row => row >= table.Sample.Start)];
        int last = places[Array.FindLastIndex(rows, row => row < table.Sample.End)];
        Column[] columns = Array.ConvertAll(table.Columns, Spread);
        return new Table(time.Slice(start, length), columns, units: null, (first - start, last + 1 - start))
        {
            Notices = table.Notices,
        };
    }

    private static InputException Mixed(Member member, Member reference)
    {
        static string Calendar(Member series) => $"{Wording.Quote(series.Label.Id)} is {TimeOf(series)}";
        return new InputException(
            $"Series on different calendars cannot be added up: {Calendar(reference)}, and {Calendar(member)}. "
                + Message.Of($"Gather them to the same periods with {Setting.Aggregation}, or forecast them apart.")
        );
    }
}
