using System.CommandLine;
using Backshift.Inference;

namespace Backshift.Cli;

/// <summary>The options that ask questions of any fit.</summary>
internal sealed class HypothesisOptions(IReadOnlyDictionary<string, Func<TestSpec, FitTest>> tests)
{
    private readonly Option<string[]> test = new("--test") { HelpName = "NAME[:K]", Description = $"A test to run in place of the usual ones; repeatable: {string.Join(", ", tests.Keys)}" };

    public void AddTo(Command command) => command.AddOptions(test);

    /// <summary>Reads the options once, and returns what answers them for a fit.</summary>
    public Func<Fit, IEnumerable<IDescribable>> Read(ParseResult parsed)
    {
        FitTest[] named = Array.ConvertAll(parsed.GetValue(test) ?? [], text => new TestSpec(text).Resolve(tests));
        return fit => named.Length == 0 ? [fit.Diagnose()] : named.Select(fit.Test);
    }
}
