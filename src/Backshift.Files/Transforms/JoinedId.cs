using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>Adds a last column, which joins the cells of several columns into one id.</summary>
internal sealed class JoinedId : RowTransform
{
    private const char Joint = '/';

    private readonly int[] columns;
    private readonly Row joined = new();
    private char[] id = new char[64];

    /// <summary>The parts of those ids that cannot be split again, since a part holds the joint.</summary>
    private readonly Dictionary<string, string[]> partsWithJoints = new(StringComparer.Ordinal);

    public JoinedId(TableRows input, int[] columns)
        : base(input)
    {
        this.columns = columns;
        PartNames = Array.ConvertAll(columns, input.NameOf);
        Names = [.. input.Names, string.Join(',', PartNames)];
    }

    public override string[] Names { get; }

    public override bool NeedsFullRows => false;

    /// <summary>The names of the columns that are joined.</summary>
    public string[] PartNames { get; }

    /// <summary>The columns that a name stands for: the one that has it, or those that it lists with commas.</summary>
    public static string[] Split(string name, TableRows table)
    {
        string[] pieces = name.Split(',');
        List<string> names = [];
        for (int start = 0; start < pieces.Length; )
        {
            // A column's own name may have commas, so the longest that fits is taken.
            int end = pieces.Length;
            while (end > start + 1 && !table.Has(string.Join(',', pieces[start..end]).Trim()))
            {
                end--;
            }

            names.Add(string.Join(',', pieces[start..end]).Trim());
            start = end;
        }

        return [.. names];
    }

    /// <summary>The id of a row that has these parts.</summary>
    public static string Of(string[] parts) =>
        Array.TrueForAll(parts, part => part == "") ? "" : string.Join(Joint, parts);

    /// <summary>Each column's name and its value in an id that has been given.</summary>
    public KeyValuePair<string, string>[] PartsOf(string joinedId)
    {
        string[] values = partsWithJoints.GetValueOrDefault(joinedId) ?? joinedId.Split(Joint);
        return [.. PartNames.Select((name, i) => KeyValuePair.Create(name, values.ElementAtOrDefault(i) ?? ""))];
    }

    public override Row? Next()
    {
        Row? row = Input.Next();
        if (row is null || (HeaderRow is not null && RowClassifier.Repeats(row, HeaderRow)))
        {
            return row;
        }

        int width = Input.Names.Length;
        if (row.Count < width && RowCells.CountNumbers(row, 0, width) > 0 && !row[0].StartsWith('#'))
        {
            Input.RequireFullRow(row);
        }

        joined.Clear(row.Number);
        for (int column = 0; column < width; column++)
        {
            joined.AddFrom(row, column);
        }

        joined.Add(IdOf(row));

        // Cells to spare are a fault, which the collector names.
        for (int column = width; column < row.Count; column++)
        {
            joined.AddFrom(row, column);
        }

        return joined;
    }

    public override void Select(bool[] needed) => SelectWith(needed, columns);

    /// <summary>A row with no part at all has no id.</summary>
    private ReadOnlySpan<char> IdOf(Row row)
    {
        int length = 0;
        bool hasJoint = false;
        foreach (int column in columns)
        {
            ReadOnlySpan<char> part = row[column];
            if (length + part.Length >= id.Length)
            {
                Array.Resize(ref id, 2 * (length + part.Length));
            }

            part.CopyTo(id.AsSpan(length));
            length += part.Length;
            id[length++] = Joint;
            hasJoint |= part.Contains(Joint);
        }

        ReadOnlySpan<char> whole = length == columns.Length ? [] : id.AsSpan(0, length - 1);
        if (hasJoint)
        {
            RememberParts(whole.ToString(), row);
        }

        return whole;
    }

    private void RememberParts(string whole, Row row)
    {
        string[] parts = Array.ConvertAll(columns, column => row[column].ToString());
        if (!partsWithJoints.TryAdd(whole, parts) && !partsWithJoints[whole].SequenceEqual(parts))
        {
            throw new InputException(
                $"{RowNoun} {Label(row.Number)} has the id {Wording.Quote(whole)}, as another series has. "
                    + $"The parts of an id are joined with {Joint}, so write another sign within them."
            );
        }
    }
}
