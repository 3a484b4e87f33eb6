using Backshift.Formulas;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>
/// The climb of a launch, in a series that has since levelled off. Its drift, its momentum and the size of its errors
/// are all over, and would own any model fitted to them, so the members see only the rows since.
/// </summary>
/// <param name="End">The time at which the series levelled off.</param>
internal sealed record RampStage(string End) : Stage
{
    public const string SavedKind = "ramp";

    /// <summary>Fewer steep steps than this are a shift of level.</summary>
    private const int ShortestRamp = 3;

    /// <summary>Fewer level steps than this may be a pause, as may under a third of the series.</summary>
    private const int ShortestLevel = 6;

    /// <summary>
    /// The ramp's typical growth rate is this many times the root mean square of the later ones. So is its slope the
    /// later slope, since the growth rate of a straight line fades too.
    /// </summary>
    private const double Steepness = 4;

    public override string Kind => SavedKind;

    /// <summary>
    /// The stage, and the rows since the ramp; null where there is none, or where regressors may account for it.
    /// </summary>
    /// <param name="rows">The history, whose response is never negative.</param>
    public static StageResult? Find(Design rows)
    {
        if (rows.Regressors.Length > 0)
        {
            return null;
        }

        int[] observed = [.. Enumerable.Range(0, rows.Length).Where(t => !double.IsNaN(rows.Response[t]))];
        double[] values = Array.ConvertAll(observed, t => rows.Response[t]);
        double[] rates = [.. values.Zip(values.Skip(1), GrowthRate)];
        int steps = LikeliestRamp(rates);
        if (steps == 0)
        {
            return null;
        }

        double typical = rates[..steps].Order().ElementAt((steps - 1) / 2);
        double later = Math.Sqrt(rates[steps..].Average(rate => rate * rate));
        double slope = (values[steps] - values[0]) / steps;
        double laterSlope = (values[^1] - values[steps]) / (rates.Length - steps);
        if (typical < Steepness * later || slope < Steepness * Math.Abs(laterSlope))
        {
            return null;
        }

        int end = observed[steps];
        return new StageResult(new RampStage(rows.Time.Label(end)), rows.Slice(end, rows.Length));
    }

    public static RampStage Load(DocumentNode saved) => new(saved.Text("end"));

    public override IEnumerable<string> Sentences() =>
        [$"The series levelled off at {End}, and the steep climb before that is left out."];

    public override void Save(DocumentNode saved) => saved.Add("end", End);

    /// <summary>The change over the mean of the two values, which a zero does not make infinite.</summary>
    private static double GrowthRate(double before, double after) =>
        before == after ? 0 : (after - before) / ((before / 2) + (after / 2));

    /// <summary>
    /// The number of first rates after which one fall in their mean square has the highest normal likelihood; 0 where
    /// no fall is steep enough. Some change must follow it, to size the limits by.
    /// </summary>
    private static int LikeliestRamp(double[] rates)
    {
        double total = rates.Sum(rate => rate * rate);
        int shortestLevel = Math.Max(ShortestLevel, rates.Length / 3);
        double laterSum = 0;
        double leastDeviance = double.PositiveInfinity;
        int likeliest = 0;
        for (int steps = rates.Length - 1; steps >= ShortestRamp; steps--)
        {
            laterSum += rates[steps] * rates[steps];
            int count = rates.Length - steps;
            double earlier = (total - laterSum) / steps;
            double later = laterSum / count;
            if (count < shortestLevel || later == 0 || earlier < Steepness * Steepness * later)
            {
                continue;
            }

            double deviance = (steps * Math.Log(earlier)) + (count * Math.Log(later));
            if (deviance < leastDeviance)
            {
                leastDeviance = deviance;
                likeliest = steps;
            }
        }

        return likeliest;
    }
}
