using Backshift.Formulas;

namespace Backshift.Forecasting;

/// <summary>The direct regression's forecasts; a period that it says nothing about is null.</summary>
internal sealed record DirectForecast(DirectPeriod?[] Periods, double[] Means, double[] Variances)
    : MemberForecast(Means, Variances)
{
    public static DirectForecast Of(DirectPeriod?[] periods) =>
        new(
            periods,
            Array.ConvertAll(periods, period => period?.Median ?? double.NaN),
            Array.ConvertAll(periods, period => period?.Variance ?? double.NaN)
        );
}

/// <summary>The direct regression's forecast of one period.</summary>
/// <param name="Share">Its weight there, against the other members.</param>
/// <param name="Center">Its median, on the regression's scale.</param>
/// <param name="Model">The step's regression, whose errors are on that scale too.</param>
/// <param name="Scale">The scale.</param>
internal sealed record DirectPeriod(double Share, double Center, StepModel Model, AsinhScale Scale)
{
    /// <summary>How far it lies past the regression's last value, from 1.</summary>
    public int Step { get; init; }

    public double Median => Scale.Undo(Center);

    public double Variance => Math.Pow(HalfWidth(Center, Math.Sqrt(Model.Variance)), 2);

    /// <summary>
    /// Joins the other members' mixture. The medians are averaged, and every part moves to that average and keeps its
    /// spread. Errors of the two kinds partly cancel, so the gap between them is no reason for wider limits, as it
    /// would be in a mixture of densities (Lichtendahl, Grushka-Cockayne and Winkler 2013).
    /// </summary>
    public void Join(List<MixturePart> parts, ResponseTransform transform)
    {
        // No part is lognormal where the formula has chosen a scale.
        bool allowsLogs = transform == ResponseTransform.None;
        if (parts.Count == 0)
        {
            AddParts(parts, weight: 1, Median, allowsLogs);
            return;
        }

        double others = new NormalMixture(parts).Quantile(0);
        double joint = others + (Share * (Median - others));
        for (int i = 0; i < parts.Count; i++)
        {
            bool byFactor = parts[i].InLogs && others > 0 && joint > 0;
            LevelChange change = LevelChange.Between(others, joint, byFactor);
            parts[i] = change.Apply(parts[i]) with { Weight = parts[i].Weight * (1 - Share) };
        }

        AddParts(parts, Share, joint, allowsLogs);
    }

    /// <summary>Adds its errors, about a median, as parts that share a weight.</summary>
    private void AddParts(List<MixturePart> parts, double weight, double median, bool allowsLogs)
    {
        bool inLogs = allowsLogs && Scale.IsLogarithmAt(median);
        if (Model.Tails is not { } tails)
        {
            parts.Add(Part(weight, median, inLogs, Model.Variance));
            return;
        }

        parts.Add(Part(weight * (1 - tails.WideShare), median, inLogs, Model.Variance * tails.NarrowVariance));
        parts.Add(
            Part(weight * tails.WideShare, median, inLogs, Model.Variance * tails.WideVarianceAt(tails.WideShare))
        );
    }

    /// <summary>A normal error on the regression's scale, as a normal or lognormal part.</summary>
    private MixturePart Part(double weight, double median, bool inLogs, double variance)
    {
        double center = Scale.Apply(median);
        double deviation = Math.Sqrt(variance);
        if (inLogs)
        {
            double ofLogarithm = Math.Log(Scale.Undo(center + deviation) / median);
            double largest = Math.Sqrt(GrowthCeiling.LargestLogVariance);
            return new MixturePart(weight, Math.Log(median), Math.Min(largest, ofLogarithm), InLogs: true);
        }

        return new MixturePart(weight, median, HalfWidth(center, deviation), InLogs: false);
    }

    private double HalfWidth(double center, double deviation) =>
        (Scale.Undo(center + deviation) - Scale.Undo(center - deviation)) / 2;
}
