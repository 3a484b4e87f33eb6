namespace Backshift.Data;

/// <summary>The one rule by which a name finds its column, in a table and in a source's header.</summary>
internal static class ColumnLookup
{
    /// <summary>
    /// Finds the column of that name. The letter case decides only between columns that differ in nothing else.
    /// </summary>
    /// <exception cref="InputException">No column has the name, or several have.</exception>
    public static int IndexOf<T>(T[] columns, Func<T, string> nameOf, string name)
    {
        int matches = 0;
        int match = -1;
        int exactMatches = 0;
        int exactMatch = -1;
        for (int i = 0; i < columns.Length; i++)
        {
            string own = nameOf(columns[i]);
            if (!own.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                continue;
            }

            matches++;
            match = i;
            if (own == name)
            {
                exactMatches++;
                exactMatch = i;
            }
        }

        if (matches == 0)
        {
            throw Wording.Unknown("column", name, [.. columns.Select(nameOf)]);
        }

        if (matches > 1 && exactMatches != 1)
        {
            throw RepeatedName(name, matches);
        }

        return exactMatches == 1 ? exactMatch : match;
    }

    /// <summary>The name of a column that its source does not name: v1 for the first, and so on.</summary>
    public static string DefaultName(int column) => "v" + Wording.Integer(column + 1);

    public static InputException RepeatedName(string name, int count) =>
        new($"{Wording.Count(count, "column")} are named {Wording.Quote(name)}. Rename all but one.");
}
