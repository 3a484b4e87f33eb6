using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>What follows from a variance recursion at given parameters, with its regressors at their <paramref name="typical"/> values. Each part is worked out when asked for.</summary>
internal sealed class VarianceProcess(Specification model, double[] parameters, double[] typical)
{
    private const int MostWeights = 200_000;

    public Specification Model => model;

    public double[] Parameters => parameters;

    public double[] Typical => typical;

    public IDensity Density => field ??= model.Density(parameters);

    public Quadrature Quadrature => field ??= new Quadrature(Density);

    public double[] Alphas => parameters[model.FirstAlpha..model.FirstGamma];

    public double[] Gammas => model.IsAsymmetric ? parameters[model.FirstGamma..model.FirstBeta] : new double[model.Arch];

    /// <summary>All the betas, the implied one of an integrated model included.</summary>
    public double[] Betas => model.IsIntegrated
        ? [1 - parameters[model.FirstAlpha..model.FirstVarianceTerm].Sum(), .. parameters[model.FirstBeta..model.FirstVarianceTerm]]
        : parameters[model.FirstBeta..model.FirstVarianceTerm];

    /// <summary>E z^2 [z &lt; 0], the share of gamma in the persistence.</summary>
    public double NegativeShare => model.IsAsymmetric && Density.Mode != 0 ? Quadrature.NegativeShare(2) : 0.5;

    /// <summary>The sum of the weights that the expected level gives to its own lags.</summary>
    public double Persistence => model.IsIntegrated ? 1 : Feedback.Sum();

    /// <summary>The factor by which a shock to the expected level shrinks each period, in the end: the largest inverse root of its recursion.</summary>
    public double DecayRate => model.IsIntegrated || Feedback.Length < 2 ? Math.Abs(Persistence)
        : Polynomials.InverseRoots(Polynomials.Factor(Feedback, -1)) is [var largest, ..] ? largest.Magnitude : 0;

    public double? HalfLife => DecayRate is > 0 and < 1 and var rate ? Math.Log(0.5) / Math.Log(rate) : null;

    /// <summary>Whether E h exists more than one period ahead. EGARCH's is the mean of an exponential of the shocks.</summary>
    public bool HasForecastVariance => !model.IsLogarithmic || Density.HasThinTails;

    /// <summary>The variance at which the recursion rests when news is as expected.</summary>
    public double? RestingVariance =>
        DecayRate < 1 && (parameters[model.Omega] + Vectors.Dot(typical, parameters.AsSpan(model.FirstVarianceTerm))) / (1 - Persistence) is var level
            ? (model.IsLogarithmic ? Math.Exp(level) : level) is > 0 and < double.PositiveInfinity and var variance ? variance : null
            : null;

    public double? LongRunVariance => !model.IsLogarithmic || RestingVariance is null ? RestingVariance
        : HasForecastVariance ? Finite(RestingVariance * Math.Exp(LogMoments(1, SettledLength).Sum())) : null;

    /// <summary>E e^4 / (E e^2)^2, or null where the fourth moment does not exist.</summary>
    public double? Kurtosis
    {
        get
        {
            if (RestingVariance is null || !HasForecastVariance || Density.Kurtosis is not (< double.PositiveInfinity and var kurtosis))
            {
                return null;
            }

            if (model.IsLogarithmic)
            {
                return Finite(kurtosis * Math.Exp(LogMoments(2, SettledLength).Sum() - (2 * LogMoments(1, SettledLength).Sum())));
            }

            // h is its mean plus a moving average of the surprises h (z^2 - 1) and h (z^2 [z < 0] - share), so that Var h = spread E h^2.
            (double[] size, double[] sign) = Weights(SettledLength);
            double share = NegativeShare, negative = kurtosis * Quadrature.NegativeShare(4);
            double spread = ((kurtosis - 1) * Vectors.Dot(size, size)) + (2 * (negative - share) * Vectors.Dot(size, sign)) + ((negative - (share * share)) * Vectors.Dot(sign, sign));
            return spread < 1 ? kurtosis / (1 - spread) : null;
        }
    }

    private double[] Feedback => field ??= MakeFeedback();

    /// <summary>The number of periods after which the squared weights of news no longer count.</summary>
    private int SettledLength => (int)Math.Min(MostWeights, (2 * Feedback.Length) + (16 / (1 - DecayRate)));

    /// <summary>For EGARCH, log E exp(<paramref name="power"/> times the effect on log h) of the shock 1, 2 and more periods back.</summary>
    public double[] LogMoments(int power, int count)
    {
        (double[] size, double[] sign) = Weights(count);
        double absolute = Quadrature.Expect(Math.Abs), mass = Quadrature.Expect(_ => 1);
        return [.. size.Zip(sign, (a, b) => Math.Log(Quadrature.Expect(z => Math.Exp(power * ((a * (Math.Abs(z) - absolute)) + (b * z)))) / mass))];
    }

    private static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    private (double[] Size, double[] Sign) Weights(int count)
    {
        double[] denominator = Polynomials.Factor(Feedback, -1);
        return (Polynomials.Divide(Alphas, denominator, count), Polynomials.Divide(Gammas, denominator, count));
    }

    private double[] MakeFeedback()
    {
        var feedback = new double[Math.Max(model.IsLogarithmic ? 0 : model.Arch, model.Garch)];
        Betas.CopyTo(feedback, 0);
        if (!model.IsLogarithmic)
        {
            Vectors.AddScaled(feedback, Alphas, 1);
            Vectors.AddScaled(feedback, Gammas, NegativeShare);
        }

        return feedback;
    }
}
