using Backshift.Data;
using Backshift.Formulas;
using Backshift.Presentation;

namespace Backshift.Inference;

/// <summary>A forecast as a chart, a table and notes.</summary>
internal static class ForecastDescription
{
    /// <summary>A mean that is closer to the median than this share of it differs only by rounding.</summary>
    private const double SameCentre = 1e-9;

    /// <summary>
    /// A long history would squeeze the forecast into a sliver, so a chart shows this many horizons of it.
    /// </summary>
    private const int HorizonsOfHistory = 8;

    /// <summary>The periods of history that are shown however short the horizon.</summary>
    private const int LeastHistory = 60;

    public static Description Of(Forecast forecast)
    {
        Section?[] sections =
        [
            new FieldSection("", "", [new("model", "", forecast.ModelName)]),
            new ChartSection("History and forecast", () => MakeChart(forecast), Main: true),
            MakeTable(forecast),
            forecast.Notes.Count == 0
                ? null
                : new NoteSection("forecast_notes", "", forecast.Notes) { IsLeading = true },
            .. PartsDescription.Of(forecast),
        ];
        return new Description($"Forecast by {forecast.ModelName}", sections, forecast.Warnings);
    }

    /// <summary>A chart and a table for each series, under its name less any transform that is undone.</summary>
    public static Description Of(ForecastSet set)
    {
        static string Subject(Forecast forecast) => ResponseTransform.Inside(forecast.Formula.Response).Text.Trim('`');
        Description Item(string name, Forecast forecast) =>
            new(
                Subject(forecast),
                [new FieldSection("", "", [new("name", "", name)]), MakeTable(forecast) with { Heading = "" }]
            );
        ChartSection Panel(Forecast forecast) => new(Subject(forecast), () => MakeChart(forecast));
        Chart Panels() => Chart.Stacked(set.Forecasts.Select(Panel));

        string model = set.Forecasts[0].ModelName;
        string[] notes = [.. set.Forecasts.SelectMany(forecast => forecast.Notes).Distinct()];
        Section?[] sections =
        [
            new FieldSection("", "", [new("model", "", model)]),
            new ChartSection("History and forecasts", Panels, Main: true),
            new GroupSection("forecasts", "Forecasts", [.. set.Names.Zip(set.Forecasts, Item)]) { IsLeading = true },
            notes.Length == 0 ? null : new NoteSection("forecast_notes", "", notes) { IsLeading = true },
        ];
        return new Description($"Forecasts by {model}", sections, set.Warnings);
    }

    private static TableSection MakeTable(Forecast forecast)
    {
        bool isSkewed = forecast.Any(point => Math.Abs(point.Mean - point.Value) > SameCentre * Math.Abs(point.Value));
        TableColumn[] columns =
        [
            new("time", "time", i => forecast[i].Time),
            new("value", isSkewed ? "median" : "forecast", i => forecast[i].Value),
            new("mean", isSkewed ? "mean" : "", i => forecast[i].Mean),
            .. forecast[0].Intervals.SelectMany((_, k) => LimitColumns(forecast, k)),
            new("modelled.mean", "", i => forecast[i].ModelledMean),
            new("modelled.se", "", i => forecast[i].ModelledStandardError),
            new("modelled.variance", "variance", i => forecast[i].ConditionalVariance),
        ];

        // Whoever asks for a long horizon wants to see it.
        return new TableSection("forecast", "Forecast", forecast.Count, columns)
        {
            IsShownWhole = true,
            IsLeading = true,
            Precedence = TablePrecedence.Forecast,
        };
    }

    private static TableColumn[] LimitColumns(Forecast forecast, int interval)
    {
        double level = forecast[0].Intervals[interval].Level;
        string key = Forecast.LevelKey(level);
        string percent = Wording.Number(level);
        return
        [
            new($"lo{key}", $"lower {percent}%", i => forecast[i].Intervals[interval].Lower),
            new($"hi{key}", $"upper {percent}%", i => forecast[i].Intervals[interval].Upper),
        ];
    }

    private static Chart MakeChart(Forecast forecast)
    {
        // The widest band is drawn first, so that the narrower ones show on it.
        List<Layer> layers = [.. forecast[0].Intervals.Select((_, k) => Band(forecast, k)).Reverse()];
        TimeIndex time = forecast.Time;
        Series? history = forecast.History?.Invoke();
        double[] values = [.. forecast.Select(point => point.Value)];
        Layer[] marks = [];
        if (history is not null)
        {
            int shown = Math.Min(history.Count, Math.Max(LeastHistory, HorizonsOfHistory * forecast.Count));
            int first = history.Time.Start + history.Count - shown - time.Start;
            var recent = new Series(
                history.Name,
                history.Time.Slice(history.Count - shown, shown),
                history.Array[^shown..]
            );
            double[] limits = [.. layers.SelectMany(band => band.Y.Concat(band.Upper!))];
            var marked = new MarkedHistory(recent, first, forecast.Explanation?.Marks ?? [], [.. values, .. limits]);
            layers.Add(marked.Line);
            marks = [.. marked.Marks()];

            // The history's own calendar knows its holidays, and runs on into the forecast.
            time = history.Time.Slice(time.Start - history.Time.Start, forecast.Count);
        }

        LayerKind kind = forecast.Count == 1 ? LayerKind.Points : LayerKind.Line;
        layers.Add(Layer.From(first: 0, kind, "forecast", values));
        return new Chart(XLabel: "", history?.Name ?? "", [.. layers, .. marks]) { Time = time };
    }

    private static Layer Band(Forecast forecast, int interval)
    {
        string name = $"{Wording.Number(forecast[0].Intervals[interval].Level)}% interval";
        double[] lower = [.. forecast.Select(point => point.Intervals[interval].Lower)];
        double[] upper = [.. forecast.Select(point => point.Intervals[interval].Upper)];
        return Layer.From(first: 0, LayerKind.Band, name, lower, upper);
    }
}
