using Backshift.Arima;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>Prais-Winsten, Cochrane-Orcutt and two-step GLS: estimate the errors' process from residuals, transform every column, and take least squares.</summary>
internal static class FeasibleGls
{
    private const int MostIterations = 2000;
    private const double Tolerance = 1e-9;

    public static RegressionEstimate Fit(RegressionData data, RegressionModel model, CancellationToken cancellation)
    {
        ArmaErrors order = model.ErrorOrder;
        int k = data.Names.Length;
        string[] names = [.. data.Names, .. order.Structure.Names()];
        double[] fixedValues = model.FixedValues(names);
        if (model.Rho is { } rho)
        {
            fixedValues[k] = !double.IsNaN(fixedValues[k]) ? throw new InputException("Give a known rho with --rho or with --fix, not with both.")
                : Math.Abs(rho) < 1 ? rho : throw new InputException($"--rho is {Wording.Number(rho)}; it must lie strictly between -1 and 1. For a rho of 1, difference the data.");
        }

        bool known = !fixedValues[k..].Any(double.IsNaN), exact = model.Estimator != RegressionMethod.CochraneOrcutt;
        if (known && (model.TwoStep || model.RhoEstimator is not null))
        {
            throw new InputException("The errors' coefficients are all fixed, so --two-step and --rho have no effect.");
        }

        bool iterates = !known && !model.TwoStep && model.Estimator != RegressionMethod.Fgls && model.RhoEstimator != RhoEstimator.Durbin;
        LinearFit fit = data.Regress(fixedValues[..k], cancellation);
        if (fit.IsExact)
        {
            throw new InputException("The regressors fit the response exactly, which leaves no errors to model. Use least squares.");
        }

        ErrorEstimate? errors = null;
        ErrorFilter filter;
        int iterations = 0;
        double change;
        do
        {
            cancellation.ThrowIfCancellationRequested();
            ErrorEstimate next = Estimate(data, model, LinearFit.Errors(data.Columns, data.Response, fit.Coefficients), fixedValues, cancellation);
            change = errors is null ? 1 : next.Coefficients.Zip(errors.Coefficients, (a, b) => Math.Abs(a - b)).Max();
            errors = next;
            filter = new ErrorFilter(order, errors.Coefficients, data.Rows, exact);
            if (fixedValues.Count(double.IsNaN) is var free && filter.Rows.Count <= free)
            {
                throw new InputException(Invariant($"The model needs at least {free + 1} observations after the transform, and there are {filter.Rows.Count}."));
            }

            fit = new LinearFit(data.Names, Array.ConvertAll(data.Columns, filter.Apply), filter.Apply(data.Response), filter.Rows, fixedValues[..k], context: " after the transform", cancellation: cancellation);
        }
        while (++iterations < MostIterations && iterates && change > Tolerance);

        Estimation estimation = Join(fit, names, errors, fixedValues, withVariance: known && exact);
        if (known && exact)
        {
            var specification = new ArimaSpecification(order.Structure, [], data.Design.HasConstant, false);
            var likelihood = new ArimaLikelihood(specification, data.Rows.Spread(data.Response, data.Design.Length), specification.LinearColumns(data.Design.Time, data.Design.Regressors));
            estimation = estimation with { Likelihood = new Rotation(names.Length, order.Count).Of(likelihood) };
        }

        bool converged = !iterates || change <= Tolerance;
        RegressionEstimate plain = RegressionEstimate.Of(fit, model.Estimator.ToEstimationMethod(), estimation);
        return plain with
        {
            Slopes = () => [.. plain.Slopes(), .. filter.Slopes(fit.Residuals, fit.Rows, i => estimation.IsFixed(k + i))],
            LaterSlopes = later => filter.LaterSlopes(fit.Residuals, fit.Rows, i => estimation.IsFixed(k + i), later),
            OneStep = LinearFit.Products([fit.Residuals], filter.Scales)[0],
            LogLikelihood = known && exact ? fit.LogLikelihood - filter.Scales.Sum(Math.Log) : null,
            Converged = converged,
            Warnings = [.. errors.Warnings, .. Doubts(data, known, converged)],
            Notes = [known ? "The errors' coefficients are taken as known." : $"{Source(data, model)}, {(iterates ? $"iterated {Wording.Count(iterations, "time")}" : "in two steps")}.", Treatment(data, fit, exact)],
        };
    }

    private static ErrorEstimate Estimate(RegressionData data, RegressionModel model, double[] residuals, double[] fixedValues, CancellationToken cancellation)
    {
        int n = residuals.Length, k = data.Names.Length;
        double[] given = fixedValues[k..];
        if (model.ErrorOrder.Ma > 0)
        {
            return ErrorEstimate.Arma(residuals, data.Rows, model.ErrorOrder, given, cancellation);
        }

        double[] ar = given.Any(double.IsNaN) ? ErrorEstimate.Slopes(residuals, data.Rows, given) : given;
        int[] pairs = model.RhoEstimator is RhoEstimator.Theil or RhoEstimator.Durbin ? RegressionData.Preceded(data.Rows, 1) : [];
        if (model.RhoEstimator == RhoEstimator.Theil)
        {
            // Gaps take pairs from the sum of products but not from the sum of squares; (n - 1) / pairs puts them back.
            double r = Vectors.Dot(RegressionData.Pick(residuals, pairs), RegressionData.Before(residuals, pairs)) / Vectors.Dot(residuals, residuals);
            ar = [r * (n - fixedValues[..k].Count(double.IsNaN)) / pairs.Length];
        }
        else if (model.RhoEstimator == RhoEstimator.Durbin)
        {
            LeastSquares reduced = CommonFactor.Unrestricted(data.Columns, data.Response, pairs, cancellation);
            ar = reduced.Rank < pairs.Length && !reduced.Collinear.Contains(2 * k) ? [reduced.Coefficients[^1]]
                : throw new InputException("Durbin's estimate of rho needs more adjacent observations than its regression has terms, and no lagged response among the regressors.");
        }

        return ErrorEstimate.Autoregression(ar, Array.ConvertAll(given, value => !double.IsNaN(value)), n);
    }

    /// <summary>The transformed regression's estimation, followed by the errors' coefficients, which in large samples are independent of it.</summary>
    private static Estimation Join(LinearFit fit, string[] names, ErrorEstimate errors, double[] fixedValues, bool withVariance)
    {
        int k = fit.Names.Length;
        double sigma2 = fit.SumOfSquares / fit.Rows.Count;
        IEnumerable<(string, double, double)> further = errors.Coefficients.Select((value, i) => (names[k + i], value, 0.0));
        Estimation estimation = fit.ToEstimation(LinearFit.Kinds, [.. withVariance ? further.Append(("", sigma2, 2 * sigma2 * sigma2 / fit.Rows.Count)) : further]);
        for (int i = k; i < names.Length; i++)
        {
            for (int j = k; j < names.Length; j++)
            {
                estimation.Bread![i, j] = errors.Covariance[i - k, j - k] / estimation.Dispersion;
            }
        }

        return estimation with { Names = names, Fixed = Array.ConvertAll(fixedValues, value => !double.IsNaN(value)), Caveats = [.. new string?[k], .. errors.Caveats] };
    }

    private static IEnumerable<Warning> Doubts(RegressionData data, bool known, bool converged)
    {
        if (!converged)
        {
            yield return new(WarningCode.NotConverged, Invariant($"The errors' coefficients were still moving after {MostIterations} iterations. Try --method ml."));
        }

        if (!known && data.LaggedResponse is { } lagged)
        {
            yield return new(WarningCode.Biased, $"Beside the lagged response {Wording.Quote(lagged.Name)}, feasible GLS is inconsistent, because its first residuals are, and its standard errors are too small. Use --method hatanaka, ml or nls.");
        }
    }

    private static string Source(RegressionData data, RegressionModel model) => model.ErrorOrder.Ma > 0 ? "The errors' coefficients maximise the exact likelihood of the residuals"
        : model.ErrorOrder.Ar > 1 ? $"The AR coefficients are the slopes of e(t) on its lags over {Wording.Count(RegressionData.Preceded(data.Rows, model.ErrorOrder.Ar).Length, "row")}"
        : model.RhoEstimator switch
        {
            RhoEstimator.Theil => "Rho is Theil's estimate",
            RhoEstimator.Durbin => "Rho is Durbin's estimate",
            _ => "Rho is the slope of e(t) on e(t-1)",
        } + $" over {Wording.Count(RegressionData.Preceded(data.Rows, 1).Length, "adjacent pair")}";

    private static string Treatment(RegressionData data, LinearFit fit, bool exact) =>
        (exact ? "The first rows, and any after a gap, get their exact transform." : $"The transform drops {Wording.Count(data.Rows.Count - fit.Rows.Count, "row")} with no predecessor.")
        + " Standard errors and tests are those of the transformed regression.";
}
