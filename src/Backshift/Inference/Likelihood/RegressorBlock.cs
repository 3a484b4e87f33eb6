namespace Backshift.Inference;

/// <summary>
/// The regressors of some of a fit's coefficients, after any transform that makes the errors white noise. In a
/// nonlinear model they are the derivatives of the residuals. They show which rows an estimate rests on.
/// </summary>
/// <param name="Places">The position of each column's coefficient among the parameters.</param>
/// <param name="Columns">One column for each, with no missing values.</param>
internal sealed record RegressorBlock(int[] Places, double[][] Columns)
{
    /// <summary>The regressors of consecutive coefficients, from the one at <paramref name="first"/>.</summary>
    public RegressorBlock(int first, double[][] columns)
        : this([.. Enumerable.Range(first, columns.Length)], columns) { }

    /// <summary>(X'X)^-1 with zeros for held columns, where the estimator has it already.</summary>
    public double[,]? InverseCrossProducts { get; init; }
}
