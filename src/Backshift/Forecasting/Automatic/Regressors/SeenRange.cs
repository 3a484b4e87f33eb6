using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>The least and the largest value that a regressor had in the history.</summary>
internal sealed record SeenRange(double Least, double Most)
{
    /// <summary>
    /// A value is far outside the range once it is this share of the width beyond it. A record heat, or a year's growth
    /// after a few years of history, is less.
    /// </summary>
    private const double NearShare = 0.5;

    public static SeenRange Of(double[] values) => new(values.Min(), values.Max());

    public static SeenRange Load(DocumentNode saved)
    {
        var range = new SeenRange(saved.Number("least"), saved.Number("most"));
        if (range.Least > range.Most)
        {
            throw DocumentNode.Damaged("least");
        }

        return range;
    }

    public DocumentNode Save() => new() { { "least", Least }, { "most", Most } };

    /// <summary>The nearest value that is not far outside the range.</summary>
    public double Hold(double value)
    {
        double margin = NearShare * (Most - Least);
        return Math.Clamp(value, Least - margin, Most + margin);
    }

    public bool IsFar(double value) => Math.Abs(value - Hold(value)) > 0;
}
