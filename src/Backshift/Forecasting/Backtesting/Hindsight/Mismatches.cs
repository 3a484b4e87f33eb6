using Backshift.Presentation;

namespace Backshift.Forecasting;

/// <summary>What a score leaves out, and why.</summary>
public enum MismatchKind
{
    /// <summary>A series has forecasts, and is not among the actual values.</summary>
    SeriesWithoutActuals,

    /// <summary>A series has actual values, and is not among the forecasts.</summary>
    SeriesWithoutForecast,

    /// <summary>A series is in both, and its forecast had failed or its rows cannot be used.</summary>
    UnusableSeries,

    /// <summary>A time has a forecast and no actual value.</summary>
    TimeWithoutActual,

    /// <summary>A time at or after a series' first forecast has an actual value and no forecast.</summary>
    TimeWithoutForecast,

    /// <summary>A forecast is of a subtotal or the grand total, whose series would count twice beside it.</summary>
    Subtotal,
}

/// <summary>Counts the ids and times that do not match, and names the first of each kind.</summary>
internal sealed class Mismatches
{
    private const int MostListed = 1000;
    private const int MostInSentence = 3;

    private static readonly MismatchKind[] Kinds = Enum.GetValues<MismatchKind>();

    private readonly long[] counts = new long[Kinds.Length];
    private readonly List<Mismatch> listed = [];

    public long CountOf(MismatchKind kind) => Enum.IsDefined(kind) ? counts[(int)kind] : 0;

    public void Add(MismatchKind kind, string id, string? time = null, Message? reason = null)
    {
        if (++counts[(int)kind] <= MostListed)
        {
            listed.Add(new Mismatch(kind, id, time, reason));
        }
    }

    /// <summary>A sentence for each kind that occurs.</summary>
    public Message[] Sentences() => [.. Kinds.Where(kind => CountOf(kind) > 0).Select(Sentence)];

    /// <summary>The counts and the list, both for programs.</summary>
    public Section[] Sections()
    {
        Mismatch[] rows = [.. listed.OrderBy(row => row.Kind)];
        Field Counted(MismatchKind kind) => new(Wording.Kebab(kind).Replace('-', '_'), "", new Cell(CountOf(kind)));
        TableColumn[] columns =
        [
            new("kind", "", i => Wording.Kebab(rows[i].Kind)),
            new("id", "", i => rows[i].Id),
            new("time", "", i => rows[i].Time),
            new("reason", "", i => Cell.Of(rows[i].Reason)),
        ];
        return
        [
            new FieldSection("unmatched_counts", "", [.. Kinds.Select(Counted)]),
            new TableSection("unmatched", "", rows.Length, columns),
        ];
    }

    private static string NameOf(Mismatch row) =>
        row switch
        {
            { Kind: MismatchKind.Subtotal } when row.Id.Trim('/') == "" => "the total",
            { Time: null } => Wording.Quote(row.Id),
            { Id: "" } => row.Time,
            _ => $"{row.Time} of {Wording.Quote(row.Id)}",
        };

    private Message Sentence(MismatchKind kind)
    {
        long count = CountOf(kind);
        string has = count == 1 ? "has" : "have";
        string series = $"{Wording.Integer(count)} series";
        string subject = kind switch
        {
            MismatchKind.SeriesWithoutActuals => $"{series} {has} forecasts and no actual values",
            MismatchKind.SeriesWithoutForecast => $"{series} {has} actual values and no forecasts",
            MismatchKind.UnusableSeries => $"{series} cannot be scored",
            MismatchKind.Subtotal => $"Only single series are scored, which leaves out {Wording.Count(count, "sum")}",
            MismatchKind.TimeWithoutActual => $"{Wording.Count(count, "forecast")} {has} no actual value",
            _ => $"{Wording.Count(count, "later value")} {has} no forecast",
        };
        Mismatch[] first = [.. listed.Where(row => row.Kind == kind).Take(MostInSentence)];
        string[] more = count > first.Length ? [$"{Wording.Integer(count - first.Length)} more"] : [];
        string sentence = $"{subject}: {Wording.List([.. first.Select(NameOf), .. more])}.";
        return first[0].Reason is { } reason ? $"{sentence} {NameOf(first[0])}: " + reason : sentence;
    }

    private sealed record Mismatch(MismatchKind Kind, string Id, string? Time, Message? Reason);
}
