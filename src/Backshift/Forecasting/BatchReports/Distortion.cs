using Backshift.Arima;
using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>A spike or an episode of last year that makes for much of a forecast's change on that year.</summary>
/// <param name="Outlier">The one that does most.</param>
/// <param name="ChangeWithout">The change on last year, had its periods been as expected.</param>
internal sealed record Distortion(Outlier Outlier, double ChangeWithout)
{
    /// <summary>An outlier that makes for a smaller share of the change is not its main cause.</summary>
    private const double LeastShare = 0.5;

    /// <summary>Such as "last year's spike at 2024-05".</summary>
    public string Name =>
        Outlier.Until is { } until
            ? $"last year's {PageWording.NameOf(Outlier)} from {Outlier.Time} to {until}"
            : $"last year's {PageWording.NameOf(Outlier)} at {Outlier.Time}";

    public string Sentence => $"Without {Name}, the change is about {PageWording.Change(ChangeWithout)}.";

    /// <summary>Null where there is no such outlier, or no change to explain.</summary>
    public static Distortion? Of(Forecast forecast, ForecastPath path)
    {
        Outlier[] passing = [.. SeriesFigures.OutliersOf(forecast).Where(each => each.Kind != OutlierKind.Shift)];
        if (passing.Length == 0 || path.YearEarlier is not { IsWhole: true, Time: { } time } lastYear)
        {
            return null;
        }

        double compared = path.Means.Take(lastYear.Values.Length).Sum();
        double fall = lastYear.Sum - compared;
        string[] labels = [.. Enumerable.Range(0, time.Length).Select(time.Label)];
        double Excess(Outlier outlier) => (outlier.Value - outlier.Expected) * PeriodsAmong(labels, outlier);
        Outlier cause = passing.MaxBy(outlier => Excess(outlier) / fall)!;
        bool isMainCause = fall != 0 && Excess(cause) / fall >= LeastShare;
        double? changeWithout = SeriesFigures.ChangeOn(lastYear.Sum - Excess(cause), compared);
        return isMainCause && changeWithout is { } change ? new Distortion(cause, change) : null;
    }

    /// <summary>An episode may start before the stretch, or end after it.</summary>
    private static int PeriodsAmong(string[] labels, Outlier outlier)
    {
        int first = Array.IndexOf(labels, outlier.Time);
        int last = Array.IndexOf(labels, outlier.Until ?? outlier.Time);
        if (first < 0 && last < 0)
        {
            return 0;
        }

        return (last < 0 ? labels.Length : last + 1) - Math.Max(0, first);
    }
}
