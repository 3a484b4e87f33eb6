using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>
/// One step between a source and the collector, which makes other rows of a table's. Unless it says otherwise, it keeps
/// the columns as they are. <see cref="TableChain"/> has the steps in their order.
/// </summary>
internal abstract class RowTransform(TableRows input) : RowSource
{
    /// <summary>The names of the columns that it gives.</summary>
    public virtual string[] Names => input.Names;

    /// <summary>The header, where it may come again among the rows that it gives.</summary>
    public virtual Row? HeaderRow => input.HeaderRow;

    public override string[]? Header => input.MayHaveNotes ? null : Names;

    public override string RowNoun => input.Source.RowNoun;

    public override Func<long, string>? RowLabel => input.Source.RowLabel;

    public override bool AssumesPoint => input.Source.AssumesPoint;

    public override bool NeedsFullRows => input.Source.NeedsFullRows;

    public override bool CanRestart => input.Source.CanRestart;

    public override string? TimesApart => input.Source.TimesApart;

    public override double? Progress => input.Progress;

    /// <summary>Whether it has passed over rows that hold values, though nobody asked for that.</summary>
    public virtual bool LeavesOutData => false;

    protected TableRows Input => input;

    public override void Restart() => input.Restart();

    /// <summary>The file's own source is closed by whoever opened it.</summary>
    public sealed override void Dispose() { }

    /// <summary>Asks the input for the columns that are needed later, and for those that this step reads.</summary>
    protected void SelectWith(bool[] needed, params IEnumerable<int> own)
    {
        bool[] all = needed[..input.Names.Length];
        foreach (int column in own)
        {
            all[column] = true;
        }

        input.Source.Select(all);
    }
}
