using Backshift.Data;

namespace Backshift.Inference;

/// <summary>Lays a forecast of a local clock's periods over those that pass as the clocks are changed.</summary>
internal static class ElapsedForecast
{
    /// <summary>The forecast with no row for an hour that is skipped, and two for one that is repeated.</summary>
    public static Forecast Of(Forecast local, ElapsedPeriods elapsed)
    {
        TimeIndex time = elapsed.Time;
        ForecastPoint[] points = [.. elapsed.Sources.Select((source, h) => local[source].At(time.Label(h)))];
        return new Forecast(local.ModelName, time, points)
        {
            Warnings = local.Warnings,
            Explanation = local.Explanation is { } explanation ? new Explanation(explanation, elapsed) : null,
            Notes = local.Notes,
            History = local.History,
        };
    }

    private sealed class Explanation(IForecastExplanation local, ElapsedPeriods elapsed) : IForecastExplanation
    {
        public bool HasSeveralParts => local.HasSeveralParts;

        public IReadOnlyList<ForecastParts> Parts => field ??= [.. elapsed.Sources.Select(PartsAt)];

        public IEnumerable<HistoryMark> Marks => local.Marks;

        private ForecastParts PartsAt(int source, int period)
        {
            ForecastParts parts = local.Parts[source];
            return new(elapsed.Time.Label(period), parts.Level, parts.Season, parts.Calendar, parts.Regressors);
        }
    }
}
