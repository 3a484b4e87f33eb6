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

    private double Variance => Deviation * Deviation;

    /// <summary>The variable's quantile at a normal score.</summary>
    public double Quantile(double z)
    {
        double value = Mean + (z * Deviation);
        return InLogs ? Math.Exp(Math.Min(LargestLog, value)) : value;
    }

    /// <summary>The variable's mean after a transform is undone. A part in logarithms undoes only its own.</summary>
    public double MeanUndoing(ResponseTransform transform) =>
        (InLogs ? ResponseTransform.Log : transform).Mean(Mean, Variance);

    /// <summary>The mean of the greater of the variable and zero.</summary>
    public double MeanAboveZero()
    {
        if (InLogs)
        {
            return ResponseTransform.Log.Mean(Mean, Variance);
        }

        if (!(Deviation > 0))
        {
            return Math.Max(0, Mean);
        }

        double z = Mean / Deviation;
        return (Mean * Tails.Normal(-z)) + (Deviation * Tails.NormalDensity(z));
    }

    /// <summary>The variable's mean squared distance from a point.</summary>
    public double MeanSquareAbout(double center)
    {
        double mean = InLogs ? ResponseTransform.Log.Mean(Mean, Variance) : Mean;
        double variance = InLogs ? mean * mean * double.ExpM1(Variance) : Variance;
        return variance + ((mean - center) * (mean - center));
    }
}
