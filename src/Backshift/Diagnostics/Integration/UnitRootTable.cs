using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Diagnostics;

/// <summary>
/// The unit-root tests of several series, in levels and in first differences, with their orders of integration. Each
/// series is tested on its own sample.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<UnitRootTable>))]
public sealed class UnitRootTable : IDescribable
{
    /// <summary>A warning that many series share names only this many of them.</summary>
    private const int MostNamed = 6;

    private static readonly UnitRootTest[] UsualTests =
    [
        new AugmentedDickeyFuller(),
        new AugmentedDickeyFuller { Terms = DeterministicTerms.Trend },
        new Kpss(),
    ];

    private readonly UnitRootTest[] tests;

    /// <summary>The warnings that are about the data, and not about one test.</summary>
    private readonly Warning[] dataWarnings;

    private UnitRootTable(UnitRootTest[] tests, UnitRootRow[] rows, IEnumerable<Warning> dataWarnings)
    {
        this.tests = tests;
        this.dataWarnings = [.. dataWarnings.Distinct()];
        Rows = rows;
        Warnings = [.. this.dataWarnings, .. TestWarnings(rows)];
    }

    /// <summary>A row for each series, in the order given.</summary>
    public IReadOnlyList<UnitRootRow> Rows { get; }

    /// <summary>The warnings of the data and of the tests, each once, with the series that it is about.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>Tests the series of a table. A test that a series cannot support is undefined.</summary>
    /// <exception cref="InputException">
    /// A series is not in the table, cannot be evaluated or has a right side, or there is no series or no test.
    /// </exception>
    public static UnitRootTable Of(
        Table data,
        UnitRootOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        UnitRootTest[] tests = [.. (options?.Tests ?? UsualTests).Distinct()];
        if (tests.Length == 0 || options?.Series is [])
        {
            throw new InputException("A table of unit-root tests needs at least one series and one test.");
        }

        List<Warning> warnings = [];
        List<UnitRootRow> rows = [];
        foreach (Formula series in options?.Series ?? AllSeries(data, warnings))
        {
            if (series.Terms.Items.Length > 0 || series.Terms.Constant is not null)
            {
                throw new InputException(
                    $"A table of unit-root tests takes series, and {Wording.Quote(series.Text)} has a right side."
                );
            }

            Design design = Design.Build(series, data, "identify", DesignFeatures.Regressors);
            warnings.AddRange(NoticeWarnings.Of(design.Table.Notices));
            rows.Add(new UnitRootRow(design, tests, cancellation));
        }

        return new UnitRootTable(tests, [.. rows], warnings);
    }

    /// <summary>The rows of several tables as one table, such as those of a batch.</summary>
    /// <exception cref="InputException">The tables do not all have the same tests.</exception>
    public static UnitRootTable Join(IEnumerable<UnitRootTable> tables)
    {
        UnitRootTable[] all = Guard.NoNulls(tables);
        UnitRootTest[] tests = all.Length == 0 ? [] : all[0].tests;
        if (!Array.TrueForAll(all, table => table.tests.SequenceEqual(tests)))
        {
            throw new InputException("Tables of unit-root tests can be joined only if they have the same tests.");
        }

        return new(tests, [.. all.SelectMany(table => table.Rows)], all.SelectMany(table => table.dataWarnings));
    }

    /// <summary>The same table, with an <see cref="UnitRootRow.Id"/> on each row.</summary>
    public UnitRootTable WithId(string id)
    {
        ArgumentNullException.ThrowIfNull(id);
        return new UnitRootTable(tests, [.. Rows.Select(row => row.WithId(id))], dataWarnings);
    }

    /// <inheritdoc/>
    public Description Describe() =>
        new($"Unit roots of {Wording.Integer(Rows.Count)} series", UnitRootSections.Of(tests, Rows), Warnings);

    /// <summary>The table as text.</summary>
    public override string ToString() => Describe().ToString();

    internal static UnitRootTest[] ForDifferences(UnitRootTest[] tests) =>
        [.. tests.Select(test => test.ForDifferences).Distinct()];

    /// <summary>The columns of numbers. One that has text in it, or nothing, is left out with a warning.</summary>
    private static Formula[] AllSeries(Table data, List<Warning> warnings)
    {
        static bool IsTestable(Column column) =>
            column.Role == ColumnRole.Series && Array.Exists(column.Values, double.IsFinite);

        Column[] testable = Array.FindAll(data.Columns, IsTestable);
        if (testable.Length == 0)
        {
            // The usual refusal says what the data has in place of a series.
            return [Formula.OfColumn(data.OnlySeries())];
        }

        IEnumerable<Column> others = data.Columns.Where(column =>
            column.Role != ColumnRole.Index && !IsTestable(column)
        );
        string[] names = [.. others.Select(column => Wording.Quote(column.Name))];
        if (names.Length > 0)
        {
            string message = $"Columns that are empty or hold text are left out: {Some(names)}.";
            warnings.Add(new Warning(WarningCode.DroppedTerm, message));
        }

        return Array.ConvertAll(testable, column => Formula.OfColumn(column.Name));
    }

    private static IEnumerable<Warning> TestWarnings(UnitRootRow[] rows)
    {
        static IEnumerable<(Warning Warning, string Series)> Of(IEnumerable<TestResult> results, string series) =>
            results.SelectMany(result => result.Warnings).Select(warning => (warning, series));

        return rows.SelectMany(row =>
                Of(row.Levels, row.Label(row.Name)).Concat(Of(row.Differences, row.Label($"diff({row.Name})")))
            )
            .Distinct()
            .GroupBy(entry => entry.Warning, entry => entry.Series)
            .Select(group => new Warning(group.Key.Code, $"For {Some([.. group])}: {group.Key.Message}"));
    }

    private static string Some(string[] names) =>
        Wording.List(
            names.Length > MostNamed ? [.. names[..MostNamed], Invariant($"{names.Length - MostNamed} more")] : names
        );
}
