using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// The estimators that minimise a sum of squares by Gauss-Newton: conditional and unconditional least squares (Box and
/// Jenkins 1976), and a single step of the first. With Z the derivatives of the residuals, their covariance is
/// s^2 (Z'Z)^-1.
/// </summary>
internal sealed class LeastSquaresEstimators(ArimaEquation equation, CancellationToken cancellation)
{
    /// <summary>The one-step estimator halves its step down to this share before it gives up.</summary>
    private const double ShortestStep = 1e-9;

    /// <summary>Residuals below this share of those of the regression alone are rounding.</summary>
    private const double ExactShare = 1e-11;

    private readonly ArmaStructure structure = equation.Structure;
    private readonly EquationStarts starts = new(equation, cancellation);

    /// <summary>Minimises e'e, given the first p values and with earlier shocks zero.</summary>
    public ArimaFit Conditional()
    {
        var residuals = new ConditionalResiduals(equation, structure.ArDegree);
        var search = new StableSearch(equation, residuals, stationary: false, cancellation);
        IEnumerable<double[]> points = starts
            .ForConditional(residuals)
            .Select(start => WithBestRegression(residuals, search.Stabilized(start)));
        EquationOptimum best = search.Best(points);
        return ToFit(ArimaMethod.Css, residuals, best.Point, best.Converged);
    }

    /// <summary>
    /// Minimises y' Omega^-1 y. It starts from the maximum of the likelihood, whose objective differs only by a
    /// determinant that fades in large samples.
    /// </summary>
    public ArimaFit Unconditional()
    {
        ArimaLikelihood likelihood = equation.Likelihood(conditional: false);
        var residuals = new ExactResiduals(likelihood, withDeterminant: false);
        var stoppable = new ExactResiduals(likelihood.Until(cancellation), withDeterminant: false);
        var search = new StableSearch(equation, stoppable, stationary: true, cancellation);
        EquationOptimum best = search.Best(starts.ForExact());
        return ToFit(ArimaMethod.Uls, residuals, best.Point, best.Converged);
    }

    /// <summary>
    /// theta - (Z'Z)^-1 Z'e at the Hannan-Rissanen estimates. One such step from a consistent estimate is efficient in
    /// large samples.
    /// </summary>
    public ArimaFit OneStep()
    {
        var residuals = new ConditionalResiduals(equation, structure.ArDegree);
        var search = new StableSearch(equation, residuals, stationary: false, cancellation);
        double[] consistent = starts.Consistent(residuals);
        double[] start = search.Stabilized(consistent);
        double[] step = GaussNewton.Step(residuals.Jacobian(start), residuals.At(start), equation.Free, damping: 0);
        for (double share = 1; share > ShortestStep; share /= 2)
        {
            double[] point = [.. start];
            Vectors.AddScaled(point, step, share);
            if (search.IsStable(point))
            {
                bool isWhole = share == 1 && search.IsStable(consistent);
                return ToFit(ArimaMethod.OneStep, residuals, point, converged: true, isWhole ? [] : [Shortened()]);
            }
        }

        throw new EstimationException("The Gauss-Newton step leads to no invertible MA part. Use css or ml.");
    }

    private static Warning Shortened() =>
        new(
            WarningCode.Boundary,
            "The start or the step was shortened to keep the MA part invertible, so the estimates are not efficient. "
                + "Use css or ml."
        );

    private static Warning ExactFit() =>
        new(
            WarningCode.ExactFit,
            "The model reproduces the data exactly, so there are no standard errors, and forecasts have no spread."
        );

    /// <summary>Each observation's estimating function, -z e, for every coefficient.</summary>
    private static double[][] Scores(double[][] jacobian, double[] errors) =>
        Array.ConvertAll(jacobian[..^1], column => column.Zip(errors, (z, error) => -z * error).ToArray());

    /// <summary>
    /// The start with its best linear coefficients. The residuals are linear in them, so it takes one step.
    /// </summary>
    private double[] WithBestRegression(ConditionalResiduals residuals, double[] start)
    {
        if (equation.FreeLinear.Length == 0)
        {
            return start;
        }

        double[] step = GaussNewton.Step(
            residuals.Jacobian(start),
            residuals.At(start),
            equation.FreeLinear,
            damping: 0
        );
        if (step.All(double.IsFinite))
        {
            Vectors.AddScaled(start, step, 1);
        }

        return start;
    }

    /// <summary>
    /// The fit at a point, whose variance is still that of its start. A conditional method divides s^2 by the degrees
    /// of freedom, as regression does.
    /// </summary>
    private ArimaFit ToFit(
        ArimaMethod method,
        IResiduals residuals,
        double[] point,
        bool converged,
        params Warning[] warnings
    )
    {
        double[] errors = residuals.At(point)!;
        double[][] jacobian = FreeColumns(residuals.Jacobian(point));
        int n = errors.Length;
        bool isExact = !(Vectors.Largest(errors) > ExactShare * Math.Sqrt(point[^1]));
        double sumOfSquares = isExact ? 0 : Vectors.Dot(errors, errors);
        point[^1] = sumOfSquares / n;

        bool isConditional = method != ArimaMethod.Uls;
        int degrees = isConditional ? n - equation.Free.Length : n;
        double variance = sumOfSquares / degrees;

        // Of these methods, only conditional least squares maximises a likelihood.
        bool isMaximum = method == ArimaMethod.Css && !isExact;
        ArimaLikelihood likelihood = equation.Likelihood(isConditional);
        bool hasMissingValues = !isConditional && n < equation.Length;
        var estimation = new Estimation(equation.Names, point)
        {
            Offered = [CovarianceKind.Classical, CovarianceKind.HC0, CovarianceKind.HC1, CovarianceKind.Hac],
            Bread = isExact ? null : InverseCrossProducts(jacobian, errors),
            Dispersion = variance,
            DegreesOfFreedom = isConditional ? degrees : null,
            Scores = () => Scores(residuals.Jacobian(point), errors),
            Regressors = () => [new RegressorBlock(equation.Free, FreeColumns(residuals.Jacobian(point)))],
            Rows = hasMissingValues ? RowIndex.Observed(likelihood.Filter(point)!.Innovations) : null,
            Likelihood = isMaximum ? likelihood : null,
        };
        FitSummary summary = equation.Summary(method, n, converged || isExact) with
        {
            LogLikelihood = isMaximum ? -0.5 * n * (Math.Log(2 * Math.PI * point[^1]) + 1) : null,
            Warnings = isExact ? [ExactFit()] : warnings,
        };
        ArimaFindings findings = ArimaWarnings.OfOtherEstimator(equation, method, point, summary);
        return equation.ToFit(summary, estimation, findings, likelihood, variance);
    }

    private double[][] FreeColumns(double[][] jacobian) => Array.ConvertAll(equation.Free, place => jacobian[place]);

    /// <summary>(Z'Z)^-1 over a whole point; null where Z is collinear.</summary>
    private double[,]? InverseCrossProducts(double[][] jacobian, double[] errors)
    {
        var regression = LeastSquares.Fit(jacobian, errors);
        return regression.Collinear.Count > 0 ? null : equation.Embed(regression.InverseCrossProducts, equation.Free);
    }
}
