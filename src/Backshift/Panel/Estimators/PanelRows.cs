using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;
using Backshift.Regression;

namespace Backshift.Panel;

/// <summary>The consecutive rows of one unit.</summary>
internal readonly record struct UnitRows(int Start, int Count)
{
    public int End => Start + Count;

    /// <summary>The unit's part of a column.</summary>
    public Span<double> Of(double[] column) => column.AsSpan(Start, Count);
}

/// <summary>
/// The complete rows of a panel, perhaps transformed, sorted by unit and then by time. Arrays are shared and never
/// changed.
/// </summary>
/// <param name="Names">The regressors' names, without the constant.</param>
/// <param name="Regressors">Their columns.</param>
/// <param name="Response">The left side.</param>
/// <param name="Ones">
/// What the transform made of a column of ones: the column of the constant, and of each unit's effect.
/// </param>
/// <param name="Index">The period and unit of each row.</param>
/// <param name="HasConstant">Whether a constant is estimated.</param>
internal sealed partial record PanelRows(
    string[] Names,
    double[][] Regressors,
    double[] Response,
    double[] Ones,
    RowIndex Index,
    bool HasConstant
)
{
    /// <summary>A column that keeps less than this share of its size in a projection has only rounding left.</summary>
    private const double RoundingShare = 1e-13;

    public int Count => Response.Length;

    /// <summary>The rows of each unit that has any.</summary>
    public UnitRows[] Units { get; } = SplitByUnit(Index.Units!);

    /// <summary>The names of any instruments, without the constant.</summary>
    public string[] InstrumentNames { get; init; } = [];

    /// <summary>Their columns, which go through every transform that the regressors do.</summary>
    public double[][] Instruments { get; init; } = [];

    /// <summary>Whether the formula has a bar, even with nothing but the constant after it.</summary>
    public bool HasInstruments { get; init; }

    /// <summary>
    /// Two deviations from their own mean have a correlation of -1, so it takes three to show any other.
    /// </summary>
    public bool HasUnitWithThreeRows => Array.Exists(Units, unit => unit.Count >= 3);

    /// <summary>The constant, if there is one, and the regressors.</summary>
    public double[][] Columns => HasConstant ? [Ones, .. Regressors] : Regressors;

    public string[] ColumnNames => HasConstant ? [RegressionData.ConstantName, .. Names] : Names;

    /// <summary>The place of the first regressor among <see cref="Columns"/>.</summary>
    public int FirstRegressor => HasConstant ? 1 : 0;

    /// <summary>The complete rows of a panel's design.</summary>
    public static PanelRows Of(Design design, bool hasConstant)
    {
        (int[] rows, RowIndex index) = CompleteRows(design);
        string[] names = Array.ConvertAll(design.Regressors, column => column.Name);
        double[][] regressors = Array.ConvertAll(design.Regressors, column => Take(column.Values));
        return new PanelRows(
            names,
            regressors,
            Take(design.Response),
            Vectors.Filled(rows.Length, 1),
            index,
            hasConstant
        )
        {
            HasInstruments = design.Formula.Instruments is not null,
            InstrumentNames = Array.ConvertAll(design.Instruments, column => column.Name),
            Instruments = Array.ConvertAll(design.Instruments, column => Take(column.Values)),
        };

        double[] Take(double[] column) => rows.Length == column.Length ? column : column.At(rows);
    }

    /// <summary>Whether what a projection leaves of a column is only rounding.</summary>
    public static bool IsRounding(double[] remainder, double[] column) =>
        Vectors.Largest(remainder) <= RoundingShare * Vectors.Largest(column);

    /// <summary>y - X b.</summary>
    public double[] ResidualsAt(double[] coefficients) => LinearCombination.Residuals(Response, Columns, coefficients);

    /// <summary>The same rows with the held terms taken over to the left side.</summary>
    /// <param name="fixedValues">
    /// For each of <see cref="Columns"/>, the coefficient at which it is held, or NaN.
    /// </param>
    public PanelRows WithoutHeldTerms(double[] fixedValues)
    {
        if (fixedValues.All(double.IsNaN))
        {
            return this;
        }

        int[] free = [.. Enumerable.Range(0, Names.Length).Where(i => double.IsNaN(fixedValues[FirstRegressor + i]))];
        return this with
        {
            Names = Names.At(free),
            Regressors = Regressors.At(free),
            Response = ResidualsAt(Array.ConvertAll(fixedValues, value => double.IsNaN(value) ? 0 : value)),
            HasConstant = HasConstant && double.IsNaN(fixedValues[0]),
        };
    }

    /// <summary>The rows of the units that have more than one. A lone row has no deviation from its mean.</summary>
    public PanelRows WithoutSingleRowUnits()
    {
        UnitRows[] longer = Array.FindAll(Units, unit => unit.Count > 1);
        if (longer.Length == Units.Length)
        {
            return this;
        }

        int[] kept = [.. longer.SelectMany(unit => Enumerable.Range(unit.Start, unit.Count))];
        return Map(column => column.At(kept), Index.Select(kept)) with { Dummies = Dummies?.Select(kept) };
    }

    /// <summary>Each row times the root of its weight.</summary>
    public PanelRows Weighted(ObservationWeights weights) =>
        Map(weights.Apply, Index) with
        {
            Dummies = Dummies is null ? null : new PeriodDummies(weights.Roots),
        };

    /// <summary>x(t) - rho x(t - 1) on the rows that have a predecessor.</summary>
    public PanelRows CochraneOrcutt(double rho)
    {
        // Period effects a(t) become a(t) - rho a(t - 1), which are as free as they were.
        PanelRows transformed = Apply(new CochraneOrcuttTransform([rho], Index));
        return transformed with { Dummies = Dummies is null ? null : PeriodDummies.Plain(transformed.Count) };
    }

    public PanelRows FirstDifferences() => CochraneOrcutt(rho: 1);

    /// <summary>The exact AR(1) transform of every row.</summary>
    public PanelRows PraisWinsten(double rho)
    {
        var transform = new PraisWinstenTransform(rho, Index);
        return Apply(transform) with { Dummies = Dummies is null ? null : PeriodDummies.After(transform) };
    }

    /// <summary>
    /// The squared length of each unit's <see cref="Ones"/>: before any transform, its number of rows.
    /// </summary>
    public double[] Sizes() => Array.ConvertAll(Units, Size);

    /// <summary>Each unit's slope of a column on <see cref="Ones"/>: before any transform, its mean.</summary>
    public double[] Means(double[] column) => Array.ConvertAll(Units, unit => Mean(column, unit));

    /// <summary>
    /// The variables of the between regression: the columns and last the response, with a row for each unit that holds
    /// its mean times the root of its size. A column whose means are only rounding becomes exactly zero.
    /// </summary>
    public double[][] Between() => Between([.. Columns, Response]);

    /// <summary>The same of any columns.</summary>
    public double[][] Between(double[][] columns)
    {
        double[] rootSizes = Array.ConvertAll(Sizes(), Math.Sqrt);
        return Array.ConvertAll(columns, WeightedMeans);

        double[] WeightedMeans(double[] column)
        {
            double[] means = Means(column);
            double largestFitted = Vectors.Largest(means) * Vectors.Largest(Ones);
            bool isRounding = largestFitted <= RoundingShare * Vectors.Largest(column);
            return isRounding ? new double[means.Length] : means.WeightedBy(rootSizes);
        }
    }

    /// <summary>The sum of e(t) e(t - 1) over the adjacent pairs, and their number.</summary>
    public (double Sum, int Pairs) AdjacentProducts(double[] values)
    {
        double sum = 0;
        int pairs = 0;
        for (int row = 1; row < values.Length; row++)
        {
            if (Index.HasPredecessors(row))
            {
                sum += values[row] * values[row - 1];
                pairs++;
            }
        }

        return (sum, pairs);
    }

    /// <summary>The design's rows that have a response, with their periods and units.</summary>
    private static (int[] Rows, RowIndex Index) CompleteRows(Design design)
    {
        Units units = design.Table.Units!;
        int count = Vectors.CountObserved(design.Response);
        var rows = new int[count];
        var periods = new int[count];
        var owners = new int[count];
        int next = 0;
        for (int unit = 0; unit < units.Count; unit++)
        {
            for (int row = units.Starts[unit]; row < units.Starts[unit + 1]; row++)
            {
                if (!double.IsNaN(design.Response[row]))
                {
                    rows[next] = row;
                    periods[next] = units.FirstPeriods[unit] + row - units.Starts[unit];
                    owners[next] = unit;
                    next++;
                }
            }
        }

        return (rows, new RowIndex(periods, owners));
    }

    private static UnitRows[] SplitByUnit(int[] owners)
    {
        List<UnitRows> units = [];
        int start = 0;
        for (int row = 1; row <= owners.Length; row++)
        {
            if (row == owners.Length || owners[row] != owners[start])
            {
                units.Add(new UnitRows(start, Count: row - start));
                start = row;
            }
        }

        return [.. units];
    }

    private double Size(UnitRows unit) => Vectors.Dot(unit.Of(Ones), unit.Of(Ones));

    private double Mean(double[] column, UnitRows unit) => Vectors.Dot(unit.Of(Ones), unit.Of(column)) / Size(unit);

    private PanelRows Apply(ErrorTransform transform) => Map(transform.Apply, transform.Rows);

    /// <summary>
    /// Every column, the ones included, through a function whose results lie on the given rows. The period dummies are
    /// left to the caller.
    /// </summary>
    private PanelRows Map(Converter<double[], double[]> map, RowIndex index) =>
        new(Names, Array.ConvertAll(Regressors, map), map(Response), map(Ones), index, HasConstant)
        {
            HasInstruments = HasInstruments,
            InstrumentNames = InstrumentNames,
            Instruments = Array.ConvertAll(Instruments, map),
        };
}
