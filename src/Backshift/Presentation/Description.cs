using System.Runtime.CompilerServices;
using Backshift.Presentation;

namespace Backshift.Inference;

/// <summary>
/// A result as tables, notes and charts. <see cref="ToString()"/> gives plain text, and Backshift.Reports gives every
/// other format from the same description.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<Description>))]
public sealed class Description : IDescribable
{
    /// <summary>Leaves out null sections, so that callers can list optional ones in place.</summary>
    internal Description(string title, IEnumerable<Section?> sections, IEnumerable<Warning>? warnings = null)
    {
        Title = title;
        Sections = [.. sections.OfType<Section>()];
        Warnings = [.. (warnings ?? []).Distinct()];
    }

    /// <summary>What the result is.</summary>
    public string Title { get; }

    /// <summary>Every warning of the result and of its parts.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>What is printed, which no other member tells.</summary>
    [JsonInclude]
    internal string Text => ToString();

    internal IReadOnlyList<Section> Sections { get; }

    /// <summary>The sections in the order in which people read them.</summary>
    internal IReadOnlyList<Section> SectionsForPeople => [.. Sections.OrderBy(section => section.Place)];

    /// <summary>
    /// This description followed by others, such as a fit with its tests and its forecast. Parts of one kind, such as
    /// tests, are joined in one table.
    /// </summary>
    public Description With(params IEnumerable<IDescribable?> parts)
    {
        ArgumentNullException.ThrowIfNull(parts);
        List<Section> sections = [.. Sections];
        List<Warning> warnings = [.. Warnings];
        foreach (IDescribable part in parts.OfType<IDescribable>())
        {
            Description description = part.Describe();
            warnings.AddRange(description.Warnings);
            foreach (Section section in description.Sections)
            {
                JoinOrAdd(sections, section);
            }
        }

        return new Description(Title, sections, warnings);
    }

    /// <inheritdoc cref="With(IEnumerable{IDescribable})"/>
    [OverloadResolutionPriority(-1)]
    public Description With(params IDescribable?[] parts) => With(parts.AsEnumerable());

    /// <summary>The same description, with the settings that it mentions named in an application's own terms.</summary>
    /// <param name="name">Gives the words that stand for a piece of advice.</param>
    public Description Reword(Func<Advice, string> name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return new(
            Title,
            Sections.Select(section => section.Reword(name)),
            Warnings.Select(warning => warning.Reword(name))
        );
    }

    /// <summary>The result as aligned plain text.</summary>
    public override string ToString() => PlainText.Render(this, chartWidth: 0);

    /// <summary>The result as aligned plain text, with its first chart of a series drawn in characters.</summary>
    /// <param name="chartWidth">The width of the chart in columns; 0 leaves it out.</param>
    public string ToString(int chartWidth) => PlainText.Render(this, chartWidth);

    Description IDescribable.Describe() => this;

    private static void JoinOrAdd(List<Section> sections, Section section)
    {
        int earlier = sections.FindIndex(section.Continues);
        if (earlier >= 0)
        {
            sections[earlier] = sections[earlier].Join(section);
        }
        else
        {
            sections.Add(section);
        }
    }
}
