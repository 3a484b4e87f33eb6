using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>The outcome of a hypothesis test. Where the test is undefined on the data, its statistic is null and a warning says why.</summary>
public sealed class TestResult : IDescribable
{
    internal TestResult(string name, double? statistic, double? pValue)
    {
        Name = name;
        Statistic = statistic is { } value && double.IsNaN(value) ? null : statistic;
        PValue = pValue is { } p && double.IsNaN(p) ? null : pValue;
    }

    /// <summary>The name, as the command line spells it.</summary>
    public string Name { get; }

    /// <summary>The value of the statistic.</summary>
    public double? Statistic { get; }

    /// <summary>The probability of a statistic at least this extreme under the null hypothesis.</summary>
    public double? PValue { get; }

    /// <summary>The degrees of freedom; for an F test, those of the numerator.</summary>
    public int? DegreesOfFreedom { get; internal init; }

    /// <summary>The degrees of freedom of an F test's denominator.</summary>
    public int? DenominatorDegreesOfFreedom { get; internal init; }

    /// <summary>What a small p-value is evidence of, such as "serial correlation".</summary>
    public string Alternative { get; internal init; } = "";

    /// <summary>The lags and other choices that the test was run with.</summary>
    public string Settings { get; internal init; } = "";

    /// <summary>Reasons to doubt the test.</summary>
    public IReadOnlyList<Warning> Warnings
    {
        get => Statistic is double.PositiveInfinity or double.NegativeInfinity ? [.. field, new(WarningCode.Undefined, $"The statistic of the {Name} test is too large to hold, and is left empty.")]
            : Statistic is null && field.Count == 0 ? [new(WarningCode.Undefined, $"The {Name} test is undefined on this data.")]
            : field;
        internal init;
    } = [];

    /// <summary>Whether the null hypothesis is rejected at 5%.</summary>
    internal bool Rejects => PValue < 0.05;

    /// <inheritdoc/>
    public Description Describe() => new(Name, [Section([this])], Warnings);

    /// <summary>The test as a line of a table.</summary>
    public override string ToString() => Describe().ToString();

    internal static TestResult ChiSquare(string name, double statistic, int degrees, string alternative, string settings = "", params Warning[] warnings) =>
        new(name, statistic, Tails.ChiSquare(statistic, degrees)) { DegreesOfFreedom = degrees, Alternative = alternative, Settings = settings, Warnings = warnings };

    internal static TestResult F(string name, double statistic, int numerator, int denominator, string alternative, string settings = "", params Warning[] warnings) =>
        new(name, statistic, Tails.F(statistic, numerator, denominator)) { DegreesOfFreedom = numerator, DenominatorDegreesOfFreedom = denominator, Alternative = alternative, Settings = settings, Warnings = warnings };

    internal static TestResult Undefined(string name, string reason) =>
        new(name, null, null) { Warnings = [new(WarningCode.Undefined, $"The {name} test is undefined here: {reason}.")] };

    internal static TableSection Section(IReadOnlyList<TestResult> tests) => new("tests", "Tests", tests.Count,
    [
        TableColumn.Names("test", i => tests[i].Name),
        new("statistic", "statistic", i => tests[i].Statistic),
        new("df", "df", i => tests[i].DegreesOfFreedom is { } df ? df : default(Cell)),
        new("df2", "df2", i => tests[i].DenominatorDegreesOfFreedom is { } df ? df : default(Cell)),
        new("p", "p", i => Cell.Probability(tests[i].PValue)),
        new("", "at 5%", i => tests[i].PValue is null ? "" : tests[i].Rejects ? tests[i].Alternative : "not rejected"),
        new("settings", "settings", i => tests[i].Settings),
    ]);
}
