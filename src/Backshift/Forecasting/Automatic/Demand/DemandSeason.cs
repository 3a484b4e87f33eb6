using Backshift.Data;
using Backshift.Numerics;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>A season of demand: a factor for each of the equal parts into which a cycle is cut.</summary>
/// <param name="Cycle">The length of the cycle in periods, which need not be whole.</param>
/// <param name="Factors">The factors, from the start of the calendar's cycle. They average 1.</param>
internal sealed record DemandSeason(double Cycle, double[] Factors)
{
    /// <summary>A season is kept where noise would give one as strong less often than this.</summary>
    private const double Significance = 0.01;

    /// <summary>Even a time that has never sold keeps this much of the usual demand.</summary>
    private const double LeastFactor = 1e-6;

    /// <summary>
    /// Compares each part of each cycle with the moving average of the cycle around it. As in an analysis of variance,
    /// F is the spread between the parts over their spread from cycle to cycle, both weighted as for Poisson counts.
    /// Each factor is then the mean of a gamma posterior, which shrinks it by about 1 - 1/F.
    /// </summary>
    /// <param name="sales">The demand of each period.</param>
    /// <param name="exposures">The factor of each period that is already known.</param>
    /// <param name="time">The periods.</param>
    /// <param name="cycle">The length of the cycle.</param>
    /// <param name="parts">The number of factors.</param>
    /// <returns>The season; null where it may be noise.</returns>
    public static DemandSeason? Find(double[] sales, double[] exposures, TimeIndex time, double cycle, int parts)
    {
        List<Cell> cells = Cells(sales, exposures, time, cycle, parts);
        var sold = new double[parts];
        var expected = new double[parts];
        foreach (Cell cell in cells)
        {
            sold[cell.Part] += cell.Sold;
            expected[cell.Part] += cell.Expected;
        }

        int[] seen = [.. Enumerable.Range(0, parts).Where(part => expected[part] > 0)];
        double betweenDegrees = seen.Length - 1;
        double withinDegrees = cells.Count - seen.Length - (cells.Count / (double)parts) + 1;
        if (betweenDegrees < 1 || withinDegrees < betweenDegrees / 2)
        {
            return null;
        }

        double between = seen.Sum(part => Pearson(sold[part], expected[part], factor: 1));
        double within = cells.Sum(cell => Pearson(cell.Sold, cell.Expected, sold[cell.Part] / expected[cell.Part]));
        double f = between / betweenDegrees / (within / withinDegrees);
        if (!(f > 1 && (double.IsInfinity(f) || Tails.F(f, betweenDegrees, withinDegrees) < Significance)))
        {
            return null;
        }

        double prior = expected.Sum() / seen.Length / (f - 1);
        double[] factors = Vectors.Filled(parts, 1);
        foreach (int part in seen)
        {
            factors[part] = Math.Max(LeastFactor, (sold[part] + prior) / (expected[part] + prior));
        }

        return new DemandSeason(cycle, Vectors.Scaled(factors, 1 / Vectors.Mean(factors)));
    }

    public static DemandSeason Load(DocumentNode saved)
    {
        var season = new DemandSeason(saved.Number("period"), saved.Numbers("factors"));
        bool isValid = season.Cycle >= 2 && season.Factors.Length >= 2 && season.Factors.Min() > 0;
        if (!isValid)
        {
            throw DocumentNode.Damaged("factors");
        }

        return season;
    }

    public DocumentNode Save() => new() { { "period", Cycle }, { "factors", Factors } };

    /// <summary>Multiplies each period's exposure by its factor, on a line between the middles of two parts.</summary>
    public void Apply(double[] exposures, TimeIndex time)
    {
        int parts = Factors.Length;
        for (int t = 0; t < exposures.Length; t++)
        {
            double place = Place(time, t, Cycle, parts) - 0.5;
            double before = Math.Floor(place);
            int part = Wrap(before, parts);
            exposures[t] *= double.Lerp(Factors[part], Factors[(part + 1) % parts], place - before);
        }
    }

    /// <summary>The middle of a period, counted in parts from the calendar's epoch.</summary>
    private static double Place(TimeIndex time, int period, double cycle, int parts) =>
        (time.OrdinalAt(period) + 0.5) * (parts / cycle);

    private static int Wrap(double place, int parts) => (int)(((place % parts) + parts) % parts);

    private static double Pearson(double sold, double expected, double factor)
    {
        double error = sold - (factor * expected);
        return error * error / expected;
    }

    /// <summary>The sales of each part of each cycle, beside what the rate of the cycle around it would give.</summary>
    private static List<Cell> Cells(double[] sales, double[] exposures, TimeIndex time, double cycle, int parts)
    {
        double[] rates = MovingRates(sales, exposures, (int)Math.Round(cycle));
        List<Cell> cells = [];
        double last = double.NaN;
        for (int t = 0; t < sales.Length; t++)
        {
            if (double.IsNaN(sales[t]) || !(rates[t] > 0))
            {
                continue;
            }

            double place = Math.Floor(Place(time, t, cycle, parts));
            if (place != last)
            {
                cells.Add(new Cell(Wrap(place, parts), Sold: 0, Expected: 0));
                last = place;
            }

            Cell cell = cells[^1];
            cells[^1] = new Cell(cell.Part, cell.Sold + sales[t], cell.Expected + (rates[t] * exposures[t]));
        }

        return cells;
    }

    /// <summary>Sales over exposure in a window about each period, which at either end keeps its whole width.</summary>
    private static double[] MovingRates(double[] sales, double[] exposures, int width)
    {
        var soldBefore = new double[sales.Length + 1];
        var exposedBefore = new double[sales.Length + 1];
        for (int t = 0; t < sales.Length; t++)
        {
            bool isObserved = !double.IsNaN(sales[t]);
            soldBefore[t + 1] = soldBefore[t] + (isObserved ? sales[t] : 0);
            exposedBefore[t + 1] = exposedBefore[t] + (isObserved ? exposures[t] : 0);
        }

        var rates = new double[sales.Length];
        for (int t = 0; t < rates.Length; t++)
        {
            int first = Math.Max(0, Math.Min(t - (width / 2), sales.Length - width));
            int end = Math.Min(sales.Length, first + width);
            rates[t] = (soldBefore[end] - soldBefore[first]) / (exposedBefore[end] - exposedBefore[first]);
        }

        return rates;
    }

    private readonly record struct Cell(int Part, double Sold, double Expected);
}
