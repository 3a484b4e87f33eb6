using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>The estimators that Gauss-Newton computes: conditional and unconditional least squares, its single step, and the exact likelihood of rational lags.</summary>
internal sealed class LeastSquaresEstimators(ArimaEquation equation, CancellationToken cancellation)
{
    /// <summary>Past this length a sum of squares seldom has rival minima, and further starts only cost time.</summary>
    private const int LongSample = 5000;

    private readonly ArmaStructure structure = equation.Structure;

    /// <summary>The first coefficient of each denominator at the starts.</summary>
    private double[] Decays => equation.Rationals.Length == 0 ? [0] : [0.5, 0.9, 0.1, -0.5];

    public ArimaFit Conditional()
    {
        var residuals = new ConditionalResiduals(equation, structure.ArDegree);
        var search = new StableSearch(equation, residuals, stationary: false, cancellation);
        (double[] point, Minimum minimum) = search.Best(Decays.SelectMany(decay => ConditionalStarts(residuals, decay)).Select(start => WithRegression(residuals, search.Repaired(start))));
        return Result(ArimaMethod.Css, residuals, point, minimum.Converged);
    }

    public ArimaFit OneStep()
    {
        var residuals = new ConditionalResiduals(equation, structure.ArDegree);
        var search = new StableSearch(equation, residuals, stationary: false, cancellation);
        double[] start = equation.Point([]);
        equation.Regress(start);
        HannanRissanen.Require(equation);
        HannanRissanen.Estimate(equation, residuals.Errors(start), intercept: false, cancellation).Arma.CopyTo(start, 0);
        bool inside = search.IsInside(start);
        start = search.Repaired(start);
        double[] step = GaussNewton.Step(residuals.Jacobian(start), residuals.At(start), equation.Free, 0);
        for (double share = 1; share > 1e-9; share /= 2)
        {
            double[] point = [.. start];
            Vectors.AddScaled(point, step, share);
            if (search.IsInside(point))
            {
                Warning[] cut = inside && share == 1 ? [] : [new(WarningCode.Boundary, "The start or the step was shortened to keep the MA part invertible, so the estimates are not efficient. Use css or ml.")];
                return Result(ArimaMethod.OneStep, residuals, point, converged: true, cut);
            }
        }

        throw new EstimationException("The Gauss-Newton step leads to no invertible MA part. Use css or ml.");
    }

    /// <summary>Starts from the maximum of the likelihood, whose objective differs only by a determinant that fades in large samples.</summary>
    public ArimaFit Unconditional()
    {
        var residuals = new ExactResiduals(equation.Likelihood(conditional: false), withDeterminant: false);
        (double[] point, Minimum minimum) = new StableSearch(equation, residuals, stationary: true, cancellation).Best(ExactStarts());
        return Result(ArimaMethod.Uls, residuals, point, minimum.Converged);
    }

    public ArimaFit ExactLikelihood()
    {
        ArimaLikelihood likelihood = equation.Likelihood(conditional: false);
        var search = new StableSearch(equation, new ExactResiduals(likelihood, withDeterminant: true), stationary: true, cancellation);
        (double[] point, Minimum minimum) = search.Best(ExactStarts());

        // At the final denominators, the full search of the ARMA part may find a higher peak than this climb did.
        (point, minimum) = equation.ExactMaximum(point, cancellation) is { } other ? search.Best([point, other]) : (point, minimum);
        double[] errors = new ExactResiduals(likelihood, withDeterminant: false).At(point)!;
        point[^1] = Vectors.Dot(errors, errors) / errors.Length;
        bool[] held = [.. equation.FixedValues.Select(double.IsFinite), false];
        double[,]? bread = InverseHessian(likelihood, point, held);
        foreach (ArmaFactor factor in structure.Factors.Concat(equation.Rationals.Select(lag => lag.Denominator)))
        {
            if (bread is null && ArimaRoots.Of(factor, point) is [{ Magnitude: > ArimaRoots.Boundary }, ..])
            {
                held.AsSpan(factor.Range).Fill(true);
                bread = InverseHessian(likelihood, point, held);
            }
        }

        var estimation = new Estimation(equation.Names, point)
        {
            Offered = [CovarianceKind.Hessian, CovarianceKind.Opg, CovarianceKind.Sandwich],
            Bread = bread,
            Scores = () => likelihood.Scores(point),
            Likelihood = likelihood,
            Held = held,
        };
        return equation.Result(equation.Summary(ArimaMethod.Ml, errors.Length, minimum.Converged) with { LogLikelihood = likelihood.Value(point) }, estimation, likelihood, point[^1]);
    }

    /// <summary>Differences the likelihood along axes that make the expected information the identity, since nearly collinear coefficients would magnify the error of plain differences.</summary>
    private double[,]? InverseHessian(ArimaLikelihood likelihood, double[] point, bool[] held)
    {
        int[] free = [.. Enumerable.Range(0, point.Length).Where(i => !held[i])];
        if (Matrices.Inverse(Matrices.Select(likelihood.ExpectedInformation(point), free)) is not { } covariance || Matrices.Cholesky(covariance, 0) is not { } lower)
        {
            return null;
        }

        double[,] axes = Matrices.Multiply(equation.Placing(free), lower);
        double[,] curvature = Derivatives.Hessian(along => -likelihood.Value([.. Matrices.Multiply(axes, along).Zip(point, (shift, value) => value + shift)]), new double[free.Length], Vectors.Filled(free.Length, 2e-3));
        return Matrices.Inverse(curvature) is { } inverse ? Matrices.Sandwich(axes, inverse) : null;
    }

    private IEnumerable<double[]> ExactStarts() => Decays.Select(decay => equation.ExactMaximum(equation.Point([], decay), cancellation)).OfType<double[]>();

    private IEnumerable<double[]> ConditionalStarts(ConditionalResiduals residuals, double decay)
    {
        double[] origin = equation.Point([], decay);
        equation.Regress(origin);
        double[] errors = residuals.Errors(origin);
        List<double[]> starts = [origin[..structure.Count]];
        if (equation.Length >= HannanRissanen.Needed(equation))
        {
            // With its intercept this is the answer for a pure autoregression, even one past the unit root, which no path in the mean can cross.
            starts.Insert(0, HannanRissanen.Estimate(equation, errors, intercept: equation.Specification.HasConstant || equation.Specification.HasDrift, cancellation).Arma);
        }

        if (equation.Length <= LongSample && structure.Count > 0 && (structure.MaDegree > 0 || equation.Design.Regressors.Length > 0))
        {
            starts.AddRange(ArmaStarts.FromMoments(structure, errors).Take(3).Concat(ArmaStarts.Scattered(structure, Math.Min(4 * structure.Count, 12) / Decays.Length)));
        }

        return starts.Select(arma => (double[])[.. equation.Point(arma)[..structure.Count], .. origin[structure.Count..]]);
    }

    /// <summary>The start with its best regression coefficients, which one step gives since the residuals are linear in them.</summary>
    private double[] WithRegression(ConditionalResiduals residuals, double[] start)
    {
        if (equation.FreeLinear.Length > 0 && GaussNewton.Step(residuals.Jacobian(start), residuals.At(start), equation.FreeLinear, 0) is var step && step.All(double.IsFinite))
        {
            Vectors.AddScaled(start, step, 1);
        }

        return start;
    }

    /// <summary>The fit with covariance s^2 (Z'Z)^-1. A conditional method divides s^2 by the degrees of freedom, as regression does.</summary>
    private ArimaFit Result(ArimaMethod method, IResiduals residuals, double[] point, bool converged, params Warning[] warnings)
    {
        double[] errors = residuals.At(point)!;
        double[][] jacobian = residuals.Jacobian(point);
        bool conditional = residuals is ConditionalResiduals, exact = !(Vectors.Largest(errors) > 1e-11 * Math.Sqrt(point[^1]));
        int n = errors.Length, degrees = conditional ? n - equation.Free.Length : n;
        double squares = exact ? 0 : Vectors.Dot(errors, errors);
        point[^1] = squares / n;
        ArimaLikelihood likelihood = equation.Likelihood(conditional);
        bool maximal = method == ArimaMethod.Css && !exact;
        var regression = LeastSquares.Fit(Array.ConvertAll(equation.Free, i => jacobian[i]), errors);
        var estimation = new Estimation(equation.Names, point)
        {
            Offered = [CovarianceKind.Classical, CovarianceKind.HC0, CovarianceKind.HC1, CovarianceKind.Hac],
            Bread = regression.Collinear.Count == 0 && !exact ? equation.Spread(regression.InverseCrossProducts, equation.Free) : null,
            Dispersion = squares / degrees,
            DegreesOfFreedom = conditional ? degrees : null,
            Scores = () => Array.ConvertAll(residuals.Jacobian(point)[..^1], column => column.Zip(errors, (slope, error) => -slope * error).ToArray()),
            Regressors = () =>
            {
                double[][] slopes = residuals.Jacobian(point);
                return [new RegressorBlock(equation.Free, Array.ConvertAll(equation.Free, i => slopes[i]))];
            },
            Rows = conditional || n == equation.Length ? null : Data.RowIndex.Observed(likelihood.Filter(point)!.Value.Innovations),
            Likelihood = maximal ? likelihood : null,
        };
        FitSummary summary = equation.Summary(method, n, converged || exact) with
        {
            LogLikelihood = maximal ? -0.5 * n * (Math.Log(2 * Math.PI * point[^1]) + 1) : null,
            Warnings = exact ? [new(WarningCode.ExactFit, "The model reproduces the data exactly, so there are no standard errors, and forecasts have no spread.")] : warnings,
        };
        return equation.Result(summary, estimation, likelihood, squares / degrees);
    }
}
