using Backshift.Data;
using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>
/// The running sum of the series that are forecast for the same periods. It has no limits, since those depend on how
/// the series move together.
/// </summary>
internal sealed class SumOfMeans(TimeIndex time)
{
    private const int MostNamed = 3;

    private readonly double[] means = new double[time.Length];
    private readonly double[] past = Missing(ForecastPath.PeriodsShown(time));
    private readonly double[] yearEarlier = Missing(time.Length);
    private readonly List<string> titles = [];
    private double lastYear;
    private int comparedPeriods;

    /// <summary>The sums of the series that have the whole of last year: then, and in the same periods ahead.</summary>
    private double wholeLastYear;
    private double wholeCompared;

    public TimeIndex Time => time;

    public int Count { get; private set; }

    /// <summary>The names of the first few series.</summary>
    public IReadOnlyList<string> Titles => titles;

    /// <summary>The number of series that have every value of the same periods a year before.</summary>
    public int WholeCount { get; private set; }

    /// <summary>The change on last year of those series alone.</summary>
    public double? LikeForLike => SeriesFigures.ChangeOn(wholeLastYear, wholeCompared);

    /// <summary>Whether any series has a sum below zero, so that shares of the total mean nothing.</summary>
    public bool HasNegative { get; private set; }

    /// <summary>The sums by calendar period, with means and no limits; none unless every series has the same.</summary>
    public PeriodSum[] Sums { get; private set; } = [];

    /// <summary>What each of those is of, such as "year".</summary>
    public string SumNoun { get; private set; } = "";

    /// <summary>About how many numbers it holds.</summary>
    public int Size => past.Length + (2 * means.Length);

    public void Add(SeriesFigures figures, ForecastPath path, ForecastSums? sums)
    {
        Count++;
        HasNegative |= figures.Ahead < 0;
        if (titles.Count < MostNamed)
        {
            titles.Add(figures.Title);
        }

        AddKnown(means, path.Means);
        AddPast(path);
        AddSums(sums);
        if (path.YearEarlier is { } earlier)
        {
            AddKnown(yearEarlier, earlier.Values);
            lastYear += earlier.Sum;
            comparedPeriods = Math.Max(comparedPeriods, earlier.Values.Length);
        }

        if (figures.LastYear is { } whole)
        {
            WholeCount++;
            wholeLastYear += whole;
            wholeCompared += figures.Compared;
        }
    }

    /// <summary>The sum so far, whose history is the sum of what was observed.</summary>
    public ForecastPath ToPath()
    {
        int first = past.AsSpan().IndexOfAnyExcept(double.NaN);
        YearEarlier? earlier = WholeCount == 0 ? null : new(yearEarlier[..comparedPeriods], lastYear, IsWhole: true);
        return new ForecastPath(time, [.. means], first < 0 ? [] : past[first..], earlier);
    }

    private static double[] Missing(int count) => [.. Enumerable.Repeat(double.NaN, count)];

    private static void AddKnown(double[] sums, double[] values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            AddKnown(ref sums[i], values[i]);
        }
    }

    private static void AddKnown(ref double sum, double value)
    {
        if (double.IsFinite(value))
        {
            sum = double.IsNaN(sum) ? value : sum + value;
        }
    }

    /// <summary>Goes by the times, since two series may have had different holidays.</summary>
    private void AddPast(ForecastPath path)
    {
        for (int back = 1; back <= path.Past.Length; back++)
        {
            Placement? place = time.Locate(path.Time, -back);
            long row = past.Length + (place?.Position ?? 0);
            if (place is { IsOnCalendar: true } && row >= 0 && row < past.Length)
            {
                AddKnown(ref past[row], path.Past[^back]);
            }
        }
    }

    private void AddSums(ForecastSums? sums)
    {
        if (Count == 1)
        {
            Sums = [.. sums?.Select(sum => sum with { Value = double.NaN, Intervals = [] }) ?? []];
            SumNoun = sums?.Noun ?? "";
            return;
        }

        if (sums is null || !sums.Select(sum => sum.Time).SequenceEqual(Sums.Select(sum => sum.Time)))
        {
            Sums = [];
            return;
        }

        static PeriodSum Both(PeriodSum sum, PeriodSum next) =>
            sum with
            {
                Actual = sum.Actual + next.Actual,
                Mean = sum.Mean + next.Mean,
                Missing = sum.Missing + next.Missing,
            };
        Sums = [.. Sums.Zip(sums, Both)];
    }
}
