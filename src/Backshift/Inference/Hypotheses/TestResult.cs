using Backshift.Data;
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

    private Moment? moment;
    private ChartSection? chart;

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

    /// <summary>
    /// The critical values of a statistic whose distribution is not a standard one; null for any other, and for a
    /// bounds test.
    /// </summary>
    public CriticalValues? CriticalValues { get; internal init; }

    /// <summary>A bounds test's critical values if every regressor is stationary; null for any other test.</summary>
    public CriticalValues? LowerBounds { get; internal init; }

    /// <summary>A bounds test's critical values if every regressor has a unit root; null for any other test.</summary>
    public CriticalValues? UpperBounds { get; internal init; }

    /// <summary>The label of the first period after a break; null for a test that has none.</summary>
    public string? Time { get; private set; }

    /// <summary>The day of <see cref="Time"/>, or the first day of its period; null if numbered.</summary>
    public DateOnly? Date => moment?.Date;

    /// <summary>The date and time of <see cref="Time"/>, or its period's start; null if numbered.</summary>
    public DateTime? Timestamp => moment?.Timestamp;

    /// <summary>The offset from UTC of <see cref="Timestamp"/>, where the data gave one.</summary>
    public TimeSpan? Offset => moment?.Offset;

    /// <summary>What the result means, in a sentence or two; empty where <see cref="Alternative"/> says it.</summary>
    public string Interpretation => InterpretationMessage.Text;

    /// <summary>Reasons to doubt the test.</summary>
    public IReadOnlyList<Warning> Warnings
    {
        get => WithReasonIfEmpty(field);
        internal init;
    } = [];

    /// <summary>Whether the null hypothesis is rejected at 5%.</summary>
    internal bool Rejects => PValue < Size;

    /// <summary>The <see cref="Interpretation"/>, with the settings that it mentions.</summary>
    internal Message InterpretationMessage { get; private set; } = "";

    /// <summary>The settings for people, where <see cref="Settings"/> repeats what has a column of its own.</summary>
    internal string? ShownSettings { get; init; }

    /// <summary>The number of lags of a unit-root test.</summary>
    internal int? Lags { get; init; }

    /// <summary>Whether the statistic lies between a bounds test's two critical values at 5%.</summary>
    internal bool IsInconclusive => !Rejects && Statistic > LowerBounds?.FivePercent;

    /// <summary>The verdict at 5%, in a few words.</summary>
    internal string Conclusion
    {
        get
        {
            if (PValue is null)
            {
                return "";
            }

            if (IsInconclusive)
            {
                return "inconclusive";
            }

            return Rejects ? Alternative : "not rejected";
        }
    }

    /// <inheritdoc/>
    public Description Describe() =>
        new(Name, [Section([this]), TestSections.Interpretations([this]), chart], Warnings);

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

    internal static TableSection Section(IReadOnlyList<TestResult> tests) => TestSections.Table(tests);

    /// <summary>The same result with the time of its break, which is a period of a calendar.</summary>
    internal TestResult At(TimeIndex calendar, int period)
    {
        var copy = (TestResult)MemberwiseClone();
        copy.Time = calendar.Label(period);
        copy.moment = calendar.DatedAt(period);
        return copy;
    }

    /// <summary>The same result with its <see cref="Interpretation"/>.</summary>
    internal TestResult Meaning(Message interpretation)
    {
        var copy = (TestResult)MemberwiseClone();
        copy.InterpretationMessage = interpretation;
        return copy;
    }

    /// <summary>The same result with a chart, which is then what a plot of it shows.</summary>
    internal TestResult WithChart(string heading, Func<Chart> make)
    {
        var copy = (TestResult)MemberwiseClone();
        copy.chart = new ChartSection(heading, make, Main: true);
        return copy;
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
