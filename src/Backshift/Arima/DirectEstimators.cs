using System.Numerics;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Processes;

namespace Backshift.Arima;

/// <summary>
/// The estimators that need no search. Least squares takes out the mean and any regressors, and the ARMA part is estimated from what is left.
/// Each gets its own large-sample covariance, which for Hannan-Rissanen and moments is larger than that of maximum likelihood.
/// </summary>
internal static class DirectEstimators
{
    /// <summary>The most weights of an infinite filter that a covariance is summed over.</summary>
    private const int MostWeights = 100_000;

    public static ArimaFit Fit(ArimaEquation equation, ArimaMethod method, CancellationToken cancellation)
    {
        ArmaStructure structure = equation.Structure;
        double[] point = equation.Point([]);
        equation.Regress(point);
        double[] errors = new ConditionalResiduals(equation, 0).Errors(point);
        List<Warning> warnings = [];
        int rows = errors.Length;
        double[] arma;
        if (method == ArimaMethod.HannanRissanen)
        {
            HannanRissanen.Require(equation);
            (arma, double[] residuals) = HannanRissanen.Estimate(equation, errors, intercept: false, cancellation);
            rows = residuals.Length;
            point[^1] = Vectors.Dot(residuals, residuals) / rows * MakeInvertible(equation, arma, warnings);
        }
        else
        {
            (arma, point[^1]) = method == ArimaMethod.Burg ? MomentEstimators.Burg(errors, structure.Count)
                : structure.MaDegree == 0 ? MomentEstimators.YuleWalker(errors, structure.Count)
                : MomentEstimators.Moments(errors, structure.ArDegree, structure.MaDegree);
        }

        arma.CopyTo(point, 0);
        ArimaLikelihood filter = equation.Likelihood(conditional: false);
        if (structure.Factors.Any(factor => factor.IsAr && ArmaStructure.LargestPartial(factor, arma) >= 1) || !(point[^1] > 0))
        {
            throw new EstimationException($"The {method.Spelling()} estimate of the AR part is not stationary. Difference the series, or use css or ml.");
        }

        var dynamics = new ArimaDynamics(structure, arma, []);
        int[] free = Array.FindAll(equation.Free, i => i < structure.Count);
        double[,] covariance = equation.Spread(Matrices.Scale(RegressionCovariance(equation, dynamics), point[^1]), equation.FreeLinear);
        if (ArmaCovariance(dynamics, method, free) is { } block)
        {
            double[,] spread = equation.Spread(block, free), linear = covariance;
            covariance = Matrices.Create(point.Length, point.Length, (i, j) => linear[i, j] + (spread[i, j] / rows));
        }

        var estimation = new Estimation(equation.Names, point) { Offered = [CovarianceKind.Classical], Bread = covariance };
        return equation.Result(equation.Summary(method, errors.Length) with { Warnings = warnings }, estimation, filter, point[^1]);
    }

    /// <summary>Replaces MA roots inside the unit circle by their reciprocals, and returns the factor on the variance that keeps the autocovariances.</summary>
    private static double MakeInvertible(ArimaEquation equation, double[] arma, List<Warning> warnings)
    {
        double factorOnVariance = 1;
        foreach (ArmaFactor factor in equation.Structure.Factors)
        {
            if (!factor.IsAr && ArimaRoots.Of(factor, arma) is [{ Magnitude: > 1 }, ..] roots)
            {
                if (equation.FixedValues[factor.Range].Any(double.IsFinite))
                {
                    throw new EstimationException("With the fixed coefficients, the hannan-rissanen estimate of the MA part is not invertible. Use css or ml.");
                }

                Polynomials.FromInverseRoots(Array.ConvertAll(roots, root => root.Magnitude > 1 ? Complex.Reciprocal(root) : root)).AsSpan(1).CopyTo(arma.AsSpan(factor.Offset));
                factorOnVariance = roots.Aggregate(factorOnVariance, (product, root) => product * Math.Pow(Math.Max(1, root.Magnitude), 2));
                warnings.Add(new(WarningCode.Boundary, $"The {ArimaRoots.Describe(factor)} estimate was not invertible, and its twin with the same autocorrelations is reported. Use css or ml."));
            }
        }

        return factorOnVariance;
    }

    /// <summary>The number of weights after which every filter of the model has died down.</summary>
    private static int Memory(ArimaDynamics dynamics) => (int)Math.Min(MostWeights, 50 + (2 * dynamics.StateSize) + dynamics.Structure.Factors.Max(factor =>
        ArimaRoots.Of(factor, dynamics.Coefficients) is [var root, ..] ? 20 * factor.Period / Math.Abs(Math.Log(root.Magnitude)) : 0));

    /// <summary>(X'X)^-1 X' Gamma X (X'X)^-1 under unit shocks. Gamma is never formed: the psi filter runs backwards over each column of X (X'X)^-1.</summary>
    private static double[,] RegressionCovariance(ArimaEquation equation, ArimaDynamics dynamics)
    {
        double[][] columns = Array.ConvertAll(equation.FreeLinear, i => ArimaDynamics.Difference(equation.Columns[i - equation.Structure.Count], equation.Specification.Differences));
        var regression = LeastSquares.Fit(columns, new double[equation.Length]);
        double[] before = new double[Memory(dynamics)];
        double[][] filtered = Array.ConvertAll(regression.Basis, column => LagFilter.Solve(dynamics.Ar, LagFilter.Apply(dynamics.Ma, [.. column.Reverse(), .. before])));
        return Matrices.Sandwich(regression.InverseFactor, Matrices.CrossProducts(filtered));
    }

    /// <summary>
    /// n times the covariance of the ARMA coefficients; null where it is unbounded. In large samples every one of these estimators sets some weighted sums W'r of the
    /// shocks' autocorrelations r to zero, and a change in the coefficients moves r by A. That is an instrumental-variables problem, whose covariance is
    /// (A' W (W'W)^-1 W' A)^-1; an efficient estimator has W = A.
    /// </summary>
    private static double[,]? ArmaCovariance(ArimaDynamics dynamics, ArimaMethod method, int[] free)
    {
        ArmaStructure structure = dynamics.Structure;
        if (structure.Factors.Any(factor => ArmaStructure.LargestPartial(factor, dynamics.Coefficients) >= 1))
        {
            return null;
        }

        int memory = Memory(dynamics);
        double[][] all = [.. structure.Factors.SelectMany(factor => Enumerable.Range(1, factor.Order).Select(j =>
            LagFilter.Solve(Polynomials.Factor(dynamics.Coefficients.AsSpan(factor.Range), factor.Sign, factor.Period), LagFilter.Shift([1, .. new double[memory - 1]], (j * factor.Period) - 1))))];
        double[][] slopes = Array.ConvertAll(free, i => all[i]), weights = slopes;
        if (method == ArimaMethod.HannanRissanen)
        {
            // The error of the estimated shocks enters through the MA polynomial, which then acts on each regressor's expected future.
            weights = Array.ConvertAll(slopes, slope => LagFilter.Apply(dynamics.Ma, [.. LagFilter.Apply(dynamics.Ma, slope).Reverse()]).Reverse().ToArray());
        }
        else if (structure.MaDegree > 0)
        {
            // Bartlett's formula.
            double[] gamma = ArmaAutocovariances.Compute(dynamics.Coefficients.AsSpan(0, structure.ArDegree), dynamics.Ma.AsSpan(1), memory + structure.Count + 1);
            weights = [.. Enumerable.Range(1, structure.Count).Select(k => Enumerable.Range(1, memory).Select(m => gamma[m + k] + gamma[Math.Abs(m - k)] - (2 * gamma[k] * gamma[m] / gamma[0])).ToArray())];
        }

        double[][] basis = LeastSquares.Fit(weights, new double[memory]).Basis;
        return Matrices.Inverse(Matrices.CrossProducts(Array.ConvertAll(slopes, slope => Array.ConvertAll(basis, column => Vectors.Dot(column, slope)))));
    }
}
