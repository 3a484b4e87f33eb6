using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>The two-sided t test of the slope of e(t) on e(t - 1), with no constant.</summary>
[JsonConverter(typeof(BackshiftJsonConverter<ResidualT>))]
public sealed record ResidualT : RegressionTest
{
    private protected override string Name => "residual-t";

    private protected override TestResult Run(RegressionFit fit, CancellationToken cancellation)
    {
        ResidualSlope slope = FirstOrderSlope(fit.Estimate);
        double t = slope.Value / slope.StandardError;
        int degrees = slope.Pairs - 1;
        string pairs = Wording.Count(slope.Pairs, "adjacent pair");
        return new TestResult(Name, t, 2 * Tails.StudentT(Math.Abs(t), degrees))
        {
            DegreesOfFreedom = degrees,
            Alternative = SerialCorrelation,
            Settings = $"slope {Wording.Number(slope.Value, digits: 4)} over {pairs}",
            Warnings = ExogeneityWarnings(fit),
        };
    }
}
