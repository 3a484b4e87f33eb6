using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>A regressor's factor on demand, exp(coefficient (x - center) / range).</summary>
/// <param name="Center">The regressor's mean.</param>
/// <param name="Range">Its largest value less its least, or 1 if it never varied.</param>
/// <param name="Coefficient">The logarithm of its effect over that whole range.</param>
internal sealed record DemandEffect(double Center, double Range, double Coefficient)
{
    /// <summary>An exponential is not followed further than this many ranges from the center.</summary>
    private const double FarthestRanges = 2;

    public static DemandEffect Load(DocumentNode saved)
    {
        var effect = new DemandEffect(saved.Number("center"), saved.Number("range"), saved.Number("coefficient"));
        bool isValid = effect.Range > 0 && Math.Abs(effect.Coefficient) <= DemandRegression.LargestCoefficient;
        if (!isValid)
        {
            throw DocumentNode.Damaged("effects");
        }

        return effect;
    }

    public DocumentNode Save() =>
        new()
        {
            { "center", Center },
            { "range", Range },
            { "coefficient", Coefficient },
        };

    /// <summary>A value in ranges from the center, which stands in for a missing one.</summary>
    public double Standardize(double value) =>
        double.IsNaN(value) ? 0 : Math.Clamp((value - Center) / Range, -FarthestRanges, FarthestRanges);

    /// <summary>Multiplies each period's exposure by the factor of its value.</summary>
    public void Apply(double[] exposures, double[] values)
    {
        for (int t = 0; t < exposures.Length; t++)
        {
            exposures[t] *= Math.Exp(Coefficient * Standardize(values[t]));
        }
    }
}
