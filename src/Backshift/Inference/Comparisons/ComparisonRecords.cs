using Backshift.Presentation;

namespace Backshift.Inference;

/// <summary>The tables of a comparison for programs, each of which starts with the column <c>fit</c>.</summary>
/// <param name="fits">The fits.</param>
/// <param name="rows">The rows that are shown.</param>
/// <param name="options">The comparison.</param>
internal sealed class ComparisonRecords(LabelledFit[] fits, ComparisonRow[] rows, Comparison options)
{
    public Section?[] Sections() =>
        [
            Estimates("coefficients", RowRole.Coefficient),
            Facts(),
            rows.Any(row => row.Kind == RowRole.LongRun) ? Estimates("long_run", RowRole.LongRun) : null,
            rows.Any(row => row.Kind == RowRole.Derived) ? Estimates("derived", RowRole.Derived) : null,
            rows.Any(row => row.Kind == RowRole.Test) ? Tests() : null,
        ];

    /// <summary>The items of the rows of one kind, fit after fit.</summary>
    private Record<T>[] Records<T>(RowRole kind, Func<ComparisonRow, T?[]> items)
        where T : class =>
        [
            .. from place in Enumerable.Range(0, fits.Length)
            from row in rows
            where row.Kind == kind && items(row)[place] is not null
            select new Record<T>(place, row, items(row)[place]!),
        ];

    private TableSection Estimates(string key, RowRole kind)
    {
        Record<Coefficient>[] records = Records(kind, row => row.Estimates);
        if (kind == RowRole.Coefficient && options.Order.Count == 0)
        {
            // Unless an order is given, each fit keeps its own.
            Dictionary<Coefficient, int> places = fits.SelectMany(column => column.Fit.Coefficients.Index())
                .DistinctBy(each => each.Item)
                .ToDictionary(each => each.Item, each => each.Index);
            records = [.. records.OrderBy(record => (record.Place, places[record.Item]))];
        }

        Coefficient[] estimates = Array.ConvertAll(records, record => record.Item);
        TableSection table =
            kind == RowRole.Coefficient
                ? CoefficientTable.MainSection("", estimates)
                : CoefficientTable.Section(key, "", estimates);

        // Only some kinds of fit have variance inflation, and the columns do not depend on the kind.
        IEnumerable<TableColumn> shared = table.Columns.Where(column => column.Key != "vif");
        List<TableColumn> columns = [.. shared.Select(column => column with { Label = "" })];
        if (kind == RowRole.LongRun)
        {
            columns[0] = new TableColumn("name", "", i => records[i].Row.Terms[0].Text);
        }

        return table with
        {
            Columns = Framed(records, columns),
        };
    }

    private TableSection Tests()
    {
        Record<KeptTest>[] records = Records(RowRole.Test, row => row.Tests);
        TableColumn[] columns =
        [
            new("name", "", i => records[i].Item.Name),
            new("statistic", "", i => records[i].Item.Statistic),
            new("df", "", i => records[i].Item.DegreesOfFreedom),
            new("df2", "", i => records[i].Item.DenominatorDegreesOfFreedom),
            new("p", "", i => records[i].Item.PValue),
            new("settings", "", i => records[i].Item.Settings),
            new("time", "", i => records[i].Item.Time),
            new("restrictions", "", i => records[i].Item.Restrictions),
        ];
        return new TableSection("tests", "", records.Length, Framed(records, columns));
    }

    /// <summary>The columns between that of the fit and, where any rows have labels, that of the label.</summary>
    private TableColumn[] Framed<T>(Record<T>[] records, IEnumerable<TableColumn> columns)
    {
        TableColumn[] label = options.RowLabels.Count == 0 ? [] : [new("label", "", i => records[i].Row.Label)];
        return [new("fit", "", i => fits[records[i].Place].Label), .. columns, .. label];
    }

    /// <summary>One row for each fit, with a column for each fact that any of them has.</summary>
    private TableSection Facts()
    {
        Field[][] own = Array.ConvertAll(fits, column => column.Fit.Facts());
        Field[][] further = Array.ConvertAll(fits, column => FurtherStatistics.Of(column.Fit).ToArray());
        Cell Fact(int fit, string key) =>
            own[fit].Concat(further[fit]).FirstOrDefault(fact => fact.Key == key)?.Value ?? default;

        IEnumerable<string> keys = own.Concat(further).SelectMany(ofFit => ofFit).Select(fact => fact.Key).Distinct();
        TableColumn[] columns =
        [
            new("fit", "", i => fits[i].Label),
            .. keys.Select(key => new TableColumn(key, "", i => Fact(i, key))),
        ];
        return new TableSection("fits", "", fits.Length, columns);
    }

    private sealed record Record<T>(int Place, ComparisonRow Row, T Item);
}
