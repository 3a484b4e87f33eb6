namespace Backshift.Validation;

/// <summary>The page of full tables. It has a section for each study, so that one can be run again alone.</summary>
internal static class TablesPage
{
    public const string Path = "docs/validation-tables.md";

    private const string SectionMark = "## ";

    private const string Preamble = """
        # Validation tables

        `benchmarks/Backshift.Validation` writes this page, so do not edit it. [Validation](validation.md) says what the tables
        show, and how to make them again.

        Every figure has 2,000 replications, unless its study says otherwise. A count in brackets means that the statistic was
        undefined in the rest, as a standard error is on a boundary. Shocks are standard normal unless the design says
        otherwise. The samples come from plain recursions, not from the library's simulators.

        | Item | Meaning |
        |---|---|
        | Size, power | The per cent of rejections at 5%, where the null hypothesis holds and where it does not. Power is not adjusted for size |
        | Coverage | The per cent of 95% intervals that hold the truth. A forecast's truth is the value that followed the sample |
        | n × MSE | n times the mean squared error, which tends to the limiting variance |
        | Theory | The limit as n grows. For a method used where it does not hold, that is its wrong limit, or "none" |
        | Simulation error | 0.49 for a rate of 5% or 95%. For a moment, the column "Error" has it at n = 2,000 |
        | **Bold** | Over three simulation errors from theory at n = 2,000 |
        | † | The result had a `small-sample`, `invalid-test` or `biased` warning in most of its false rejections or misses |
        | Digits that agree | -log10 of the relative error, capped at the digits printed. Each row gives its worst figure |

        """;

    /// <summary>The page with one section replaced or added, and all in the order of the studies.</summary>
    public static string With(string page, string section)
    {
        Dictionary<string, string> byTitle = Sections(page).ToDictionary(Title);
        byTitle[Title(section)] = section;

        string[] titles = [Tables.PublishedTitle, .. Study.All.Select(study => study.Title)];
        IEnumerable<string> sections = titles.Where(byTitle.ContainsKey).Select(title => byTitle[title]);
        return string.Join('\n', sections.Prepend(Preamble));
    }

    private static IEnumerable<string> Sections(string page) =>
        page.Split("\n" + SectionMark).Skip(1).Select(text => SectionMark + text);

    private static string Title(string section) => section[SectionMark.Length..section.IndexOf('\n')];
}
