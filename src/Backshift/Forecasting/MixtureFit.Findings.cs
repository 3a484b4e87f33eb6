using Backshift.Arima;
using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Forecasting;

// Saying what was found, and what a forecast is made of. None of it is worked out until it is asked for.
public sealed partial class MixtureFit
{
    /// <summary>The findings look at most this far ahead for a trend, since a forecast's cost grows with it.</summary>
    private const int LongestSpan = 100;

    /// <summary>
    /// What was found, in a few plain sentences: the level and the trend, each season's peak and trough, what was set
    /// aside and when, and how wide the uncertainty is. They are for people, and their wording may change.
    /// </summary>
    public IReadOnlyList<string> Findings => field ??= [.. Told.Sentences];

    /// <summary>The findings less the one that quotes the limits, for a forecast whose limits will be moved.</summary>
    internal string[] FindingsWithoutLimits => [.. Findings.Where(sentence => sentence != Told.OfLimits)];

    private ToldFindings Told => field ??= Tell();

    private MixtureSplit Splitter => new(state, members, direct, facts.Usual, stages.Find<CalendarStage>());

    private bool IsCounts => IsSparseDemand || IsStopped;

    private static HistoryMark ToMark(Outlier outlier) =>
        outlier.Kind switch
        {
            OutlierKind.Shift => new(LayerKind.Boundary, "level shift", outlier.Time, outlier.Time),
            OutlierKind.Episode => new(LayerKind.Shade, "episode", outlier.Time, outlier.Until ?? outlier.Time),
            _ => new(LayerKind.Mark, "spike", outlier.Time, outlier.Time),
        };

    private ToldFindings Tell()
    {
        // Appended zeros are odd values until they prove a stop, and after that there is no other story to tell.
        if (stages.Find<SpanStage>() is { IsStopped: true } stop)
        {
            return new(stop.Sentences(), OfLimits: null);
        }

        int[] seasons = SeasonsToTell();
        if (ForecastBaseline(seasons) is not { } forecast)
        {
            return new(stages.Sentences(), OfLimits: null);
        }

        string name = ResponseTransform.Inside(Formula.Response).Text.Trim('`');
        string level = LevelFinding.Sentence(forecast, name);
        string[] effects = facts.Effects.Value.Sentences;
        string[] found = [.. SeasonFinding.Sentences(forecast, seasons), .. effects, .. stages.Sentences()];
        string limits = forecast.IsCounts
            ? UncertaintyFinding.OfCounts(forecast)
            : UncertaintyFinding.Sentence(forecast);
        return new(forecast.IsCounts ? [level, limits, .. found] : [level, .. found, limits], limits);
    }

    /// <summary>The seasons that the members found, and a short one that the formula's own terms may hold.</summary>
    private int[] SeasonsToTell()
    {
        bool hasSeasonalTerms = Array.Exists(state.Regressors(), UsualRegressors.IsSeasonal);
        IEnumerable<double> cycles = state.Next.Cycles.Where(
            (cycle, i) => IsFound(cycle) || (hasSeasonalTerms && i == 0)
        );
        return [.. cycles.Select(cycle => (int)Math.Round(cycle))];
    }

    /// <summary>
    /// Null where there is no such forecast, as when the calendar ends or a period was never observed.
    /// </summary>
    private BaselineForecast? ForecastBaseline(int[] seasons)
    {
        int span = Math.Min(LongestSpan, Forecaster.UsualHorizon(state.Next));
        TimeIndex time = state.Next.Slice(0, (2 * span) + 1);
        TimeIndex wholeCycles = time.Slice(0, Math.Max(time.Length, seasons.LastOrDefault()));
        MixtureSplit splitter = Splitter;
        try
        {
            // Every period that a sentence may name must have a date.
            _ = wholeCycles.DateAt(wholeCycles.Length);
            if (splitter.Baseline(time) is not { } regressors)
            {
                return null;
            }

            var options = new ForecastOptions { Levels = BaselineForecast.Levels };
            MemberForecast[] forecasts = MemberForecasts(time, regressors, options.Cancellation);
            bool[] closed = ClosedIn(wholeCycles, regressors: null);
            ForecastPoint[] points = ForecastPoints(time, forecasts, closed, options);
            MeanParts[] parts = splitter.Split(wholeCycles, regressors: null, directPeriods: time.Length);
            var forecast = new BaselineForecast(wholeCycles, points, parts, facts.Observations)
            {
                IsCounts = IsCounts,
                IsHeldDown = HeldDown(time, forecasts, closed, points, options).Length > 0,
                HasRegressors = Array.Exists(regressors, UsualRegressors.IsMeasured),
            };
            forecast = forecast.WhereOpen(closed);
            bool isFinite = Enumerable
                .Range(0, time.Length)
                .All(h => double.IsFinite(forecast.Level(h) + forecast.Width(h)));
            return isFinite ? forecast : null;
        }
        catch (BackshiftException)
        {
            return null;
        }
    }

    /// <summary>The findings, and the one of them that quotes the limits, if any does.</summary>
    private sealed record ToldFindings(IEnumerable<string> Sentences, string? OfLimits);

    /// <summary>Explains one forecast of a mixture.</summary>
    private sealed class Explanation(MixtureFit fit, TimeIndex time, Regressor[] regressors, ForecastPoint[] points)
        : IForecastExplanation
    {
        public bool HasSeveralParts => regressors.Length > 0 || fit.Seasons.Count > 0 || fit.CalendarEffects.Count > 0;

        public IReadOnlyList<ForecastParts> Parts =>
            field ??= [
                .. fit
                    .Splitter.Split(time, regressors)
                    .Zip(fit.ClosedIn(time, regressors), IfOpen)
                    .Zip(points, Share)
                    .Select((parts, h) => parts.At(time.DatedAt(h))),
            ];

        public IEnumerable<HistoryMark> Marks => fit.Outliers.Select(ToMark);

        private static MeanParts IfOpen(MeanParts parts, bool isClosed) => isClosed ? default : parts;

        private ForecastParts Share(MeanParts parts, ForecastPoint point) =>
            fit.IsCounts ? parts.InProportionTo(point.Time, point.Value) : parts.AddingUpTo(point.Time, point.Value);
    }
}
