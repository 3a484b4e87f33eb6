using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Formulas;

/// <summary>
/// What every family is fitted to: a formula evaluated on a table. For one series the rows are the periods from the
/// first complete one of the sample to the last; for a panel, all rows of the table. The response is NaN in each row
/// that is incomplete or outside the sample.
/// </summary>
/// <remarks>The constant is not among the regressors. Arrays may be the table's own, and must not be changed.</remarks>
internal sealed class Design
{
    private Design(
        Formula formula,
        Table table,
        int firstRow,
        double[] response,
        Regressor[] regressors,
        Regressor[] instruments
    )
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

    /// <summary>The response as the data has it, where other values have since been put in its place.</summary>
    public double[]? Unadjusted { get; private init; }

    public Regressor[] Regressors { get; }

    public Regressor[] Instruments { get; }

    /// <summary>Rows inside the sample that have a response, but are left out for a missing regressor.</summary>
    public int RowsLackingRegressors { get; private init; }

    public int Length => Response.Length;

    public bool HasConstant => Formula.Terms.Constant != false;

    /// <summary>Whether a lag of the response is among the regressors.</summary>
    public bool HasLaggedResponse => Array.Exists(Regressors, column => column.IsLaggedResponse);

    public string ResponseName => Formula.Response.Text;

    public ResponseTransform Transform => ResponseTransform.Of(Formula.Response);

    /// <summary>The response on the scale of forecasts, with its transform undone.</summary>
    public Series History
    {
        get
        {
            string name = ResponseTransform.Inside(Formula.Response).Text.Trim('`');
            ResponseTransform transform = Transform;
            double[] values =
                transform == ResponseTransform.None ? Response : Array.ConvertAll(Response, transform.Undo);
            return new Series(name, Time, values);
        }
    }

    /// <summary>
    /// Evaluates a formula, or the table's one series, for the named family. Where it has <paramref name="weights"/>,
    /// a factor learns only the levels of rows with a positive one.
    /// </summary>
    /// <exception cref="InputException">
    /// The family lacks a feature that is needed, no row is complete, or a column cannot be used.
    /// </exception>
    public static Design Build(
        Formula? formula,
        Table table,
        string family,
        DesignFeatures features,
        string? weights = null
    )
    {
        formula ??= Formula.OfColumn(table.OnlySeries());
        DesignChecks.RequireFeatures(formula, table, family, features);
        (formula, table) = RowProducts.Bind(TimeAnchors.Clear(formula), table);
        if (!features.HasFlag(DesignFeatures.UnitOfPanel))
        {
            formula = TermLearning.Learn(formula, table, weights);
        }

        Design all = OnRows(formula, table, 0, table.RowCount, table.Sample);
        int first = Array.FindIndex(all.Response, IsObserved);
        if (first < 0)
        {
            throw DesignChecks.NoObservations(formula, table, all.Regressors);
        }

        int end = Array.FindLastIndex(all.Response, IsObserved) + 1;
        Design design = table.Units is null ? all.Slice(first, end) : all;
        DesignChecks.RequireModerateValues(design);
        if (features.HasFlag(DesignFeatures.UnitOfPanel))
        {
            return design;
        }

        if (formula.Times.Any())
        {
            InterventionChecks.Require(design);
        }

        InteractionChecks.Require(design);
        return design;
    }

    /// <summary>
    /// Evaluates a formula on the rows from <paramref name="first"/> up to <paramref name="end"/>, complete or not.
    /// </summary>
    public static Design OnRows(Formula formula, Table table, int first, int end, (int Start, int End) sample)
    {
        var evaluator = new Evaluator(table, sample);
        double[] leftSide = evaluator.Evaluate(formula.Response);
        Regressor[] regressors = TermExpansion.Regressors(formula, evaluator);
        Regressor[] instruments = TermExpansion.Instruments(formula, evaluator);

        double[] response = leftSide;
        int rowsLackingRegressors = 0;
        if (regressors.Length + instruments.Length > 0 || sample != (0, table.Time.Length))
        {
            response = [.. leftSide];
            BlankOutsideSample(response, table, sample);
            BlankIncompleteRows(response, regressors);
            BlankIncompleteRows(response, instruments);
            rowsLackingRegressors = table.Units is null ? CountBlanked(leftSide, response, sample.End) : 0;
        }

        Notice? holidayCost = EmptyHolidays.Find(formula, table)?.Cost(response, sample);
        if (holidayCost is not null && !table.Notices.Contains(holidayCost))
        {
            table = table.WithNotices([holidayCost]);
        }

        var all = new Design(formula, table, firstRow: 0, response, regressors, instruments)
        {
            RowsLackingRegressors = rowsLackingRegressors,
        };
        return all.Slice(first, end);
    }

    /// <summary>Regressors of open days on whole weeks. A holiday has no response, so its zeros are unused.</summary>
    public static Regressor[] Spread(Regressor[] regressors, WholeWeeks weeks) =>
        Array.ConvertAll(regressors, column => column with { Values = weeks.Spread(column.Values, holiday: 0) });

    /// <summary>One series' rows from <paramref name="first"/> up to <paramref name="end"/>.</summary>
    public Design Slice(int first, int end)
    {
        if (first == 0 && end == Length)
        {
            return this;
        }

        Regressor[] Cut(Regressor[] columns) =>
            Array.ConvertAll(columns, column => column with { Values = column.Values[first..end] });

        return new Design(Formula, Table, FirstRow + first, Response[first..end], Cut(Regressors), Cut(Instruments))
        {
            Unadjusted = Unadjusted?[first..end],
            RowsLackingRegressors = RowsLackingRegressors,
        };
    }

    /// <summary>One series' rows up to the last complete one; none, if none is complete.</summary>
    public Design UpToLastComplete() => Slice(0, Array.FindLastIndex(Response, IsObserved) + 1);

    /// <summary>One series' rows, with a missing response at each holiday. The table behind them is not kept.</summary>
    public Design OnWholeWeeks(WholeWeeks weeks)
    {
        var calendar = new Table(weeks.Time, [], units: null);
        double[] response = weeks.Spread(Response);
        return new Design(Formula, calendar, firstRow: 0, response, Spread(Regressors, weeks), instruments: []);
    }

    /// <summary>The same rows with other values of the response.</summary>
    public Design WithResponse(double[] response) =>
        new(Formula, Table, FirstRow, response, Regressors, Instruments)
        {
            Unadjusted = Unadjusted ?? Response,
            RowsLackingRegressors = RowsLackingRegressors,
        };

    /// <summary>The same rows with other regressors.</summary>
    public Design WithRegressors(Regressor[] regressors) =>
        new(Formula, Table, FirstRow, Response, regressors, Instruments) { Unadjusted = Unadjusted };

    /// <summary>The same rows with other instruments.</summary>
    public Design WithInstruments(Regressor[] instruments) =>
        new(Formula, Table, FirstRow, Response, Regressors, instruments) { Unadjusted = Unadjusted };

    /// <summary>The same rows on a calendar that has no season.</summary>
    public Design WithoutSeason() => new(Formula, Table.WithPeriod(1), FirstRow, Response, Regressors, Instruments);

    /// <summary>A row's time, and its unit in a panel, for messages.</summary>
    public string Where(int row) => Table.Where(FirstRow + row);

    /// <summary>Refuses a missing value, naming its place and what cannot take it.</summary>
    public void RequireNoMissingValues(Message what, Message advice)
    {
        int missing = Array.FindIndex(Response, double.IsNaN);
        if (missing < 0)
        {
            return;
        }

        string place = $"{Wording.Quote(Formula.ToString())} lacks one at {Where(missing)}";
        Message message = Message.Of($"{what} cannot take missing values, and {place}. {advice}");
        if (EmptyHolidays.Find(Formula, Table) is not null)
        {
            message += " " + EmptyHolidays.Advice;
        }

        throw new InputException(message);
    }

    /// <summary>
    /// The complete rows: their place in time, and a function that takes them out of any column. It copies nothing
    /// where every row is complete.
    /// </summary>
    public (RowIndex Rows, Func<double[], double[]> Take) Complete()
    {
        int[] rows = RowIndex.Observed(Response).Periods;
        double[] Take(double[] column) =>
            rows.Length == column.Length ? column : Array.ConvertAll(rows, row => column[row]);

        if (Table.Units is not { } units)
        {
            return (new RowIndex(rows), Take);
        }

        return (new RowIndex(Array.ConvertAll(rows, units.PeriodOf), Array.ConvertAll(rows, units.UnitOf)), Take);
    }

    private static bool IsObserved(double value) => !double.IsNaN(value);

    private static void BlankOutsideSample(double[] response, Table table, (int Start, int End) sample)
    {
        if (sample == (0, table.Time.Length))
        {
            return;
        }

        for (int row = 0; row < response.Length; row++)
        {
            int period = table.PeriodOf(row);
            if (period < sample.Start || period >= sample.End)
            {
                response[row] = double.NaN;
            }
        }
    }

    private static void BlankIncompleteRows(double[] response, Regressor[] columns)
    {
        foreach (Regressor column in columns)
        {
            double[] values = column.Values;
            for (int row = 0; row < response.Length; row++)
            {
                if (double.IsNaN(values[row]))
                {
                    response[row] = double.NaN;
                }
            }
        }
    }

    /// <summary>The values of the left side that the response has lost, from its first complete row on.</summary>
    private static int CountBlanked(double[] leftSide, double[] response, int sampleEnd)
    {
        int first = Array.FindIndex(response, IsObserved);
        return first < 0
            ? 0
            : Vectors.CountObserved(leftSide.AsSpan(first..sampleEnd)) - Vectors.CountObserved(response);
    }
}
