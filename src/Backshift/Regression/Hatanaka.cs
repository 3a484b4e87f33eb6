using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// Hatanaka's (1974) estimator of y(t) = x(t)'b + g y(t - 1) + u(t) with AR(1) errors. Instruments give consistent residuals and a first rho;
/// the quasi-differenced regression with the lagged residual added is then one Gauss-Newton step, which is as efficient as maximum likelihood.
/// </summary>
internal static class Hatanaka
{
    public static RegressionEstimate Fit(RegressionData data, RegressionModel model, CancellationToken cancellation)
    {
        Regressor[] lags = Array.FindAll(data.Design.Regressors, column => column.IsLaggedResponse);
        if (lags is not [{ Feedback: { Weights.Last: 1, Level.LeftSide.Last: <= 1 } }])
        {
            throw new InputException($"The method hatanaka needs lag({data.Design.ResponseName},1) among the terms, and no other lag of the response. For other models use ml or nls.");
        }

        if (model.Fixed is { Count: > 0 })
        {
            throw new InputException("The method hatanaka takes no --fix. Use ml or nls.");
        }

        int lagged = data.Offset + Array.IndexOf(data.Design.Regressors, lags[0]);
        double[] none = model.FixedValues(data.Names);
        data.Regress(none, cancellation);
        double[] residuals = LinearFit.Errors(data.Columns, data.Response, Instrumented(data, lagged, cancellation));
        double rho = ErrorEstimate.Slopes(residuals, data.Rows, [double.NaN])[0];
        var filter = new ErrorFilter(new ArmaErrors(1), [rho], data.Rows, exact: false);
        int[] pairs = RegressionData.Preceded(data.Rows, 1);

        // With rho e(t - 1) added to the left side, the coefficient of e(t - 1) is the corrected rho itself.
        double[] previous = RegressionData.Before(residuals, pairs), left = filter.Apply(data.Response);
        Vectors.AddScaled(left, previous, rho);
        var fit = new LinearFit([.. data.Names, "ar1"], [.. data.Columns.Select(filter.Apply), previous], left, filter.Rows, context: " after the transform", cancellation: cancellation);
        ErrorEstimate errors = ErrorEstimate.Autoregression([fit.Coefficients[^1]], [false], pairs.Length);
        Estimation estimation = fit.ToEstimation(LinearFit.Kinds, []) with { Values = [.. fit.Coefficients[..^1], .. errors.Coefficients], Caveats = [.. new string?[data.Names.Length], .. errors.Caveats] };
        return RegressionEstimate.Of(fit, EstimationMethod.Hatanaka, estimation) with
        {
            Warnings = errors.Warnings,
            Notes = [$"The first rho, from the instrumented residuals over {Wording.Count(pairs.Length, "adjacent pair")}, is {Wording.Number(rho)}. Standard errors and tests are those of the second regression."],
        };
    }

    /// <summary>The left side less its own lag, which gives y where the left side is diff(y).</summary>
    private static double[] Levels(RegressionData data, int lagged)
    {
        LevelLags lags = data.Design.Regressors[lagged - data.Offset].Feedback!;
        return LinearCombination.Residuals(data.Response, [data.Columns[lagged]], [lags.Level.LeftSide[1] / lags.Weights[1]]);
    }

    /// <summary>The coefficients with y(t - 1) instrumented by the lagged fitted values of y on x and lagged x.</summary>
    private static double[] Instrumented(RegressionData data, int lagged, CancellationToken cancellation)
    {
        // The period before the sample has no residual, but it does have regressors.
        Design design = data.Design, whole = Design.OnRows(design.Formula, design.Table, 0, design.Table.RowCount, design.Table.Sample);
        double[][] earlier = [.. whole.Regressors.Where(column => !column.IsLaggedResponse).Select(column => Array.ConvertAll(data.Rows.Periods, period => design.FirstRow + period > 0 ? column.Values[design.FirstRow + period - 1] : double.NaN))];
        int[] rows = [.. Enumerable.Range(0, data.Rows.Count).Where(row => earlier.All(column => !double.IsNaN(column[row])))];
        double[] response = RegressionData.Pick(Levels(data, lagged), rows);
        LeastSquares reduced = LeastSquares.Fit([.. data.Columns.Where((_, i) => i != lagged).Concat(earlier).Select(column => RegressionData.Pick(column, rows))], response, cancellation);
        int[] followers = RegressionData.Preceded(data.Rows.Select(rows), 1), used = Array.ConvertAll(followers, row => rows[row]);
        if (used.Length <= reduced.Rank + 1)
        {
            throw new InputException(Invariant($"The method hatanaka needs at least {reduced.Rank + 2} pairs of adjacent observations here, and there are {used.Length}."));
        }

        double[][] columns = Array.ConvertAll(data.Columns, column => RegressionData.Pick(column, used)), instruments = [.. columns];
        instruments[lagged] = Array.ConvertAll(followers, row => response[row - 1] - reduced.Residuals[row - 1]);
        LeastSquares first = LeastSquares.Fit(instruments, columns[lagged], cancellation);
        columns[lagged] = InstrumentalVariables.Project(first.Basis, columns[lagged]);
        return first.Collinear.Count == 0
            ? LeastSquares.Fit(columns, RegressionData.Pick(data.Response, used), cancellation).RequireFullRank(data.Names, " in its first-stage fit").Coefficients
            : throw new InputException("The method hatanaka needs an exogenous regressor whose lag says something new, to instrument the lagged response. Use ml or nls.");
    }
}
