using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Forecasting;

/// <summary>
/// The means of a forecast with the history that leads up to them. A report shows means throughout, since medians do
/// not add up.
/// </summary>
/// <param name="Time">The periods that are forecast, on a calendar that reaches back over the history.</param>
/// <param name="Means">One for each of them.</param>
/// <param name="Past">The last values before them; NaN is missing.</param>
/// <param name="YearEarlier">The same periods a year before, where there are such.</param>
internal sealed record ForecastPath(TimeIndex Time, double[] Means, double[] Past, YearEarlier? YearEarlier)
{
    /// <summary>
    /// A chart shows this many horizons of history, and at least four years of months or two of weeks.
    /// </summary>
    private const int HorizonsOfHistory = 3;

    private const int LeastHistory = 48;
    private const int LeastWeeks = 104;

    public static ForecastPath Of(Forecast forecast)
    {
        double[] means = [.. forecast.Select(point => point.Mean)];
        TimeIndex time = forecast.Time;
        Series? history = forecast.History?.Invoke() ?? LastYearOf(forecast);
        if (history is null)
        {
            return new ForecastPath(time, means, Past: [], YearEarlier: null);
        }

        if (forecast.Reconciliation is not null)
        {
            history = WithKnownZeros(history, hasStopped: Array.TrueForAll(means, mean => mean == 0));
        }

        // The history's own calendar knows its holidays, and runs on into the forecast.
        int origin = time.Start - history.Time.Start;
        int first = Math.Clamp(origin - PeriodsShown(time), 0, history.Count);
        double ValueAt(int row) => row < history.Count ? history[row] : double.NaN;
        double[] past = [.. Enumerable.Range(first, Math.Max(0, origin - first)).Select(ValueAt)];
        return new ForecastPath(history.Time.Slice(origin, time.Length), means, past, YearEarlier.Of(history, time));
    }

    /// <summary>The number of periods of history that a chart shows before a forecast.</summary>
    public static int PeriodsShown(TimeIndex ahead) =>
        Math.Max(ahead.Frequency == Frequency.Weekly ? LeastWeeks : LeastHistory, HorizonsOfHistory * ahead.Length);

    public Sparkline ToSparkline() => Sparkline.Of(Past, Means, Time.Period);

    /// <param name="forecast">The forecast whose limits and marks are drawn; null where there are none.</param>
    /// <param name="isSmall">Whether it has room for only one band, and one line of legend.</param>
    public Chart ToChart(Forecast? forecast, bool isSmall)
    {
        // The widest band is drawn first, so that the narrower ones show on it.
        IReadOnlyList<Interval> intervals = forecast?[0].Intervals ?? [];
        bool IsDrawn(int interval) => !isSmall || interval == SeriesFigures.QuotedInterval(intervals);
        IEnumerable<int> bands = Enumerable.Range(0, intervals.Count).Where(IsDrawn).Reverse();
        List<Layer> layers = [.. bands.Select(k => Band(forecast!, k))];
        double[] limits = [.. layers.SelectMany(band => band.Y.Concat(band.Upper!))];
        Layer[] marks = [];
        double lastValue = double.NaN;
        double[] lastYear = YearEarlier is { IsWhole: true } ? YearEarlier.Values : [];
        if (Past.Length > 0)
        {
            var recent = new Series("", Time.Slice(-Past.Length, Past.Length), Past);
            IEnumerable<HistoryMark> found = forecast?.Explanation?.Marks ?? [];
            var marked = new MarkedHistory(recent, -Past.Length, found, [.. Means, .. limits]);
            layers.Add(isSmall ? marked.Line with { Name = "" } : marked.Line);
            marks = [.. marked.Marks()];
            lastValue = layers[^1].Y[^1];
            lastYear = Array.ConvertAll(lastYear, marked.AsDrawn);
        }

        if (lastYear.Length > 1)
        {
            layers.Add(Layer.From(first: 0, LayerKind.Guide, "last year", lastYear));
        }

        layers.Add(Layer.From(first: -1, LayerKind.Line, "forecast", [lastValue, .. Means]));
        return InReadableUnits([.. layers, .. marks]) with { Time = Time };
    }

    /// <summary>The chart in thousands or millions, where the zeros on its axis would have to be counted.</summary>
    private static Chart InReadableUnits(Layer[] layers)
    {
        IEnumerable<double> sizes = layers.SelectMany(layer => layer.Y).Where(double.IsFinite).Select(Math.Abs);
        (double unit, string name) = sizes.DefaultIfEmpty().Max() switch
        {
            >= 1e9 => (1e9, "billions"),
            >= 1e6 => (1e6, "millions"),
            >= 1e5 => (1e3, "thousands"),
            _ => (1, ""),
        };
        double[] Scaled(double[] values) => Array.ConvertAll(values, value => value / unit);
        Layer InUnits(Layer layer) =>
            layer with
            {
                Y = Scaled(layer.Y),
                Upper = layer.Upper is null ? null : Scaled(layer.Upper),
            };
        return new Chart(XLabel: "", name, Array.ConvertAll(layers, InUnits));
    }

    private static Layer Band(Forecast forecast, int interval)
    {
        string name = $"{Wording.Number(forecast[0].Intervals[interval].Level)}% range";
        double[] lower = [.. forecast.Select(point => point.Intervals[interval].Lower)];
        double[] upper = [.. forecast.Select(point => point.Intervals[interval].Upper)];
        return Layer.From(first: 0, LayerKind.Band, name, lower, upper);
    }

    /// <summary>
    /// On the calendar that subtotals share, a series has no value where it is closed, nor after it has stopped. Those
    /// periods are forecast as zero, so they are zeros in the history too, and no gaps.
    /// </summary>
    private static Series WithKnownZeros(Series history, bool hasStopped)
    {
        Func<int, bool> isOpen = new MemberHistory(Start: 0, history.Array).OpenTimes(history.Time);
        int last = Array.FindLastIndex(history.Array, double.IsFinite);
        bool IsZero(int row) => double.IsNaN(history[row]) && ((hasStopped && row > last) || !isOpen(row));
        double[] values = [.. history.Select((value, row) => IsZero(row) ? 0 : value)];
        return new Series("", history.Time, values);
    }

    /// <summary>A model that was saved has no history but the sums of its last year's days.</summary>
    private static Series? LastYearOf(Forecast forecast)
    {
        TimeIndex time = forecast.Time;
        if (forecast.Source is not MixtureFit { LastYear: { } actuals } || time.Grid.IsFinerThanDays)
        {
            return null;
        }

        Dictionary<int, double> valueOfDay = [];
        foreach (DayTotal total in actuals.Days)
        {
            valueOfDay[total.Day] = total.Missing == 0 ? total.Sum : double.NaN;
        }

        // A day that the model has no period for is one that is always zero.
        List<double> values = [];
        while (RecentActuals.DayOf(time, -1 - values.Count) is { } day && day >= actuals.Days[0].Day)
        {
            values.Add(valueOfDay.GetValueOrDefault(day));
        }

        values.Reverse();
        return new Series("", time.Slice(-values.Count, values.Count), [.. values]);
    }
}
