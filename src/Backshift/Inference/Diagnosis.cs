namespace Backshift.Inference;

/// <summary>The usual tests of a fit, and what they come to.</summary>
public sealed class Diagnosis : IDescribable
{
    private Diagnosis(IReadOnlyList<TestResult> tests, string verdict)
    {
        Tests = tests;
        Verdict = verdict;
    }

    /// <summary>The tests that the sample was long enough for.</summary>
    public IReadOnlyList<TestResult> Tests { get; }

    /// <summary>One line on what the tests found at 5%, and what to try next.</summary>
    public string Verdict { get; }

    /// <inheritdoc/>
    public Description Describe() => new("Diagnosis", [TestResult.Section(Tests), new NoteSection("verdict", "Verdict", [Verdict])], Tests.SelectMany(test => test.Warnings));

    /// <summary>The tests and the verdict as text.</summary>
    public override string ToString() => Describe().ToString();

    internal static Diagnosis Of(Fit fit, CancellationToken cancellation)
    {
        List<TestResult> results = [];
        int passedOver = 0;
        foreach (FitTest test in fit.DefaultTests)
        {
            try
            {
                results.Add(fit.Test(test, cancellation));
            }
            catch (InputException)
            {
                // Nobody asked for this test by name, so a sample too short for it must not end the fit. The verdict counts it.
                passedOver++;
            }
        }

        string[] Alternatives(Func<TestResult, bool> which) => [.. results.Where(which).Select(test => test.Alternative).Distinct()];
        string[] found = Alternatives(test => test.Rejects), tested = Alternatives(test => test.PValue is not null);
        string verdict = found.Length > 0 ? $"At 5% the tests find {Wording.List(found)}. {fit.Advise(results)}"
            : tested.Length > 0 ? $"At 5% the tests find no sign of {Wording.List(tested, "or")}."
            : "The residuals could not be tested.";
        return new Diagnosis(results, verdict.TrimEnd() + (passedOver > 0 ? $" The sample does not allow {Wording.Integer(passedOver)} of the usual tests." : ""));
    }
}
