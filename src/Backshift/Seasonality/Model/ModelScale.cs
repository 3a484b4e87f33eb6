using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Seasonality;

/// <summary>The scale of a model: a transform of the data, moved and stretched to lie within about 1 of zero.</summary>
internal sealed record ModelScale(ResponseTransform Transform, double Center, double Unit)
{
    /// <summary>A change below this on the model's scale is what the fit's own rounding leaves.</summary>
    public const double LeastChange = 1e-6;

    public static ModelScale Of(ResponseTransform transform, double[] values)
    {
        double[] transformed = Array.ConvertAll(values, new ModelScale(transform, Center: 0, Unit: 1).Apply);
        return new ModelScale(transform, Vectors.Mean(transformed), Vectors.Unit(Vectors.Centered(transformed)));
    }

    /// <summary>A value on this scale; missing where the transform cannot take it.</summary>
    public double Apply(double value)
    {
        double transformed = Transform.Apply(value);
        return double.IsFinite(transformed) ? (transformed - Center) / Unit : double.NaN;
    }

    public double Undo(double scaled) => Transform.Undo(Center + (Unit * scaled));

    /// <summary>
    /// The mean logarithm of the slope of this scale against the data, at some values on it. Only the logarithm's is
    /// allowed for, since no other transform is compared with another.
    /// </summary>
    public double MeanLogSlope(double[] scaled)
    {
        double meanLog = Transform == ResponseTransform.Log ? Center + (Unit * Vectors.Mean(scaled)) : 0;
        return -Math.Log(Unit) - meanLog;
    }
}
