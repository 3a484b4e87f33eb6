using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Regression;

namespace Backshift.Panel;

/// <summary>
/// Bhargava, Franzini and Narendranathan's (1982) statistic: the sum of (e(t) - e(t - 1))^2 over the sum of e^2, in the
/// within residuals. The p-value, against positive correlation, is normal with the mean and variance that the statistic
/// has in demeaned white noise.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<PanelDurbinWatson>))]
public sealed record PanelDurbinWatson : PanelTest
{
    private protected override string Name => "panel-durbin-watson";

    private protected override TestResult Run(PanelRows rows, Fit fit, CancellationToken cancellation)
    {
        int[] pairs = RequirePairs(rows);
        var within = new WithinRegression(rows, cancellation);
        if (within.IsExact)
        {
            return WithinRegressionIsExact();
        }

        double statistic = DurbinWatson.Statistic(within.ScaledResiduals, pairs);

        // The numerator is e'A e. Its matrix annihilates the unit means, so the moments need only A's own traces.
        int triples = pairs.Count(row => rows.Index.HasPredecessors(row, lags: 2));
        double trace = 2.0 * pairs.Length;
        double traceOfSquare = (4.0 * pairs.Length) + (2.0 * triples);
        double dimensions = rows.WithinDimensions;
        double mean = trace / dimensions;
        double independent = within.IndependentShare * dimensions;
        double variance = 2 * ((traceOfSquare / dimensions) - (mean * mean)) / (independent + 2);
        return new TestResult(Name, statistic, Tails.Normal((mean - statistic) / Math.Sqrt(variance)))
        {
            Alternative = SerialCorrelation,
            Settings =
                $"{Wording.Count(pairs.Length, "pair")}, one-sided, normal about {Wording.Number(mean, digits: 3)}",
        };
    }
}
