using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Panel;

/// <summary>
/// Wooldridge's test of serial correlation, which holds in short panels under any kind of effects. White-noise errors give the first-difference
/// residuals a slope of -1/2 on their lag; this is the F test of that, clustered by unit.
/// </summary>
public sealed record Wooldridge : PanelTest
{
    internal override Finding Finding => Finding.SerialCorrelation;

    private protected override string Name => "wooldridge";

    private protected override TestResult Run(PanelRows rows, Fit fit, CancellationToken cancellation)
    {
        var slope = DifferenceSlope.Of(rows, $"The {Name} test", cancellation);
        return slope.Variance > 0
            ? TestResult.F(Name, Math.Pow(slope.Slope + 0.5, 2) / slope.Variance, 1, slope.Units - 1, "serial correlation", $"slope {Wording.Number(slope.Slope, 3)} in {Wording.Count(slope.Pairs, "pair")}")
            : TestResult.Undefined(Name, "the differences are fitted exactly");
    }
}

/// <summary>
/// The LM test of serial correlation in the within residuals: N T^2 / (T - 1) r^2, for r = sum of e(t) e(t - 1) / sum of e^2. In general the factor
/// is the rows squared over the adjacent pairs. Demeaning gives r a mean near -1/T, so the test holds only where T is large beside N, and warns elsewhere.
/// </summary>
public sealed record PanelLm : PanelTest
{
    private protected override string Name => "panel-lm";

    private protected override TestResult Run(PanelRows rows, Fit fit, CancellationToken cancellation)
    {
        int pairs = CountPairs(rows).Pairs;
        rows = rows.WithoutSingleRowUnits();
        var within = new WithinRegression(rows, cancellation);
        double[] residuals = within.ScaledResiduals;
        double r = rows.Adjacent(residuals).Products / Vectors.Dot(residuals, residuals);

        // Under the null hypothesis the root of the statistic is normal about minus this shift.
        double shift = Math.Sqrt(pairs) * rows.Units.Length / (rows.Count - rows.Units.Length), size = Tails.Normal(1.96 - shift) + Tails.Normal(1.96 + shift);
        Warning[] warnings = size < 0.06 ? [] :
            [new(WarningCode.InvalidTest, Invariant($"The {Name} test holds only where the periods far outnumber the units. In a panel of this shape it rejects white noise about {100 * size:0}% of the time, not 5%. Use wooldridge."))];
        return within.IsExact
            ? TestResult.Undefined(Name, "the within regression is exact")
            : TestResult.ChiSquare(Name, (double)rows.Count * rows.Count / pairs * r * r, 1, "serial correlation", Wording.Count(pairs, "pair"), warnings);
    }
}

/// <summary>
/// Bhargava, Franzini and Narendranathan's statistic: the sum of (e(t) - e(t - 1))^2 over the sum of e^2, in the within residuals. The p-value,
/// against positive correlation, is normal with the mean and variance that the statistic has in demeaned white noise.
/// </summary>
public sealed record PanelDurbinWatson : PanelTest
{
    private protected override string Name => "panel-durbin-watson";

    private protected override TestResult Run(PanelRows rows, Fit fit, CancellationToken cancellation)
    {
        (int pairs, int runs) = CountPairs(rows);
        var within = new WithinRegression(rows, cancellation);
        double[] residuals = within.ScaledResiduals;
        double statistic = rows.Followers().Sum(row => Math.Pow(residuals[row] - residuals[row - 1], 2)) / Vectors.Dot(residuals, residuals);

        // The numerator's matrix A annihilates the unit means, and tr A = 2 pairs, tr A^2 = 4 pairs + 2 runs.
        double dimensions = rows.Count - rows.Units.Length, mean = 2 * pairs / dimensions, variance = 2 * ((((4.0 * pairs) + (2.0 * runs)) / dimensions) - (mean * mean)) / (dimensions + 2);
        return within.IsExact ? TestResult.Undefined(Name, "the within regression is exact") : new TestResult(Name, statistic, Tails.Normal((mean - statistic) / Math.Sqrt(variance)))
        {
            Alternative = "serial correlation",
            Settings = $"{Wording.Count(pairs, "pair")}, one-sided, normal about {Wording.Number(mean, 3)}",
        };
    }
}
