namespace Backshift.Presentation;

/// <summary>One named value, with its key for programs and its label for people.</summary>
internal sealed record Field(string Key, string Label, Cell Value);

/// <summary>Named values: a JSON object, or with an empty key, members of the top-level object.</summary>
internal sealed record FieldSection(string Key, string Heading, IReadOnlyList<Field> Fields) : Section(Key, Heading)
{
    /// <summary>Whether the fields are facts of the result as a whole.</summary>
    public bool IsTopLevel => Key == "";

    /// <summary>Whether they are the few figures that a page shows large.</summary>
    public bool IsHeadline { get; init; }

    /// <summary>Top-level fields join too, since there is only one top level.</summary>
    public override bool Continues(Section earlier) => earlier is FieldSection && earlier.Key == Key;

    /// <summary>The fields of both sections. Of two with one name, the first stands.</summary>
    public override Section Join(Section other)
    {
        IEnumerable<Field> both = Fields.Concat(((FieldSection)other).Fields);
        return this with { Fields = [.. both.DistinctBy(field => field.Key == "" ? field.Label : field.Key)] };
    }

    public override Section Reword(Func<Advice, string> name)
    {
        Field Reworded(Field field) => field with { Value = field.Value.Reword(name) };
        return this with { Fields = [.. Fields.Select(Reworded)] };
    }
}
