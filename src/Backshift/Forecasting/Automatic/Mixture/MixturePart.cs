using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// One normal distribution of a mixture, for the variable or, if <paramref name="InLogs"/>, for its logarithm.
/// </summary>
internal readonly record struct MixturePart(double Weight, double Mean, double Deviation, bool InLogs)
{
    /// <summary>The exponential of a little more than this would overflow.</summary>
    private const double LargestLog = 700;

    /// <summary>The step of the integral for a mean, in standard deviations.</summary>
    private const double Step = 0.05;

    /// <summary>This many steps reach eight standard deviations, beyond which the density adds nothing.</summary>
    private const int StepsEachSide = 160;

    private double Variance => Deviation * Deviation;

    /// <summary>The variable's quantile at a normal score.</summary>
    public double Quantile(double z)
    {
        double value = Mean + (z * Deviation);
        return InLogs ? Math.Exp(Math.Min(LargestLog, value)) : value;
    }

    /// <summary>
    /// The variable's mean after a transform is undone, with values beyond a range counted at its ends. A part in
    /// logarithms undoes only its own.
    /// </summary>
    public double MeanWithin(ValueRange range, ResponseTransform transform)
    {
        ResponseTransform own = InLogs ? ResponseTransform.Log : transform;
        bool isPlain = own == ResponseTransform.None;
        double least = isPlain ? double.NegativeInfinity : 0;
        if (!(Deviation > 0) || (range.Lower <= least && double.IsPositiveInfinity(range.Upper)))
        {
            return range.Clamp(own.Mean(Mean, Variance));
        }

        double low = range.Lower <= least ? double.NegativeInfinity : (own.Apply(range.Lower) - Mean) / Deviation;
        double high = double.IsFinite(range.Upper) ? (own.Apply(range.Upper) - Mean) / Deviation : range.Upper;
        if (!isPlain && own != ResponseTransform.Log)
        {
            return IntegratedMean(range, own);
        }

        double atLower = double.IsFinite(low) ? range.Lower * Tails.Normal(-low) : 0;
        double atUpper = double.IsFinite(high) ? range.Upper * Tails.Normal(high) : 0;
        return atLower + atUpper + (isPlain ? NormalPartialMean(low, high) : LognormalPartialMean(low, high));
    }

    /// <summary>The variable's mean squared distance from a point.</summary>
    public double MeanSquareAbout(double center)
    {
        double mean = InLogs ? ResponseTransform.Log.Mean(Mean, Variance) : Mean;
        double variance = InLogs ? mean * mean * double.ExpM1(Variance) : Variance;
        return variance + ((mean - center) * (mean - center));
    }

    /// <summary>The normal probability between two scores, from the tail in which it loses no digits.</summary>
    private static double Between(double low, double high) =>
        high < 0 ? Tails.Normal(-high) - Tails.Normal(-low) : Tails.Normal(low) - Tails.Normal(high);

    /// <summary>The integral of x f(x) between two normal scores.</summary>
    private double NormalPartialMean(double low, double high) =>
        (Mean * Between(low, high)) + (Deviation * (Tails.NormalDensity(low) - Tails.NormalDensity(high)));

    /// <summary>The same for a lognormal variable.</summary>
    private double LognormalPartialMean(double low, double high) =>
        Math.Exp(Math.Min(LargestLog, Mean + (Variance / 2))) * Between(low - Deviation, high - Deviation);

    /// <summary>By the trapezoid rule, for the powers that have no closed form.</summary>
    private double IntegratedMean(ValueRange range, ResponseTransform transform)
    {
        double sum = 0;
        for (int i = -StepsEachSide; i <= StepsEachSide; i++)
        {
            sum += range.Clamp(transform.Undo(Mean + (Deviation * i * Step))) * Tails.NormalDensity(i * Step);
        }

        return double.IsFinite(sum) ? sum * Step : range.Clamp(transform.Mean(Mean, Variance));
    }
}
