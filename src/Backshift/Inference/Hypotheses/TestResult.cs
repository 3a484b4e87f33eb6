using Backshift.Numerics;
using Backshift.Presentation;

namespace Backshift.Inference;

/// <summary>
/// The outcome of a hypothesis test. Where the test is undefined on the data, its statistic is null and a warning says
/// why.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<TestResult>))]
public sealed class TestResult : IDescribable
{
    /// <summary>The size at which tables and verdicts judge a test.</summary>
    private const double Size = 0.05;

    internal TestResult(string name, double? statistic, double? pValue)
    {
        Name = name;
        Statistic = statistic is double.NaN ? null : statistic;
        PValue = pValue is double.NaN ? null : pValue;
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
        get => WithReasonIfEmpty(field);
        internal init;
    } = [];

    /// <summary>Whether the null hypothesis is rejected at 5%.</summary>
    internal bool Rejects => PValue < Size;

    private string Conclusion
    {
        get
        {
            if (PValue is null)
            {
                return "";
            }

            return Rejects ? Alternative : "not rejected";
        }
    }

    /// <inheritdoc/>
    public Description Describe() => new(Name, [Section([this])], Warnings);

    /// <summary>The test as a line of a table.</summary>
    public override string ToString() => Describe().ToString();

    internal static TestResult ChiSquare(
        string name,
        double statistic,
        int degrees,
        string alternative,
        string settings = "",
        params Warning[] warnings
    ) =>
        new(name, statistic, Tails.ChiSquare(statistic, degrees))
        {
            DegreesOfFreedom = degrees,
            Alternative = alternative,
            Settings = settings,
            Warnings = warnings,
        };

    internal static TestResult F(
        string name,
        double statistic,
        int numerator,
        int denominator,
        string alternative,
        string settings = "",
        params Warning[] warnings
    ) =>
        new(name, statistic, Tails.F(statistic, numerator, denominator))
        {
            DegreesOfFreedom = numerator,
            DenominatorDegreesOfFreedom = denominator,
            Alternative = alternative,
            Settings = settings,
            Warnings = warnings,
        };

    /// <param name="name">The test's name.</param>
    /// <param name="reason">Why it has no statistic, as the end of a sentence.</param>
    internal static TestResult Undefined(string name, string reason)
    {
        var warning = new Warning(WarningCode.Undefined, $"The {name} test is undefined here: {reason}.");
        return new TestResult(name, statistic: null, pValue: null) { Warnings = [warning] };
    }

    internal static TableSection Section(IReadOnlyList<TestResult> tests)
    {
        static Cell Degrees(int? degrees) => degrees is { } count ? count : default(Cell);
        TableColumn[] columns =
        [
            TableColumn.Names("test", i => tests[i].Name),
            new("statistic", "statistic", i => tests[i].Statistic),
            new("df", "df", i => Degrees(tests[i].DegreesOfFreedom)),
            new("df2", "df2", i => Degrees(tests[i].DenominatorDegreesOfFreedom)),
            new("p", "p", i => Cell.Probability(tests[i].PValue)),
            new("", "at 5%", i => tests[i].Conclusion),
            new("settings", "settings", i => tests[i].Settings),
        ];
        return new TableSection("tests", "Tests", tests.Count, columns);
    }

    /// <summary>The test's own warnings, and one more where they leave an empty statistic unexplained.</summary>
    private IReadOnlyList<Warning> WithReasonIfEmpty(IReadOnlyList<Warning> warnings)
    {
        if (Statistic is double.PositiveInfinity or double.NegativeInfinity)
        {
            string text = $"The statistic of the {Name} test is too large to hold, and is left empty.";
            return [.. warnings, new Warning(WarningCode.Undefined, text)];
        }

        if (Statistic is null && warnings.Count == 0)
        {
            return [new Warning(WarningCode.Undefined, $"The {Name} test is undefined on this data.")];
        }

        return warnings;
    }
}
