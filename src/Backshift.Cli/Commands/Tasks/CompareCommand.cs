using System.CommandLine;
using Backshift.Files;
using Backshift.Inference;

namespace Backshift.Cli;

/// <summary>The compare command: saved fits side by side.</summary>
internal sealed class CompareCommand : ToolCommand
{
    public const string CommandName = "compare";

    private const int DefaultDigits = 3;

    private readonly FileArgument<string[]> models = new("MODELS", "Files written by --save, one for each column")
    {
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly RepeatableOption labels = new(
        "--label",
        "TEXT",
        "The heading of a column, once for each model (default: the names of the files)"
    );
    private readonly IntegerOption digits = new(
        "--digits",
        "N",
        "The least significant digits of a standard error (default: 3)"
    );
    private readonly FlagOption noStars = new("--no-stars", "Leave out the stars of significance");

    public CompareCommand()
        : base(CommandName, "Set several saved fits side by side, as in a paper")
    {
        Arguments.Add(models);
        this.AddOptions(labels, digits, noStars);
        AddGroup(OutputGroup, Output.WithoutPlot);
    }

    public override string[] Examples =>
        [
            "regress data/classic/us-macro.csv \"inflation ~ unemp + tbill\" --save ols.json",
            "regress data/classic/us-macro.csv \"inflation ~ unemp + tbill\" --method prais-winsten --save prais.json",
            "compare ols.json prais.json --label OLS --label \"Prais-Winsten\" --format latex",
        ];

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        string[] paths = parsed.GetRequiredValue(models);
        string[] headings = parsed.Has(labels) ? labels.Read(parsed) : Array.ConvertAll(paths, DefaultHeading);
        if (headings.Length != paths.Length)
        {
            throw new InputException(
                Invariant($"--label must be given once for each of the {paths.Length} models, or not at all.")
            );
        }

        var comparison = new Comparison(headings.Zip(paths.Select(Load)))
        {
            Digits = parsed.GetValue(digits) ?? DefaultDigits,
            Stars = !parsed.GetValue(noStars),
        };
        return Finish(parsed, terminal, new Outcome(comparison.Describe));
    }

    private static string DefaultHeading(string path)
    {
        string name = Path.GetFileNameWithoutExtension(path);
        return name.Length > 0 ? name : path;
    }

    private static Fit Load(string path)
    {
        if (SavedModel.Load(path) is not Fit fit)
        {
            throw new InputException(
                $"'{path}' is an automatic forecast, a mixture with no coefficients to compare. "
                    + "backtest compares forecasts."
            );
        }

        return fit;
    }
}
