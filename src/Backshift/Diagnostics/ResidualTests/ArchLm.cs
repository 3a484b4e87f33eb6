using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>
/// Engle's (1982) test of conditional heteroskedasticity: the number of rows times R^2, regressing the squared demeaned
/// values on their own lags.
/// </summary>
/// <param name="Lags">The number of lags.</param>
[JsonConverter(typeof(BackshiftJsonConverter<ArchLm>))]
public sealed record ArchLm(int Lags = 4) : SeriesTest
{
    private const string Name = "arch-lm";

    /// <summary>The rounding of the squares themselves, as a share of the largest.</summary>
    private const double LeastRounding = 1e-12;

    internal override Finding Finding => Finding.ChangingVariance;

    internal override TestResult Run(ReadOnlySpan<double> values, int armaCoefficients, CancellationToken cancellation)
    {
        Limits.Check("The number of lags of arch-lm", Lags, 1, Limits.Regressors);
        int[] rows = RowIndex.PeriodsWithPredecessors(values, Lags);
        RequireObservations(Name, needed: (2 * Lags) + 2, UsableObservations(values, rows, Lags));

        // Centring every column stands in for the regression's constant.
        double[] centered = Vectors.Centered(values);
        double unit = Vectors.Unit(centered);
        double[] squares = Array.ConvertAll(centered, value => value / unit * (value / unit));
        double[] LaggedSquares(int lag) => Vectors.Centered(Array.ConvertAll(rows, t => squares[t - lag]));

        double[] response = LaggedSquares(0);
        double totalSumOfSquares = Vectors.Dot(response, response);
        double rounding = Math.Max(LeastRounding, RoundingNoise.SizeInResiduals(values) / unit);
        if (!(totalSumOfSquares > rounding * rounding * rows.Length))
        {
            return TestResult.Undefined(Name, "the squared values do not vary");
        }

        double[][] regressors = [.. Enumerable.Range(1, Lags).Select(LaggedSquares)];
        LeastSquares regression = LeastSquares.Fit(regressors, response, cancellation);
        double rSquared = 1 - (regression.SumOfSquares / totalSumOfSquares);
        double statistic = rows.Length * rSquared;
        return TestResult.ChiSquare(Name, statistic, Lags, "changing variance", Wording.Count(Lags, "lag"));
    }
}
