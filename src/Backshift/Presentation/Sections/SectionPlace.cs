namespace Backshift.Presentation;

/// <summary>
/// Where people are shown a section, whatever its place among the others. Programs get them as listed.
/// </summary>
internal enum SectionPlace
{
    /// <summary>Before everything else, the main chart included.</summary>
    Opening = -1,

    Body = 0,

    /// <summary>After the results, even those of a description that is joined on later.</summary>
    Background = 1,
}
