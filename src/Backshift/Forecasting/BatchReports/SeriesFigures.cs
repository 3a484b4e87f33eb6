using Backshift.Arima;
using Backshift.Data;
using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Forecasting;

/// <summary>
/// What a report keeps of the forecast of one series or subtotal. Its size does not depend on the data.
/// </summary>
internal sealed class SeriesFigures
{
    /// <summary>Of several intervals, a report quotes the nearest to this.</summary>
    private const double UsualLevel = 80;

    /// <summary>An outlier is recent if it reaches into this many last periods, or into the last 13 weeks.</summary>
    private const int RecentPeriods = 3;

    private const int RecentDays = 92;

    /// <param name="series">Its name and status.</param>
    /// <param name="forecast">Its forecast.</param>
    /// <param name="path">The means of that, with their history.</param>
    /// <param name="addsUp">Whether its values can be added. If not, its amounts are averages of a period.</param>
    public SeriesFigures(SeriesResult series, Forecast forecast, ForecastPath path, bool addsUp)
    {
        Title = PageWording.Title(series);
        Fallback = series.Status == SeriesStatus.Fallback ? series.Explanation : null;
        HasStopped = series.Warnings.Any(warning => warning.Code == WarningCode.Stopped);
        IsNew = series.Warnings.Any(warning => warning.Code == WarningCode.NewSeries);
        HasVanished = series.Warnings.Any(warning => warning.Code == WarningCode.VanishedSeries);
        Noun = PageWording.Noun(path.Time);
        Periods = forecast.Count;
        First = forecast[0].Time;
        Last = forecast[^1].Time;
        AddsUp = addsUp;
        Line = path.ToSparkline();
        Ahead = path.Means.Sum() / (addsUp ? 1 : Periods);
        ComparedPeriods = path.YearEarlier?.Values.Length ?? Periods;
        int divisor = addsUp ? 1 : ComparedPeriods;
        Compared = path.Means.Take(ComparedPeriods).Sum() / divisor;
        LastYear = path.YearEarlier is { IsWhole: true } earlier ? earlier.Sum / divisor : null;
        Outlier = RecentOutlier(forecast);
        Distortion = addsUp ? Distortion.Of(forecast, path) : null;
        if (QuotedInterval(forecast[0].Intervals) is { } k)
        {
            Level = forecast[0].Intervals[k].Level;
            Margin = forecast.Average(point => point.Intervals[k].Upper - point.Intervals[k].Lower) / 2;
            double size = path.Means.Average(Math.Abs);

            // The range of rare sales is from zero to zero, which must not pass for certainty.
            RelativeMargin = size > 0 && Margin > 0 ? Margin / size : null;
            SumRange = forecast.Reconciliation?.Total?.Intervals[k];
        }
    }

    public string Title { get; init; }

    /// <summary>Why a simpler method stood in; null if none did.</summary>
    public Message? Fallback { get; }

    public bool HasStopped { get; }

    /// <summary>Whether the saved models had none for it.</summary>
    public bool IsNew { get; }

    /// <summary>Whether it has a saved model and no rows.</summary>
    public bool HasVanished { get; }

    /// <summary>What one period is called.</summary>
    public string Noun { get; }

    /// <summary>The horizon.</summary>
    public int Periods { get; }

    /// <summary>The label of the first period that is forecast.</summary>
    public string First { get; }

    /// <summary>The label of the last.</summary>
    public string Last { get; }

    /// <summary>Whether its amounts are sums over time, and not averages.</summary>
    public bool AddsUp { get; }

    public Sparkline Line { get; }

    /// <summary>The amount over the whole horizon.</summary>
    public double Ahead { get; }

    /// <summary>The periods that are set against last year: all, or the first year of them.</summary>
    public int ComparedPeriods { get; }

    /// <summary>The amount over those.</summary>
    public double Compared { get; }

    /// <summary>The amount a year before those; null unless every value is known.</summary>
    public double? LastYear { get; }

    /// <summary>The change on last year as a share of it, where that means something.</summary>
    public double? Change => AddsUp ? ChangeOn(LastYear, Compared) : null;

    /// <summary>The coverage of the interval that is quoted.</summary>
    public double? Level { get; }

    /// <summary>Half the width of that interval, on average over the periods.</summary>
    public double? Margin { get; }

    /// <summary>The margin as a share of the average forecast.</summary>
    public double? RelativeMargin { get; }

    /// <summary>The interval of a reconciled sum over the horizon.</summary>
    public Interval? SumRange { get; }

    /// <summary>The largest of its recent outliers.</summary>
    public Outlier? Outlier { get; }

    /// <summary>The outlier of last year that makes for much of its change, if any.</summary>
    public Distortion? Distortion { get; }

    /// <summary>The sum that it was added to, with the series that are forecast for the same periods.</summary>
    public SumOfMeans? Peers { get; set; }

    /// <summary>The number of a subtotal's series that failed, and are not in it.</summary>
    public int LeftOut { get; init; }

    /// <summary>A subtotal's sums by year or quarter, where those are few.</summary>
    public ForecastSums? Sums { get; init; }

    public static double? ChangeOn(double? before, double after) =>
        before > 0 && after >= 0 ? (after / before) - 1 : null;

    /// <summary>The place of the interval that a report quotes; null where there are none.</summary>
    public static int? QuotedInterval(IReadOnlyList<Interval> intervals) =>
        intervals.Count == 0
            ? null
            : Enumerable.Range(0, intervals.Count).MinBy(k => Math.Abs(intervals[k].Level - UsualLevel));

    public static IReadOnlyList<Outlier> OutliersOf(Forecast forecast) =>
        forecast.Source switch
        {
            MixtureFit mixture => mixture.Outliers,
            DetachedFit { Found: { } summary } => summary.Outliers,
            ArimaFit arima => arima.Outliers,
            _ => [],
        };

    private static Outlier? RecentOutlier(Forecast forecast)
    {
        TimeIndex time = forecast.Time;
        bool IsRecent(Outlier outlier)
        {
            int? days = forecast[0].Date?.DayNumber - (outlier.UntilDate ?? outlier.Date)?.DayNumber;
            IEnumerable<int> last = Enumerable.Range(1, Math.Min(RecentPeriods, time.Start));
            return days <= RecentDays || last.Any(back => time.Label(-back) == (outlier.Until ?? outlier.Time));
        }

        return OutliersOf(forecast).Where(IsRecent).MaxBy(outlier => Math.Abs(outlier.Value - outlier.Expected));
    }
}
