using Backshift.Arima;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// Prais-Winsten, Cochrane-Orcutt and two-step GLS. Each round estimates the errors' process from the last residuals,
/// transforms every column so that such errors become white noise, and takes least squares.
/// </summary>
internal sealed class FeasibleGls
{
    /// <summary>The iteration converges only linearly, and slowly near a unit root.</summary>
    private const int MostIterations = 2000;

    /// <summary>The iteration ends when no coefficient of the errors moves by more than this.</summary>
    private const double Tolerance = 1e-9;

    private readonly RegressionData data;
    private readonly RegressionModel model;
    private readonly ArmaErrors order;

    /// <summary>The regression's coefficients and then the errors'.</summary>
    private readonly string[] names;

    /// <summary>The value at which each of the regression's coefficients is held, or NaN.</summary>
    private readonly double[] fixedSlopes;

    /// <summary>The same for the errors' coefficients.</summary>
    private readonly double[] fixedArma;

    private FeasibleGls(RegressionData data, RegressionModel model)
    {
        this.data = data;
        this.model = model;
        order = model.ErrorOrder;
        names = [.. data.Names, .. order.Structure.Names()];
        double[] fixedValues = model.FixedValues(names);
        fixedSlopes = fixedValues[..data.Names.Length];
        fixedArma = fixedValues[data.Names.Length..];
        if (model.Rho is double rho)
        {
            RequireUsableRho(rho);
            fixedArma[0] = rho;
        }

        if (ErrorsAreKnown && (model.TwoStep || model.RhoEstimator is not null))
        {
            throw new InputException(
                Message.Of($"The errors' coefficients are all fixed, so {Setting.TwoStep} and ")
                    + Setting.Rho.Worded("the model's RhoEstimator")
                    + " have no effect."
            );
        }
    }

    private bool ErrorsAreKnown => !fixedArma.Any(double.IsNaN);

    private bool KeepsEveryRow => model.Estimator != RegressionMethod.CochraneOrcutt;

    /// <summary>With known errors and no row dropped, GLS is maximum likelihood.</summary>
    private bool HasLikelihood => ErrorsAreKnown && KeepsEveryRow;

    private bool Iterates =>
        !ErrorsAreKnown
        && !model.TwoStep
        && model.Estimator != RegressionMethod.Fgls
        && model.RhoEstimator != RhoEstimator.Durbin;

    public static RegressionEstimate Fit(RegressionData data, RegressionModel model, CancellationToken cancellation) =>
        new FeasibleGls(data, model).Iterate(cancellation);

    private static bool[] IsFixed(double[] fixedValues) => Array.ConvertAll(fixedValues, value => !double.IsNaN(value));

    private void RequireUsableRho(double rho)
    {
        if (!double.IsNaN(fixedArma[0]))
        {
            throw new InputException(
                Message.Of($"Give a known rho with {Setting.Rho} or with {Setting.Fixed}, not with both.")
            );
        }

        if (!(Math.Abs(rho) < 1))
        {
            throw new InputException(
                Message.Of($"{Setting.Rho.Worded("Rho")} is {Wording.Number(rho)}; ")
                    + "it must lie strictly between -1 and 1. For a rho of 1, difference the data."
            );
        }
    }

    private RegressionEstimate Iterate(CancellationToken cancellation)
    {
        LinearFit ols = data.Regress(fixedSlopes, cancellation);
        if (ols.IsExact)
        {
            throw RegressionEstimate.NoErrorsToModel();
        }

        Round round = RoundAfter(ols, cancellation);
        int iterations = 1;
        bool converged = !Iterates;
        while (!converged && iterations < MostIterations)
        {
            Round next = RoundAfter(round.Fit, cancellation);
            double change = next.Errors.Coefficients.Zip(round.Errors.Coefficients, (a, b) => Math.Abs(a - b)).Max();
            converged = change <= Tolerance;
            round = next;
            iterations++;
        }

        return ToEstimate(round, iterations, converged);
    }

    private Round RoundAfter(LinearFit previous, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        ErrorEstimate errors = EstimateErrors(data.ResidualsAt(previous.Coefficients), cancellation);
        ErrorTransform transform = KeepsEveryRow
            ? ErrorTransform.Exact(order, errors.Coefficients, data.Rows)
            : new CochraneOrcuttTransform(errors.Coefficients, data.Rows);

        int free = fixedSlopes.Count(double.IsNaN) + fixedArma.Count(double.IsNaN);
        if (transform.Rows.Count <= free)
        {
            throw new InputException(
                Invariant($"The model needs at least {free + 1} observations after the transform, ")
                    + Invariant($"and there are {transform.Rows.Count}.")
            );
        }

        var fit = new LinearFit(
            data.Names,
            Array.ConvertAll(data.Columns, transform.Apply),
            transform.Apply(data.Response),
            transform.Rows,
            fixedSlopes,
            context: " after the transform",
            cancellation: cancellation
        );
        return new Round(errors, transform, fit);
    }

    private ErrorEstimate EstimateErrors(double[] residuals, CancellationToken cancellation)
    {
        if (order.Ma > 0)
        {
            return ErrorEstimate.ByMaximumLikelihood(residuals, data.Rows, order, fixedArma, cancellation);
        }

        // The slopes come first whatever the estimator, since they refuse a sample with too few adjacent rows.
        double[] slopes = ErrorsAreKnown ? fixedArma : RhoEstimates.ResidualSlopes(residuals, data.Rows, fixedArma);
        double[] ar = model.RhoEstimator switch
        {
            RhoEstimator.Theil => [RhoEstimates.Theil(residuals, data.Rows, fixedSlopes.Count(double.IsNaN))],
            RhoEstimator.Durbin => [RhoEstimates.Durbin(data, cancellation)],
            _ => slopes,
        };
        return ErrorEstimate.OfAutoregression(ar, IsFixed(fixedArma), residuals.Length);
    }

    private RegressionEstimate ToEstimate(Round last, int iterations, bool converged)
    {
        (ErrorEstimate errors, ErrorTransform transform, LinearFit fit) = last;
        var transformed = RegressionEstimate.Of(
            fit,
            model.Estimator.ToEstimationMethod(),
            JointEstimation(fit, errors)
        );
        var errorJacobian = new ErrorJacobian(order, errors.Coefficients, IsFixed(fixedArma), fit.Residuals, fit.Rows);
        double[] deviations = transform.StandardDeviations;
        return transformed with
        {
            Jacobian = () => [.. transformed.Jacobian(), .. errorJacobian.Columns()],
            ErrorJacobian = errorJacobian,
            OneStepErrors = fit.Residuals.WeightedBy(deviations),
            LogLikelihood = HasLikelihood ? fit.LogLikelihood - deviations.Sum(Math.Log) : null,
            Converged = converged,
            Warnings = [.. errors.Warnings, .. Warnings(converged)],
            Notes = [NoteOnErrors(iterations), NoteOnTransform(droppedRows: data.Rows.Count - fit.Rows.Count)],
        };
    }

    /// <summary>
    /// The transformed regression's estimation, followed by the errors' coefficients, which in large samples are
    /// independent of it.
    /// </summary>
    private Estimation JointEstimation(LinearFit fit, ErrorEstimate errors)
    {
        int firstArma = data.Names.Length;
        SeparateParameter[] arma =
        [
            .. errors.Coefficients.Select(
                (value, i) => new SeparateParameter(names[firstArma + i], value, Variance: 0)
            ),
        ];
        SeparateParameter[] nuisance = HasLikelihood ? [fit.ErrorVariance(fit.Rows.Count)] : [];
        Estimation estimation = fit.ToEstimation(LinearFit.CovarianceKinds, [.. arma, .. nuisance]);

        // The errors' coefficients are correlated among themselves, so their whole block is filled in here.
        for (int i = 0; i < order.Count; i++)
        {
            for (int j = 0; j < order.Count; j++)
            {
                estimation.Bread![firstArma + i, firstArma + j] = errors.Covariance[i, j] / estimation.Dispersion;
            }
        }

        return estimation with
        {
            Names = names,
            Fixed = IsFixed([.. fixedSlopes, .. fixedArma]),
            Caveats = [.. new string?[firstArma], .. errors.Caveats],
            Likelihood = HasLikelihood ? ExactLikelihood() : null,
        };
    }

    private ILikelihood ExactLikelihood()
    {
        Design design = data.Design;
        var specification = new ArimaSpecification(
            order.Structure,
            Differences: [],
            design.HasConstant,
            HasDrift: false
        );
        double[] response = data.Rows.Spread(data.Response, design.Length);
        double[][] columns = specification.LinearColumns(design.Time, design.Regressors);
        var likelihood = new ArimaLikelihood(specification, response, columns);
        return ParameterPermutation.FromArima(names.Length, order).Apply(likelihood);
    }

    private IEnumerable<Warning> Warnings(bool converged)
    {
        if (!converged)
        {
            yield return new Warning(
                WarningCode.NotConverged,
                Message.Of($"The errors' coefficients were still moving after {MostIterations} iterations. ")
                    + Message.Of($"Try {Setting.Method.With(RegressionMethod.Ml)}.")
            );
        }

        if (!ErrorsAreKnown && data.LaggedResponse is Regressor lagged)
        {
            yield return new Warning(
                WarningCode.Biased,
                $"Beside the lagged response {Wording.Quote(lagged.Name)}, feasible GLS is inconsistent, "
                    + "because its first residuals are, and its standard errors are too small. "
                    + Message.Of($"Use {Setting.Method.With(RegressionMethod.Hatanaka)}, ml or nls.")
            );
        }
    }

    private string NoteOnErrors(int iterations)
    {
        if (ErrorsAreKnown)
        {
            return "The errors' coefficients are taken as known.";
        }

        string rounds = Iterates ? $"iterated {Wording.Count(iterations, "time")}" : "in two steps";
        return $"{DescribeErrorEstimator()}, {rounds}.";
    }

    private string DescribeErrorEstimator()
    {
        if (order.Ma > 0)
        {
            return "The errors' coefficients maximise the exact likelihood of the residuals";
        }

        int rows = data.Rows.RowsWithPredecessors(order.Ar).Length;
        if (order.Ar > 1)
        {
            return $"The AR coefficients are the slopes of e(t) on its lags over {Wording.Count(rows, "row")}";
        }

        string estimator = model.RhoEstimator switch
        {
            RhoEstimator.Theil => "Theil's estimate",
            RhoEstimator.Durbin => "Durbin's estimate",
            _ => "the slope of e(t) on e(t-1)",
        };
        return $"Rho is {estimator} over {Wording.Count(rows, "adjacent pair")}";
    }

    private string NoteOnTransform(int droppedRows)
    {
        string treatment = KeepsEveryRow
            ? "The first rows, and any after a gap, get their exact transform."
            : $"The transform drops {Wording.Count(droppedRows, "row")} with no predecessor.";
        return treatment + " Standard errors and tests are those of the transformed regression.";
    }

    /// <summary>One estimate of the errors, its transform, and least squares on the transformed data.</summary>
    private sealed record Round(ErrorEstimate Errors, ErrorTransform Transform, LinearFit Fit);
}
