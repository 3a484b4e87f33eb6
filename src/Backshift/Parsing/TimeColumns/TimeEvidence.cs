namespace Backshift.Parsing;

/// <summary>How the first rows look if a reader's columns are taken as their time.</summary>
internal sealed class TimeEvidence
{
    /// <summary>Steps that differ by no more than this share are alike, as the lengths of months are.</summary>
    private const double StepTolerance = 0.15;

    private readonly int rowCount;
    private readonly int repeats;

    // The steps from one row to the next of the same series, and how many are of each kind.
    private int steps;
    private int rises;
    private int falls;
    private int stepsOfOne;
    private int likeSteps;
    private double previousStep;

    /// <param name="reader">Reads the time of a row.</param>
    /// <param name="sample">The first rows.</param>
    /// <param name="seriesOfRow">Numbers the series of each row, from 0. Times are compared only within one.</param>
    /// <param name="name">What the column's name says about bare numbers.</param>
    public TimeEvidence(TimeReader reader, List<Row> sample, int[] seriesOfRow, TimeName name)
    {
        Reader = reader;
        rowCount = sample.Count;
        var times = new ParsedTime[rowCount];
        var latestOfSeries = new ParsedTime[rowCount];
        var seen = new HashSet<long>();
        int count = 0;
        for (int row = 0; row < rowCount; row++)
        {
            ParsedTime time = reader.Read(sample[row]);
            if (!time.IsTime)
            {
                continue;
            }

            int series = seriesOfRow[row];
            times[count++] = time;
            repeats += seen.Add(Fingerprint(time, series)) ? 0 : 1;
            if (latestOfSeries[series].IsTime)
            {
                CountStep(latestOfSeries[series], time);
            }

            latestOfSeries[series] = time;
        }

        Array.Resize(ref times, count);
        Times = times;
        double[] numbers = BareNumbers(times);
        IsSpelled = 2 * (count - numbers.Length) > rowCount;
        IsNumeric = 2 * numbers.Length > rowCount;
        Meaning = IsNumeric ? NumericTimeChooser.Choose(numbers, name) : NumericTime.None;
    }

    public TimeReader Reader { get; }

    /// <summary>The times of the rows that have one.</summary>
    public ParsedTime[] Times { get; }

    /// <summary>Whether most cells are spelled as times, which no bare number is.</summary>
    public bool IsSpelled { get; }

    /// <summary>Whether most cells are bare numbers.</summary>
    public bool IsNumeric { get; }

    /// <summary>What those numbers stand for.</summary>
    public NumericTime Meaning { get; }

    /// <summary>Whether they only count the periods.</summary>
    public bool IsCount => Meaning == NumericTime.Count;

    /// <summary>Whether a finer column may be needed to tell the rows apart.</summary>
    public bool MayBeCoarse => Repeats || steps < 2;

    public bool Repeats => repeats > 0;

    /// <summary>Whether repeats are the rule, and not a typo.</summary>
    public bool MostlyRepeats => Repeats && 2 * repeats >= steps;

    public bool Rises => steps > 0 && rises == steps;

    public bool Falls => steps > 0 && falls == steps;

    /// <summary>Whether the times move one way only, or stand still.</summary>
    public bool KeepsOrder => rises == 0 || falls == 0;

    /// <summary>Whether every row has a time, and they move one way, mostly by like steps.</summary>
    public bool IsRegular => Times.Length == rowCount && (Rises || Falls) && 2 * likeSteps > steps;

    /// <summary>Whether every row is numbered one more than the row before.</summary>
    public bool IsRunning => Times.Length == rowCount && steps > 0 && stepsOfOne == steps;

    /// <summary>
    /// One number for an instant of a series. Large odd multipliers keep different ones from meeting by chance.
    /// </summary>
    private static long Fingerprint(ParsedTime time, int series) =>
        time.Key
        - time.OffsetTicks
        + (time.Has(TimeHints.ExtraHour) ? 1 : 0)
        + (time.Digits * 0x2545F4914F6CDD1DL)
        + (series * 0x5851F42D4C957F2DL);

    private static double[] BareNumbers(ParsedTime[] times)
    {
        var numbers = new double[times.Length];
        int count = 0;
        foreach (ParsedTime time in times)
        {
            if (time.Form == TimeForm.Number)
            {
                numbers[count++] = time.Number;
            }
        }

        Array.Resize(ref numbers, count);
        return numbers;
    }

    private void CountStep(ParsedTime earlier, ParsedTime later)
    {
        double step = later.Form == TimeForm.Number ? later.Number - earlier.Number : later.Key - earlier.Key;
        bool isLikePrevious = steps == 0 || Math.Abs(step - previousStep) <= StepTolerance * Math.Abs(step);
        steps++;
        rises += step > 0 ? 1 : 0;
        falls += step < 0 ? 1 : 0;
        stepsOfOne += step == 1 ? 1 : 0;
        likeSteps += isLikePrevious ? 1 : 0;
        previousStep = step;
    }
}
