using Backshift.Data;

namespace Backshift.Inference;

/// <summary>
/// Lays the forecast of a model's own periods over the <see cref="ForecastRows"/> that its user sees.
/// </summary>
internal static class RowForecast
{
    public static Forecast Of(Forecast own, ForecastRows rows, ForecastOptions options)
    {
        TimeIndex time = rows.Time;
        var builder = new ForecastPointBuilder(options.Percents());
        ForecastPoint PointAt(int source, int row) =>
            source == ForecastRows.Zero ? builder.Zero(time.Label(row)) : own[source].At(time.Label(row), moment: null);

        return new Forecast(own.Source, time, [.. rows.Sources.Select(PointAt)])
        {
            OwnWarnings = own.OwnWarnings,
            Explanation = own.Explanation is { } explanation ? new Explanation(explanation, rows) : null,
            Notes = own.Notes,
            History = own.History is { } history ? () => ZeroPeriods.Restore(history(), time.Start) : null,
        };
    }

    private sealed class Explanation(IForecastExplanation own, ForecastRows rows) : IForecastExplanation
    {
        public bool HasSeveralParts => own.HasSeveralParts;

        public IReadOnlyList<ForecastParts> Parts => field ??= [.. rows.Sources.Select(DatedPartsAt)];

        public IEnumerable<HistoryMark> Marks => own.Marks;

        private ForecastParts DatedPartsAt(int source, int row) => PartsAt(source, row).At(rows.Time.DatedAt(row));

        private ForecastParts PartsAt(int source, int row)
        {
            string time = rows.Time.Label(row);
            if (source == ForecastRows.Zero)
            {
                return new ForecastParts(time, level: 0, season: 0, calendar: 0, regressors: 0);
            }

            ForecastParts parts = own.Parts[source];
            return new ForecastParts(time, parts.Level, parts.Season, parts.Calendar, parts.Regressors);
        }
    }
}
