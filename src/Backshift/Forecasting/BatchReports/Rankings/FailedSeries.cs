using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Forecasting;

/// <summary>A series that has no result.</summary>
internal sealed record FailedRow(string Title, string Status, Message Reason);

/// <summary>
/// The series of a batch that have no result. They have no size to be ranked by, so the first are kept.
/// </summary>
internal sealed class FailedSeries
{
    private const int MostKept = 200;

    /// <summary>More would push the other series that need a look out of sight.</summary>
    private const int MostLeading = 8;

    private readonly List<FailedRow> kept = [];

    public int Count { get; private set; }

    public IReadOnlyList<FailedRow> Kept => kept;

    public void Add(SeriesResult series, Message? reason = null)
    {
        Count++;
        if (kept.Count < MostKept)
        {
            string status = reason is null ? series.StatusName : "failed";
            kept.Add(new FailedRow(PageWording.Title(series), status, reason ?? series.Explanation ?? ""));
        }
    }

    /// <summary>The first few with their reasons; null if there are none.</summary>
    public Description? Describe()
    {
        if (Count == 0)
        {
            return null;
        }

        FailedRow[] rows = [.. kept.Take(MostLeading)];
        TableColumn[] columns =
        [
            new("id", "series", i => rows[i].Title),
            new("status", "", i => rows[i].Status),
            new("reason", "reason", i => Cell.Of(rows[i].Reason)),
        ];
        string rest = Count > kept.Count ? $"the first {PageWording.Whole(kept.Count)}" : "them all";
        string more = Count > rows.Length ? $" These are the first, and the table of series has {rest}." : "";
        Section[] sections =
        [
            new FieldSection("", "", [new("ranking", "", "failed"), new("count", "", Count)]),
            new NoteSection("", "", [$"{PageWording.Series(Count, "has", "have")} no result.{more}"]),
            new TableSection("series", "", rows.Length, columns),
        ];
        return new Description("Failed", sections);
    }
}
