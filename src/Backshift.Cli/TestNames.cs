using System.Globalization;
using Backshift.Diagnostics;
using Backshift.Inference;

namespace Backshift.Cli;

/// <summary>A value of --test: NAME, NAME:K, NAME:VARIANT or NAME:K:VARIANT. A part that the test does not read is refused.</summary>
internal sealed class TestSpec
{
    private readonly string text;
    private readonly int? lags;
    private readonly string? variant;
    private bool lagsRead, variantRead;

    public TestSpec(string text)
    {
        this.text = text;
        string[] parts = text.ToLowerInvariant().Split(':', StringSplitOptions.TrimEntries);
        Name = parts[0];
        lags = parts.Length > 1 && int.TryParse(parts[1], NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : null;
        variant = parts[(lags is null ? 1 : 2)..] is { Length: > 0 } rest ? string.Join(':', rest) : null;
    }

    public string Name { get; }

    public int? Lags()
    {
        lagsRead = true;
        return lags;
    }

    /// <summary>The value that goes with the variant named, or the first where none is.</summary>
    public T Variant<T>(params (string Name, T Value)[] choices)
    {
        variantRead = true;
        return variant is null ? choices[0].Value
            : Array.FindAll(choices, choice => choice.Name == variant) is [var match] ? match.Value
            : throw new InputException($"--test {text}: {Name} has the variants {string.Join(", ", choices.Select(choice => choice.Name))}.");
    }

    /// <summary>The test of this name in a command's table.</summary>
    public FitTest Resolve(IReadOnlyDictionary<string, Func<TestSpec, FitTest>> tests)
    {
        FitTest test = tests.TryGetValue(Name, out Func<TestSpec, FitTest>? make) ? make(this) : throw new InputException($"There is no test '{Name}' here. There are: {string.Join(", ", tests.Keys)}.");
        return (lags is null || lagsRead) && (variant is null || variantRead) ? test : throw new InputException($"--test {text}: {Name} does not take '{(variant is null || variantRead ? lags : variant)}'.");
    }
}

/// <summary>The names of tests on the command line.</summary>
internal static class TestNames
{
    /// <summary>A new table of the tests that suit any series or residuals, to which a command adds its own.</summary>
    public static Dictionary<string, Func<TestSpec, FitTest>> OfSeries() => new()
    {
        ["ljung-box"] = spec => new LjungBox(spec.Lags()),
        ["box-pierce"] = spec => new BoxPierce(spec.Lags()),
        ["arch-lm"] = spec => spec.Lags() is { } lags ? new ArchLm(lags) : new ArchLm(),
        ["jarque-bera"] = _ => new JarqueBera(),
    };

    /// <summary>Those tests, and the unit-root and stationarity tests, which suit a series but not a fit's residuals.</summary>
    public static Dictionary<string, Func<TestSpec, FitTest>> WithUnitRoots()
    {
        static DeterministicTerms Terms(TestSpec spec) => spec.Variant(("constant", DeterministicTerms.Constant), ("trend", DeterministicTerms.Trend), ("none", DeterministicTerms.None));
        return new(OfSeries())
        {
            ["adf"] = spec => new AugmentedDickeyFuller(spec.Lags()) { Terms = Terms(spec) },
            ["phillips-perron"] = spec => new PhillipsPerron(spec.Lags()) { Terms = Terms(spec) },
            ["kpss"] = spec => new Kpss(spec.Lags()) { Terms = spec.Variant(("level", DeterministicTerms.Constant), ("constant", DeterministicTerms.Constant), ("trend", DeterministicTerms.Trend)) },
        };
    }
}
