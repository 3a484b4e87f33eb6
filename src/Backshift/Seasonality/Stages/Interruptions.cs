using Backshift.Arima;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Seasonality;

/// <summary>
/// Where the outliers of a series are, by the automatic forecast's screening. Their sizes are left to the structural
/// model, for which a spike is a missing value and a shift is a regressor.
/// </summary>
/// <param name="OddRows">The rows of spikes and episodes.</param>
/// <param name="ShiftRows">The first row of each new level.</param>
internal sealed record Interruptions(int[] OddRows, int[] ShiftRows)
{
    /// <summary>A long series is screened in stretches of at most this many values.</summary>
    private const int LongestStretch = 2000;

    /// <summary>Each shift is a regressor. Past this many, the smaller ones are left to the trend.</summary>
    private const int MostShifts = 40;

    /// <summary>In median absolute deviations, which makes four standard ones.</summary>
    private const double LeastLastingShift = 6;

    public static Interruptions None { get; } = new([], []);

    /// <summary>Whether values can be screened with their season in them, in one stretch.</summary>
    public static bool SuitsSeasonal(double[] values) =>
        values.Length <= LongestStretch
        && OutlierDetector.FirstSearchedRow(values) == Array.FindIndex(values, value => !double.IsNaN(value));

    /// <summary>The outliers of values that still have their season, under the airline model.</summary>
    public static Interruptions InSeasonal(double[] values, int period, CancellationToken cancellation)
    {
        int[] rows = [.. Enumerable.Range(0, values.Length)];
        return Of(Screen(values, rows, period, cancellation));
    }

    /// <summary>The outliers of values that have lost their season, whose gaps can therefore be closed up.</summary>
    public static Interruptions InAdjusted(double[] values, CancellationToken cancellation)
    {
        int[] observed = RowIndex.Observed(values).Periods;
        int stretches = (observed.Length + LongestStretch - 1) / LongestStretch;
        int length = (observed.Length + stretches - 1) / stretches;
        return Of([.. observed.Chunk(length).SelectMany(rows => Screen(values, rows, period: 1, cancellation))]);
    }

    /// <summary>
    /// The outliers less the shifts that do not last. From hour to hour a series takes many sharp steps, so there a
    /// shift must also part the periods before it from those after.
    /// </summary>
    /// <param name="adjusted">The values that were screened.</param>
    /// <param name="span">The periods to compare on either side.</param>
    public Interruptions WithLastingShifts(double[] adjusted, int span)
    {
        bool Lasts(int row)
        {
            double[] before = Array.FindAll(adjusted[Math.Max(0, row - span)..row], double.IsFinite);
            double[] after = Array.FindAll(adjusted[row..Math.Min(adjusted.Length, row + span)], double.IsFinite);
            if (2 * Math.Min(before.Length, after.Length) < span)
            {
                return false;
            }

            double old = OrderStatistics.Median(before);
            double spread = OrderStatistics.Median(Array.ConvertAll(before, value => Math.Abs(value - old)));
            return Math.Abs(OrderStatistics.Median(after) - old) > LeastLastingShift * spread;
        }

        return this with
        {
            ShiftRows = Array.FindAll(ShiftRows, Lasts),
        };
    }

    /// <summary>The values with the odd ones missing.</summary>
    public double[] Blank(double[] values)
    {
        double[] blanked = [.. values];
        Array.ForEach(OddRows, row => blanked[row] = double.NaN);
        return blanked;
    }

    /// <summary>A step for each shift.</summary>
    public ColumnGroup Steps(int rows) =>
        GroupOf(Array.ConvertAll(ShiftRows, row => new Intervention(row, IsStep: true)), rows);

    /// <summary>The columns of some pulses and steps.</summary>
    public static ColumnGroup GroupOf(Intervention[] terms, int rows)
    {
        double[] Column(Intervention term)
        {
            var column = new double[rows];
            column.AsSpan(term.Row, term.IsStep ? rows - term.Row : 1).Fill(1);
            return column;
        }

        return new ColumnGroup(ColumnRole.Shift, Array.ConvertAll(terms, Column));
    }

    /// <summary>These outliers and one more.</summary>
    public Interruptions With(Intervention term) =>
        term.IsStep ? new(OddRows, [.. ShiftRows, term.Row]) : new([.. OddRows, term.Row], ShiftRows);

    private static Interruptions Of(Placed[] shocks)
    {
        IEnumerable<int> odd = shocks.Where(each => !each.Shock.IsShift).SelectMany(each => each.Rows);
        IEnumerable<int> shifts = shocks
            .Where(each => each.Shock.IsShift)
            .OrderByDescending(each => Math.Abs(each.Shock.Size))
            .Take(MostShifts)
            .Select(each => each.Rows[0]);
        return new Interruptions([.. odd.Order()], [.. shifts.Order()]);
    }

    private static Placed[] Screen(double[] values, int[] rows, int period, CancellationToken cancellation)
    {
        TimeIndex time = TimeIndex.Count(rows.Length).WithPeriod(period);
        var stretch = new Series("y", time, Array.ConvertAll(rows, row => values[row]));
        Design design = Design.Build(formula: null, stretch, "adjust", DesignFeatures.None);
        Shock[] shocks = Screening.Run(design, cancellation)?.Detection.Search.Shocks ?? [];
        int[] screened = rows[design.FirstRow..];
        return Array.ConvertAll(shocks, shock => new Placed(shock, screened[shock.First..(shock.Last + 1)]));
    }

    /// <summary>An outlier with its rows in the whole series.</summary>
    private sealed record Placed(Shock Shock, int[] Rows);
}
