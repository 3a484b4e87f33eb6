using Backshift.Arima;
using Backshift.Formulas;
using Backshift.Numerics;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>
/// A shock that has been fading goes on fading. The members see only the level that the series has got back to, so
/// the gap to its former path is closed at the pace so far, as in TRAMO's temporary change.
/// </summary>
/// <param name="Since">When the shock began.</param>
/// <param name="Gap">How far the series still is from its former path, on the searched scale.</param>
/// <param name="Decay">The share of the gap that is left after one more period.</param>
internal sealed record Recovery(string Since, double Gap, double Decay)
{
    /// <summary>A shock is fading once no more than this share of its depth is left.</summary>
    private const double MostLeft = 0.5;

    /// <summary>The chance that the recovery stalls, and also that it runs at twice its pace.</summary>
    private const double OtherPaceChance = 0.25;

    /// <summary>The recovery from the largest recent shift or episode; null if none is under way.</summary>
    public static Recovery? Find(Screening screening, Design rows, Shock[] shocks)
    {
        const int Few = OutlierSearch.ShortestLevel;
        var path = new FormerPath(screening, rows);
        Shock? largest = shocks
            .Where(shock => shock.Kind != OutlierKind.Spike && rows.Length - shock.First <= path.Reach)
            .MaxBy(shock => Math.Abs(shock.Size));
        if (largest is null || rows.Length - largest.Last <= Few)
        {
            return null;
        }

        // Medians of a few values, with the episodes back in, so that no single one sets the depth or the gap.
        int first = largest.First;
        double[] departures = path.Departures(first);
        double[] seen = screening.Scale.Values[first..];
        Vectors.AddScaled(seen, path.Levels.AsSpan(first), -1);
        Vectors.AddScaled(seen, departures, 1);
        double Depth(int j) => NoiseScale.Median(seen.AsSpan(j, Few));

        int deepest = Enumerable.Range(0, seen.Length - Few).MaxBy(j => Depth(j) / largest.Size);
        double gap = NoiseScale.Median(departures.AsSpan(^Few));
        double left = gap / Depth(deepest);

        // The series also wanders by itself, so the gap is shrunk by 1 - 1/F.
        double inNoise = gap / screening.Detection.Search.Scales[first];
        double f = inNoise * inNoise / path.Wandering(departures.Length);
        if (!(left is > 0 and <= MostLeft && gap / largest.Size > 0 && f > 1))
        {
            return null;
        }

        double decay = Math.Pow(left, 1.0 / (seen.Length - Few - deepest));
        return new Recovery(rows.Time.Label(first), SeasonFinder.Shrinkage(f) * gap, decay);
    }

    public static Recovery Load(DocumentNode saved, bool inLogs)
    {
        var recovery = new Recovery(saved.Text("since"), saved.Number("gap"), saved.Number("decay"));
        if (recovery.Decay is < 0 or > 1)
        {
            throw DocumentNode.Damaged("decay");
        }

        if (!double.IsNormal(LevelChange.Of(recovery.Gap, inLogs).Factor))
        {
            throw DocumentNode.Damaged("gap");
        }

        return recovery;
    }

    public DocumentNode Save() =>
        new()
        {
            { "since", Since },
            { "gap", Gap },
            { "decay", Decay },
        };

    /// <summary>The recovery one period later.</summary>
    public Recovery Advance() => this with { Gap = Gap * Decay };

    public string Sentence() =>
        $"The series has come more than half way back from the {(Gap < 0 ? "fall" : "rise")} at {Since}, "
        + "and the forecast takes it further.";

    /// <summary>Moves one period's mixture by what has closed of the gap, at each of three paces.</summary>
    public void PutBack(List<MixturePart> parts, int period, bool inLogs)
    {
        MixturePart[] stalled = [.. parts];
        void Add(int pace, double chance)
        {
            double closed = 1 - Math.Pow(Decay, pace * (period + 1.0));
            LevelChange change = LevelChange.Of(-Gap * closed, inLogs);
            parts.AddRange(stalled.Select(part => change.Apply(part) with { Weight = part.Weight * chance }));
        }

        parts.Clear();
        Add(pace: 0, OtherPaceChance);
        Add(pace: 1, 1 - (2 * OtherPaceChance));
        Add(pace: 2, OtherPaceChance);
    }
}
