namespace Backshift.Presentation;

/// <summary>A column whose cells are made on demand.</summary>
/// <param name="Key">Its name for programs. A dot nests it in JSON: modelled.mean.</param>
/// <param name="Label">Its name for people.</param>
/// <param name="At">The cell in a row.</param>
internal sealed record TableColumn(string Key, string Label, Func<int, Cell> At)
{
    /// <summary>Whether the column names quantities that each have units of their own, as coefficients do.</summary>
    public bool NamesRows { get; private init; }

    /// <summary>Whether the key is a name from a user's data, in which a dot nests nothing.</summary>
    public bool IsUsersName { get; init; }

    /// <summary>Spells the column's numbers for people, in place of the usual six digits.</summary>
    public Func<double, string>? Spell { get; init; }

    /// <summary>Whether CSV leaves the column out, so that a released table keeps the places of its columns.</summary>
    public bool IsLeftOutOfCsv { get; init; }

    /// <summary>The column that names each row's quantity.</summary>
    public static TableColumn Names(string label, Func<int, Cell> at) => new("name", label, at) { NamesRows = true };
}
