using Backshift.Arima;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// What the regressors add to the scaled response at every step alike. It is taken out first, so that last week's
/// promotion does not pass for next week's level. Each regressor enters straight and, if it has many values, bent at
/// its median. The ridge regression is of surprises: what neither the season nor the last day foretold.
/// </summary>
internal sealed class RegressorDrivers
{
    /// <summary>A regressor with fewer distinct values than this is a flag or a grade, and is not bent.</summary>
    private const int FewestValuesToBend = 6;

    /// <summary>The penalty, in rows of a typical surprise. It only keeps collinear columns apart.</summary>
    private const double Penalty = 1;

    /// <summary>The season that surprises are measured from remembers about ten cycles.</summary>
    private const double SeasonGain = 0.1;

    private readonly Driver[] drivers;
    private readonly double[] coefficients;
    private readonly FamiliarRange[] ranges;

    /// <param name="scaled">The response; NaN is missing.</param>
    /// <param name="regressors">The history of each regressor, of the same length.</param>
    /// <param name="cycles">The cycles.</param>
    public RegressorDrivers(double[] scaled, double[][] regressors, DirectCycles cycles)
    {
        drivers = [.. regressors.SelectMany(DriversOf)];
        Histories = Array.ConvertAll(drivers, driver => Smoothers.Filled(driver.Of(regressors), cycles.Week));
        ranges = Array.ConvertAll(Histories, FamiliarRange.Of);
        if (drivers.Length == 0)
        {
            coefficients = [];
            Strongest = [];
            return;
        }

        double[][] columns = Array.ConvertAll(Histories, history => Surprises(history, scaled, cycles));
        double[] response = Surprises(Smoothers.Filled(scaled, cycles.Week), scaled, cycles);
        var equations = new NormalEquations(columns.Length);
        equations.Add(columns, response, 0, response.Length);
        double[] squares = Array.ConvertAll(columns, column => Vectors.Dot(column, column));
        coefficients = equations.Solve(Vectors.Filled(columns.Length, Penalty));
        double Strength(int j) => coefficients[j] * coefficients[j] * squares[j];
        Strongest = [.. Enumerable.Range(0, drivers.Length).OrderByDescending(Strength)];
    }

    /// <summary>The past of each straight or bent column, in standard deviations and with no holes.</summary>
    public double[][] Histories { get; }

    /// <summary>The places of the columns, by how much they explain.</summary>
    public int[] Strongest { get; }

    /// <summary>The same columns for other values of the regressors.</summary>
    public double[][] Columns(double[][] regressors) => Array.ConvertAll(drivers, driver => driver.Of(regressors));

    /// <summary>What such columns add in each of so many periods.</summary>
    public double[] Effects(double[][] columns, int periods)
    {
        var effects = new double[periods];
        LinearCombination.Add(effects, columns, coefficients);
        return effects;
    }

    /// <summary>
    /// Whether such columns lie near enough to their past in a period. Far outside it, the scale would compound an
    /// effect that may well be straight.
    /// </summary>
    public bool AreFamiliar(double[][] columns, int period)
    {
        for (int j = 0; j < columns.Length; j++)
        {
            if (!ranges[j].Holds(columns[j][period]))
            {
                return false;
            }
        }

        return true;
    }

    private static Driver[] DriversOf(double[] values, int place)
    {
        double[] centered = Vectors.Centered(values);
        double deviation = Math.Sqrt(Vectors.Dot(centered, centered) / Vectors.CountObserved(values));
        if (!double.IsNormal(deviation) || values.Where(double.IsFinite).Distinct().Take(2).Count() < 2)
        {
            return [];
        }

        var straight = new Driver(place, NoiseScale.Median(values), deviation, IsBent: false);
        bool hasManyValues = values.Distinct().Take(FewestValuesToBend).Count() == FewestValuesToBend;
        return hasManyValues ? [straight, straight with { IsBent = true }] : [straight];
    }

    /// <summary>The surprises of a whole series; zero in the first week, and where the response is missing.</summary>
    private static double[] Surprises(double[] values, double[] response, DirectCycles cycles)
    {
        double[] adjusted = Smoothers.Less(values, Smoothers.Exponential(values, SeasonGain, cycles.Week), cycles.Week);
        adjusted.AsSpan(0, cycles.Week).Clear();
        double[] surprises = Smoothers.Less(adjusted, Smoothers.Exponential(adjusted, 1.0 / cycles.Shortest), lag: 1);
        for (int t = 0; t < surprises.Length; t++)
        {
            surprises[t] = double.IsNaN(response[t]) ? 0 : surprises[t];
        }

        return surprises;
    }

    /// <summary>A regressor's distance from its median in standard deviations, signed unless it is bent.</summary>
    private sealed record Driver(int Place, double Median, double Deviation, bool IsBent)
    {
        public double[] Of(double[][] regressors) =>
            Array.ConvertAll(regressors[Place], value =>
                (IsBent ? Math.Abs(value - Median) : value - Median) / Deviation
            );
    }
}
