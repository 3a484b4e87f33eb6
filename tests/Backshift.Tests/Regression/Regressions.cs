using Backshift.Data;
using Backshift.Files;
using Backshift.Inference;
using Backshift.Regression;
using Backshift.Tests.Support;

namespace Backshift.Tests.Regression;

/// <summary>The data that the tests of regressions and panels share, and short ways to read a fit.</summary>
internal static class Regressions
{
    public static Table Macro { get; } = Samples.Read("us-macro");

    public static RegressionFit Gasoline { get; } =
        new RegressionModel("log(gas/population) ~ log(income) + log(price)").Fit(Samples.Read("us-gasoline"));

    /// <summary>The regression that <see cref="Artificial"/> is drawn from.</summary>
    public static RegressionModel TrueModel { get; } = new("y ~ x + z");

    /// <summary>Quarterly y = 1 + 2 x - z + u, with x, z and u all AR(1), and y missing in the given periods.</summary>
    public static Table Artificial(
        int length = 60,
        int seed = 1,
        double yScale = 1,
        double xScale = 1,
        params int[] missing
    )
    {
        double[] x = Samples.Arma(length, seed, ar: [0.7], ma: []);
        double[] z = Samples.Arma(length, seed + 1000, ar: [0.3], ma: []);
        double[] u = Samples.Arma(length, seed + 2000, ar: [0.7], ma: []);
        double[] y = [.. u.Select((error, t) => yScale * (1 + (2 * x[t]) - z[t] + error))];
        foreach (int t in missing)
        {
            y[t] = double.NaN;
        }

        double[] scaledX = Array.ConvertAll(x, value => value * xScale);
        return new Table(TimeIndex.Quarterly(1980, 1, length), ("y", y), ("x", scaledX), ("z", z));
    }

    public static double[] Estimates(this Fit fit) => [.. fit.Coefficients.Select(coefficient => coefficient.Estimate)];

    public static double[] StandardErrors(this Fit fit) =>
        [.. fit.Coefficients.Select(coefficient => coefficient.StandardError)];

    /// <summary>The statistic of a test that must be defined.</summary>
    public static double Statistic(this Fit fit, FitTest test) => fit.Test(test).Statistic!.Value;

    /// <summary>The same fit after saving and loading.</summary>
    public static TFit Reloaded<TFit>(this TFit fit)
        where TFit : Fit => (TFit)SavedModel.FromJson(SavedModel.ToJson(fit));

    /// <summary>The sum of e(t) e(t - 1).</summary>
    public static double LagProducts(double[] values) => values.Zip(values.Skip(1), (a, b) => a * b).Sum();

    public static double SumOfSquares(IEnumerable<double> values) => values.Sum(value => value * value);
}
