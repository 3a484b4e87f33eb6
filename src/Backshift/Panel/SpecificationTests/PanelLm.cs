using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Panel;

/// <summary>
/// The LM test of serial correlation in the within residuals: N T^2 / (T - 1) r^2, for r = sum of e(t) e(t - 1) / sum
/// of e^2. In general the factor is the rows squared over the adjacent pairs. Demeaning gives r a mean near -1/T, so
/// the test holds only where T is large beside N, and warns elsewhere.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<PanelLm>))]
public sealed record PanelLm : PanelTest
{
    /// <summary>The two-sided 5% point of the normal distribution.</summary>
    private const double CriticalValue = 1.96;

    /// <summary>The true size of the 5% test at which it gets a warning.</summary>
    private const double DistortedSize = 0.06;

    private protected override string Name => "panel-lm";

    private protected override TestResult Run(PanelRows rows, Fit fit, CancellationToken cancellation)
    {
        int pairs = RequirePairs(rows).Length;
        PanelRows informative = rows.WithoutSingleRowUnits();
        var within = new WithinRegression(informative, cancellation);
        if (within.IsExact)
        {
            return WithinRegressionIsExact();
        }

        double[] residuals = within.ScaledResiduals;
        double r = informative.AdjacentProducts(residuals).Sum / Vectors.Dot(residuals, residuals);
        double statistic = within.IndependentShare * informative.Count * informative.Count / pairs * r * r;
        Warning[] warnings = SizeWarnings(informative, pairs);
        return TestResult.ChiSquare(
            Name,
            statistic,
            degrees: 1,
            SerialCorrelation,
            Wording.Count(pairs, "pair"),
            warnings
        );
    }

    private Warning[] SizeWarnings(PanelRows rows, int pairs)
    {
        // Under the null hypothesis the root of the statistic is normal about minus this shift.
        double shift = Math.Sqrt(pairs) * rows.Units.Length / rows.WithinDimensions;
        double size = Tails.Normal(CriticalValue - shift) + Tails.Normal(CriticalValue + shift);
        if (size < DistortedSize)
        {
            return [];
        }

        string message =
            $"The {Name} test holds only where the periods far outnumber the units. "
            + Invariant($"In a panel of this shape it rejects white noise about {100 * size:0}% of the time, not 5%. ")
            + "Use wooldridge.";
        return [new Warning(WarningCode.InvalidTest, message)];
    }
}
