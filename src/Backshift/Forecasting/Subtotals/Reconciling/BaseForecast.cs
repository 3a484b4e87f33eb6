using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>
/// The forecast of a series or a sum on its own, over the <see cref="CommonHorizon"/>. Every one is held until all are
/// reconciled, so it is one table of numbers. That has a row for each step and then for each sum over time, all of
/// which are called steps here. A step at which the series is closed is all zeros.
/// </summary>
internal sealed class BaseForecast
{
    /// <summary>The places in a step's row of <see cref="numbers"/>. Lower and upper limits follow in pairs.</summary>
    private const int MeanPlace = 0;
    private const int ValuePlace = 1;
    private const int ModelledMeanPlace = 2;
    private const int ModelledErrorPlace = 3;
    private const int VariancePlace = 4;
    private const int FloorPlace = 5;
    private const int CeilingPlace = 6;
    private const int FirstLimitPlace = 7;

    private readonly double[,] numbers;

    /// <summary>A forecast of zero.</summary>
    public BaseForecast(DetachedFit fit, int steps, int intervals)
    {
        Fit = fit;
        numbers = new double[steps, FirstLimitPlace + (2 * intervals)];
    }

    public DetachedFit Fit { get; }

    public ValueRange Range { get; private init; }

    /// <summary>Whether the series is no longer on sale. Its mean is then added to its sums as it is.</summary>
    public bool HasStopped { get; init; }

    /// <summary>Whether it is a running total, which could come to fall if each period were moved apart.</summary>
    public bool NeverFalls { get; private init; }

    /// <summary>The time of the first sale, if the zeros before it are no history; otherwise empty.</summary>
    public string Launch { get; private init; } = "";

    /// <summary>How the paths behind its sums over time were drawn; null where none were.</summary>
    public string? PathMethod { get; private init; }

    /// <summary>The mean of what a late series has yet to report of the first week, month, quarter or year.</summary>
    public double Unreported { get; private set; }

    public IReadOnlyList<string> Notes { get; private init; } = [];

    /// <summary>The parts of each step; null where details are not kept.</summary>
    public MeanParts[]? Parts { get; private init; }

    public HistoryMark[] Marks { get; private init; } = [];

    /// <summary>Forecasts a fit, and keeps what is needed of both.</summary>
    /// <exception cref="EstimationException">
    /// A mean or a variance is not finite, so that no sum could hold it.
    /// </exception>
    public static BaseForecast Of(MixtureFit fit, ForecastOptions options, CommonHorizon horizon, SubtotalPlan plan)
    {
        int periods = horizon.For(fit, options);
        PathSample? paths = horizon.Windows is []
            ? null
            : fit.ForecastWithPaths(periods, options, plan.Subtotals.Paths);
        Forecast forecast = paths?.Forecast ?? fit.Forecast(periods, options);
        int[] rows = horizon.RowsOf(forecast.Time);
        bool keepsDetails = plan.Subtotals.KeepDetails;
        MeanParts PartsAt(int row) => row < 0 ? default : Compact(forecast.Parts[row]);
        var detached = DetachedFit.Of(fit, forecast, paths?.Warnings ?? forecast.Warnings, keepsDetails);
        var kept = new BaseForecast(detached, horizon.Targets, plan.Percents.Length)
        {
            Range = fit.Range,
            HasStopped = fit.HasStopped,
            NeverFalls = fit.NeverFalls,
            Launch = fit.Launch,
            PathMethod = paths?.Method,
            Notes = forecast.Notes,
            Parts = keepsDetails ? Array.ConvertAll(rows, PartsAt) : null,
            Marks = keepsDetails ? [.. forecast.Explanation!.Marks] : [],
        };
        for (int step = 0; step < rows.Length; step++)
        {
            if (rows[step] >= 0)
            {
                ForecastPoint point = forecast[rows[step]];
                kept.Keep(step, point, DeviationOf(point, plan.Transform), kept.RangeOf(point));
            }
        }

        for (int place = 0; place < horizon.Windows.Length; place++)
        {
            kept.KeepSum(rows.Length + place, horizon.Windows[place], paths!, rows, horizon.PastRowsOf(forecast.Time));
        }

        return kept;
    }

    public double MeanAt(int step) => numbers[step, MeanPlace];

    /// <summary>The variance of a step's error, in the data's own units.</summary>
    public double VarianceAt(int step) => numbers[step, VariancePlace];

    /// <summary>Whether a step is zero for certain. That of a sum then says nothing of members that are open.</summary>
    public bool IsClosedAt(int step) => MeanAt(step) == 0 && VarianceAt(step) == 0;

    /// <summary>The values that a step can take: just one, where the series is closed or certain.</summary>
    public ValueRange RangeAt(int step) => new(numbers[step, FloorPlace], numbers[step, CeilingPlace]);

    /// <summary>The forecast of a step, with no time.</summary>
    public ForecastPoint PointAt(int step, double[] percents)
    {
        Interval IntervalAt(double percent, int k) =>
            new(percent, numbers[step, FirstLimitPlace + (2 * k)], numbers[step, FirstLimitPlace + (2 * k) + 1]);
        return new ForecastPoint
        {
            Mean = MeanAt(step),
            Value = numbers[step, ValuePlace],
            ModelledMean = numbers[step, ModelledMeanPlace],
            ModelledStandardError = numbers[step, ModelledErrorPlace],
            Intervals = [.. percents.Select(IntervalAt)],
        };
    }

    private static MeanParts Compact(ForecastParts parts) =>
        new(Weight: 1, parts.Level, parts.Season, parts.Regressors) { Calendar = parts.Calendar };

    /// <summary>Under a transform, half the span of one standard error each way stands for the deviation.</summary>
    private static double DeviationOf(ForecastPoint point, ResponseTransform transform)
    {
        double error = point.ModelledStandardError;
        if (transform == ResponseTransform.None)
        {
            return error;
        }

        return (transform.Undo(point.ModelledMean + error) - transform.Undo(point.ModelledMean - error)) / 2;
    }

    private ValueRange RangeOf(ForecastPoint point) =>
        point.ModelledStandardError > 0 ? Range : new ValueRange(point.Mean, point.Mean);

    /// <summary>Keeps a sum over time, which holds any of the forecast's past rows that are dated within it.</summary>
    private void KeepSum(int step, SumWindow window, PathSample paths, int[] rows, int pastRows)
    {
        Forecast forecast = paths.Forecast;
        List<int> own = [.. rows[window.Steps].Where(row => row >= 0)];
        if (window is { HasPast: true, FirstDay: { } day })
        {
            int since = SumWindows.FirstSince(forecast.Time, pastRows, day);
            int[] unreported = [.. Enumerable.Range(since, pastRows - since)];
            Unreported = unreported.Sum(row => forecast[row].Mean);
            own.AddRange(unreported);
        }

        if (own.Count > 0)
        {
            ForecastPoint sum = paths.Sum(own.Min()..(own.Max() + 1));
            ValueRange[] ranges = [.. own.Select(row => RangeOf(forecast[row]))];
            var range = new ValueRange(ranges.Sum(each => each.Lower), ranges.Sum(each => each.Upper));
            Keep(step, sum, sum.ModelledStandardError, range);
        }
    }

    private void Keep(int step, ForecastPoint point, double deviation, ValueRange range)
    {
        double variance = deviation * deviation;
        if (!double.IsFinite(point.Mean + variance))
        {
            throw new EstimationException($"Its forecast of {point.Time} is unbounded, and cannot be added to others.");
        }

        numbers[step, MeanPlace] = point.Mean;
        numbers[step, ValuePlace] = point.Value;
        numbers[step, ModelledMeanPlace] = point.ModelledMean;
        numbers[step, ModelledErrorPlace] = point.ModelledStandardError;
        numbers[step, VariancePlace] = variance;
        numbers[step, FloorPlace] = range.Lower;
        numbers[step, CeilingPlace] = range.Upper;
        for (int k = 0; k < point.Intervals.Count; k++)
        {
            numbers[step, FirstLimitPlace + (2 * k)] = point.Intervals[k].Lower;
            numbers[step, FirstLimitPlace + (2 * k) + 1] = point.Intervals[k].Upper;
        }
    }
}
