using Backshift.Arima;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Presentation;

namespace Backshift.Seasonality;

/// <summary>An adjustment as sentences, tables and charts.</summary>
internal static class AdjustmentDescription
{
    public static Description Of(SeasonalAdjustmentResult result)
    {
        Field[] fields =
        [
            new("nobs", "", Vectors.CountObserved(result.Observed.Array)),
            new("has_season", "", result.HasSeason),
            new("multiplicative", "", result.IsMultiplicative),
        ];
        bool hasCalendar = result.Calendar.Any(value => value != 0);
        Section?[] sections =
        [
            new FieldSection("", "", fields),
            new NoteSection("findings", "", result.Findings) { Place = SectionPlace.Opening },
            new ChartSection("Adjusted series", () => MainChart(result), Main: true),
            TestResult.Section(result.Tests),
            CalendarFormat.ForPrograms(result.CalendarEffects),
            .. CalendarFormat.ForPeople(result.CalendarEffects),
            OutlierFormat.Section(result.Outliers),
            Parts(result),
            result.HasSeason ? new ChartSection("Season", () => Chart.Of(result.Season)) : null,
            hasCalendar ? new ChartSection("Calendar part", () => Chart.Of(result.Calendar)) : null,
            new ChartSection("Irregular", () => Chart.Of(result.Irregular)),
        ];
        return new Description($"Seasonal adjustment of {result.Observed.Name}", sections, result.Warnings);
    }

    private static TableSection Parts(SeasonalAdjustmentResult result)
    {
        static TableColumn Column(Series part) => new(part.Name, part.Name, t => part[t]);

        Series[] parts = [result.Adjusted, result.Trend, result.Season, result.Calendar, result.Irregular];
        TableColumn[] columns =
        [
            new("time", "time", t => result.Observed.Time.Label(t)),
            new("observed", "observed", t => result.Observed[t]),
            .. parts.Select(Column),
        ];
        return new TableSection("series", "Parts", result.Observed.Count, columns)
        {
            Precedence = TablePrecedence.TidyRows,
        };
    }

    private static Chart MainChart(SeasonalAdjustmentResult result)
    {
        Layer[] layers =
        [
            Layer.From(first: 0, LayerKind.Line, "observed", result.Observed.Array),
            Layer.From(first: 0, LayerKind.Line, "adjusted", result.Adjusted.Array),
            Layer.From(first: 0, LayerKind.Line, "trend", result.Trend.Array),
        ];
        return new Chart(XLabel: "", result.Observed.Name, layers) { Time = result.Observed.Time };
    }
}
