using Backshift.Inference;

namespace Backshift.Arima;

/// <summary>
/// Exact maximum likelihood for a model that is linear in its regressors. <see cref="ArmaOptimizer"/> maximises the
/// <see cref="ConcentratedLikelihood"/> over the ARMA coefficients; the regression coefficients are then those of
/// generalised least squares, and sigma2 is their residual sum of squares over n.
/// </summary>
internal static class ExactMaximumLikelihood
{
    /// <summary>The kinds of covariance that suit a maximum of the likelihood, the default first.</summary>
    public static CovarianceKind[] Covariances => [CovarianceKind.Hessian, CovarianceKind.Opg, CovarianceKind.Sandwich];

    public static ArimaFit Fit(ArimaEquation equation, CancellationToken cancellation)
    {
        ArimaRequirements.RequireObservations(equation.Design, equation.Specification, equation.ParameterCount);
        double[] point = equation.NewPoint();
        ArimaProblem problem = equation.ProblemAt(point);
        ArimaRequirements.RequireRank(equation, problem);
        if (problem.IsExact)
        {
            return ExactFit(equation, problem, point);
        }

        ArmaStructure structure = equation.Structure;
        var optimizer = new ArmaOptimizer(problem, structure, cancellation);
        ArmaOptimum optimum = optimizer.Maximize(structure, equation.FixedValues[..structure.Count]);
        var estimate = ArimaEstimate.WithCovariance(
            problem,
            structure,
            optimizer.Likelihood,
            optimum,
            equation.IsFixed
        );
        SetEstimate(equation, point, estimate);

        ArimaLikelihood likelihood = equation.Likelihood(conditional: false);
        var estimation = new Estimation(equation.Names, point)
        {
            Offered = Covariances,
            Bread = Bread(equation, estimate),
            Scores = () => likelihood.Scores(point),
            Likelihood = likelihood,
            Held = estimate.Held!,
        };
        FitSummary summary = equation.Summary(ArimaMethod.Ml, problem.Observations, optimum.Converged);
        summary = summary with { LogLikelihood = estimate.LogLikelihood };
        ArimaFindings findings = ArimaWarnings.OfExactLikelihood(equation, point, optimum, problem.Observations);
        return equation.ToFit(summary, estimation, findings, likelihood, estimate.Variance);
    }

    /// <summary>
    /// The point of highest likelihood among those with the denominators of <paramref name="start"/>; null where the
    /// regression there is singular or exact.
    /// </summary>
    public static double[]? MaximumAtDenominators(
        ArimaEquation equation,
        double[] start,
        CancellationToken cancellation
    )
    {
        ArimaProblem problem = equation.ProblemAt(start);
        if (problem.IsExact || problem.Collinear.Count > 0)
        {
            return null;
        }

        ArmaStructure structure = equation.Structure;
        var optimizer = new ArmaOptimizer(problem, structure, cancellation);
        ArmaOptimum optimum = optimizer.Maximize(structure, equation.FixedValues[..structure.Count]);
        double[] point = [.. start];
        SetEstimate(equation, point, ArimaEstimate.At(problem, structure, optimizer.Likelihood, optimum));
        return point;
    }

    /// <summary>
    /// Where the regression leaves no errors there is no likelihood, and free ARMA coefficients are zero.
    /// </summary>
    private static ArimaFit ExactFit(ArimaEquation equation, ArimaProblem problem, double[] point)
    {
        equation.SetRegression(point, problem.Coefficients([]), variance: 0);
        var estimation = new Estimation(equation.Names, point)
        {
            Offered = Covariances,
            Bread = null,
            Scores = () => Array.ConvertAll(point, _ => Array.Empty<double>()),
        };
        FitSummary summary = equation.Summary(ArimaMethod.Ml, problem.Observations, converged: true);
        ArimaFindings findings = ArimaWarnings.OfExactLikelihood(equation, point, optimum: null, problem.Observations);
        return equation.ToFit(summary, estimation, findings, equation.Likelihood(conditional: false), variance: 0);
    }

    private static void SetEstimate(ArimaEquation equation, double[] point, ArimaEstimate estimate)
    {
        estimate.Arma.CopyTo(point, 0);
        equation.SetRegression(point, estimate.Linear, estimate.Variance);
    }

    /// <summary>
    /// The estimate's inverse Hessian, with rows and columns of zeros for any fixed linear coefficients.
    /// </summary>
    private static double[,]? Bread(ArimaEquation equation, ArimaEstimate estimate)
    {
        if (estimate.Bread is null || equation.FreeLinear.Length == equation.Columns.Length)
        {
            return estimate.Bread;
        }

        int variancePlace = equation.Names.Length;
        int[] places = [.. Enumerable.Range(0, equation.Structure.Count), .. equation.FreeLinear, variancePlace];
        return equation.Embed(estimate.Bread, places);
    }
}
