using Backshift.Presentation;

namespace Backshift.Inference;

/// <summary>A fit under the label of its column in a comparison.</summary>
internal sealed record LabelledFit(string Label, Fit Fit);

/// <summary>The kinds of rows of a comparison, in the order of its table.</summary>
internal enum RowRole
{
    Heading,
    Coefficient,

    /// <summary>Says whether each fit has some coefficients that are not shown.</summary>
    Indicator,
    LongRun,
    Derived,
    Statistic,
    Test,
}

/// <summary>One quantity across the fits of a comparison. The list that suits its kind has an item a fit.</summary>
/// <param name="Kind">The part of the table that it stands in.</param>
/// <param name="Name">Its name in the first fit that has it.</param>
internal sealed record ComparisonRow(RowRole Kind, string Name)
{
    public string Label { get; init; } = Name;

    /// <summary>Whether the user gave the label.</summary>
    public bool IsRenamed { get; init; }

    /// <summary>Further names that it answers to.</summary>
    public string[] Aliases { get; init; } = [];

    /// <summary>The term of a coefficient or a long-run multiplier, in each of its spellings.</summary>
    public TermName[] Terms { get; init; } = [];

    /// <summary>What tells it from another row of the same name; empty where there is no such row.</summary>
    public string Qualifier { get; init; } = "";

    public Coefficient?[] Estimates { get; init; } = [];

    public KeptTest?[] Tests { get; init; } = [];

    public Cell[] Cells { get; init; } = [];

    /// <summary>The reasons to doubt its numbers that are not among the fits' own warnings.</summary>
    public Warning[] Warnings { get; init; } = [];

    /// <summary>What a reader must know of it, where it is shown.</summary>
    public string[] Notes { get; init; } = [];
}
