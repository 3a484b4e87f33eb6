using System.CommandLine;
using Backshift.Inference;

namespace Backshift.Cli;

/// <summary>The options that ask questions of any fit.</summary>
internal sealed class HypothesisOptions(IReadOnlyDictionary<string, Func<TestSpec, FitTest>> tests)
{
    private readonly Option<string[]> test = new("--test") { HelpName = "NAME[:K]", Description = $"A test to run in place of the usual ones; repeatable: {string.Join(", ", tests.Keys)}" };
    private readonly Option<string[]> restrict = new("--restrict") { HelpName = "\"a = b\"", Description = "Test a restriction on the coefficients, and fit under it; repeatable and joint" };
    private readonly Option<string[]> estimate = new("--estimate") { HelpName = "EXPR", Description = "A function of the coefficients, with its delta-method error; repeatable" };
    private readonly Option<string[]> profile = new("--profile") { HelpName = "EXPR", Description = "The profile-likelihood interval of a coefficient, or of a function of them; repeatable" };
    private readonly Option<string> profileLevel = new("--profile-level") { HelpName = "95", Description = "The coverage of profile intervals, in per cent" };

    public void AddTo(Command command) => command.AddOptions(test, restrict, estimate, profile, profileLevel);

    /// <summary>Reads the options once, and returns what answers them for a fit.</summary>
    public Func<Fit, CancellationToken, IEnumerable<IDescribable>> Read(ParseResult parsed)
    {
        FitTest[] named = Array.ConvertAll(parsed.GetValue(test) ?? [], text => new TestSpec(text).Resolve(tests));
        string[] restrictions = parsed.GetValue(restrict) ?? [], functions = parsed.GetValue(estimate) ?? [], profiled = parsed.GetValue(profile) ?? [];
        if (profiled.Length == 0)
        {
            parsed.Refuse("needs --profile", profileLevel);
        }

        double[] levels = parsed.Numbers(profileLevel) ?? [95];
        return (fit, cancellation) =>
        [
            .. functions.Length == 0 ? [] : (IDescribable[])[fit.Derive(functions)],
            .. profiled.SelectMany(expression => levels.Select(level => fit.Profile(expression, level, cancellation))),
            .. named.Length == 0 ? [fit.Diagnose(cancellation)] : named.Select(IDescribable (one) => fit.Test(one, cancellation)),
            .. restrictions.Length == 0 ? [] : (IDescribable[])[fit.Restrict(restrictions, cancellation)],
        ];
    }
}
