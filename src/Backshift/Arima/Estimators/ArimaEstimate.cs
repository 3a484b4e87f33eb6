using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>A maximum of the exact likelihood, in the data's units.</summary>
/// <param name="Arma">The ARMA coefficients.</param>
/// <param name="Linear">The coefficients of the problem's regressors.</param>
/// <param name="Variance">The innovation variance.</param>
/// <param name="LogLikelihood">The log-likelihood there.</param>
internal sealed record ArimaEstimate(double[] Arma, double[] Linear, double Variance, double LogLikelihood)
{
    /// <summary>Second differences need more digits than values do, so they turn to 32 digits sooner.</summary>
    private const double TrustedConditioning = ConcentratedLikelihood.TrustedConditioning / 10;

    /// <summary>
    /// The inverse of minus the Hessian of the log-likelihood, over the ARMA coefficients, the regression coefficients
    /// and the variance; null where it does not exist, or was not asked for.
    /// </summary>
    public double[,]? Bread { get; private init; }

    /// <summary>
    /// The coefficients that <see cref="WithCovariance"/> treated as known: those that were fixed, and those of any
    /// factor at the boundary where the Hessian failed.
    /// </summary>
    public bool[]? Held { get; private init; }

    /// <summary>The estimate at an optimum, found with a workspace made for <paramref name="largest"/>.</summary>
    public static ArimaEstimate At(
        ArimaProblem problem,
        ArmaStructure largest,
        ConcentratedLikelihood likelihood,
        ArmaOptimum optimum
    )
    {
        likelihood = PreciseEnough(problem, largest, likelihood, optimum);
        likelihood.Fill(optimum.Coefficients);
        likelihood.Evaluate(optimum.Structure, lanes: 1);
        return FromLane(problem, largest, likelihood, lane: 0, optimum.Coefficients);
    }

    /// <summary>
    /// The estimate with its covariance. Only the concentrated likelihood is differenced. With V the inverse of its
    /// Hessian, and J the derivative of all parameters along it, the full inverse is J V J' plus the covariance that
    /// the concentrated parameters would have at known ARMA coefficients.
    /// </summary>
    /// <param name="problem">The data.</param>
    /// <param name="largest">The structure that the workspace was made for.</param>
    /// <param name="likelihood">The workspace.</param>
    /// <param name="optimum">The maximum.</param>
    /// <param name="isFixed">Which coefficients are fixed, beginning with the ARMA ones.</param>
    public static ArimaEstimate WithCovariance(
        ArimaProblem problem,
        ArmaStructure largest,
        ConcentratedLikelihood likelihood,
        ArmaOptimum optimum,
        bool[] isFixed
    )
    {
        likelihood = PreciseEnough(problem, largest, likelihood, optimum);
        bool[] held = [.. isFixed];
        var curvature = ProfileCurvature.At(problem, largest, likelihood, optimum, held);

        // Where the Hessian fails, factors at the boundary are held in turn, so that the rest get standard errors.
        foreach (ArmaFactor factor in optimum.Structure.Factors)
        {
            if (curvature.InverseHessian is not null)
            {
                break;
            }

            if (held.AsSpan(factor.Range).Contains(false) && ArimaRoots.IsAtBoundary(factor, optimum.Coefficients))
            {
                held.AsSpan(factor.Range).Fill(true);
                curvature = ProfileCurvature.At(problem, largest, likelihood, optimum, held);
            }
        }

        return curvature.Center with
        {
            Bread = FullCovariance(curvature, problem.Observations),
            Held = held,
        };
    }

    /// <summary>Reads the estimate from a lane that has just been evaluated.</summary>
    public static ArimaEstimate FromLane(
        ArimaProblem problem,
        ArmaStructure largest,
        ConcentratedLikelihood likelihood,
        int lane,
        double[] arma
    )
    {
        double[] linear = [];
        if (problem.Regressors.Length > 0)
        {
            linear = problem.Coefficients(likelihood.RegressionCoefficients(lane, problem.Rank));
        }

        double variance = problem.Scale * problem.Scale * likelihood.SumOfSquares(lane) / problem.Observations;
        double logLikelihood = problem.LogLikelihood(likelihood.Value(lane), largest);
        return new ArimaEstimate(arma, linear, variance, logLikelihood);
    }

    private static ConcentratedLikelihood PreciseEnough(
        ArimaProblem problem,
        ArmaStructure largest,
        ConcentratedLikelihood likelihood,
        ArmaOptimum optimum
    ) => optimum.Conditioning > TrustedConditioning ? problem.Likelihood(largest, extended: true) : likelihood;

    /// <summary>
    /// J V J', plus sigma2 (X' Omega^-1 X)^-1 for the regression and 2 sigma2^2 / n for the variance.
    /// </summary>
    private static double[,]? FullCovariance(ProfileCurvature curvature, int observations)
    {
        if (curvature.InverseHessian is null || curvature.InverseCrossProducts is null)
        {
            return null;
        }

        ArimaEstimate estimate = curvature.Center;
        int firstLinear = estimate.Arma.Length;
        int variancePlace = firstLinear + estimate.Linear.Length;

        double[,] covariance = Matrices.Sandwich(curvature.Jacobian, curvature.InverseHessian);
        covariance[variancePlace, variancePlace] += 2 * estimate.Variance * estimate.Variance / observations;
        for (int i = 0; i < estimate.Linear.Length; i++)
        {
            for (int j = 0; j < estimate.Linear.Length; j++)
            {
                covariance[firstLinear + i, firstLinear + j] +=
                    estimate.Variance * curvature.InverseCrossProducts[i, j];
            }
        }

        return covariance;
    }
}
