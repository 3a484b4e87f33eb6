using Backshift.Arima;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>Carries the last value on, where no model can be fitted, as in a very short series.</summary>
internal static class RandomWalkFallback
{
    /// <summary>The probability of the upper 95% limit, at which the normal limits are made Student's.</summary>
    private const double MatchedProbability = 0.975;

    /// <summary>The random walk, with a warning that says why it is used.</summary>
    public static ArimaMember Fit(Design design, List<Warning> warnings, CancellationToken cancellation)
    {
        var whiteNoise = new ArmaStructure(orders: [0, 0], periods: [1]);
        var model = new ArimaSpecification(whiteNoise, Differences: [1], HasConstant: false, HasDrift: false);
        double[][] columns = model.LinearColumns(design.Time, design.Regressors);
        var problem = new ArimaProblem(design.Response, columns, model.Differences, cancellation);

        double? measuredStep = MeasuredStep(problem);
        double step = measuredStep ?? AssumedStep(design.Response);
        warnings.Add(FallbackWarning(Vectors.CountObserved(design.Response), isStepMeasured: measuredStep is not null));
        return ArimaMember.Alone("random walk", model, problem, variance: step * step, cancellation);
    }

    /// <summary>
    /// The standard deviation of a step, widened as Student's t widens limits; null where the data shows no change.
    /// </summary>
    private static double? MeasuredStep(ArimaProblem problem)
    {
        int degreesOfFreedom = problem.Observations - problem.Rank;
        if (degreesOfFreedom <= 0 || problem.IsExact)
        {
            return null;
        }

        double deviation = problem.Scale * Math.Sqrt(problem.Observations / (double)degreesOfFreedom);
        double studentLimit = deviation * Tails.StudentTQuantile(MatchedProbability, degreesOfFreedom);
        return studentLimit / Tails.NormalQuantile(MatchedProbability);
    }

    /// <summary>A step as large as the value itself, or 1 for a series of zeros.</summary>
    private static double AssumedStep(double[] response)
    {
        double size = Vectors.Largest(response);
        return size > 0 ? size : 1;
    }

    private static Warning FallbackWarning(int observations, bool isStepMeasured)
    {
        string outcome = "so the last value is carried on.";
        if (!isStepMeasured)
        {
            outcome +=
                " The data shows no change to size the limits by, "
                + "so they assume steps as large as the value itself.";
        }

        if (observations >= MixtureBuilder.SmallSample)
        {
            return new Warning(WarningCode.Fallback, $"No model could be fitted, {outcome}");
        }

        string sample = Wording.Count(observations, "observation");
        return new Warning(WarningCode.SmallSample, $"With {sample} no model can be fitted, {outcome}");
    }
}
