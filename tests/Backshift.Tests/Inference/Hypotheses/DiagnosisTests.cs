using Backshift.Arima;
using Backshift.Cli;
using Backshift.Data;
using Backshift.Inference;
using Backshift.LongMemory;
using Backshift.Presentation;
using Backshift.Regression;
using Backshift.StateSpace;
using Backshift.Tests.Support;
using Backshift.Volatility;

namespace Backshift.Tests.InferenceLayer;

public sealed class DiagnosisTests
{
    /// <summary>Models that all miss the dynamics of a cyclical AR(2), and what the tool then advises.</summary>
    private static readonly Dictionary<string, (ParametricModel Model, string Advice)> Misspecified = new()
    {
        ["arima"] = (new ArimaModel(1, 0, 0), "Try more AR or MA terms, or leave out --order to search."),
        ["regress"] = (new RegressionModel("y ~ trend"), "use --se hac, model the errors with --errors ar1"),
        ["garch"] = (new GarchModel(), "Try more ARMA terms in the mean (--arma)"),
        ["arfima"] = (new ArfimaModel(0, 0), "Short-run dynamics that are left out bias d"),
        ["statespace"] = (StateSpaceModel.LocalLevel(), "The system misses some dynamics"),
    };

    public static TheoryData<string> Families => [.. Misspecified.Keys];

    [Theory]
    [MemberData(nameof(Families))]
    public void Serial_correlation_gets_its_own_advice_and_only_the_tool_names_options(string family)
    {
        (ParametricModel model, string advice) = Misspecified[family];
        var table = new Table(TimeIndex.Count(300), ("y", Samples.Arma(length: 300, seed: 1, ar: [1, -0.7], ma: [])));

        Diagnosis diagnosis = model.Fit(table).Diagnose();

        Description forTool = diagnosis.Describe().Reword(AdviceWording.AsOption);
        string verdict = Assert.Single(forTool.Sections.OfType<NoteSection>().Single().Lines);
        Assert.Contains(advice, verdict, StringComparison.Ordinal);
        Assert.DoesNotContain("--", diagnosis.Verdict, StringComparison.Ordinal);
    }
}
