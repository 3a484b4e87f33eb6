using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>The rows of a source whose numbers lie in a range.</summary>
internal sealed class RangeSource(RowSource source, RowRange range, CancellationToken cancellation) : RowSource
{
    private bool hasRows;
    private bool hasEnded;

    public override string[]? Header => source.Header;

    public override string RowNoun => source.RowNoun;

    public override bool AssumesPoint => source.AssumesPoint;

    public override bool NeedsFullRows => source.NeedsFullRows;

    public override bool CanRestart => source.CanRestart;

    public override string? TimesApart => source.TimesApart;

    public override double? Progress => source.Progress;

    public override Row? Next()
    {
        Row? row = hasEnded ? null : source.Next();
        while (row is not null && row.Number < range.First)
        {
            cancellation.ThrowIfCancellationRequested();
            row = source.Next();
        }

        bool isPastEnd = row is null || row.Number > range.Last;
        if (isPastEnd && !hasRows)
        {
            throw NoRows();
        }

        if (isPastEnd)
        {
            hasEnded = true;
            return null;
        }

        // What follows the range is never read, since it may be anything.
        hasEnded = row!.Number == range.Last;
        hasRows = true;
        return row;
    }

    public override void Restart()
    {
        hasEnded = false;
        source.Restart();
    }

    public override void Select(bool[] needed) => source.Select(needed);

    /// <summary>The file's own source is closed by whoever opened it.</summary>
    public override void Dispose() { }

    private InputException NoRows() =>
        new(Message.Of($"{Setting.Rows} starts at {RowNoun.ToLowerInvariant()} {range.First}, which the file lacks."));
}
