using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Formulas;

/// <summary>What a family of models can take beyond a response. Anything else in the formula or table is refused by name.</summary>
[Flags]
internal enum DesignFeatures
{
    None = 0,
    Regressors = 1,
    Instruments = 2,
    RationalLags = 4,
    Units = 8,
}

/// <summary>
/// What every family is fitted to: a formula evaluated on a table. For one series the rows are the periods from the first complete one of the
/// sample to the last; for a panel, all rows of the table. The response is NaN in each row that is incomplete or outside the sample.
/// The constant is not among the regressors. Arrays may be the table's own, and must not be changed.
/// </summary>
internal sealed class Design
{
    private Design(Formula formula, Table table, int firstRow, double[] response, Regressor[] regressors, Regressor[] instruments)
    {
        Formula = formula;
        Table = table;
        FirstRow = firstRow;
        Response = response;
        Regressors = regressors;
        Instruments = instruments;
        Time = table.Units is null ? table.Time.Slice(firstRow, response.Length) : table.Time;
    }

    public Formula Formula { get; }

    public Table Table { get; }

    /// <summary>The row of the table that is row 0 here.</summary>
    public int FirstRow { get; }

    public TimeIndex Time { get; }

    public double[] Response { get; }

    public Regressor[] Regressors { get; }

    public Regressor[] Instruments { get; }

    /// <summary>Rows inside the sample whose response is observed, but that are left out because a regressor is not.</summary>
    public int RowsLackingRegressors { get; private init; }

    public int Length => Response.Length;

    public bool HasConstant => Formula.Terms.Constant != false;

    public string ResponseName => Formula.Response.Text;

    public ResponseTransform Transform => ResponseTransform.Of(Formula.Response);

    /// <summary>The response on the scale of forecasts, with its transform undone.</summary>
    public Series History => new(ResponseTransform.Inside(Formula.Response).Text.Trim('`'), Time, Transform == ResponseTransform.None ? Response : Array.ConvertAll(Response, Transform.Undo));

    /// <summary>Evaluates a formula, or the table's one series, for the named family.</summary>
    public static Design Build(Formula? formula, Table table, string family, DesignFeatures features)
    {
        formula ??= Formula.OfColumn(table.OnlySeries());
        string? refused = table.Units is not null && !features.HasFlag(DesignFeatures.Units) ? "a panel; fit each unit by itself"
            : formula.Terms.Items.Length > 0 && !features.HasFlag(DesignFeatures.Regressors) ? "regressors; give the response alone"
            : formula.Instruments is not null && !features.HasFlag(DesignFeatures.Instruments) ? "instruments; regress does"
            : formula.Terms.Items.Any(term => term is Call { Function: "rational" }) && !features.HasFlag(DesignFeatures.RationalLags) ? "rational lags; arima and regress do"
            : null;
        if (refused is not null)
        {
            throw new InputException($"{family} does not take {refused}.");
        }

        (formula, table) = RowProducts.Bind(formula, table);
        Design all = OnRows(formula, table, 0, table.RowCount, table.Sample);
        int first = Array.FindIndex(all.Response, value => !double.IsNaN(value)), end = Array.FindLastIndex(all.Response, value => !double.IsNaN(value)) + 1;
        if (first < 0)
        {
            string? empty = Array.Find(all.Regressors, column => Vectors.Observed(column.Values) == 0)?.Name;
            string cause = empty is null
                ? $"no period of the sample has a value for all of {Wording.Quote(formula.ToString())}"
                : $"{Wording.Quote(empty)} is missing in every period";
            throw new InputException(table.Explain($"There are no observations: {cause}."));
        }

        Design design = table.Units is null ? all.Slice(first, end) : all;
        RequireModerate(design.ResponseName, design.Response, design);
        foreach (Regressor column in design.Regressors.Concat(design.Instruments))
        {
            RequireModerate(column.Name, column.Values, design);
        }

        return design;
    }

    /// <summary>Evaluates a formula on the rows from <paramref name="first"/> up to <paramref name="end"/>, complete or not.</summary>
    public static Design OnRows(Formula formula, Table table, int first, int end, (int Start, int End) sample)
    {
        double[] source = new Evaluator(table).Evaluate(formula.Response, sample.Start, sample.End), response = source;
        var expansion = new TermExpansion(table, formula.Response, sample.Start, sample.End);
        Regressor[] regressors = formula.Terms.Items.Length == 0 ? [] : expansion.Expand(formula.Terms);
        Regressor[] instruments = formula.Instruments is null ? [] : expansion.Expand(formula.Instruments);
        if (regressors.Length + instruments.Length > 0 || sample != (0, table.Time.Length))
        {
            response = [.. source];
            for (int row = 0; row < response.Length && sample != (0, table.Time.Length); row++)
            {
                response[row] = table.PeriodOf(row) is var period && period >= sample.Start && period < sample.End ? response[row] : double.NaN;
            }

            foreach (Regressor column in regressors.Concat(instruments))
            {
                for (int row = 0; row < response.Length; row++)
                {
                    response[row] = double.IsNaN(column.Values[row]) ? double.NaN : response[row];
                }
            }
        }

        int lacking = 0;
        if (response != source && table.Units is null && Array.FindIndex(response, value => !double.IsNaN(value)) is >= 0 and var start)
        {
            lacking = Vectors.Observed(source.AsSpan(start..sample.End)) - Vectors.Observed(response);
        }

        if (EmptyHolidays.Find(formula, table)?.Cost(response, sample) is { } notice && !table.Notices.Contains(notice))
        {
            table = table.WithNotices([notice]);
        }

        return new Design(formula, table, 0, response, regressors, instruments) { RowsLackingRegressors = lacking }.Slice(first, end);
    }

    /// <summary>One series' rows from <paramref name="first"/> up to <paramref name="end"/>.</summary>
    public Design Slice(int first, int end)
    {
        Regressor[] Cut(Regressor[] columns) => Array.ConvertAll(columns, column => column with { Values = column.Values[first..end] });
        return first == 0 && end == Length
            ? this
            : new Design(Formula, Table, FirstRow + first, Response[first..end], Cut(Regressors), Cut(Instruments)) { RowsLackingRegressors = RowsLackingRegressors };
    }

    /// <summary>Regressors of open days on whole weeks. A holiday has no response, so its zeros enter nothing.</summary>
    public static Regressor[] Spread(Regressor[] regressors, WholeWeeks weeks) =>
        Array.ConvertAll(regressors, column => column with { Values = weeks.Spread(column.Values, holiday: 0) });

    /// <summary>One series' rows, with a missing response at each holiday. The table behind them is not kept.</summary>
    public Design On(WholeWeeks weeks)
    {
        var calendar = new Table(weeks.Time, [], units: null);
        return new Design(Formula, calendar, 0, weeks.Spread(Response), Spread(Regressors, weeks), []);
    }

    /// <summary>The same rows on a calendar that has no season.</summary>
    public Design WithoutSeason() => new(Formula, Table.WithPeriod(1), FirstRow, Response, Regressors, Instruments);

    /// <summary>A row's time, and its unit in a panel, for messages.</summary>
    public string Where(int row) => Table.Where(FirstRow + row);

    /// <summary>Refuses a hole, naming it and what cannot take it.</summary>
    public void RequireNoHoles(string what, string advice)
    {
        if (Array.FindIndex(Response, double.IsNaN) is >= 0 and var hole)
        {
            Message message = $"{what} cannot take missing values, and {Wording.Quote(Formula.ToString())} lacks one at {Where(hole)}. {advice}";
            if (EmptyHolidays.Find(Formula, Table) is not null)
            {
                message += " " + EmptyHolidays.Advice;
            }

            throw new InputException(message);
        }
    }

    /// <summary>The complete rows: their place in time, and a function that takes them out of any column without copying a whole one.</summary>
    public (RowIndex Rows, Func<double[], double[]> Take) Complete()
    {
        int[] rows = RowIndex.Observed(Response).Periods;
        RowIndex index = Table.Units is { } units ? new(Array.ConvertAll(rows, units.PeriodOf), Array.ConvertAll(rows, units.UnitOf)) : new(rows);
        return (index, column => rows.Length == column.Length ? column : Array.ConvertAll(rows, row => column[row]));
    }

    /// <summary>Refuses a column whose fourth power, which the variance of a variance holds, would overflow or vanish.</summary>
    private static void RequireModerate(string name, double[] values, Design design)
    {
        (double largest, int place) = (0, 0);
        for (int row = 0; row < values.Length; row++)
        {
            if (Math.Abs(values[row]) > largest && !double.IsNaN(design.Response[row]))
            {
                (largest, place) = (Math.Abs(values[row]), row);
            }
        }

        if (largest is > Limits.Magnitude or (> 0 and < 1 / Limits.Magnitude))
        {
            throw new InputException($"The largest value of {Wording.Quote(name)} is {Wording.Number(values[place])}, at {design.Where(place)}; its size must be from the limit of {Wording.Number(1 / Limits.Magnitude)} to that of {Wording.Number(Limits.Magnitude)}. Correct the value, or change the column's units.");
        }
    }
}
