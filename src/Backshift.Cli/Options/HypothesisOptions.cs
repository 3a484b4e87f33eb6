using System.CommandLine;
using Backshift.Inference;

namespace Backshift.Cli;

/// <summary>The options that ask questions of any fit.</summary>
/// <param name="tests">The tests that --test may name.</param>
internal sealed class HypothesisOptions(TestTable tests)
{
    private const double DefaultProfileLevel = 95;

    private readonly RepeatableOption test = new(
        "--test",
        "NAME[:K]",
        $"A test to run in place of the usual ones; repeatable: {tests.Names}",
        OptionTraits.AddsTable
    );
    private readonly RepeatableOption restrict = new(
        "--restrict",
        "\"a = b\"",
        "Test a restriction on the coefficients, and fit under it; repeatable and joint",
        OptionTraits.AddsTable
    );
    private readonly RepeatableOption estimate = new(
        "--estimate",
        "EXPR",
        "A function of the coefficients, with its delta-method error; repeatable",
        OptionTraits.AddsTable
    );
    private readonly RepeatableOption profile = new(
        "--profile",
        "EXPR",
        "The profile-likelihood interval of a coefficient, or of a function of them; repeatable",
        OptionTraits.AddsTable
    );
    private readonly TextOption profileLevel = new(
        "--profile-level",
        "95",
        "The coverage of profile intervals, in per cent",
        OptionTraits.AddsTable
    );

    public Option[] All => [test, restrict, estimate, profile, profileLevel];

    public Questions Read(ParseResult parsed)
    {
        Inquiry[] named = Array.ConvertAll(test.Read(parsed), tests.ResolveInquiry);
        parsed.RefuseWithout(profile, profileLevel);
        return new Questions
        {
            Functions = estimate.Read(parsed),
            Profiled = profile.Read(parsed),
            ProfileLevels = profileLevel.ReadNumbers(parsed) ?? [DefaultProfileLevel],
            Tests = named,
            Restrictions = restrict.Read(parsed),
        };
    }

    /// <summary>What is asked of each fit.</summary>
    internal sealed class Questions
    {
        /// <summary>Functions of the coefficients to estimate by the delta method.</summary>
        public required string[] Functions { get; init; }

        /// <summary>Functions of the coefficients whose likelihood is to be profiled.</summary>
        public required string[] Profiled { get; init; }

        public required double[] ProfileLevels { get; init; }

        /// <summary>The tests to run; with none, the fit runs its usual ones.</summary>
        public required Inquiry[] Tests { get; init; }

        public required string[] Restrictions { get; init; }

        /// <summary>Whether any estimate, test or restriction was named.</summary>
        public bool AreAsked => Functions.Length + Tests.Length + Restrictions.Length > 0;

        /// <summary>The answers, in the order in which they are shown.</summary>
        public List<IDescribable> Answer(Fit fit, CancellationToken cancellation)
        {
            List<IDescribable> answers = [];
            if (Functions.Length > 0)
            {
                answers.Add(fit.Derive(Functions));
            }

            foreach (string expression in Profiled)
            {
                foreach (double level in ProfileLevels)
                {
                    answers.Add(fit.Profile(expression, level, cancellation));
                }
            }

            if (Tests.Length == 0)
            {
                answers.Add(fit.Diagnose(cancellation));
            }

            foreach (Inquiry test in Tests)
            {
                answers.AddRange(test(fit, cancellation));
            }

            if (Restrictions.Length > 0)
            {
                answers.Add(fit.Restrict(Restrictions, cancellation));
            }

            return answers;
        }
    }
}
