using Backshift.Arima;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>The path that a screened series was on before a shock, against which its return is measured.</summary>
internal sealed class FormerPath(Screening screening, Design rows)
{
    /// <summary>A level that has held for this many cycles, or periods if that is more, has lasted.</summary>
    private const int LastingCycles = 3;
    private const int LastingPeriods = 12;

    /// <summary>The searched values less their spikes and episodes, with the shifts still in.</summary>
    public double[] Levels { get; } =
        Shock.Remove(screening.Scale.Values, screening.Detection.Search.Shocks.Where(shock => !shock.IsShift));

    /// <summary>The most periods for which a departure is followed.</summary>
    public int Reach => Lasting(rows.Time.Cycles.LastOrDefault());

    /// <summary>The levels less the weekdays and the regressors, whose moves are no return from a shift.</summary>
    private double[] Underlying => field ??= WithoutRegressors();

    /// <summary>The periods after which a level has lasted, in a series with a given cycle.</summary>
    public static int Lasting(double cycle) => Math.Max(LastingPeriods, (int)(LastingCycles * cycle));

    /// <summary>How far the levels from a row on are from the season before it, at the usual growth.</summary>
    public double[] Departures(int first)
    {
        int period = first >= screening.Period ? screening.Period : 1;
        double[] path = Underlying;
        double growth = UsualGrowth(Vectors.Difference(path, period));
        var departures = new double[Math.Min(Reach, path.Length - first)];
        for (int j = 0; j < departures.Length; j++)
        {
            int same = first - period + (j % period);
            double usual = same < 0 ? double.NaN : path[same] + (growth * (1 + (j / period)));
            departures[j] = path[first + j] - usual;
        }

        return departures;
    }

    /// <summary>The variance of how far the series wanders by itself in some periods, under unit shocks.</summary>
    public double Wandering(int periods)
    {
        ArimaDynamics model = screening.Detection.Model.Dynamics;
        double[] psi = Polynomials.Divide(model.Ma, model.Integrated, periods);
        return Vectors.Dot(psi, psi);
    }

    /// <summary>
    /// Shifts mislead the mean change. The median is misled where a series jumps up and sinks back, and so falls on
    /// most days without getting anywhere. Growth counts as far as both show it.
    /// </summary>
    private static double UsualGrowth(double[] changes) =>
        NoiseScale.Median([0, Vectors.Mean(changes), NoiseScale.Median(changes)]);

    /// <summary>The levels less the effect of each of the model's columns but the first, which is the drift.</summary>
    private double[] WithoutRegressors()
    {
        double[][] columns = Screening.Columns(rows.Time, rows.Regressors);
        if (columns.Length == 1)
        {
            return Levels;
        }

        ArimaDynamics dynamics = screening.Detection.Model.Dynamics;
        double[] cleaned = Shock.Remove(screening.Scale.Values, screening.Detection.Search.Shocks);
        double[] linear = RowScreen.Coefficients(new ArimaProblem(cleaned, columns, dynamics.Differences), dynamics);
        return LinearCombination.Residuals(Levels, columns.AsSpan(1), linear.AsSpan(1));
    }
}
