using Backshift.Arima;

namespace Backshift.Forecasting;

/// <summary>
/// A series that had shocks will have more. The members see it without them, so each period's mixture gets a wide part
/// for spikes and episodes and one for shifts, whose weights are the rates of those so far, and whose spreads are
/// their usual sizes. One event shows that such things happen, but not how often: the longest episode counts as one
/// period, and the first shift does not add up over the horizon.
/// </summary>
internal static class ShockTails
{
    /// <summary>The most weight of each wide part, so that the members keep the middle.</summary>
    private const double MostWeight = 0.2;

    /// <summary>A lognormal wider than this would own the mixture's mean.</summary>
    private const double LargestLogDeviation = 1;

    /// <summary>Adds the wide parts to a mixture.</summary>
    /// <param name="parts">The mixture.</param>
    /// <param name="found">The outliers so far.</param>
    /// <param name="periods">The periods in which they were found.</param>
    /// <param name="ahead">How many periods lie between the origin and the one that is forecast.</param>
    /// <param name="inLogs">Whether sizes are in logarithms.</param>
    public static void Add(List<MixturePart> parts, Finding[] found, int periods, int ahead, bool inLogs)
    {
        Finding[] shifts = Array.FindAll(found, finding => finding.Outlier.Kind == OutlierKind.Shift);
        Finding[] passing = Array.FindAll(found, finding => finding.Outlier.Kind != OutlierKind.Shift);
        double center = parts.Sum(part => part.Weight * part.Quantile(0));
        double spread = parts.Sum(part => part.Weight * (part.Quantile(1) - part.Quantile(-1)) / 2);
        if (passing.Length > 0)
        {
            double odd = passing.Sum(finding => finding.Length) - passing.Max(finding => finding.Length) + 1;
            Mix(parts, Wide(odd / periods, center, spread, UsualSize(passing), inLogs));
        }

        if (shifts.Length > 0)
        {
            double expected = (1 + ((shifts.Length - 1) * (ahead + 1.0))) / periods;
            Mix(parts, Wide(expected, center, spread, UsualSize(shifts), inLogs));
        }
    }

    private static double UsualSize(Finding[] found) =>
        NoiseScale.Median(Array.ConvertAll(found, finding => Math.Abs(finding.Size)));

    private static MixturePart Wide(double rate, double center, double spread, double size, bool inLogs)
    {
        double weight = Math.Min(MostWeight, rate);
        if (inLogs && center > 0)
        {
            double deviation = Math.Min(LargestLogDeviation, double.Hypot(spread / center, size));
            return new MixturePart(weight, Math.Log(center), deviation, InLogs: true);
        }

        return new MixturePart(weight, center, inLogs ? spread : double.Hypot(spread, size), InLogs: false);
    }

    private static void Mix(List<MixturePart> parts, MixturePart wide)
    {
        for (int i = 0; i < parts.Count; i++)
        {
            parts[i] = parts[i] with { Weight = parts[i].Weight * (1 - wide.Weight) };
        }

        parts.Add(wide);
    }
}
