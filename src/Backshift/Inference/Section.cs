namespace Backshift.Inference;

/// <summary>
/// A part of a description. <paramref name="Key"/> names it in JSON and <paramref name="Heading"/> names it for people.
/// In fields and columns alike, an empty key means for people only, and an empty label for programs only.
/// </summary>
internal abstract record Section(string Key, string Heading)
{
    /// <summary>This section followed by another of the same key and type. By default the first stands.</summary>
    public virtual Section Join(Section other) => this;

    /// <summary>This section with the settings that it mentions named as <paramref name="name"/> says.</summary>
    public virtual Section Reword(Func<Advice, string> name) => this;
}

internal sealed record Field(string Key, string Label, Cell Value);

/// <summary>Named values: a JSON object, or with an empty key, members of the top-level object.</summary>
internal sealed record FieldSection(string Key, string Heading, IReadOnlyList<Field> Fields) : Section(Key, Heading)
{
    public override Section Join(Section other) =>
        this with { Fields = [.. Fields.Concat(((FieldSection)other).Fields).DistinctBy(field => field.Key == "" ? field.Label : field.Key)] };

    public override Section Reword(Func<Advice, string> name) =>
        this with { Fields = [.. Fields.Select(field => field with { Value = field.Value.Reword(name) })] };
}

/// <summary>A column whose cells are made on demand. A dot in the key nests it in JSON: modelled.mean.</summary>
internal sealed record TableColumn(string Key, string Label, Func<int, Cell> At)
{
    /// <summary>Whether the column names quantities that each have units of their own, as coefficients do.</summary>
    public bool NamesRows { get; private init; }

    /// <summary>The column that names each row's quantity.</summary>
    public static TableColumn Names(string label, Func<int, Cell> at) => new("name", label, at) { NamesRows = true };
}

/// <summary>Rows: a JSON array of objects, or with an empty key, a table for people only.</summary>
internal sealed record TableSection(string Key, string Heading, int RowCount, IReadOnlyList<TableColumn> Columns) : Section(Key, Heading)
{
    /// <summary>The rows of both tables under the columns of either.</summary>
    public override Section Join(Section other)
    {
        var next = (TableSection)other;
        static Cell Find(TableSection table, TableColumn like, int row) =>
            table.Columns.FirstOrDefault(column => column.Key == like.Key && column.Label == like.Label)?.At(row) ?? default;
        return new TableSection(Key, Heading, RowCount + next.RowCount, [.. Columns.Concat(next.Columns).DistinctBy(column => (column.Key, column.Label))
            .Select(column => column with { At = row => row < RowCount ? Find(this, column, row) : Find(next, column, row - RowCount) })]);
    }

    public override Section Reword(Func<Advice, string> name) =>
        this with { Columns = [.. Columns.Select(column => column with { At = row => column.At(row).Reword(name) })] };
}

/// <summary>Sentences, an equation or commands, one a line: a JSON array of strings, or with an empty key, for people only.</summary>
internal sealed record NoteSection(string Key, string Heading, IReadOnlyList<Message> Messages) : Section(Key, Heading)
{
    public NoteSection(string key, string heading, IReadOnlyList<string> lines)
        : this(key, heading, [.. lines.Select(line => (Message)line)]) { }

    public IReadOnlyList<string> Lines => [.. Messages.Select(message => message.Text)];

    /// <summary>Whether the lines are an equation or commands, to be set in fixed width and never wrapped.</summary>
    public bool IsCode { get; init; }

    public override Section Join(Section other) => this with { Messages = [.. Messages.Concat(((NoteSection)other).Messages).Distinct()] };

    public override Section Reword(Func<Advice, string> name) =>
        this with { Messages = [.. Messages.Select(message => message.Reword(name))] };
}

/// <summary>Descriptions inside a description: a JSON array of objects, or one object where it is not a list.</summary>
internal sealed record GroupSection(string Key, string Heading, IReadOnlyList<Description> Items, bool IsList = true) : Section(Key, Heading)
{
    public override Section Join(Section other) => IsList ? this with { Items = [.. Items, .. ((GroupSection)other).Items] } : this;

    public override Section Reword(Func<Advice, string> name) =>
        this with { Items = [.. Items.Select(item => item.Reword(name))] };
}

/// <summary>A chart, which is made only if it is drawn. The <paramref name="Main"/> one is what a plot of the result shows; the last such wins.</summary>
internal sealed record ChartSection(string Heading, Func<Chart> Make, bool Main = false) : Section("", Heading);
