using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Diagnostics;

/// <summary>Lays out the table: starred statistics for people, and every figure for programs.</summary>
internal static class UnitRootSections
{
    /// <summary>A statistic gets a star for each of these sizes at which it rejects.</summary>
    private static readonly double[] StarredSizes = [0.10, 0.05, 0.01];

    public static Section?[] Of(UnitRootTest[] tests, IReadOnlyList<UnitRootRow> rows)
    {
        List<TableColumn> columns = rows.Any(row => row.Id is not null) ? [new("id", "id", i => rows[i].Id)] : [];
        columns.Add(new("series", "series", i => rows[i].Name));
        columns.Add(new("nobs", "n", i => rows[i].ObservationCount));
        columns.AddRange(tests.SelectMany((test, k) => ColumnsOf(test, "level", "", i => rows[i].Levels[k])));
        columns.AddRange(
            UnitRootTable
                .ForDifferences(tests)
                .SelectMany((test, k) => ColumnsOf(test, "diff", "diff ", i => rows[i].Differences[k]))
        );
        columns.Add(new("order", "", i => Whole(rows[i].Order)));
        columns.Add(new("disputed", "", i => rows[i].IsDisputed));
        columns.Add(new("", "order", i => rows[i].OrderInWords));

        var table = new TableSection("unit_roots", "Tests in levels and in first differences", rows.Count, columns)
        {
            IsShownWhole = true,
            IsEssential = true,
            Precedence = TablePrecedence.Coefficients,
        };
        return [table, rows.Count == 0 ? null : new NoteSection("notes", "", Notes(tests))];
    }

    private static TableColumn[] ColumnsOf(
        UnitRootTest test,
        string keyPrefix,
        string labelPrefix,
        Func<int, TestResult> result
    )
    {
        string key = $"{keyPrefix}_{test.Spelling.Replace(':', '_').Replace('-', '_')}.";
        TableColumn[] usual =
        [
            new("", labelPrefix + test.Spelling, i => Starred(result(i))),
            new(key + "statistic", "", i => result(i).Statistic),
            new(key + "p", "", i => result(i).PValue),
            new(key + "lags", "", i => Whole(result(i).Lags)),
            .. TestSections.AtEachSize(key + "critical", i => result(i).CriticalValues),
        ];
        return test is ZivotAndrews ? [.. usual, new(key + "time", labelPrefix + "break", i => result(i).Time)] : usual;
    }

    private static Cell Whole(int? number) => number is { } known ? known : default(Cell);

    private static Cell Starred(TestResult result)
    {
        if (result.Statistic is not double statistic)
        {
            return default;
        }

        string stars = new('*', StarredSizes.Count(size => result.PValue < size));
        return new Cell(new SpeltNumber(Invariant($"{statistic:0.00}{stars} ({result.Lags})")));
    }

    private static string[] Notes(UnitRootTest[] tests)
    {
        string hypothesis = Array.Exists(tests, test => test is Kpss)
            ? "Stars reject a unit root, but for kpss they reject stationarity"
            : "Stars reject a unit root";
        string disputes = tests.Length > 1 ? " A question mark says that another test disagrees." : "";
        return
        [
            $"{hypothesis}: * at 10%, ** at 5%, *** at 1%. Lags are in brackets.",
            $"The order is the fewest differences, up to 2, after which {tests[0].Spelling} finds stationarity at 5%."
                + disputes,
        ];
    }
}
