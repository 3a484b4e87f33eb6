using Backshift.Arima;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// The scale z = asinh((y - center) / unit), which is straight near its centre and a logarithm far from it. Data that
/// is never negative is centred on zero, so that its seasons multiply and a zero does no harm. Other data is centred on
/// its median, so that spikes of either sign are damped, as in Uniejewski, Weron and Ziel (2018).
/// </summary>
internal readonly record struct AsinhScale(double Center, double Unit)
{
    /// <summary>Values above about this share of the mean are in effect logged.</summary>
    private const double StraightShare = 0.4;

    /// <summary>Values within about this many mean deviations of the median are in effect left alone.</summary>
    private const double StraightDeviations = 2;

    /// <summary>The scale for values of which some are observed; NaN is missing.</summary>
    public static AsinhScale Of(double[] values)
    {
        bool isSigned = Array.Exists(values, value => value < 0);
        double center = isSigned ? NoiseScale.Median(values) : 0;
        double distance = Vectors.Mean(Array.ConvertAll(values, value => Math.Abs(value - center)));
        double unit = distance * (isSigned ? StraightDeviations : StraightShare);
        return new AsinhScale(center, double.IsNormal(unit) ? unit : 1);
    }

    /// <summary>Whether the scale is nearer a logarithm than a line at a value.</summary>
    public bool IsLogarithmAt(double value) => Center == 0 && value > Unit;

    public double Apply(double value) => Math.Asinh((value - Center) / Unit);

    public double Undo(double scaled) => Center + (Unit * Math.Sinh(scaled));
}
