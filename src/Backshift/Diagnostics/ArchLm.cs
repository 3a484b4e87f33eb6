using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>Engle's test of conditional heteroskedasticity: the number of rows times R^2, regressing the squared demeaned values on their own lags.</summary>
/// <param name="Lags">The number of lags.</param>
public sealed record ArchLm(int Lags = 4) : SeriesTest
{
    internal override TestResult Run(ReadOnlySpan<double> values, int armaCoefficients, CancellationToken cancellation)
    {
        const string Name = "arch-lm";
        Limits.Check("The number of lags of arch-lm", Lags, 1, Limits.Regressors);
        double[] centered = Vectors.Centered(values);
        double unit = Vectors.Unit(centered);
        int[] rows = Observations.RowsWithLags(values, Lags);
        RequireObservations(Name, (2 * Lags) + 2, rows.Length == 0 ? Math.Min(Lags, Vectors.Observed(values)) : rows.Length + Lags);
        double[] Squares(int lag) => Vectors.Centered([.. rows.Select(t => centered[t - lag] / unit * (centered[t - lag] / unit))]);
        double[] response = Squares(0);
        double total = Vectors.Dot(response, response);
        LeastSquares regression = LeastSquares.Fit([.. Enumerable.Range(1, Lags).Select(Squares)], response, cancellation);
        double rounding = Math.Max(1e-12, 4 * Differencing.Rounding(values) / unit);
        return total > rounding * rounding * rows.Length
            ? TestResult.ChiSquare(Name, rows.Length * (1 - (regression.SumOfSquares / total)), Lags, "changing variance", Wording.Count(Lags, "lag"))
            : TestResult.Undefined(Name, "the squared values do not vary");
    }
}
