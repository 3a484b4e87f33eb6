using Backshift.Inference;

namespace Backshift.Presentation;

/// <summary>Descriptions inside a description: a JSON array of objects, or one object where it is not a list.</summary>
internal sealed record GroupSection(string Key, string Heading, IReadOnlyList<Description> Items, bool IsList = true)
    : Section(Key, Heading)
{
    /// <summary>Whether each item is a few sentences and a chart, which a page sets side by side.</summary>
    public bool IsGallery { get; init; }

    public override Section Join(Section other)
    {
        if (!IsList)
        {
            return this;
        }

        return this with
        {
            Items = [.. Items, .. ((GroupSection)other).Items],
        };
    }

    public override Section Reword(Func<Advice, string> name)
    {
        Description[] reworded = [.. Items.Select(item => item.Reword(name))];
        return this with { Items = reworded };
    }
}
