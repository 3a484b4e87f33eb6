using Backshift.Data;
using Backshift.Numerics;
using Backshift.Tests.Support;
using Backshift.Volatility;

namespace Backshift.Tests.Volatility;

/// <summary>The series and models that the volatility tests share.</summary>
internal static class Returns
{
    public static double[] MarkPound { get; } = [.. Samples.Read("mark-pound")["return"]];

    public static string MarkPoundFile => Samples.Classic("mark-pound");

    public static GarchFit Benchmark { get; } = new GarchModel().Fit(MarkPound);

    /// <summary>Every family with every distribution.</summary>
    public static TheoryData<VarianceFamily, Innovations> Combinations =>
        [
            .. from family in Enum.GetValues<VarianceFamily>()
            from shocks in Enum.GetValues<Innovations>()
            select (family, shocks),
        ];

    /// <summary>Normal GARCH(1,1) with omega 0.1, alpha 0.1 and beta 0.8, by its plain recursion.</summary>
    public static double[] Garch(int length, int seed)
    {
        double[] z = new SeededRandom(seed).Normals(length);
        var shocks = new double[length];
        double variance = 1;
        double shock = 0;
        for (int t = 0; t < length; t++)
        {
            variance = 0.1 + (0.1 * shock * shock) + (0.8 * variance);
            shock = z[t] * Math.Sqrt(variance);
            shocks[t] = shock;
        }

        return shocks;
    }

    public static Dictionary<string, double> Values(params (string Name, double Value)[] values) =>
        values.ToDictionary(pair => pair.Name, pair => pair.Value);

    public static Dictionary<string, double> Estimates(this GarchFit fit) =>
        fit.Coefficients.ToDictionary(c => c.Name, c => c.Estimate);

    public static double Estimate(this GarchFit fit, string name) => fit.Coefficients[name].Estimate;

    /// <summary>
    /// The variance that GARCH(1,1) gives the period after <paramref name="t"/>, by its plain recursion.
    /// </summary>
    public static double VarianceAfter(this GarchFit fit, int t) =>
        fit.Estimate("omega")
        + (fit.Estimate("alpha1") * Math.Pow(fit.Residuals[t], 2))
        + (fit.Estimate("beta1") * fit.ConditionalVariances[t]);

    /// <summary>The gradient of the log-likelihood, as the sum of the observations' scores.</summary>
    public static double[] Gradient(this GarchLikelihood likelihood, double[] parameters) =>
        [.. likelihood.Scores(parameters).Select(scores => scores.Sum())];

    /// <summary>A first-order process with every coefficient given.</summary>
    public static GarchModel Process(VarianceFamily family, Innovations shocks)
    {
        (string, double)[] variance = family switch
        {
            VarianceFamily.Gjr => [("omega", 0.1), ("alpha1", 0.05), ("gamma1", 0.12), ("beta1", 0.8)],
            VarianceFamily.Egarch => [("omega", -0.1), ("alpha1", 0.25), ("gamma1", -0.1), ("beta1", 0.9)],
            VarianceFamily.Igarch => [("omega", 0.05), ("alpha1", 0.15)],
            _ => [("omega", 0.1), ("alpha1", 0.15), ("beta1", 0.75)],
        };
        (string, double)[] shape = shocks switch
        {
            Innovations.StudentT => [("nu", 7)],
            Innovations.SkewedT => [("nu", 9), ("skew", -0.3)],
            Innovations.Ged => [("nu", 1.4)],
            _ => [],
        };
        return new GarchModel
        {
            Variance = family,
            Distribution = shocks,
            Fixed = Values([("const", 0.1), .. variance, .. shape]),
        };
    }

    /// <summary>
    /// The first <paramref name="length"/> mark-pound returns as y, beside a regressor x and a positive one w.
    /// </summary>
    public static Table WithRegressors(int length, params int[] missing)
    {
        double[] y = [.. MarkPound[..length].Select((value, t) => missing.Contains(t) ? double.NaN : value)];
        double[] x = new SeededRandom(5).Normals(length);
        double[] w = [.. Enumerable.Range(0, length).Select(t => t % 5 == 0 ? 1.0 : 0)];
        return new Table(TimeIndex.Weekdays(new DateOnly(2020, 1, 6), length), ("y", y), ("x", x), ("w", w));
    }
}
