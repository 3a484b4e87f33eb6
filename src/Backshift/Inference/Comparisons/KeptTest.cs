using Backshift.Persistence;

namespace Backshift.Inference;

/// <summary>What a fit keeps of a test for a comparison. NaN stands for a number that does not exist.</summary>
internal sealed record KeptTest
{
    public required string Name { get; init; }

    public required double Statistic { get; init; }

    public required double PValue { get; init; }

    public required double DegreesOfFreedom { get; init; }

    public required double DenominatorDegreesOfFreedom { get; init; }

    public required string Settings { get; init; }

    /// <summary>The first period after a break; empty for a test that has none.</summary>
    public required string Time { get; init; }

    public required IReadOnlyList<Warning> Warnings { get; init; }

    /// <summary>The equations that were tested; empty for any other test.</summary>
    public string Restrictions { get; init; } = "";

    /// <summary>Whether it is one of the family's usual tests, which nobody asked for by name.</summary>
    public bool IsUsual { get; init; }

    public static KeptTest Of(TestResult test) =>
        new()
        {
            Name = test.Name,
            Statistic = test.Statistic ?? double.NaN,
            PValue = test.PValue ?? double.NaN,
            DegreesOfFreedom = test.DegreesOfFreedom ?? double.NaN,
            DenominatorDegreesOfFreedom = test.DenominatorDegreesOfFreedom ?? double.NaN,
            Settings = test.Settings,
            Time = test.Time ?? "",
            Warnings = test.Warnings,
        };

    public static KeptTest Load(DocumentNode saved) =>
        new()
        {
            Name = saved.Text("name"),
            Statistic = saved.Number("statistic", missing: true),
            PValue = saved.Number("p", missing: true),
            DegreesOfFreedom = saved.Number("df", missing: true),
            DenominatorDegreesOfFreedom = saved.Number("df2", missing: true),
            Settings = saved.Text("settings"),
            Time = saved.Text("time"),
            Warnings = FitSummary.LoadWarnings(saved),
            Restrictions = saved.Text("restrictions"),
            IsUsual = saved.Flag("usual"),
        };

    public DocumentNode Save() =>
        new()
        {
            { "name", Name },
            { "statistic", Statistic },
            { "p", PValue },
            { "df", DegreesOfFreedom },
            { "df2", DenominatorDegreesOfFreedom },
            { "settings", Settings },
            { "time", Time },
            { "warnings", FitSummary.SaveWarnings(Warnings) },
            { "restrictions", Restrictions },
            { "usual", IsUsual },
        };
}
