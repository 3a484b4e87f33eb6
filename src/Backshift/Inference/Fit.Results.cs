using Backshift.Formulas;
using Backshift.Persistence;

namespace Backshift.Inference;

// The tests and derived estimates that go with a fit into a comparison and a saved file.
public abstract partial class Fit
{
    /// <summary>The tests that <see cref="WithResults"/> was given.</summary>
    internal IReadOnlyList<KeptTest> KeptTests { get; private set; } = [];

    /// <summary>The expressions of the derived estimates that <see cref="WithResults"/> was given.</summary>
    internal IReadOnlyList<string> KeptExpressions { get; private set; } = [];

    /// <summary>The family's multipliers, where it has any.</summary>
    internal virtual IReadOnlyList<Multiplier> LagMultipliers => [];

    /// <summary>The regressors of a mean whose errors are at most ARMA; null in any other family.</summary>
    internal virtual IReadOnlyList<Regressor>? MeanRegressors => null;

    /// <summary>The adjusted R2 of a panel's transformed regression; null for any other fit.</summary>
    internal virtual double? TransformedAdjustedRSquared => null;

    /// <summary>
    /// The same fit, which also carries some of its results. A <see cref="Comparison"/> shows them, and a saved model
    /// keeps them. <see cref="WithCovariance"/> leaves the tests behind, since they may rest on the covariance.
    /// Appended rows change no estimate, so the results stay, and still describe the estimation sample.
    /// </summary>
    /// <param name="results">
    /// What this fit's <see cref="Test(FitTest)"/>, <see cref="Diagnose()"/>, <see cref="Restrict(string[])"/> and
    /// <see cref="Derive(string[])"/> returned.
    /// </param>
    /// <exception cref="InputException">A result is of another kind.</exception>
    public Fit WithResults(params IDescribable[] results)
    {
        List<KeptTest> tests = [.. KeptTests];
        List<string> expressions = [.. KeptExpressions];
        foreach (IDescribable result in Guard.NoNulls(results))
        {
            if (result is DerivedEstimates derived)
            {
                expressions.AddRange(derived.Select(estimate => estimate.Name));
            }
            else
            {
                tests.AddRange(TestsOf(result));
            }
        }

        // Of a test that was given twice, the one that was asked for by name stands.
        IEnumerable<KeptTest> distinct = tests
            .OrderBy(test => test.IsUsual)
            .DistinctBy(test => (test.Name, test.Settings, test.Time, test.Restrictions, test.Statistic));
        Fit copy = Copy<Fit>();
        copy.KeptTests = [.. distinct];
        copy.KeptExpressions = [.. expressions.Distinct()];
        return copy;
    }

    private static IEnumerable<KeptTest> TestsOf(IDescribable result) =>
        result switch
        {
            TestResult test => [KeptTest.Of(test)],
            Diagnosis usual => usual.Tests.Select(test => KeptTest.Of(test) with { IsUsual = true }),
            RestrictedFit restricted => restricted.Tests.Select(test =>
                KeptTest.Of(test) with
                {
                    Restrictions = restricted.Equations,
                    Warnings = [.. test.Warnings, .. restricted.SearchWarningsOf(test)],
                }
            ),
            _ => throw new InputException(
                $"A fit carries tests, restrictions and derived estimates, and no {result.GetType().Name}."
            ),
        };

    private void LoadResults(DocumentNode saved)
    {
        KeptTests = saved.Has("tests") ? Array.ConvertAll(saved.Children("tests"), KeptTest.Load) : [];
        KeptExpressions = saved.Has("derived") ? saved.Texts("derived") : [];
    }

    private void SaveResults(DocumentNode saved)
    {
        if (KeptTests.Count > 0)
        {
            saved.Add("tests", KeptTests.Select(test => test.Save()));
        }

        if (KeptExpressions.Count > 0)
        {
            saved.Add("derived", KeptExpressions);
        }
    }
}
