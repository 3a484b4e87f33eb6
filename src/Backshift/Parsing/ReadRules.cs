using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>
/// What the user and the kind of source say about reading rows of cells. Null leaves a thing to be found from the rows.
/// </summary>
internal sealed record ReadRules
{
    /// <summary>The time column, its parts separated by commas, or "none".</summary>
    public string? Time { get; init; }

    /// <summary>The pattern in which the times are written.</summary>
    public string? TimeFormat { get; init; }

    /// <summary>The column that tells series or units apart.</summary>
    public string? Id { get; init; }

    /// <summary>The columns that only label or choose rows. They are loaded only if a formula names them.</summary>
    public string[] Labels { get; init; } = [];

    /// <summary>The columns that a formula names, which alone are loaded.</summary>
    public IReadOnlyList<string>? Columns { get; init; }

    public char? DecimalMark { get; init; }

    /// <summary>Whether 1.234 and 1,234 are read in the English way where no other cell shows the mark.</summary>
    public bool AssumesPoint { get; init; } = true;

    public DateOrder? DateOrder { get; init; }

    /// <summary>The zone of the local clock.</summary>
    public ZoneOffsets? TimeZone { get; init; }

    /// <summary>Further spellings of a missing value.</summary>
    public string[] Missing { get; init; } = [];

    /// <summary>Whether a dated row with no values is a holiday.</summary>
    public bool SkipsEmptyRows { get; init; }

    public Aggregation? Aggregation { get; init; }

    /// <summary>Whether every column is a series of its own, so that all are loaded.</summary>
    public bool IsWide { get; init; }

    /// <summary>Whether the rules were made for another file, so that those which do not fit are passed over.</summary>
    public bool Lenient { get; init; }

    /// <summary>What messages call a row of the source.</summary>
    public string RowNoun { get; init; } = "Row";

    /// <summary>
    /// Where the source has many files, spells a row's number with its file, as in "5 of 'a.csv'"; otherwise null.
    /// </summary>
    public Func<long, string>? RowLabel { get; init; }
}
