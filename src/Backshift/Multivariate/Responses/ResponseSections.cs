using Backshift.Presentation;

namespace Backshift.Multivariate;

/// <summary>
/// The description of impulse responses. Programs get every step, as arrays in JSON and as rows in CSV. People get a
/// table for each series, which leaves out steps as they grow, and a grid of charts.
/// </summary>
internal sealed class ResponseSections(ImpulseResponses result)
{
    /// <summary>People are shown every step up to this one, and past it only powers of two and the last.</summary>
    private const int MostStepsShownWhole = 8;

    /// <summary>A chart has colours for this many lines.</summary>
    private const int MostChartedShares = 6;

    private int Width => result.Series.Count;

    private string LevelText => result.Level is { } level ? $"{Wording.Number(level)}%" : "";

    public IEnumerable<Section?> All()
    {
        IEnumerable<int> series = Enumerable.Range(0, Width);
        return
        [
            new NoteSection("", "Impulse responses", [.. Notes()]),
            new FieldSection("bands", "", [new("level", "", result.Level), new("draws", "", result.Draws)]),
            ResponsesForPrograms(),
            SharesForPrograms(),
            .. series.Select(ResponseTable),
            .. series.Select(ShareTable),
            new ChartSection("Responses to shocks of one standard deviation", Grid, Main: true),
            .. Width <= MostChartedShares ? series.Select(ShareChart) : [],
        ];
    }

    private static Cell ArrayOf(IReadOnlyList<double> values) => values.Count == 0 ? default(Cell) : values.ToArray();

    private static Cell Element(IReadOnlyList<double> values, int index) =>
        values.Count == 0 ? default(Cell) : values[index];

    private IEnumerable<string> Notes()
    {
        yield return "The order of the series matters: within its own period, a shock moves only its series and those "
            + $"after it. The order here is {string.Join(", ", result.Series)}.";
        if (result.Draws > 0)
        {
            yield return $"Each shock is of one standard deviation. The {LevelText} bands are from "
                + $"{Wording.Count(result.Draws, "bootstrap draw")}, corrected for bias.";
        }

        if (result.Steps > MostStepsShownWhole)
        {
            yield return "The tables show some of the steps. JSON and CSV have all, in responses and variance_shares.";
        }
    }

    private TableSection ResponsesForPrograms()
    {
        IReadOnlyList<ImpulseResponse> all = result.Responses;
        TableColumn[] arrays =
        [
            new("values", "", i => ArrayOf(all[i].Values)),
            new("lower", "", i => ArrayOf(all[i].Lower)),
            new("upper", "", i => ArrayOf(all[i].Upper)),
        ];
        int length = result.Steps + 1;
        TableColumn[] singles =
        [
            new("step", "", row => row % length),
            new("value", "", row => all[row / length].Values[row % length]),
            new("lower", "", row => Element(all[row / length].Lower, row % length)),
            new("upper", "", row => Element(all[row / length].Upper, row % length)),
        ];
        return ForPrograms("responses", arrays, singles, length) with { Precedence = TablePrecedence.Responses };
    }

    private TableSection SharesForPrograms()
    {
        IReadOnlyList<ImpulseResponse> all = result.Responses;
        int length = result.Steps;
        TableColumn[] arrays = [new("values", "", i => ArrayOf(all[i].VarianceShares))];
        TableColumn[] singles =
        [
            new("step", "", row => (row % length) + 1),
            new("value", "", row => all[row / length].VarianceShares[row % length]),
        ];
        return ForPrograms("variance_shares", arrays, singles, length);
    }

    /// <summary>
    /// A row of arrays for each response, and the same as <paramref name="length"/> rows of single values.
    /// </summary>
    private TableSection ForPrograms(string key, TableColumn[] arrays, TableColumn[] singles, int length)
    {
        IReadOnlyList<ImpulseResponse> all = result.Responses;
        TableColumn[] Names(int rowsOfEach) =>
            [
                new("name", "", row => all[row / rowsOfEach].Name),
                new("shock", "", row => all[row / rowsOfEach].Shock),
                new("series", "", row => all[row / rowsOfEach].Series),
            ];
        return new TableSection(key, "", all.Count, [.. Names(1), .. arrays])
        {
            LongForm = new TableSection(key, "", all.Count * length, [.. Names(length), .. singles]),
        };
    }

    private int[] ShownSteps(int first)
    {
        bool IsShown(int step) =>
            result.Steps <= MostStepsShownWhole || step == 0 || int.IsPow2(step) || step == result.Steps;
        return [.. Enumerable.Range(first, result.Steps + 1 - first).Where(IsShown)];
    }

    private TableSection ResponseTable(int series)
    {
        int[] steps = ShownSteps(first: 0);
        ImpulseResponse Of(int row) => result.At(shock: row / steps.Length, series);
        int Step(int row) => steps[row % steps.Length];
        TableColumn[] columns =
        [
            new("", "shock in", row => Step(row) == 0 ? Of(row).Shock : ""),
            new("", "step", row => Step(row)),
            new("", "response", row => Of(row).Values[Step(row)]),
            new("", $"lower {LevelText}", row => Element(Of(row).Lower, Step(row))),
            new("", $"upper {LevelText}", row => Element(Of(row).Upper, Step(row))),
        ];
        return new TableSection("", $"Response of {result.Series[series]}", Width * steps.Length, columns)
        {
            IsShownWhole = true,
        };
    }

    private TableSection ShareTable(int series)
    {
        int[] steps = ShownSteps(first: 1);
        TableColumn OfShock(int shock) =>
            new("", result.Series[shock], row => result.At(shock, series).VarianceShares[steps[row] - 1])
            {
                Spell = share => Invariant($"{share:0.000}"),
            };
        TableColumn[] columns = [new("", "step", row => steps[row]), .. Enumerable.Range(0, Width).Select(OfShock)];
        return new TableSection("", $"Variance shares of {result.Series[series]}, by shock", steps.Length, columns);
    }

    private Chart Grid()
    {
        Layer[] Panel(ImpulseResponse response) =>
            [
                Layer.From(first: 0, LayerKind.Band, name: "", [.. response.Lower], [.. response.Upper]),
                Layer.From(first: 0, LayerKind.Line, name: "", [.. response.Values]),
            ];
        string[] rows = [.. result.Series.Select(name => $"Response of {name}")];
        string[] columns = [.. result.Series.Select(name => $"Shock in {name}")];
        string label = result.Level is null
            ? "steps after the shock"
            : $"steps after the shock, with {LevelText} bands";
        return new Chart(label, YLabel: "", Layers: [])
        {
            Grid = new(rows, columns, [.. result.Responses.Select(Panel)]),
        };
    }

    private ChartSection ShareChart(int series)
    {
        Layer OfShock(int shock) =>
            Layer.From(first: 1, LayerKind.Line, result.Series[shock], [.. result.At(shock, series).VarianceShares]);
        Chart Make() => new("steps ahead", "share", [.. Enumerable.Range(0, Width).Select(OfShock)]);
        return new ChartSection($"Variance shares of {result.Series[series]}", Make);
    }
}
