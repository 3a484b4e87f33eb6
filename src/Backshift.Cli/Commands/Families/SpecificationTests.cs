using Backshift.Regression;

namespace Backshift.Cli;

/// <summary>Reads the tests that several commands offer, and that need an argument.</summary>
internal static class SpecificationTests
{
    public static Chow ReadChow(TestSpec spec) => new(spec.Argument("the first time of the second regime", "1974-Q1"));

    public static Granger ReadGranger(TestSpec spec) => new(spec.Argument("the series whose lags it tests", "money"));
}
