using Backshift.Diagnostics;
using Backshift.Inference;

namespace Backshift.Cli;

/// <summary>Asks a fit what one value of --test stands for.</summary>
internal delegate IEnumerable<IDescribable> Inquiry(Fit fit, CancellationToken cancellation);

/// <summary>The tests that a command's --test may name, in the order of its help, each with what makes it.</summary>
internal sealed class TestTable : Dictionary<string, Func<TestSpec, FitTest>>
{
    public TestTable() { }

    /// <summary>A table that starts with the tests of another.</summary>
    public TestTable(TestTable first)
        : base(first) { }

    /// <summary>The names that stand for several tests, or for a table of their own.</summary>
    public Dictionary<string, Func<TestSpec, Inquiry>> Inquiries { get; } = [];

    /// <summary>The names, between commas.</summary>
    public string Names => string.Join(", ", Keys.Concat(Inquiries.Keys));

    /// <summary>The tests that suit any series or residuals.</summary>
    public static TestTable OfSeries() =>
        new()
        {
            ["ljung-box"] = spec => new LjungBox(spec.Lags()),
            ["box-pierce"] = spec => new BoxPierce(spec.Lags()),
            ["arch-lm"] = spec => spec.Lags() is int lags ? new ArchLm(lags) : new ArchLm(),
            ["jarque-bera"] = _ => new JarqueBera(),
        };

    /// <summary>What a value of --test asks of a fit.</summary>
    public Inquiry ResolveInquiry(string text)
    {
        var spec = new TestSpec(text);
        if (!Inquiries.TryGetValue(spec.Name, out Func<TestSpec, Inquiry>? make))
        {
            FitTest test = Resolve(text);
            return (fit, cancellation) => [fit.Test(test, cancellation)];
        }

        Inquiry inquiry = make(spec);
        spec.RefuseUnreadParts();
        return inquiry;
    }

    /// <summary>The test that a value of --test describes.</summary>
    public FitTest Resolve(string text)
    {
        var spec = new TestSpec(text);
        if (!TryGetValue(spec.Name, out Func<TestSpec, FitTest>? make))
        {
            throw new InputException($"There is no test '{spec.Name}' here. There are: {Names}.");
        }

        FitTest test = make(spec);
        spec.RefuseUnreadParts();
        return test;
    }
}
