using Backshift.Arima;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// A history as whole days, each cut into slots: in logarithms if it is never negative, and less its regressors. Times
/// of the week that are mostly zero are missing, since no holiday can show in them.
/// </summary>
internal sealed class DayTable
{
    /// <summary>Customs change, so older holidays are left out.</summary>
    private const int MostDays = 3653;

    /// <summary>Within a day, this many slots are over four years of hours, and take a few milliseconds.</summary>
    private const int MostCells = 40_000;

    /// <summary>The spacing is read from this many rows.</summary>
    private const int SpacingRows = 100;

    /// <summary>The logarithm of a value below this share of the median would say only how near zero it came.</summary>
    private const double LeastShare = 0.01;

    /// <summary>A count of zero is taken for half of one.</summary>
    private const double LeastCount = 0.5;

    private readonly int[] cellOfRow;
    private readonly int[] rowsInCell;

    public DayTable(Design rows, CancellationToken cancellation)
    {
        Slots = SlotsInDay(rows);
        int lastDay = rows.Time.DayAt(rows.Length - 1).DayNumber;
        int earliest = lastDay + 1 - Math.Min(MostDays, MostCells / Slots);
        rows = rows.Slice(rows.Time.CountBefore(earliest * TimeSpan.TicksPerDay), rows.Length);
        FirstDay = rows.Time.DayAt(0).DayNumber;
        Days = lastDay + 1 - FirstDay;
        cellOfRow = new int[rows.Length];
        rowsInCell = new int[Days * Slots];
        for (int t = 0; t < rows.Length; t++)
        {
            (int day, int slot) = WeekShape.Locate(rows.Time, t, Slots);

            // A change of the clocks may turn the date back.
            bool isUsed = !double.IsNaN(rows.Response[t]) && day >= FirstDay && day <= lastDay;
            cellOfRow[t] = isUsed ? ((day - FirstDay) * Slots) + slot : -1;
            if (isUsed)
            {
                rowsInCell[cellOfRow[t]]++;
            }
        }

        Cells = Means(rows.Response);
        InLogs = rows.Transform == ResponseTransform.None && !Array.Exists(rows.Response, value => value < 0);
        IsZero = new bool[Days];
        if (InLogs)
        {
            TakeLogarithms(Array.TrueForAll(Cells, value => double.IsNaN(value) || double.IsInteger(value)));
        }

        if (rows.Regressors.Length > 0)
        {
            RemoveRegressors(Array.ConvertAll(rows.Regressors, column => Means(column.Values)), cancellation);
        }
    }

    public int FirstDay { get; }

    public int Days { get; }

    public int LastDay => FirstDay + Days - 1;

    public int Slots { get; }

    public bool InLogs { get; }

    /// <summary>The mean of each slot of each day in turn; NaN is missing.</summary>
    public double[] Cells { get; }

    /// <summary>Whether each day was zero throughout, in data that is never negative.</summary>
    public bool[] IsZero { get; }

    /// <summary>The median of some cells at each place in the week; NaN where there are none.</summary>
    public double[] MediansByPlace(double[] cells)
    {
        int week = DayRule.DaysInWeek * Slots;
        var medians = new double[week];
        for (int first = 0; first < week; first++)
        {
            medians[Place(first)] = DaySmoother.Median(DaySmoother.Every(cells, first, week));
        }

        return medians;
    }

    /// <summary>The place in the week of a cell.</summary>
    public int Place(int cell) => WeekShape.Place(FirstDay + (cell / Slots), cell % Slots, Slots);

    private static int SlotsInDay(Design rows)
    {
        long step = TimeSpan.TicksPerDay;
        for (int t = 1; t < Math.Min(rows.Length, SpacingRows); t++)
        {
            step = Math.Min(step, rows.Time.KeyAt(t) - rows.Time.KeyAt(t - 1));
        }

        return (int)Math.Min(WeekShape.MostSlots, TimeSpan.TicksPerDay / step);
    }

    private double[] Means(double[] column)
    {
        var cells = new double[rowsInCell.Length];
        for (int t = 0; t < column.Length; t++)
        {
            if (cellOfRow[t] >= 0)
            {
                cells[cellOfRow[t]] += column[t];
            }
        }

        for (int cell = 0; cell < cells.Length; cell++)
        {
            cells[cell] /= rowsInCell[cell];
        }

        return cells;
    }

    private void TakeLogarithms(bool areCounts)
    {
        for (int d = 0; d < Days; d++)
        {
            ReadOnlySpan<double> day = Cells.AsSpan(d * Slots, Slots);
            IsZero[d] = Vectors.CountObserved(day) > 0 && Vectors.Largest(day) == 0;
        }

        double[] usual = MediansByPlace(Cells);
        for (int cell = 0; cell < Cells.Length; cell++)
        {
            double median = usual[Place(cell)];
            double floor = Math.Max(LeastShare * median, areCounts ? LeastCount : 0);
            Cells[cell] = median > 0 ? Math.Log(Math.Max(floor, Cells[cell])) : double.NaN;
        }
    }

    /// <summary>
    /// Takes out what the regressors add by differing from their medians, so that a flag for holidays leaves only what
    /// it does not explain. The regression is of changes over a week, which have neither the level nor the season.
    /// </summary>
    private void RemoveRegressors(double[][] columns, CancellationToken cancellation)
    {
        int week = DayRule.DaysInWeek * Slots;
        double[] changes = Cells.Length > week ? Vectors.Difference(Cells, week) : [];
        int[] known = [.. Enumerable.Range(0, changes.Length).Where(cell => !double.IsNaN(changes[cell]))];
        if (known.Length <= columns.Length)
        {
            return;
        }

        double[] Changes(double[] cells) => Array.ConvertAll(known, cell => cells[cell + week] - cells[cell]);
        LeastSquares fit = LeastSquares.Fit(Array.ConvertAll(columns, Changes), Changes(Cells), cancellation);
        for (int j = 0; j < columns.Length; j++)
        {
            double usual = NoiseScale.Median(columns[j]);
            for (int cell = 0; cell < Cells.Length; cell++)
            {
                Cells[cell] -= fit.Coefficients[j] * (columns[j][cell] - usual);
            }
        }
    }
}
