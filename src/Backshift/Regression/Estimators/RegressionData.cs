using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// The complete rows of a design, with the constant as the first column. Under weights, every column is times their
/// roots.
/// </summary>
internal sealed class RegressionData
{
    public const string ConstantName = "const";

    private readonly Func<double[], double[]> takeCompleteRows;

    /// <summary>Takes the complete rows, and refuses a term that repeats another or the response.</summary>
    /// <param name="design">The formula, evaluated.</param>
    /// <param name="common">If given, a design of the same periods that decides which rows count as complete.</param>
    /// <param name="weights">The name of a column of weights, if there is one.</param>
    public RegressionData(Design design, Design? common = null, string? weights = null)
    {
        Design = design;
        Weights = weights is null ? null : new ObservationWeights(common ?? design, weights);
        (Rows, takeCompleteRows) = (Weights?.Sample ?? common ?? design).Complete();
        Response = Weighted(takeCompleteRows(design.Response));
        Names = NamesOf(design.Regressors, design.HasConstant);
        Columns = ColumnsOf(design.Regressors, design.HasConstant);
        RequireDistinctTerms();
    }

    public Design Design { get; }

    /// <summary>Null unless the rows are weighted.</summary>
    public ObservationWeights? Weights { get; }

    public bool IsWeighted => Weights is not null;

    public Clustering Clustering => new(Design.Formula, Design.Table, Design.FirstRow);

    /// <summary>The row of the design that each row here is.</summary>
    public RowIndex Rows { get; }

    public double[] Response { get; }

    public string[] Names { get; }

    public double[][] Columns { get; }

    /// <summary>The column of the design's first regressor: 1 after a constant, and otherwise 0.</summary>
    public int FirstRegressor => Design.HasConstant ? 1 : 0;

    /// <summary>
    /// A regressor made of the response's own past, which is therefore not strictly exogenous; null if there is none.
    /// </summary>
    public Regressor? LaggedResponse => Array.Find(Design.Regressors, column => column.IsLaggedResponse);

    private bool InstrumentsHaveConstant => Design.Formula.Instruments!.Constant != false;

    /// <summary>The names of the instruments, the constant included. The formula must have instruments.</summary>
    public string[] InstrumentNames() => NamesOf(Design.Instruments, InstrumentsHaveConstant);

    /// <summary>The columns that go with <see cref="InstrumentNames"/>.</summary>
    public double[][] InstrumentColumns() => ColumnsOf(Design.Instruments, InstrumentsHaveConstant);

    /// <summary>A column of these rows times the roots of any weights.</summary>
    public double[] Weighted(double[] column) => Weights?.Apply(column) ?? column;

    /// <summary>A column of these rows in the data's own units.</summary>
    public double[] Unweighted(double[] column) => Weights?.Undo(column) ?? column;

    /// <summary>y - X b. Coefficients past the last column are ignored.</summary>
    public double[] ResidualsAt(double[] coefficients) => LinearCombination.Residuals(Response, Columns, coefficients);

    /// <summary>
    /// Whether y - X b is no more than the rounding of the data behind the response, which for diff(y) can be far
    /// larger than the response's own.
    /// </summary>
    public bool LeavesOnlyRounding(double[] coefficients)
    {
        if (!ResponseRounding.IsComputed(Design))
        {
            return false;
        }

        double[] errors = Unweighted(ResidualsAt(coefficients));
        return ResponseRounding.Explains(Design, Math.Sqrt(Vectors.Dot(errors, errors) / errors.Length));
    }

    /// <summary>Least squares, with the coefficients that are not NaN in <paramref name="fixedValues"/> held.</summary>
    public LinearFit Regress(double[] fixedValues, CancellationToken cancellation)
    {
        if (Names.Length == 0)
        {
            throw new InputException(
                "The formula has neither a constant nor a regressor, so there is nothing to estimate."
            );
        }

        return new LinearFit(Names, Columns, Response, Rows, fixedValues, cancellation: cancellation) { Source = this };
    }

    /// <summary>
    /// Refuses what least squares would refuse, so that a collinear term is named as such before another estimator
    /// trips over it.
    /// </summary>
    public void RequireEstimable(double[] fixedValues, CancellationToken cancellation) =>
        Regress(fixedValues, cancellation);

    private static string[] NamesOf(Regressor[] regressors, bool withConstant)
    {
        string[] names = Array.ConvertAll(regressors, regressor => regressor.Name);
        return withConstant ? [ConstantName, .. names] : names;
    }

    private double[][] ColumnsOf(Regressor[] regressors, bool withConstant)
    {
        double[][] columns = Array.ConvertAll(regressors, regressor => Weighted(takeCompleteRows(regressor.Values)));
        return withConstant ? [Weighted(Vectors.Filled(Rows.Count, 1)), .. columns] : columns;
    }

    private void RequireDistinctTerms()
    {
        string? repeated = Names.CountBy(name => name).FirstOrDefault(count => count.Value > 1).Key;
        if (repeated is not null)
        {
            throw new InputException(
                $"The term {Wording.Quote(repeated)} stands twice, so it is collinear. Leave one out."
            );
        }

        int copy = Array.FindIndex(Columns, FirstRegressor, column => column.AsSpan().SequenceEqual(Response));
        if (copy >= 0)
        {
            throw new InputException(
                $"The term {Wording.Quote(Names[copy])} equals the response, so it is collinear with it. Leave it out."
            );
        }
    }
}
