using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>The complete rows of a design, with the constant as the first column.</summary>
internal sealed class RegressionData
{
    private readonly Func<double[], double[]> take;

    /// <summary>Takes the rows that are complete in <paramref name="common"/>, a design of the same periods, where that is given.</summary>
    public RegressionData(Design design, Design? common = null)
    {
        Design = design;
        (Rows, take) = (common ?? design).Complete();
        Response = take(design.Response);
        (Names, Columns) = WithConstant(design.HasConstant, design.Regressors);
        if (Names.CountBy(name => name).FirstOrDefault(pair => pair.Value > 1).Key is { } twice)
        {
            throw new InputException($"The term {Wording.Quote(twice)} stands twice, so it is collinear. Leave one out.");
        }

        if (Array.FindIndex(Columns, Offset, column => column.AsSpan().SequenceEqual(Response)) is >= 0 and var copy)
        {
            throw new InputException($"The term {Wording.Quote(Names[copy])} equals the response, so it is collinear with it. Leave it out.");
        }
    }

    public Design Design { get; }

    /// <summary>The row of the design that each row here is.</summary>
    public RowIndex Rows { get; }

    public double[] Response { get; }

    public string[] Names { get; }

    public double[][] Columns { get; }

    /// <summary>The column of the design's first regressor.</summary>
    public int Offset => Design.HasConstant ? 1 : 0;

    /// <summary>A regressor made of the response's own column, which is therefore not strictly exogenous; null where there is none.</summary>
    public Regressor? LaggedResponse => Array.Find(Design.Regressors, column => column.IsLaggedResponse);

    /// <summary>How much of the last period's left side each column holds; that of lag(y,1) is 1 beside y or diff(y).</summary>
    public double[] FirstLagShares =>
        [
            .. new double[Offset],
            .. Design.Regressors.Select(column => column.Feedback is { } lags ? lags.Weights[1] / lags.Level.LeftSide[0] : 0),
        ];

    public (string[] Names, double[][] Columns) Instruments => WithConstant(Design.Formula.Instruments!.Constant != false, Design.Instruments);

    /// <summary>The values of a column at the given rows.</summary>
    public static double[] Pick(double[] column, int[] rows) => Array.ConvertAll(rows, row => column[row]);

    /// <summary>The rows whose <paramref name="lags"/> preceding periods are all in the sample, and so are the rows just before them.</summary>
    public static int[] Preceded(RowIndex index, int lags) =>
        [.. Enumerable.Range(lags, Math.Max(0, index.Count - lags)).Where(row => index.Periods[row] - index.Periods[row - lags] == lags)];

    /// <summary>A column's values <paramref name="lag"/> rows before the given ones.</summary>
    public static double[] Before(double[] column, int[] rows, int lag = 1) => Array.ConvertAll(rows, row => column[row - lag]);

    /// <summary>Least squares, with the coefficients that are not NaN in <paramref name="fixedValues"/> held.</summary>
    public LinearFit Regress(double[] fixedValues, CancellationToken cancellation) => Names.Length > 0
        ? new LinearFit(Names, Columns, Response, Rows, fixedValues, cancellation: cancellation)
        : throw new InputException("The formula has neither a constant nor a regressor, so there is nothing to estimate.");

    private (string[], double[][]) WithConstant(bool constant, Regressor[] regressors) =>
    (
        [.. constant ? (string[])["const"] : [], .. regressors.Select(column => column.Name)],
        [.. constant ? (double[][])[Vectors.Filled(Rows.Count, 1)] : [], .. regressors.Select(column => take(column.Values))]
    );
}
