using Backshift.Arima;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// A series that had shocks will have more. The members see it without them, so each period's mixture gets wide parts
/// for spikes and episodes and for shifts, whose weights are the rates of those so far, and whose spreads are their
/// usual sizes. The largest of each sort shows that such things happen, but not how often: it counts as one period of
/// the history, and does not add up over the horizon.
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
        void AddSort(Finding[] sort, int periodsAtRisk)
        {
            if (sort.OrderByDescending(finding => finding.Size).ToArray() is not [var largest, .. var others])
            {
                return;
            }

            Mix(parts, Wide(1.0 / periods, center, spread, largest.Size, inLogs));
            if (others.Length > 0)
            {
                double rate = others.Sum(finding => (double)finding.Length) / periods;
                double size = NoiseScale.Median(Array.ConvertAll(others, finding => finding.Size));
                Mix(parts, Wide(rate * periodsAtRisk, center, spread, size, inLogs));
            }
        }

        AddSort(passing, periodsAtRisk: 1);
        AddSort(shifts, periodsAtRisk: ahead + 1);
    }

    /// <summary>
    /// The same shocks as they run through a path. An episode lasts as long as a past one did, and a shift for good.
    /// </summary>
    public static PathDisturbance Disturbance(Finding[] found, int periods, bool inLogs)
    {
        Finding[] bySize = [.. found.OrderByDescending(finding => finding.Size)];
        Finding[] shifts = Array.FindAll(bySize, finding => finding.Outlier.Kind == OutlierKind.Shift);
        Finding[] passing = Array.FindAll(bySize, finding => finding.Outlier.Kind != OutlierKind.Shift);
        double once = Math.Min(MostWeight, 1.0 / periods);
        void Strike(Span<double> values, double size, SeededRandom random)
        {
            double deviation = inLogs ? Math.Min(LargestLogDeviation, size) : size;
            LevelChange change = LevelChange.Of(deviation * random.Normal(), inLogs);
            foreach (ref double value in values)
            {
                value = change.Apply(value);
            }
        }

        double usualShift = UsualSize(shifts);
        double usualPassing = UsualSize(passing);
        return (path, random) =>
        {
            if (shifts.Length > 0 && random.Uniform() < once)
            {
                Strike(path, shifts[0].Size, random);
            }

            double chance = shifts.Length > 1 ? random.Uniform() : 1;
            double wait = chance * periods / Math.Max(1, shifts.Length - 1);
            if (chance < MostWeight && wait < path.Length)
            {
                Strike(path[(int)wait..], usualShift, random);
            }

            // Each past spike or episode comes again once in so many periods, and the largest for one period in them.
            for (int h = 0; h < path.Length && passing.Length > 0; h++)
            {
                int which = random.Index(periods);
                if (which < passing.Length)
                {
                    int length = which == 0 ? 1 : Math.Min(passing[which].Length, path.Length - h);
                    Strike(path.Slice(h, length), which == 0 ? passing[0].Size : usualPassing, random);
                }
            }
        };
    }

    /// <summary>The median size of all but the first and largest of some findings.</summary>
    private static double UsualSize(Finding[] bySize) =>
        bySize.Length > 1 ? NoiseScale.Median(Array.ConvertAll(bySize[1..], finding => finding.Size)) : 0;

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
