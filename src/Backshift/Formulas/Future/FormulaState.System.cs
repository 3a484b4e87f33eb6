using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Formulas;

// The state of a model whose left side lists several series, each of which depends on the last values of all.
internal sealed partial class FormulaState
{
    private const string SystemLagsKey = "system_lags";

    /// <summary>The state at the end of a design's rows, which keeps so many last values of each series.</summary>
    public FormulaState(Design design, int systemLags)
        : this(design)
    {
        SystemLags = systemLags;
        firstUsedRow = Math.Max(0, firstUsedRow - systemLags);
    }

    /// <summary>The number of last values that are kept of each listed series; 0 for a model of one response.</summary>
    public int SystemLags { get; private init; }

    /// <summary>The columns that are unknown after the origin: the response's, or that of each listed series.</summary>
    private string[] UnknownColumns =>
        SystemLags == 0
            ? [ResponseColumn]
            : Array.ConvertAll(Formula.ListedSeries(), each => each.Response.MainColumn(table));

    /// <summary>The last <see cref="SystemLags"/> values of each listed series, oldest first.</summary>
    /// <exception cref="InputException">One of them is missing.</exception>
    public double[][] LastValues()
    {
        FormulaState tail = Trimmed();
        int first = tail.pastRows - SystemLags;
        if (first < 0)
        {
            throw new InputException("The model's lags reach back past the rows that it keeps. Fit it again.");
        }

        var evaluator = new Evaluator(tail.table, (first, tail.pastRows));
        double[] OfSeries(Formula each)
        {
            double[] values = evaluator.Evaluate(each.Response)[first..tail.pastRows];
            int missing = Array.FindLastIndex(values, double.IsNaN);
            if (missing >= 0)
            {
                throw new InputException(
                    $"A forecast needs the last {Wording.Count(SystemLags, "value")} of every series, and "
                        + $"{Wording.Quote(each.Response.Text)} is missing at {tail.table.Where(first + missing)}."
                );
            }

            return values;
        }

        return Array.ConvertAll(Formula.ListedSeries(), OfSeries);
    }

    /// <summary>The warning for a listed series that runs on past the new origin; null where none does.</summary>
    private string? FindUnusedValues(Table joined, int origin, int sampleEnd)
    {
        int end = Math.Min(sampleEnd, joined.RowCount);
        if (SystemLags == 0 || origin >= end)
        {
            return null;
        }

        bool RunsOn(string column) => Vectors.CountObserved(joined.Find(column).Values.AsSpan(origin..end)) > 0;
        return Array.Find(UnknownColumns, RunsOn) is { } longer
            ? $"The new rows lack a series or a term from {joined.Where(origin)} on, so the forecasts start there, "
                + $"and the later values of {Wording.Quote(longer)} are not used."
            : null;
    }
}
