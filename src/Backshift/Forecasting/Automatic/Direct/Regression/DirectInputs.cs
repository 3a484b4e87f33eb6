namespace Backshift.Forecasting;

/// <summary>
/// What each step's regression reads, worked out once for the whole history. The response is scaled, and freed of its
/// regressors. Every reading of it is measured from the level at the origin, so that a trend or a new level is carried
/// on. The inputs say where the series stands (last values, and means of hours to months), what is usual at the
/// target's time of day and week, where the year is heading, and how the regressors will differ from their past.
/// </summary>
internal sealed class DirectInputs
{
    /// <summary>The gains of means that remember about three, ten and thirty values.</summary>
    private const double Fast = 0.3;

    /// <inheritdoc cref="Fast"/>
    private const double Medium = 0.1;

    /// <inheritdoc cref="Fast"/>
    private const double Slow = 0.03;

    private const int WeeksInMonth = 4;
    private const int WeeksInHalfYear = 26;

    /// <summary>Only this many of the regressors' columns get coefficients of their own at each step.</summary>
    private const int MostDrivers = 6;

    private readonly double[] level;
    private readonly double[] weekPattern;
    private readonly List<Reading> atOrigin = [];
    private readonly List<Seasonal> seasonal = [];
    private readonly List<DriverMeans> driverMeans = [];
    private readonly CalendarInputs calendar;

    public DirectInputs(double[] response, double[][] regressors, DirectCycles cycles)
    {
        Cycles = cycles;
        Scale = AsinhScale.Of(response);
        double[] scaled = Array.ConvertAll(response, Scale.Apply);
        Drivers = new RegressorDrivers(scaled, regressors, cycles);
        Effects = Drivers.Effects(Drivers.Histories, scaled.Length);
        Values = Smoothers.Less(scaled, Effects);
        Reach = Math.Min(response.Length / 4, WeeksInHalfYear * cycles.Week);

        double[] filled = Smoothers.Filled(Values, cycles.Week);
        double[] weekMean = Smoothers.Trailing(filled, cycles.Week);
        double[] swings = Smoothers.Less(filled, weekMean);
        level = cycles.IsFinerThanDays ? weekMean : Smoothers.Exponential(weekMean, 1.0 / cycles.Week);
        weekPattern = Smoothers.Exponential(swings, Medium, cycles.Week);
        double[] adjusted = Smoothers.Less(filled, weekPattern, cycles.Week);
        AddWeekly(filled, weekMean, swings, adjusted);
        if (cycles.IsFinerThanDays)
        {
            AddDaily(filled, swings, adjusted);
        }

        IsOnNewGround = HasLeftItsRange(Smoothers.Trailing(filled, cycles.Shortest), cycles);
        driverMeans.AddRange(Drivers.Strongest.Take(MostDrivers).Select(MeansOf));
        calendar = new CalendarInputs(weekMean, cycles, Reach);
    }

    public DirectCycles Cycles { get; }

    public AsinhScale Scale { get; }

    public RegressorDrivers Drivers { get; }

    /// <summary>What the regressors added to each scaled value.</summary>
    public double[] Effects { get; }

    /// <summary>The scaled response less those effects; NaN is missing.</summary>
    public double[] Values { get; }

    /// <summary>
    /// The farthest step that has a regression. Beyond half a year, or a quarter of the history, too few separate
    /// stretches of that length have been seen.
    /// </summary>
    public int Reach { get; }

    /// <summary>
    /// Whether the series has just moved far outside its earlier range. The past then has no like moments, and its
    /// means and patterns would pull the forecast back to a level that is gone.
    /// </summary>
    public bool IsOnNewGround { get; }

    /// <summary>The forecast that the regression corrects: the level, and the usual swing at the target.</summary>
    public double Baseline(int origin, int step) => level[origin] + weekPattern[origin + Latest(step, Cycles.Week)];

    /// <summary>The columns of one step's regression.</summary>
    public DirectInput[] For(int step)
    {
        var fromLevel = new Reading(level, 0);
        List<DirectInput> inputs = [.. atOrigin.Select(reading => new DirectInput(reading, fromLevel))];
        foreach ((double[] values, int period, bool isSwing) in seasonal)
        {
            inputs.Add(new DirectInput(new Reading(values, Latest(step, period)), isSwing ? null : fromLevel));
        }

        inputs.AddRange(driverMeans.SelectMany(means => InputsOf(means, step)));
        inputs.AddRange(calendar.For(step));
        return [.. inputs];
    }

    /// <summary>The offset of the last period up to the origin that has the target's place in a cycle.</summary>
    private static int Latest(int step, int period) => -((period - (step % period)) % period);

    /// <summary>Judges the last cycle's mean by those that ended at least a week and two cycles before.</summary>
    private static bool HasLeftItsRange(double[] cycleMeans, DirectCycles cycles)
    {
        int end = cycleMeans.Length - cycles.Week - (2 * cycles.Shortest);
        return end > cycles.Shortest && !FamiliarRange.Of(cycleMeans[cycles.Shortest..end]).Holds(cycleMeans[^1]);
    }

    private void AddWeekly(double[] filled, double[] weekMean, double[] swings, double[] adjusted)
    {
        int week = Cycles.Week;
        atOrigin.Add(new Reading(adjusted, 0));
        atOrigin.Add(new Reading(adjusted, -1));
        atOrigin.Add(new Reading(Smoothers.Exponential(adjusted, Fast), 0));
        atOrigin.Add(new Reading(Smoothers.Trailing(adjusted, Cycles.Shortest), 0));
        atOrigin.Add(new Reading(Smoothers.Exponential(weekMean, 1.0 / (WeeksInMonth * week)), 0));
        atOrigin.Add(new Reading(Smoothers.Exponential(weekMean, 1.0 / (WeeksInHalfYear * week)), 0));
        seasonal.Add(new Seasonal(filled, week));
        seasonal.Add(new Seasonal(Smoothers.Exponential(filled, Fast, week), week));
        seasonal.Add(new Seasonal(weekPattern, week, IsSwing: true));
        seasonal.Add(new Seasonal(Smoothers.Exponential(swings, Slow, week), week, IsSwing: true));
    }

    private void AddDaily(double[] filled, double[] swings, double[] adjusted)
    {
        int day = Cycles.Day;
        double[] dayMean = Smoothers.Trailing(filled, day);
        double[] sameTime = Smoothers.Exponential(filled, Fast, day);
        atOrigin.Add(new Reading(filled, 0));
        atOrigin.Add(new Reading(filled, -1));
        atOrigin.Add(new Reading(Smoothers.Exponential(adjusted, Medium), 0));
        atOrigin.Add(new Reading(Smoothers.Exponential(adjusted, Slow), 0));
        atOrigin.Add(new Reading(dayMean, 0));
        atOrigin.Add(new Reading(dayMean, -day));
        atOrigin.Add(new Reading(sameTime, -day));
        seasonal.Add(new Seasonal(filled, day));
        seasonal.Add(new Seasonal(sameTime, day));
        seasonal.Add(new Seasonal(Smoothers.Exponential(swings, Slow, day), day, IsSwing: true));
        seasonal.Add(new Seasonal(adjusted, day));
        seasonal.Add(new Seasonal(Smoothers.Exponential(adjusted, Fast, day), day));
    }

    private DriverMeans MeansOf(int driver)
    {
        double[] values = Drivers.Histories[driver];
        double[] sameTime = Smoothers.Exponential(values, Fast, Cycles.Shortest);
        return new DriverMeans(driver, values, Smoothers.Trailing(values, Cycles.Week), sameTime);
    }

    /// <summary>A regressor at the target, just before it and at the origin, each against what was usual.</summary>
    private IEnumerable<DirectInput> InputsOf(DriverMeans means, int step)
    {
        var atTarget = new Reading(means.Values, step) { Driver = means.Driver };
        var weekMean = new Reading(means.WeekMean, 0);
        int sameTime = Latest(step, Cycles.Shortest);
        yield return new DirectInput(atTarget, weekMean);
        yield return new DirectInput(atTarget, new Reading(means.SameTime, sameTime));
        yield return new DirectInput(new Reading(means.Values, 0), weekMean);
        yield return Cycles.IsFinerThanDays
            ? new DirectInput(atTarget, new Reading(means.Values, sameTime))
            : new DirectInput(atTarget with { Offset = step - 1 }, weekMean);
    }

    /// <summary>A series that is read at the target's place in a cycle. A swing is already free of the level.</summary>
    private sealed record Seasonal(double[] Values, int Period, bool IsSwing = false);

    private sealed record DriverMeans(int Driver, double[] Values, double[] WeekMean, double[] SameTime);
}
