using Backshift.Arima;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// Reduces each day to two numbers: its level, and how far its shape has moved from that of its weekday to that of the
/// day of rest. Daily data has no shape.
/// </summary>
internal sealed class DayProfile
{
    private const int Week = DayRule.DaysInWeek;
    private const int Tuesday = 1;
    private const int Friday = 4;
    private const int Sunday = 6;

    private readonly DayTable table;

    /// <summary>How far each place in the week usually lies from its day's level.</summary>
    private readonly double[] shape;

    public DayProfile(DayTable table)
    {
        this.table = table;
        shape = new double[Week * table.Slots];
        Levels = table.Slots == 1 ? table.Cells : LevelsAbout(table.MediansByPlace(table.Cells), centered: true);
        if (table.Slots > 1)
        {
            double[] cells = [.. table.Cells.Select((value, cell) => value - Levels[cell / table.Slots])];
            shape = table.MediansByPlace(cells);
            Levels = LevelsAbout(shape, centered: false);
        }

        RestDay = FindRestDay();
        Likeness = table.Slots == 1 ? null : [.. Enumerable.Range(0, table.Days).Select(LikenessOf)];
        double[] gaps = [.. Enumerable.Range(0, table.Slots).Select(slot => ShapeGap(Tuesday, slot))];
        ShapeSize = NoiseScale.Median(Array.ConvertAll(gaps, Math.Abs));
    }

    /// <summary>Each day's level; NaN where it has under half of its usual slots.</summary>
    public double[] Levels { get; }

    /// <summary>
    /// 0 for a day of its weekday's shape and 1 for one shaped like the day of rest; null for no shapes.
    /// </summary>
    public double[]? Likeness { get; }

    /// <summary>The day of the week that a holiday resembles, counted from Monday.</summary>
    public int RestDay { get; }

    /// <summary>How far the shapes of a working day and of the day of rest typically lie apart.</summary>
    public double ShapeSize { get; }

    /// <summary>How far a slot of a numbered day usually lies from that day's level.</summary>
    public double Shape(int day, int slot) => shape[WeekShape.Place(day, slot, table.Slots)];

    /// <summary>The shape of the day of rest less that of a day; 0 where the day of rest has none.</summary>
    public double ShapeGap(int day, int slot) =>
        (double.IsNaN(Shape(RestDay, slot)) ? Shape(day, slot) : Shape(RestDay, slot)) - Shape(day, slot);

    /// <summary>
    /// The mean distance of each day from a week of usual values, which may first be centred day by day.
    /// </summary>
    private double[] LevelsAbout(double[] usual, bool centered)
    {
        int slots = table.Slots;
        var levels = new double[table.Days];
        for (int d = 0; d < levels.Length; d++)
        {
            ReadOnlySpan<double> usualDay = usual.AsSpan(table.Place(d * slots), slots);
            double sum = 0;
            int count = 0;
            for (int slot = 0; slot < slots; slot++)
            {
                double distance = table.Cells[(d * slots) + slot] - usualDay[slot];
                sum += double.IsNaN(distance) ? 0 : distance;
                count += double.IsNaN(distance) ? 0 : 1;
            }

            bool isCovered = count > 0 && 2 * count >= Vectors.CountObserved(usualDay);
            levels[d] = isCovered ? (sum / count) + (centered ? Vectors.Mean(usualDay) : 0) : double.NaN;
        }

        return levels;
    }

    /// <summary>Sunday, unless Friday is lower than the other days by more than Sunday differs from them.</summary>
    private int FindRestDay()
    {
        double[] departures = DaySmoother.Less(Levels, DaySmoother.RunningMedian(Levels));
        double Usual(int weekday)
        {
            int first = (weekday + Week - (table.FirstDay % Week)) % Week;
            return DaySmoother.Median(DaySmoother.Every(departures, first, Week));
        }

        return -Usual(Friday) > Math.Abs(Usual(Sunday)) ? Friday : Sunday;
    }

    /// <summary>
    /// The slope of a day's departures from its usual shape on the gaps to the shape of the day of rest.
    /// </summary>
    private double LikenessOf(int d)
    {
        int day = table.FirstDay + d;
        double products = 0;
        double squares = 0;
        for (int slot = 0; slot < table.Slots; slot++)
        {
            double departure = table.Cells[(d * table.Slots) + slot] - Levels[d] - Shape(day, slot);
            if (!double.IsNaN(departure))
            {
                double gap = ShapeGap(day, slot);
                products += departure * gap;
                squares += gap * gap;
            }
        }

        return products / squares;
    }
}
