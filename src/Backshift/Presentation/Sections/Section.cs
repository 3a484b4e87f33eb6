namespace Backshift.Presentation;

/// <summary>
/// A part of a description. In fields and columns alike, an empty key means for people only, and an empty label for
/// programs only.
/// </summary>
/// <param name="Key">Its name in JSON.</param>
/// <param name="Heading">Its name for people.</param>
internal abstract record Section(string Key, string Heading)
{
    /// <summary>Whether it belongs with the main chart, and so comes first on a page that opens with that.</summary>
    public bool IsLeading { get; init; }

    /// <inheritdoc cref="SectionPlace"/>
    public SectionPlace Place { get; init; }

    /// <summary>Whether this section is to be joined to an earlier one, when two descriptions become one.</summary>
    public virtual bool Continues(Section earlier) => Key != "" && earlier.Key == Key && earlier.GetType() == GetType();

    /// <summary>This section followed by one that <see cref="Continues"/> it. By default the first stands.</summary>
    public virtual Section Join(Section other) => this;

    /// <summary>This section with the settings that it mentions named as <paramref name="name"/> says.</summary>
    public virtual Section Reword(Func<Advice, string> name) => this;
}
