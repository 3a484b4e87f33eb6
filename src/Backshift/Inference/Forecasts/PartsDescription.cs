using Backshift.Presentation;

namespace Backshift.Inference;

/// <summary>The parts of a forecast, as a table for programs and as charts for people.</summary>
internal static class PartsDescription
{
    /// <summary>The sections; none for a forecast that is not split. Making them does not work out the parts.</summary>
    public static Section[] Of(Forecast forecast)
    {
        if (forecast.Explanation is not { } explanation)
        {
            return [];
        }

        TableColumn[] columns =
        [
            new("time", "", i => forecast.Parts[i].Time),
            new("level", "", i => forecast.Parts[i].Level),
            new("season", "", i => forecast.Parts[i].Season),
            new("calendar", "", i => forecast.Parts[i].Calendar),
            new("regressors", "", i => forecast.Parts[i].Regressors),
        ];
        var table = new TableSection("parts", "Parts", forecast.Count, columns);
        if (!explanation.HasSeveralParts)
        {
            return [table];
        }

        return
        [
            table,
            new ChartSection("Level under the forecast", () => LevelChart(forecast)) { IsLeading = true },
            new ChartSection("Parts added to the level", () => AddedChart(forecast)) { IsLeading = true },
        ];
    }

    private static Chart LevelChart(Forecast forecast)
    {
        Layer[] layers =
        [
            Line("level", [.. forecast.Parts.Select(parts => parts.Level)]),
            Line("forecast", [.. forecast.Select(point => point.Value)]),
        ];
        return new Chart(XLabel: "", YLabel: "", layers) { Time = forecast.Time };
    }

    private static Chart AddedChart(Forecast forecast)
    {
        Layer[] added =
        [
            Line("season", [.. forecast.Parts.Select(parts => parts.Season)]),
            Line("calendar", [.. forecast.Parts.Select(parts => parts.Calendar)]),
            Line("regressors", [.. forecast.Parts.Select(parts => parts.Regressors)]),
        ];
        var zero = Layer.From(first: 0, LayerKind.Guide, name: "", new double[forecast.Count]);
        Layer[] layers = [zero, .. added.Where(layer => Array.Exists(layer.Y, value => value != 0))];
        return new Chart(XLabel: "", YLabel: "", layers) { Time = forecast.Time };
    }

    private static Layer Line(string name, double[] values) => Layer.From(first: 0, LayerKind.Line, name, values);
}
