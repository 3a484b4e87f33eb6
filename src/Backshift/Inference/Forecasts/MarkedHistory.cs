using Backshift.Data;
using Backshift.Presentation;

namespace Backshift.Inference;

/// <summary>
/// The layers that draw a history with its marks. A marked value that would flatten the rest is drawn at the edge, and
/// the legend gives its size.
/// </summary>
internal sealed class MarkedHistory
{
    /// <summary>A marked value may pass the others by their own range, which leaves them half the height.</summary>
    private const double FarthestInRanges = 1;

    /// <summary>One that lies farther is drawn this share of their range beyond them.</summary>
    private const double EdgeInRanges = 0.25;

    private readonly int firstX;
    private readonly double[] values;
    private readonly double[] drawn;
    private readonly Stretch[] stretches;
    private readonly double low;
    private readonly double high;

    /// <param name="history">The periods that are shown.</param>
    /// <param name="firstX">The place of the first of them on the chart.</param>
    /// <param name="marks">The marks, of which those outside the periods are passed over.</param>
    /// <param name="alsoShown">The chart's other values.</param>
    public MarkedHistory(Series history, int firstX, IEnumerable<HistoryMark> marks, double[] alsoShown)
    {
        this.firstX = firstX;
        values = history.Array;
        stretches = Locate([.. marks], history.Time);
        drawn = WithinScale(alsoShown);
        double[] heights = [.. drawn.Concat(alsoShown).Where(double.IsFinite).DefaultIfEmpty()];
        low = heights.Min();
        high = heights.Max();
    }

    /// <summary>The history as a line.</summary>
    public Layer Line => Layer.From(firstX, LayerKind.Line, "history", drawn);

    /// <summary>The height for a value that another line repeats: the edge, if it is off the scale.</summary>
    public double AsDrawn(double value)
    {
        int period = Array.IndexOf(values, value);
        return period < 0 ? value : drawn[period];
    }

    /// <summary>
    /// A layer for each mark. Only the first of a kind is in the legend, and the first that is off the scale.
    /// </summary>
    public IEnumerable<Layer> Marks()
    {
        HashSet<string> named = [];
        foreach (Stretch stretch in stretches)
        {
            string name = LegendEntry(stretch);
            yield return Draw(stretch, named.Add(name) ? name : "");
        }
    }

    private static Stretch[] Locate(HistoryMark[] marks, TimeIndex time)
    {
        if (marks.Length == 0)
        {
            return [];
        }

        string[] labels = [.. Enumerable.Range(0, time.Length).Select(time.Label)];

        // A mark may start before the periods that are shown.
        Stretch Place(HistoryMark mark) =>
            new(mark, First: Math.Max(0, Array.IndexOf(labels, mark.First)), Last: Array.IndexOf(labels, mark.Last));

        return [.. marks.Select(Place).Where(stretch => stretch.Last >= 0)];
    }

    private double[] WithinScale(double[] alsoShown)
    {
        HashSet<int> marked = [.. stretches.SelectMany(stretch => stretch.OddPeriods)];
        IEnumerable<double> unmarked = values.Where((_, t) => !marked.Contains(t));
        double[] ordinary = [.. unmarked.Concat(alsoShown).Where(double.IsFinite).DefaultIfEmpty()];
        double least = ordinary.Min();
        double most = ordinary.Max();
        double range = most - least;
        if (range == 0)
        {
            return values;
        }

        double[] within = [.. values];
        foreach (int t in marked)
        {
            if (values[t] > most + (FarthestInRanges * range))
            {
                within[t] = most + (EdgeInRanges * range);
            }
            else if (values[t] < least - (FarthestInRanges * range))
            {
                within[t] = least - (EdgeInRanges * range);
            }
        }

        return within;
    }

    private string LegendEntry(Stretch stretch)
    {
        string name = stretch.Mark.Name;
        if (!IsOffScale(stretch))
        {
            return name;
        }

        Stretch[] offScale = Array.FindAll(stretches, other => other.Mark.Name == name && IsOffScale(other));
        IEnumerable<int> periods = offScale.SelectMany(other => other.OddPeriods).Where(IsMoved);
        string farthest = RoundNumbers.Significant(
            values[periods.MaxBy(t => Math.Abs(values[t] - drawn[t]))],
            digits: 3
        );
        return offScale.Length == 1
            ? $"{name} to {farthest}, off the scale"
            : $"{Wording.Count(offScale.Length, name)} off the scale, as far as {farthest}";
    }

    private bool IsOffScale(Stretch stretch) => stretch.OddPeriods.Any(IsMoved);

    private bool IsMoved(int period) => !values[period].Equals(drawn[period]);

    private Layer Draw(Stretch stretch, string name)
    {
        LayerKind kind = stretch.Mark.Kind;
        double start = firstX + stretch.First - 0.5;
        double end = firstX + stretch.Last + 0.5;
        return kind switch
        {
            LayerKind.Shade => new Layer(kind, name, [start, end], [low, low], [high, high]),
            LayerKind.Boundary => new Layer(kind, name, [start, start], [low, high]),
            _ => Layer.From(firstX + stretch.First, kind, name, drawn[stretch.First..(stretch.Last + 1)]),
        };
    }

    /// <summary>A mark, with the places of its first and last periods.</summary>
    private sealed record Stretch(HistoryMark Mark, int First, int Last)
    {
        /// <summary>The periods whose values are odd. Those on either side of a boundary are not.</summary>
        public IEnumerable<int> OddPeriods =>
            Mark.Kind == LayerKind.Boundary ? [] : Enumerable.Range(First, Last - First + 1);
    }
}
