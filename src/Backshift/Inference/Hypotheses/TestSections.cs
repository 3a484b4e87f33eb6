using System.Globalization;
using Backshift.Presentation;

namespace Backshift.Inference;

/// <summary>The parts of a description that show tests.</summary>
internal static class TestSections
{
    /// <summary>The test that has two critical values at each size.</summary>
    public const string BoundsTest = "bounds";

    /// <summary>
    /// The tests that add the columns of a time and critical values to CSV. Those of release 1.0 do not: scripts count
    /// their columns, and the status must stay the last.
    /// </summary>
    private static readonly string[] TabulatedOrDated =
    [
        "chow",
        "cusum",
        "df-gls",
        "engle-granger",
        "sup-wald",
        "zivot-andrews",
    ];

    /// <summary>A row a test. The columns do not depend on the data, so all series of a batch have the same.</summary>
    /// <param name="tests">The results.</param>
    /// <param name="isOfSeries">Whether they test a series, where the usual tests have critical values.</param>
    public static TableSection Table(IReadOnlyList<TestResult> tests, bool isOfSeries = false)
    {
        static Cell Degrees(int? degrees) => degrees is { } count ? count : default(Cell);
        List<TableColumn> columns =
        [
            TableColumn.Names("test", i => tests[i].Name),
            new("statistic", "statistic", i => tests[i].Statistic),
            new("df", "df", i => Degrees(tests[i].DegreesOfFreedom)),
            new("df2", "df2", i => Degrees(tests[i].DenominatorDegreesOfFreedom)),
            new("p", "p", i => Cell.Probability(tests[i].PValue)),
            new("", "1%", i => Rounded(tests[i].CriticalValues?.OnePercent)),
            new("", "5%", i => Rounded(tests[i].CriticalValues?.FivePercent)),
            new("", "10%", i => Rounded(tests[i].CriticalValues?.TenPercent)),
            new("", "at 5%", i => tests[i].Conclusion),
            new("settings", "", i => tests[i].Settings),
            new("", "settings", i => tests[i].ShownSettings ?? tests[i].Settings),
        ];
        bool widensCsv = tests.Any(test => TabulatedOrDated.Contains(test.Name));
        if (widensCsv || isOfSeries || tests.Any(test => test.CriticalValues is not null))
        {
            TableColumn[] added =
            [
                new("time", "time", i => tests[i].Time),
                .. AtEachSize("critical", i => tests[i].CriticalValues),
            ];
            columns.AddRange(added.Select(column => column with { IsLeftOutOfCsv = !widensCsv }));
        }

        if (tests.Any(test => test.Name == BoundsTest))
        {
            columns.AddRange(AtEachSize("lower", i => tests[i].LowerBounds));
            columns.AddRange(AtEachSize("upper", i => tests[i].UpperBounds));
        }

        return new TableSection("tests", "Tests", tests.Count, columns);
    }

    /// <summary>What the results mean; null where no test says more than its row does.</summary>
    public static NoteSection? Interpretations(IReadOnlyList<TestResult> tests)
    {
        IEnumerable<TestResult> interpreted = tests.Where(test => test.Interpretation != "");
        Message[] lines = [.. interpreted.Select(test => Message.Of($"{test.Name}: {test.InterpretationMessage}"))];
        return lines.Length == 0 ? null : new NoteSection("interpretations", "What the tests mean", lines);
    }

    /// <summary>Columns for programs, named by the prefix and the size: critical1, critical5 and critical10.</summary>
    public static TableColumn[] AtEachSize(string prefix, Func<int, CriticalValues?> values) =>
        [
            new(prefix + "1", "", i => values(i)?.OnePercent),
            new(prefix + "5", "", i => values(i)?.FivePercent),
            new(prefix + "10", "", i => values(i)?.TenPercent),
        ];

    /// <summary>A statistic to the decimals of the published tables: two, or three below 1.</summary>
    public static string Spell(double value) =>
        value.ToString(Math.Abs(value) < 1 ? "0.000" : "0.00", CultureInfo.InvariantCulture);

    private static Cell Rounded(double? value) => value is { } number ? new(new SpeltNumber(Spell(number))) : default;
}
