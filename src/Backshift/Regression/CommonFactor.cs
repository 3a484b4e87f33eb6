using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// The F test of AR(1) errors against the dynamic model that nests them, y(t) = rho y(t - 1) + x(t)'b + x(t - 1)'a + e, in which they mean a = -rho b.
/// Only the identified restrictions count: not those of the constant, a trend, or a lag that stands on both sides.
/// </summary>
public sealed record CommonFactor : RegressionTest
{
    private protected override string Name => "common-factor";

    /// <summary>The regression of y(t) on x(t), x(t - 1) and last y(t - 1), over rows that follow their predecessor.</summary>
    internal static LeastSquares Unrestricted(double[][] columns, double[] response, int[] pairs, CancellationToken cancellation) => LeastSquares.Fit(
        [.. columns.Select(column => RegressionData.Pick(column, pairs)), .. columns.Append(response).Select(column => RegressionData.Before(column, pairs))], RegressionData.Pick(response, pairs), cancellation);

    private protected override TestResult Run(RegressionFit fit, RegressionEstimate estimate, CancellationToken cancellation)
    {
        RegressionData data = fit.Data;
        if (fit.Formula.Instruments is not null || fit.Model.HasRationalLag || fit.Model.ErrorCovariance is not null || fit.Model.ErrorOrder is { Ar: > 1 } or { Ma: > 0 }
            || Enumerable.Range(0, data.Names.Length).Any(estimate.Estimation.IsFixed))
        {
            throw new InputException($"The {Name} test is of AR(1) errors in a linear regression with no instruments and no fixed coefficients.");
        }

        int[] pairs = RegressionData.Preceded(data.Rows, 1);
        Require(data.Names.Length + 3, pairs.Length, "adjacent pairs");
        LeastSquares unrestricted = Unrestricted(data.Columns, data.Response, pairs, cancellation);
        Require(unrestricted.Rank + 1, pairs.Length, "adjacent pairs");
        int restrictions = unrestricted.Rank - data.Names.Length - 1, df = pairs.Length - unrestricted.Rank;
        if (restrictions < 1)
        {
            return TestResult.Undefined(Name, "no regressor has a lag that the others do not already hold, so nothing is restricted");
        }

        // In the coordinates of the unrestricted regressors, each trial of rho costs nothing that grows with the sample.
        double[][] Reduce(Func<double[], double[]> rows) => [.. data.Columns.Append(data.Response).Select(column => InstrumentalVariables.Coordinates(unrestricted.Basis, rows(column)))];
        double[][] now = Reduce(column => RegressionData.Pick(column, pairs)), before = Reduce(column => RegressionData.Before(column, pairs));
        double Excess(double rho)
        {
            double[][] differences = [.. now.Zip(before, (a, b) => LinearFit.Errors([b], a, [rho]))];
            return LeastSquares.Fit(differences[..^1], differences[^1], cancellation).SumOfSquares;
        }

        // The sum of squares can have several minima in rho, so a grid comes first. It steps over 1, where the constant vanishes.
        const double Spacing = 0.01;
        double start = Enumerable.Range(-150, 300).Select(i => (i + 0.5) * Spacing).MinBy(Excess), best = GoldenSection.Minimize(Excess, start - Spacing, start + Spacing, 1e-8);
        return TestResult.F(Name, Excess(best) / restrictions / (unrestricted.SumOfSquares / df), restrictions, df, "dynamics other than AR(1) errors", $"restricted rho {Wording.Number(best, 4)}");
    }
}
