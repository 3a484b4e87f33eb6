using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// Hatanaka's (1974) estimator of y(t) = x(t)'b + g y(t - 1) + u(t) with AR(1) errors. Instruments give consistent
/// residuals and a first rho. The quasi-differenced regression with the lagged residual added is then one Gauss-Newton
/// step, which is as efficient as maximum likelihood.
/// </summary>
internal static class Hatanaka
{
    public static RegressionEstimate Fit(RegressionData data, RegressionModel model, CancellationToken cancellation)
    {
        int laggedColumn = FindLaggedResponse(data);
        if (model.Fixed is { Count: > 0 })
        {
            throw new InputException(
                "The method hatanaka takes no " + Setting.Fixed.Worded("Fixed coefficients") + ". Use ml or nls."
            );
        }

        data.RequireEstimable(model.FixedValues(data.Names), cancellation);
        double[] residuals = data.ResidualsAt(InstrumentedCoefficients(data, laggedColumn, cancellation));
        double firstRho = RhoEstimates.ResidualSlopes(residuals, data.Rows, fixedValues: [double.NaN])[0];
        LinearFit fit = GaussNewtonStep(data, residuals, firstRho, cancellation);

        int pairs = fit.Rows.Count;
        var errors = ErrorEstimate.OfAutoregression([fit.Coefficients[^1]], held: [false], pairs);
        Estimation estimation = fit.ToEstimation(LinearFit.CovarianceKinds) with
        {
            Values = [.. fit.Coefficients[..^1], .. errors.Coefficients],
            Caveats = [.. new string?[data.Names.Length], .. errors.Caveats],
            VarianceInflation = [],
        };
        string note =
            $"The first rho, from the instrumented residuals over {Wording.Count(pairs, "adjacent pair")}, "
            + $"is {Wording.Number(firstRho)}. Standard errors and tests are those of the second regression.";
        return RegressionEstimate.Of(fit, EstimationMethod.Hatanaka, estimation) with
        {
            Warnings = errors.Warnings,
            Notes = [note],
        };
    }

    /// <summary>The column of y(t - 1), which must be the only lag of the response.</summary>
    private static int FindLaggedResponse(RegressionData data)
    {
        Regressor[] regressors = data.Design.Regressors;
        Regressor[] lags = Array.FindAll(regressors, column => column.IsLaggedResponse);
        if (lags is not [{ Feedback: { Weights.Last: 1, Level.LeftSide.Last: <= 1 } }])
        {
            throw new InputException(
                $"The method hatanaka needs lag({data.Design.ResponseName},1) among the terms, "
                    + "and no other lag of the response. For other models use ml or nls."
            );
        }

        return data.FirstRegressor + Array.IndexOf(regressors, lags[0]);
    }

    /// <summary>The regression of the quasi-differences, with e(t - 1) as a last regressor.</summary>
    private static LinearFit GaussNewtonStep(
        RegressionData data,
        double[] residuals,
        double firstRho,
        CancellationToken cancellation
    )
    {
        var transform = new CochraneOrcuttTransform([firstRho], data.Rows);
        double[] laggedResiduals = residuals.Before(data.Rows.RowsWithPredecessors());

        // With rho e(t - 1) added to the left side, the coefficient of e(t - 1) is the corrected rho itself.
        double[] leftSide = transform.Apply(data.Response);
        Vectors.AddScaled(leftSide, laggedResiduals, firstRho);
        return new LinearFit(
            [.. data.Names, "ar1"],
            [.. data.Columns.Select(transform.Apply), laggedResiduals],
            leftSide,
            transform.Rows,
            context: " after the transform",
            cancellation: cancellation
        )
        {
            Source = data,
        };
    }

    /// <summary>
    /// The coefficients with y(t - 1) instrumented by the lagged fitted values of y on x and lagged x.
    /// </summary>
    private static double[] InstrumentedCoefficients(
        RegressionData data,
        int laggedColumn,
        CancellationToken cancellation
    )
    {
        (int[] rows, double[] instrument) = LaggedFittedValues(data, laggedColumn, cancellation);
        double[][] columns = data.Columns.EachAt(rows);
        double[][] instruments = [.. columns];
        instruments[laggedColumn] = instrument;
        LeastSquares firstStage = LeastSquares.Fit(instruments, columns[laggedColumn], cancellation);
        if (firstStage.Collinear.Count > 0)
        {
            throw new InputException(
                "The method hatanaka needs an exogenous regressor whose lag says something new, "
                    + "to instrument the lagged response. Use ml or nls."
            );
        }

        columns[laggedColumn] = Projection.Onto(firstStage.Basis, columns[laggedColumn]);
        LeastSquares secondStage = LeastSquares.Fit(columns, data.Response.At(rows), cancellation);
        return secondStage.RequireFullRank(data.Names, " in its first-stage fit").Coefficients;
    }

    /// <summary>The reduced form's fitted value of y(t - 1), and the rows t that have one.</summary>
    private static (int[] Rows, double[] Values) LaggedFittedValues(
        RegressionData data,
        int laggedColumn,
        CancellationToken cancellation
    )
    {
        double[][] exogenous = [.. data.Columns.Where((_, i) => i != laggedColumn)];
        double[][] laggedExogenous = LaggedExogenous(data);
        int[] complete = [.. Enumerable.Range(0, data.Rows.Count).Where(HasEveryLag)];
        double[][] regressors = [.. exogenous, .. laggedExogenous];
        double[] levels = Levels(data, laggedColumn).At(complete);
        LeastSquares reducedForm = LeastSquares.Fit(regressors.EachAt(complete), levels, cancellation);

        int[] pairs = data.Rows.Select(complete).RowsWithPredecessors();
        int needed = reducedForm.Rank + 2;
        if (pairs.Length < needed)
        {
            throw new InputException(
                Invariant($"The method hatanaka needs at least {needed} pairs of adjacent observations here, ")
                    + Invariant($"and there are {pairs.Length}.")
            );
        }

        return (complete.At(pairs), Array.ConvertAll(pairs, row => levels[row - 1] - reducedForm.Residuals[row - 1]));

        bool HasEveryLag(int row) => laggedExogenous.All(column => !double.IsNaN(column[row]));
    }

    /// <summary>
    /// x(t - 1) for each row, or NaN. It is read from the whole table, since the period before the sample has no
    /// residual but does have regressors.
    /// </summary>
    private static double[][] LaggedExogenous(RegressionData data)
    {
        Design design = data.Design;
        var whole = Design.OnRows(design.Formula, design.Table, first: 0, design.Table.RowCount, design.Table.Sample);
        int[] earlierRows = Array.ConvertAll(data.Rows.Periods, period => design.FirstRow + period - 1);
        return [.. whole.Regressors.Where(column => !column.IsLaggedResponse).Select(AtEarlierRows)];

        double[] AtEarlierRows(Regressor column) =>
            Array.ConvertAll(earlierRows, row => row >= 0 ? column.Values[row] : double.NaN);
    }

    /// <summary>The left side less its own lag, which gives y where the left side is diff(y).</summary>
    private static double[] Levels(RegressionData data, int laggedColumn)
    {
        LevelLags lags = data.Design.Regressors[laggedColumn - data.FirstRegressor].Feedback!;
        double share = lags.Level.LeftSide[1] / lags.Weights[1];
        return LinearCombination.Residuals(data.Response, [data.Columns[laggedColumn]], [share]);
    }
}
