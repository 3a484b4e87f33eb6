using static Backshift.Multivariate.LaneVector;

namespace Backshift.Multivariate;

/// <summary>The <see cref="MovingAverage.Paths"/> of a model in each lane.</summary>
internal sealed class LaneResponses
{
    private readonly int width;
    private readonly LaneRecursion recursion;

    public LaneResponses(int width, int lags, int steps)
    {
        this.width = width;
        recursion = new LaneRecursion(width, lags);
        Paths = new LaneArray[width];
        for (int shock = 0; shock < width; shock++)
        {
            Paths[shock] = new LaneArray((steps + 1) * width);
        }
    }

    /// <summary>For each shock, the effects on all the series at step 0, then those at step 1, and so on.</summary>
    public LaneArray[] Paths { get; }

    public void Trace(VarSystem[] systems, double[][,] impacts)
    {
        recursion.Load(systems);
        for (int shock = 0; shock < width; shock++)
        {
            LaneArray path = Paths[shock];
            path.Span.Clear();
            for (int lane = 0; lane < impacts.Length; lane++)
            {
                for (int series = 0; series < width; series++)
                {
                    path[(series * Lanes) + lane] = impacts[lane][series, shock];
                }
            }

            recursion.Run(path, firstPeriod: 1);
        }
    }

    /// <summary>Whether a lane has not overflowed. An overflow at any step carries on to the last.</summary>
    public bool IsFinite(int lane)
    {
        foreach (LaneArray path in Paths)
        {
            for (int place = path.Length - (width * Lanes) + lane; place < path.Length; place += Lanes)
            {
                if (!double.IsFinite(path[place]))
                {
                    return false;
                }
            }
        }

        return true;
    }
}
