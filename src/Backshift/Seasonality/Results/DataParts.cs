using Backshift.Forecasting;
using Backshift.Formulas;

namespace Backshift.Seasonality;

/// <summary>
/// The parts of a series in its own units. The calendar is taken out first and the season next, and each part is what
/// its step removes, so they add up on any scale.
/// </summary>
internal sealed class DataParts
{
    private readonly AdjustmentSample sample;
    private readonly ComponentFit fit;

    /// <summary>The value of each period if it were open, and had no irregular.</summary>
    private readonly double[] expected;

    public DataParts(AdjustmentSample sample, ComponentFit fit, ModelParts modelled)
    {
        this.sample = sample;
        this.fit = fit;
        Trend = Array.ConvertAll(modelled.Trend, fit.Scale.Undo);
        Season = new double[sample.Length];
        Calendar = new double[sample.Length];
        Adjusted = new double[sample.Length];
        Irregular = new double[sample.Length];
        expected = new double[sample.Length];
        for (int t = 0; t < sample.Length; t++)
        {
            double ordinary = Moved(Trend[t], modelled.Season[t] + modelled.Calendar[t]);
            expected[t] = sample.Calendar.DayShifts[t].Apply(ordinary, sample.Calendar.InLogs);
            (Season[t], Calendar[t]) = Split(t, modelled.Season[t], modelled.Calendar[t]);
            if (!double.IsFinite(Trend[t] + Season[t] + Calendar[t]))
            {
                throw new EstimationException($"The parts at {sample.Time.Label(t)} are out of the transform's range.");
            }

            Adjusted[t] = sample.Values[t] - Calendar[t] - Season[t];
            Irregular[t] = Adjusted[t] - Trend[t];
        }
    }

    public double[] Adjusted { get; }

    public double[] Trend { get; }

    public double[] Season { get; }

    public double[] Calendar { get; }

    public double[] Irregular { get; }

    /// <summary>The outliers with their values and what was expected of them, oldest first.</summary>
    public Finding[] Outliers()
    {
        List<(int Row, Finding Finding)> found = [];
        foreach ((int row, double size) in fit.Interruptions.ShiftRows.Zip(fit.Effects[0].Sizes))
        {
            double value = double.IsNaN(sample.Values[row]) ? expected[row] : sample.Values[row];
            var first = new OddValue(sample.Time.Label(row), value, Moved(expected[row], -size));
            found.Add((row, Finding.Shift(first, inLogs: false, ResponseTransform.None)));
        }

        OddValue Odd(int t) => new(sample.Time.Label(t), sample.Values[t], expected[t]);
        foreach (List<int> run in OddRuns())
        {
            found.Add((run[0], Finding.Passing([.. run.Select(Odd)], inLogs: false, ResponseTransform.None)));
        }

        return [.. found.OrderBy(each => each.Row).Select(each => each.Finding)];
    }

    /// <summary>The runs of values that the model passed over. A missing or closed period does not end one.</summary>
    public List<List<int>> OddRuns()
    {
        List<List<int>> runs = [];
        bool isInRun = false;
        for (int t = 0; t < sample.Length; t++)
        {
            if (double.IsNaN(sample.Values[t]) || sample.Closures[t] is Closure.Season or Closure.Holiday)
            {
                continue;
            }

            bool isOdd = double.IsNaN(fit.Values[t]) && !IsAsExpected(t);
            if (isOdd && !isInRun)
            {
                runs.Add([]);
            }

            if (isOdd)
            {
                runs[^1].Add(t);
            }

            isInRun = isOdd;
        }

        return runs;
    }

    /// <summary>In data with no noise, the screening may set a value aside for its rounding.</summary>
    private bool IsAsExpected(int t) =>
        Math.Abs(fit.Scale.Apply(sample.Values[t]) - fit.Scale.Apply(expected[t])) < ModelScale.LeastChange;

    private (double Season, double Calendar) Split(int t, double season, double calendar)
    {
        switch (sample.Closures[t])
        {
            case Closure.Season:
                return (-Trend[t], 0);
            case Closure.Holiday:
                double open = Moved(Trend[t], season);
                return (open - Trend[t], -open);
            case Closure.Stray:
                return (0, 0);
        }

        double value = double.IsNaN(sample.Values[t]) ? expected[t] : sample.Values[t];
        double ordinary = sample.Calendar.DayShifts[t].Undo(value, sample.Calendar.InLogs);
        double lessCalendar = Moved(ordinary, -calendar);
        return (lessCalendar - Moved(lessCalendar, -season), value - lessCalendar);
    }

    /// <summary>A value after a change on the model's scale. One that has no place there stays as it is.</summary>
    private double Moved(double value, double change)
    {
        double scaled = fit.Scale.Apply(value);
        return change == 0 || double.IsNaN(scaled) ? value : fit.Scale.Undo(scaled + change);
    }
}
