using System.Globalization;
using Backshift.Data;

namespace Backshift.Reports.Charts;

internal readonly record struct Tick(double At, string Label);

/// <summary>Chooses round places on an axis and spells them: numbers, powers of ten, or the starts of years, months and days.</summary>
internal static class Ticks
{
    private const long Minute = TimeSpan.TicksPerMinute, Hour = TimeSpan.TicksPerHour, Day = TimeSpan.TicksPerDay;

    private static readonly int[] MonthSteps = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 2400, 6000, 12000, 24000, 60000];
    private static readonly long[] ClockSteps = [Minute, 5 * Minute, 15 * Minute, Hour, 3 * Hour, 6 * Hour, 12 * Hour, Day, 2 * Day, 7 * Day, 14 * Day];

    /// <summary>At most about <paramref name="most"/> multiples of 1, 2 or 5 times a power of ten, that is at least <paramref name="leastStep"/>.</summary>
    public static Tick[] Numbers(double low, double high, double most, double leastStep = 0)
    {
        double rough = Math.Max((high - low) / most, leastStep);
        int power = (int)Math.Floor(Math.Log10(rough));
        double step = Math.Pow(10, power) * (rough / Math.Pow(10, power) is var lead && lead <= 1 ? 1 : lead <= 2 ? 2 : lead <= 5 ? 5 : 10);
        double size = Math.Max(Math.Abs(low), Math.Abs(high)), first = Math.Ceiling(low / step);
        int decimals = Math.Max(0, -(int)Math.Floor(Math.Log10(step) + 1e-9)), digits = Math.Clamp((int)Math.Floor(Math.Log10(size)) - power + 1, 1, 15);
        string Spell(double value) => size is >= 1e-3 and < 1e9 ? value.ToString("F" + Wording.Integer(decimals), CultureInfo.InvariantCulture) : Wording.Number(value, digits);
        return [.. Enumerable.Range(0, (int)most + 2).Select(i => ((first + i) * step) + 0.0).Where(value => value <= high).Select(value => new Tick(value, Spell(value)))];
    }

    /// <summary>Ticks of an axis whose coordinates are logarithms to base ten.</summary>
    public static Tick[] Logarithms(double low, double high, double most) => high - low >= 2
        ? Array.ConvertAll(Numbers(low, high, most, leastStep: 1), tick => tick with { Label = Wording.Number(Math.Pow(10, tick.At)) })
        : high - low >= 0.9
            ? [.. Enumerable.Range((int)Math.Floor(low), 4).SelectMany(power => (double[])[power, power + Math.Log10(2), power + Math.Log10(5)]).Where(at => at >= low && at <= high).Select(at => new Tick(at, Wording.Number(Math.Pow(10, at))))]
            : Array.ConvertAll(Numbers(Math.Pow(10, low), Math.Pow(10, high), most), tick => tick with { At = Math.Log10(tick.At) });

    /// <summary>Ticks of an axis whose coordinates are the periods from <paramref name="first"/> to <paramref name="last"/>; <paramref name="room"/> says how many labels like one fit.</summary>
    public static Tick[] Times(TimeIndex time, int first, int last, Func<string, double> room)
    {
        long Key(int period) => time.Grid.Key((long)time.Start + period);
        if (time.Grid is CountGrid count)
        {
            return Array.ConvertAll(Numbers(Key(first), Key(last), room(time.Label(last)), count.Step), tick => new Tick(first + ((tick.At - Key(first)) / count.Step), Wording.Integer((long)tick.At)));
        }

        // Years past 9999 have labels but no dates, so a calendar of months is walked by its months.
        if (time.Grid is MonthGrid months)
        {
            long Month(int period) => months.Origin + (((long)time.Start + period) * months.Step);
            Tick[] ByMonths(int step) => Changes(first, last, period => Month(period) / step, period => step >= 12 ? Wording.Integer(Month(period) / 12) : time.Label(period), Month(first) % step < months.Step);
            return Finest(MonthSteps.Where(step => step >= months.Step).Select(ByMonths), last - first, room);
        }

        TimeIndex dates = time.Slice(first, last - first + 1);
        long spacing = (Key(last) - Key(first)) / Math.Max(1, last - first);
        string Spell(int period, string pattern) => new DateTime(Key(period)).ToString(pattern, CultureInfo.InvariantCulture);
        Tick[] ByClock(long step) => Changes(first, last, period => Key(period) / step, period => Spell(period, step >= Day || Key(period) % Day == 0 ? "yyyy-MM-dd" : "HH:mm"), Key(first) % step == 0);
        long MonthOf(int period) => new DateTime(Key(period)) is var date ? (12 * date.Year) + date.Month - 1 : 0;
        Tick[] ByDates(int step) => Changes(first, last, period => MonthOf(period) / step, period => Spell(period, step >= 12 ? "yyyy" : "yyyy-MM"), MonthOf(first) % step == 0 && dates.DateAt(0)!.Value.Day == 1);
        return Finest(ClockSteps.Where(step => 2 * step > spacing).Select(ByClock).Concat(MonthSteps.Select(ByDates)), last - first, room) is { Length: > 0 } ticks
            ? ticks
            : [new Tick((first + last) / 2, time.Label((first + last) / 2))];
    }

    private static Tick[] Finest(IEnumerable<Tick[]> choices, int span, Func<string, double> room) =>
        choices.FirstOrDefault(ticks => ticks.Zip(ticks.Skip(1)).All(pair => pair.Second.At - pair.First.At >= span / room(ticks.MaxBy(tick => tick.Label.Length).Label)), []);

    /// <summary>The periods at which a rising <paramref name="unit"/> changes, found by bisection; only the first few, where there are too many to show.</summary>
    private static Tick[] Changes(int first, int last, Func<int, long> unit, Func<int, string> label, bool withFirst)
    {
        List<Tick> ticks = withFirst ? [new(first, label(first))] : [];
        for (int at = first; unit(at) < unit(last) && ticks.Count < 40;)
        {
            long present = unit(at);
            for (int high = last; at < high;)
            {
                int middle = at + ((high - at) / 2);
                (at, high) = unit(middle) > present ? (at, middle) : (middle + 1, high);
            }

            ticks.Add(new Tick(at, label(at)));
        }

        return [.. ticks];
    }
}
