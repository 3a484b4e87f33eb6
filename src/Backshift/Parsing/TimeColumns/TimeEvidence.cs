namespace Backshift.Parsing;

/// <summary>How the first rows look if a reader's columns are taken as their time.</summary>
internal sealed class TimeEvidence
{
    private readonly int rows,
        pairs,
        repeats,
        rises,
        falls,
        unitSteps,
        likeSteps;

    /// <summary>Reads the sample; <paramref name="units"/> numbers the series of each row, within which times are compared.</summary>
    public TimeEvidence(TimeReader reader, List<Row> sample, int[] units, TimeName name)
    {
        Reader = reader;
        rows = sample.Count;
        var stamps = new Stamp[rows];
        var numbers = new double[rows];
        var last = new int[rows];
        var seen = new HashSet<long>();
        int count = 0,
            numberCount = 0;
        double previousStep = 0;
        for (int i = 0; i < rows; i++)
        {
            Stamp stamp = reader.Read(sample[i]);
            if (!stamp.IsTime)
            {
                continue;
            }

            stamps[count++] = stamp;
            numbers[numberCount] = stamp.Number;
            numberCount += stamp.Form == StampForm.Number ? 1 : 0;
            repeats += seen.Add(
                stamp.Key
                    + (stamp.Digits * 0x2545F4914F6CDD1DL)
                    + (units[i] * 0x5851F42D4C957F2DL)
                    - (stamp.Offset * TimeSpan.TicksPerMinute)
            )
                ? 0
                : 1;
            if (last[units[i]] > 0)
            {
                Stamp earlier = stamps[last[units[i]] - 1];
                double step = stamp.Form == StampForm.Number ? stamp.Number - earlier.Number : stamp.Key - earlier.Key;
                pairs++;
                rises += step > 0 ? 1 : 0;
                falls += step < 0 ? 1 : 0;
                unitSteps += step == 1 ? 1 : 0;
                likeSteps += pairs == 1 || Math.Abs(step - previousStep) <= 0.15 * Math.Abs(step) ? 1 : 0;
                previousStep = step;
            }

            last[units[i]] = count;
        }

        Array.Resize(ref stamps, count);
        Array.Resize(ref numbers, numberCount);
        Stamps = stamps;
        IsSpelled = 2 * (count - numberCount) > rows;
        IsNumeric = 2 * numberCount > rows;
        Meaning = IsNumeric ? NumericTimes.Choose(numbers, name) : NumericTime.None;
    }

    public TimeReader Reader { get; }

    /// <summary>The times of the rows that have one.</summary>
    public Stamp[] Stamps { get; }

    /// <summary>Whether most cells are spelled as times, which no number is.</summary>
    public bool IsSpelled { get; }

    public bool IsNumeric { get; }

    public NumericTime Meaning { get; }

    /// <summary>Whether a finer column may be needed to tell the rows apart.</summary>
    public bool MayBeCoarse => repeats > 0 || pairs < 2;

    public bool Repeats => repeats > 0;

    /// <summary>Whether repeats are the rule, and not a slip.</summary>
    public bool MostlyRepeats => repeats > 0 && 2 * repeats >= pairs;

    public bool Rises => pairs > 0 && rises == pairs;

    public bool Falls => pairs > 0 && falls == pairs;

    /// <summary>Whether every row has a time, and they move one way, mostly by like steps.</summary>
    public bool IsRegular => Stamps.Length == rows && (Rises || Falls) && 2 * likeSteps > pairs;

    /// <summary>Whether every row is numbered one more than the row before.</summary>
    public bool IsRunning => Stamps.Length == rows && pairs > 0 && unitSteps == pairs;
}
