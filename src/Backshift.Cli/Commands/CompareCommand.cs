using System.CommandLine;
using Backshift.Files;
using Backshift.Inference;

namespace Backshift.Cli.Commands;

/// <summary>Sets saved fits side by side.</summary>
internal sealed class CompareCommand : ToolCommand
{
    private readonly Argument<string[]> models = new("MODELS") { Arity = ArgumentArity.OneOrMore, Description = "Files written by --save, one for each column" };
    private readonly Option<string[]> labels = new("--label") { HelpName = "TEXT", Description = "The heading of a column, once for each model (default: the names of the files)" };
    private readonly Option<int?> digits = new("--digits") { HelpName = "N", Description = "The least significant digits of a standard error (default: 3)" };
    private readonly Option<bool> noStars = new("--no-stars") { Description = "Leave out the stars of significance" };
    private readonly OutputOptions output = new();

    public CompareCommand()
        : base("compare", "Set several saved fits side by side, as in a paper",
        [
            "regress data/classic/us-macro.csv \"inflation ~ unemp + tbill\" --save ols.json",
            "regress data/classic/us-macro.csv \"inflation ~ unemp + tbill\" --method prais-winsten --save prais.json",
            "compare ols.json prais.json --label OLS --label \"Prais-Winsten\" --format latex",
        ])
    {
        Arguments.Add(models);
        this.AddOptions(labels, digits, noStars);
        AddGroup("Output", output.AddWithoutPlot);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        string[] paths = parsed.GetRequiredValue(models);
        string[] names = parsed.GetValue(labels) is { Length: > 0 } given ? given : Array.ConvertAll(paths, path => Path.GetFileNameWithoutExtension(path) is { Length: > 0 } name ? name : path);
        if (names.Length != paths.Length)
        {
            throw new InputException(Invariant($"--label must be given once for each of the {paths.Length} models, or not at all."));
        }

        Fit Load(string path) => SavedModel.Load(path) as Fit ?? throw new InputException($"'{path}' is an automatic forecast, a mixture with no coefficients to compare. backtest compares forecasts.");
        var comparison = new Comparison(names.Zip(paths.Select(Load))) { Digits = parsed.GetValue(digits) ?? 3, Stars = !parsed.GetValue(noStars) };
        output.Write(parsed, terminal, new Outcome(comparison.Describe));
        return ExitStatus.Done;
    }
}
