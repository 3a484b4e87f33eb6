using Backshift.Arima;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>Carries the last value on, and an evident trend, where no model can be fitted.</summary>
internal static class RandomWalkFallback
{
    /// <summary>The probability of the upper 95% limit, at which the normal limits are made Student's.</summary>
    private const double MatchedProbability = 0.975;

    /// <summary>A drift is not trusted to explain more than nine tenths of a step.</summary>
    private const double LeastStepShare = 0.1;

    /// <summary>The observations that the steady group needs to estimate a drift.</summary>
    private const int FewestForDrift = 6;

    /// <summary>Whether a series has an evident trend, and is too short for any group to carry it on.</summary>
    public static bool HasShortTrend(Design design) =>
        design.Regressors.Length == 0
        && Vectors.CountObserved(design.Response) < FewestForDrift
        && TrendEvidence.IsShortAndSloping(design.Response);

    /// <summary>
    /// The random walk, with a warning that says why it is used. A short trend gives half of the weight to one with a
    /// drift, as the steady group would.
    /// </summary>
    public static MixtureMember[] Fit(Design design, List<Warning> warnings, CancellationToken cancellation)
    {
        var whiteNoise = new ArmaStructure(orders: [0, 0], periods: [1]);
        var model = new ArimaSpecification(whiteNoise, Differences: [1], HasConstant: false, HasDrift: false);
        ArimaProblem problem = ProblemOf(model, design, cancellation);
        double? measuredStep = MeasuredStep(problem);
        double step = measuredStep ?? AssumedStep(design.Response);
        ArimaMember level = ArimaMember.Alone("random walk", model, problem, variance: step * step, cancellation);
        int observations = Vectors.CountObserved(design.Response);
        if (!HasShortTrend(design))
        {
            warnings.Add(FallbackWarning(observations, isStepMeasured: measuredStep is not null));
            return [level];
        }

        ArimaSpecification drifting = model with { HasDrift = true };
        ArimaProblem aboutDrift = ProblemOf(drifting, design, cancellation);

        // So few changes can agree by luck, or exactly.
        double deviation = Math.Max(MeasuredStep(aboutDrift) ?? 0, LeastStepShare * step);
        ArimaMember trend = ArimaMember.Alone("random walk", drifting, aboutDrift, deviation * deviation, cancellation);
        string text = Invariant($"With only {observations} observations, their trend is carried on, and is rough.");
        warnings.Add(new Warning(WarningCode.SmallSample, text));
        return MixtureMember.Normalize([trend, level]);
    }

    private static ArimaProblem ProblemOf(ArimaSpecification model, Design design, CancellationToken cancellation) =>
        new(design.Response, model.LinearColumns(design.Time, design.Regressors), model.Differences, cancellation);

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
