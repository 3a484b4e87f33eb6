namespace Backshift.Validation;

/// <summary>The page of full tables. It has a section for each study, so that one can be run again alone.</summary>
internal static class TablesPage
{
    public const string Path = "docs/validation-tables.md";

    private const string SectionMark = "## ";

    /// <summary>The page with one section replaced or added, and all in the order of the studies.</summary>
    public static string With(string page, string section)
    {
        string[] parts = page.Split("\n" + SectionMark);
        string legend = parts[0];
        Dictionary<string, string> byTitle = parts.Skip(1).Select(text => SectionMark + text).ToDictionary(Title);
        byTitle[Title(section)] = section;

        string[] titles = [Tables.PublishedTitle, .. Study.All.Select(study => study.Title)];
        IEnumerable<string> sections = titles.Where(byTitle.ContainsKey).Select(title => byTitle[title]);
        return string.Join('\n', sections.Prepend(legend));
    }

    private static string Title(string section) => section[SectionMark.Length..section.IndexOf('\n')];
}
