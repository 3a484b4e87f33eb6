using Backshift.Numerics;
using Backshift.StateSpace;

namespace Backshift.Seasonality;

/// <summary>An F test of some regressors. Its statistic is NaN where the data cannot tell.</summary>
internal readonly record struct GroupTest(double Statistic, int Numerator, int Denominator)
{
    public double PValue => double.IsNaN(Statistic) ? 1 : Tails.F(Statistic, Numerator, Denominator);
}

/// <summary>Generalised least squares on groups of columns, whose errors follow a structural model.</summary>
internal sealed class GroupRegression
{
    /// <summary>The model's scale is about 1, so errors with a variance below this are rounding.</summary>
    public const double RoundingVariance = 1e-18;

    /// <summary>Cross-products lose this share of the response's sum of squares.</summary>
    private const double RoundingShare = 1e-13;

    /// <summary>With fewer residuals than this, their variance is not known well enough to test by.</summary>
    private const int LeastDegreesOfFreedom = 6;

    /// <summary>After this many updates, only the penalties of groups that are all but gone still move.</summary>
    private const int ShrinkageRounds = 12;

    /// <summary>A first penalty as a share of the columns' squared length, and the inverse of the largest.</summary>
    private const double SlightPenalty = 1e-6;

    /// <summary>From this many rows on, the tiled cross-products repay their compiling.</summary>
    private const int LongSample = 1000;

    private readonly Dictionary<ColumnGroup, int[]> places = [];
    private readonly double[,] products;
    private readonly int observations;
    private readonly double logDeterminant;

    /// <exception cref="EstimationException">The filter overflows.</exception>
    public GroupRegression(
        double[] values,
        ColumnGroup[] groups,
        ComponentSystem system,
        CancellationToken cancellation
    )
    {
        List<double[]> columns = [values];
        foreach (ColumnGroup group in groups)
        {
            places[group] = [.. Enumerable.Range(columns.Count, group.Columns.Length)];
            columns.AddRange(group.Columns);
        }

        (SystemMatrices matrices, KalmanState start) = system.Build();
        Whitened whitened = KalmanWhitener.Whiten(matrices, start, [.. columns], cancellation)
            ?? throw new EstimationException("The filter of the seasonal model broke down on this data.");
        products =
            values.Length < LongSample
                ? Matrices.CrossProducts(whitened.Columns, cancellation)
                : GramMatrix.Of(whitened.Columns, cancellation);
        observations = (int)whitened.Counts.Sum();
        logDeterminant = whitened.LogDeterminant;
    }

    /// <summary>
    /// The restricted log-likelihood with the scale concentrated out, up to a constant, and its degrees of freedom.
    /// </summary>
    public (double Value, int Degrees) LogLikelihood()
    {
        var solution = new RidgeSolution(products, [.. Enumerable.Range(1, products.GetLength(0) - 1)]);
        int degrees = observations - solution.Rank;
        double deviance = (degrees * Math.Log(SumOfSquares(solution))) + logDeterminant + solution.LogDeterminant;
        return (-deviance / 2, degrees);
    }

    /// <summary>The F test of a group, given some others.</summary>
    public GroupTest Test(ColumnGroup group, ColumnGroup[] given)
    {
        int[] columns = PlacesOf([.. given, group]);
        var solution = new RidgeSolution(products, columns);
        int first = columns.Length - group.Columns.Length;
        int numerator = Enumerable.Range(first, group.Columns.Length).Count(solution.IsUsed);
        int denominator = observations - solution.Rank;
        if (numerator == 0 || denominator < LeastDegreesOfFreedom)
        {
            return new GroupTest(double.NaN, numerator, denominator);
        }

        double gain = solution.Projections.Skip(first).Sum(projection => projection * projection);
        return new GroupTest(gain / numerator / (SumOfSquares(solution) / denominator), numerator, denominator);
    }

    /// <summary>
    /// The coefficients of some groups, each shrunk under the prior variance that maximises the marginal likelihood.
    /// That is found by MacKay's (1992) fixed point; for one column it shrinks by 1 - 1/F.
    /// </summary>
    public GroupEffect[] Shrunken(ColumnGroup[] groups, CancellationToken cancellation)
    {
        int[] columns = PlacesOf(groups);
        Range[] ranges = RangesOf(groups);
        var penalties = new double[columns.Length];
        int[] shrunk = [.. Enumerable.Range(0, groups.Length).Where(g => groups[g].Role != ColumnRole.Shift)];
        double SquaredLength(int g) => places[groups[g]].Average(place => products[place, place]);
        Array.ForEach(shrunk, g => penalties.AsSpan(ranges[g]).Fill(SlightPenalty * SquaredLength(g)));

        int degrees = Math.Max(1, observations - penalties.Count(penalty => penalty == 0));
        var solution = new RidgeSolution(products, columns, penalties);
        for (int round = 0; round < ShrinkageRounds && shrunk.Length > 0; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] coefficients = solution.Coefficients();
            double variance = SumOfSquares(solution) / degrees;
            foreach (int g in shrunk)
            {
                double[] own = coefficients[ranges[g]];
                double DataShare(int column) => 1 - (penalties[column] * solution.InverseDiagonal(column));
                double determined = Enumerable.Range(ranges[g].Start.Value, own.Length).Sum(DataShare);
                double penalty = determined * variance / Vectors.Dot(own, own);
                double most = SquaredLength(g) / SlightPenalty;
                penalties.AsSpan(ranges[g]).Fill(penalty > 0 && penalty < most ? penalty : most);
            }

            solution = new RidgeSolution(products, columns, penalties);
        }

        double[] sizes = solution.Coefficients();
        return [.. groups.Select((group, g) => new GroupEffect(group, sizes[ranges[g]]))];
    }

    private static Range[] RangesOf(ColumnGroup[] groups)
    {
        var ranges = new Range[groups.Length];
        int first = 0;
        for (int g = 0; g < groups.Length; g++)
        {
            ranges[g] = first..(first + groups[g].Columns.Length);
            first += groups[g].Columns.Length;
        }

        return ranges;
    }

    private int[] PlacesOf(ColumnGroup[] groups) => [.. groups.SelectMany(group => places[group])];

    private double SumOfSquares(RidgeSolution solution) =>
        solution.SumOfSquares + (RoundingShare * products[0, 0]) + (RoundingVariance * observations);
}
