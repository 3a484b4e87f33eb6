using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Panel;

/// <summary>
/// The complete rows of a panel, perhaps transformed, sorted by unit and then by time. Arrays are shared and never changed.
/// </summary>
/// <param name="Names">The regressors' names, without the constant.</param>
/// <param name="Regressors">Their columns.</param>
/// <param name="Response">The left side.</param>
/// <param name="Ones">What the transform made of a column of ones: the column of the constant, and of each unit's effect.</param>
/// <param name="Index">The period and unit of each row.</param>
/// <param name="HasConstant">Whether a constant is estimated.</param>
internal sealed record PanelRows(string[] Names, double[][] Regressors, double[] Response, double[] Ones, RowIndex Index, bool HasConstant)
{
    /// <summary>A column that keeps less than this share of its size in a projection has only rounding left.</summary>
    private const double Vanishing = 1e-13;

    public int Count => Response.Length;

    /// <summary>The rows of each unit that has any.</summary>
    public Range[] Units { get; } = Split(Index.Units!);

    /// <summary>The constant, if there is one, and the regressors.</summary>
    public double[][] Columns => HasConstant ? [Ones, .. Regressors] : Regressors;

    public string[] ColumnNames => HasConstant ? ["const", .. Names] : Names;

    public static PanelRows Of(Design design, bool hasConstant)
    {
        Units units = design.Table.Units!;
        int count = Vectors.Observed(design.Response), next = 0;
        int[] rows = new int[count], periods = new int[count], owners = new int[count];
        for (int unit = 0; unit < units.Count; unit++)
        {
            for (int row = units.Starts[unit]; row < units.Starts[unit + 1]; row++)
            {
                if (!double.IsNaN(design.Response[row]))
                {
                    (rows[next], periods[next], owners[next]) = (row, units.FirstPeriods[unit] + row - units.Starts[unit], unit);
                    next++;
                }
            }
        }

        double[] Take(double[] column) => count == column.Length ? column : Array.ConvertAll(rows, row => column[row]);
        return new(Array.ConvertAll(design.Regressors, column => column.Name), Array.ConvertAll(design.Regressors, column => Take(column.Values)),
            Take(design.Response), Vectors.Filled(count, 1), new RowIndex(periods, owners), hasConstant);
    }

    /// <summary>Whether the row before is the period before, in the same unit.</summary>
    public bool Follows(int row) => row > 0 && Index.Units![row - 1] == Index.Units[row] && Index.Periods[row - 1] == Index.Periods[row] - 1;

    /// <summary>The rows that have a predecessor.</summary>
    public int[] Followers() => [.. Enumerable.Range(0, Count).Where(Follows)];

    /// <summary>The same rows with each column whose value is not NaN taken over to the left side at that coefficient.</summary>
    public PanelRows Holding(double[] values)
    {
        int offset = HasConstant ? 1 : 0;
        int[] free = [.. Enumerable.Range(0, Names.Length).Where(i => double.IsNaN(values[offset + i]))];
        return values.All(double.IsNaN) ? this : this with
        {
            Names = Array.ConvertAll(free, i => Names[i]),
            Regressors = Array.ConvertAll(free, i => Regressors[i]),
            Response = Regression.LinearFit.Errors(Columns, Response, Array.ConvertAll(values, value => double.IsNaN(value) ? 0 : value)),
            HasConstant = HasConstant && double.IsNaN(values[0]),
        };
    }

    /// <summary>The rows of the units that have more than one. A lone row has no deviation from its unit's mean.</summary>
    public PanelRows WithoutSingleRowUnits()
    {
        static int Length(Range unit) => unit.End.Value - unit.Start.Value;
        Range[] longer = Array.FindAll(Units, unit => Length(unit) > 1);
        if (longer.Length == Units.Length)
        {
            return this;
        }

        int[] kept = [.. longer.SelectMany(unit => Enumerable.Range(unit.Start.Value, Length(unit)))];
        return Transformed(Index.Select(kept), column => Array.ConvertAll(kept, row => column[row]));
    }

    /// <summary>x(t) - rho x(t - 1) on the rows that have a predecessor; with a rho of 1, the first differences.</summary>
    public PanelRows CochraneOrcutt(double rho)
    {
        int[] kept = Followers();
        return Transformed(Index.Select(kept), column =>
        {
            double[] result = GC.AllocateUninitializedArray<double>(kept.Length);
            for (int i = 0; i < result.Length; i++)
            {
                result[i] = column[kept[i]] - (rho * column[kept[i] - 1]);
            }

            return result;
        });
    }

    /// <summary>The exact transform of every row: (x(t) - rho^g x(t - g)) sqrt((1 - rho^2) / (1 - rho^2g)), where the unit's last row lies g periods back, or infinitely far.</summary>
    public PanelRows PraisWinsten(double rho)
    {
        double[] carried = [.. Enumerable.Range(0, Count).Select(row => Follows(row) ? rho : row > 0 && Index.Units![row - 1] == Index.Units[row] ? Math.Pow(rho, Index.Periods[row] - Index.Periods[row - 1]) : 0)];
        double[] scales = Array.ConvertAll(carried, share => Math.Sqrt((1 - (rho * rho)) / (1 - (share * share))));
        return Transformed(Index, column =>
        {
            var result = new double[column.Length];
            for (int row = 0; row < result.Length; row++)
            {
                result[row] = scales[row] * (column[row] - (carried[row] * column[Math.Max(0, row - 1)]));
            }

            return result;
        });
    }

    /// <summary>The squared length of each unit's column of <see cref="Ones"/>: before any transform, its number of rows.</summary>
    public double[] Sizes() => Array.ConvertAll(Units, unit => Vectors.Dot(Ones.AsSpan(unit), Ones.AsSpan(unit)));

    /// <summary>Each unit's slope of a column on <see cref="Ones"/>: before any transform, its mean.</summary>
    public double[] Means(double[] column) => Array.ConvertAll(Units, unit => Mean(column, unit));

    /// <summary>The deviations from each unit's mean, with no constant. A column that does not vary within units becomes exactly zero.</summary>
    public PanelRows Within() => this with { Regressors = Array.ConvertAll(Regressors, Swept), Response = Swept(Response), HasConstant = false };

    /// <summary>Each column less the share <paramref name="thetas"/> of its unit's mean.</summary>
    public PanelRows QuasiDemeaned(double[] thetas) => Transformed(Index, column => Less(column, thetas));

    /// <summary>The regression of the units' means, each weighted by its size: the columns, and last the response.</summary>
    public double[][] Between()
    {
        double[] roots = Array.ConvertAll(Sizes(), Math.Sqrt);
        return [.. Columns.Append(Response).Select(column =>
        {
            double[] means = Means(column);
            bool vanishes = Vectors.Largest(means) * Vectors.Largest(Ones) <= Vanishing * Vectors.Largest(column);
            return means.Select((mean, unit) => vanishes ? 0 : mean * roots[unit]).ToArray();
        })];
    }

    /// <summary>The sum of e(t) e(t - 1) over the adjacent pairs, and their number.</summary>
    public (double Products, int Pairs) Adjacent(double[] values)
    {
        (double products, int pairs) = (0, 0);
        for (int row = 1; row < values.Length; row++)
        {
            (products, pairs) = Follows(row) ? (products + (values[row] * values[row - 1]), pairs + 1) : (products, pairs);
        }

        return (products, pairs);
    }

    private static Range[] Split(int[] owners)
    {
        List<Range> units = [];
        for (int start = 0, row = 1; row <= owners.Length; row++)
        {
            if (row == owners.Length || owners[row] != owners[start])
            {
                units.Add(start..row);
                start = row;
            }
        }

        return [.. units];
    }

    private double Mean(double[] column, Range unit) => Vectors.Dot(Ones.AsSpan(unit), column.AsSpan(unit)) / Vectors.Dot(Ones.AsSpan(unit), Ones.AsSpan(unit));

    private PanelRows Transformed(RowIndex index, Func<double[], double[]> transform) => new(Names, Array.ConvertAll(Regressors, column => transform(column)), transform(Response), transform(Ones), index, HasConstant);

    private double[] Swept(double[] column)
    {
        double[] result = Less(column, thetas: null);
        return Vectors.Largest(result) > Vanishing * Vectors.Largest(column) ? result : new double[result.Length];
    }

    private double[] Less(double[] column, double[]? thetas)
    {
        double[] result = [.. column];
        for (int unit = 0; unit < Units.Length; unit++)
        {
            Vectors.AddScaled(result.AsSpan(Units[unit]), Ones.AsSpan(Units[unit]), -(thetas?[unit] ?? 1) * Mean(column, Units[unit]));
        }

        return result;
    }
}
