using Backshift.Numerics;
using Backshift.Processes;

namespace Backshift.Volatility;

/// <summary>
/// What follows from a variance recursion at given parameters, with its regressors at their <paramref name="typical"/>
/// values. Each part is worked out when asked for.
/// </summary>
internal sealed class VarianceProcess(GarchSpecification model, double[] parameters, double[] typical)
{
    private const int MostWeights = 200_000;

    /// <summary>
    /// After this many times 1 / (1 - decay rate) periods, a squared weight has fallen to about exp(-32) of the first.
    /// </summary>
    private const int SettlingTimes = 16;

    public GarchSpecification Model => model;

    public double[] Parameters => parameters;

    /// <summary>The means of the variance's regressors.</summary>
    public double[] Typical => typical;

    public IDensity Density => field ??= model.Density(parameters);

    public Quadrature Quadrature => field ??= new Quadrature(Density);

    public double[] Alphas => parameters[model.AlphaRange];

    public double[] Gammas => model.IsAsymmetric ? parameters[model.GammaRange] : new double[model.Arch];

    /// <summary>All the betas, the implied one of an integrated model included.</summary>
    public double[] Betas
    {
        get
        {
            double[] estimated = parameters[model.BetaRange];
            if (!model.IsIntegrated)
            {
                return estimated;
            }

            double implied = 1 - parameters[model.FirstAlpha..model.FirstVarianceTerm].Sum();
            return [implied, .. estimated];
        }
    }

    /// <summary>E z^2 [z &lt; 0], the share of gamma in the persistence.</summary>
    public double NegativeShare =>
        model.IsAsymmetric && Density.Mode != 0 ? Quadrature.NegativeShare(2) : Quadrature.SymmetricShare;

    /// <summary>The sum of the weights that the expected level gives to its own lags.</summary>
    public double Persistence => model.IsIntegrated ? 1 : Feedback.Sum();

    /// <summary>
    /// The factor by which a shock to the expected level shrinks each period, in the end: the largest inverse root of
    /// its recursion.
    /// </summary>
    public double DecayRate =>
        model.IsIntegrated || Feedback.Length < 2
            ? Math.Abs(Persistence)
            : RootCheck.LargestModulus(RootCheck.ArRoots(Feedback));

    /// <summary>The periods in which such a shock halves; null where it never does, or is gone at once.</summary>
    public double? HalfLife
    {
        get
        {
            double rate = DecayRate;
            return rate is > 0 and < 1 ? Math.Log(0.5) / Math.Log(rate) : null;
        }
    }

    /// <summary>
    /// Whether E h exists more than one period ahead. EGARCH's is the mean of an exponential of the shocks.
    /// </summary>
    public bool HasForecastVariance => !model.IsLogarithmic || Density.HasThinTails;

    /// <summary>The variance at which the recursion rests when news is as expected.</summary>
    public double? RestingVariance
    {
        get
        {
            if (!(DecayRate < 1))
            {
                return null;
            }

            double intercept =
                parameters[model.Omega] + Vectors.Dot(typical, parameters.AsSpan(model.VarianceTermRange));
            double level = intercept / (1 - Persistence);
            double variance = model.IsLogarithmic ? Math.Exp(level) : level;
            return variance > 0 ? Finite(variance) : null;
        }
    }

    /// <summary>E h. EGARCH's is above its resting variance, by Jensen's inequality.</summary>
    public double? LongRunVariance
    {
        get
        {
            double? resting = RestingVariance;
            if (resting is null || !model.IsLogarithmic)
            {
                return resting;
            }

            return HasForecastVariance ? Finite(resting.Value * Math.Exp(TotalLogMoment(power: 1))) : null;
        }
    }

    /// <summary>E e^4 / (E e^2)^2, or null where the fourth moment does not exist.</summary>
    public double? Kurtosis
    {
        get
        {
            if (RestingVariance is null || !HasForecastVariance || !double.IsFinite(Density.Kurtosis))
            {
                return null;
            }

            if (model.IsLogarithmic)
            {
                double logRatio = TotalLogMoment(power: 2) - (2 * TotalLogMoment(power: 1));
                return Finite(Density.Kurtosis * Math.Exp(logRatio));
            }

            double share = VarianceShareOfSecondMoment();
            return share < 1 ? Density.Kurtosis / (1 - share) : null;
        }
    }

    /// <summary>The weights that the expected level gives to its own lags.</summary>
    private double[] Feedback => field ??= MakeFeedback();

    /// <summary>The number of periods after which the squared weights of news no longer count.</summary>
    private int SettledLength => (int)Math.Min(MostWeights, (2 * Feedback.Length) + (SettlingTimes / (1 - DecayRate)));

    /// <summary>
    /// For EGARCH, log E exp(<paramref name="power"/> times the effect on log h) of the shock 1, 2 and more periods
    /// back.
    /// </summary>
    public double[] LogMoments(int power, int count)
    {
        (double[] size, double[] sign) = NewsWeights(count);
        double meanAbsolute = Quadrature.Expect(Math.Abs);
        double mass = Quadrature.Expect(_ => 1);
        double LogMoment(double ofSize, double ofSign)
        {
            double Effect(double z) => (ofSize * (Math.Abs(z) - meanAbsolute)) + (ofSign * z);
            return Math.Log(Quadrature.Expect(z => Math.Exp(power * Effect(z))) / mass);
        }

        return [.. size.Zip(sign, LogMoment)];
    }

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;

    private double TotalLogMoment(int power) => LogMoments(power, SettledLength).Sum();

    /// <summary>
    /// Var h / E h^2, from writing h as its mean plus a moving average of the surprises h (z^2 - 1) in size and
    /// h (z^2 [z &lt; 0] - share) in sign.
    /// </summary>
    private double VarianceShareOfSecondMoment()
    {
        (double[] size, double[] sign) = NewsWeights(SettledLength);
        double share = NegativeShare;
        double kurtosis = Density.Kurtosis;
        double negativeFourthMoment = kurtosis * Quadrature.NegativeShare(power: 4);
        double ofSize = (kurtosis - 1) * Vectors.Dot(size, size);
        double ofBoth = 2 * (negativeFourthMoment - share) * Vectors.Dot(size, sign);
        double ofSign = (negativeFourthMoment - (share * share)) * Vectors.Dot(sign, sign);
        return ofSize + ofBoth + ofSign;
    }

    /// <summary>The effect on the level of news of size, and of sign, 1, 2 and more periods back.</summary>
    private (double[] Size, double[] Sign) NewsWeights(int count)
    {
        double[] denominator = Polynomials.Factor(Feedback, sign: -1);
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
