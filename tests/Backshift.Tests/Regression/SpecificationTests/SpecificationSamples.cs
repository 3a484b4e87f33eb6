using Backshift.Data;
using Backshift.Files;
using Backshift.Regression;
using Backshift.Tests.Support;
using TestResult = Backshift.Inference.TestResult;

namespace Backshift.Tests.Regression;

/// <summary>The models that the tests of the specification share.</summary>
internal static class SpecificationSamples
{
    public static RegressionModel Growth { get; } = new("diff(log(consumption)) ~ diff(log(dpi)) + diff(unemp)");

    public static RegressionModel WeightedGrowth { get; } = Growth with { Weights = "population" };

    public static RegressionModel Consumption { get; } =
        new("consumption ~ dpi + tbill | tbill + lag(dpi,1) + lag(consumption,1)");

    public static Table States { get; } = Samples.Read("state-production", new() { IdColumn = "state" });

    public static RegressionFit Longley { get; } =
        new RegressionModel("y ~ x1 + x2 + x3 + x4 + x5 + x6").Fit(
            TableFile.Read(Path.Combine(Samples.Root, "data", "nist", "longley.csv"), new() { TimeColumn = "none" })
        );

    public static void AssertUndefined(TestResult test, string reason)
    {
        Assert.Null(test.Statistic);
        Assert.Contains(reason, Assert.Single(test.Warnings).Message, StringComparison.Ordinal);
    }
}
