using Backshift.Presentation;

namespace Backshift.Inference;

/// <summary>The usual tests of a fit, and what they come to.</summary>
[JsonConverter(typeof(BackshiftJsonConverter<Diagnosis>))]
public sealed class Diagnosis : IDescribable
{
    private readonly Message verdict;

    private Diagnosis(IReadOnlyList<TestResult> tests, Message verdict)
    {
        Tests = tests;
        this.verdict = verdict;
    }

    /// <summary>The tests that the sample was long enough for.</summary>
    public IReadOnlyList<TestResult> Tests { get; }

    /// <summary>One line on what the tests found at 5%, and what to try next.</summary>
    public string Verdict => verdict.Text;

    /// <inheritdoc/>
    public Description Describe()
    {
        Section[] sections = [TestResult.Section(Tests), new NoteSection("verdict", "Verdict", [verdict])];
        return new Description("Diagnosis", sections, Tests.SelectMany(test => test.Warnings));
    }

    /// <summary>The tests and the verdict as text.</summary>
    public override string ToString() => Describe().ToString();

    internal static Diagnosis Of(Fit fit, CancellationToken cancellation)
    {
        List<TestResult> results = [];
        List<Finding> findings = [];
        int passedOver = 0;
        foreach (FitTest test in fit.DefaultTests)
        {
            try
            {
                TestResult result = fit.Test(test, cancellation);
                results.Add(result);
                if (result.Rejects)
                {
                    findings.Add(test.Finding);
                }
            }
            catch (InputException)
            {
                // Nobody asked for this test by name, so a sample too short for it must not end the fit.
                passedOver++;
            }
        }

        Message verdict = Summarize(results);
        Message? advice = findings.Count > 0 ? fit.Advise(findings) : null;
        if (advice is not null)
        {
            verdict += " " + advice;
        }

        if (passedOver > 0)
        {
            verdict += $" The sample does not allow {Wording.Integer(passedOver)} of the usual tests.";
        }

        return new Diagnosis(results, verdict);
    }

    private static string Summarize(List<TestResult> results)
    {
        string[] found = Alternatives(results.Where(test => test.Rejects));
        if (found.Length > 0)
        {
            return $"At 5% the tests find {Wording.List(found)}.";
        }

        string[] tested = Alternatives(results.Where(test => test.PValue is not null));
        if (tested.Length > 0)
        {
            return $"At 5% the tests find no sign of {Wording.List(tested, "or")}.";
        }

        return "The residuals could not be tested.";
    }

    private static string[] Alternatives(IEnumerable<TestResult> results) =>
        [.. results.Select(test => test.Alternative).Distinct()];
}
