using System.CommandLine;
using Backshift.Files;
using Backshift.Inference;

namespace Backshift.Cli;

/// <summary>The compare command: saved fits side by side.</summary>
internal sealed class CompareCommand : ToolCommand
{
    public const string CommandName = "compare";

    private const int DefaultDigits = 3;

    private static readonly double[] DefaultStarLevels = [0.1, 0.05, 0.01];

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
    private readonly IntegerOption decimals = new(
        "--decimals",
        "N",
        "The decimals of every estimate, in place of --digits"
    );
    private readonly TextOption stars = new(
        "--stars",
        "0.1,0.05,0.01",
        "The p-values below which a further star is given"
    );
    private readonly ChoiceOption<UncertaintyMeasure> uncertainty = new(
        "--uncertainty",
        "What stands under each estimate (default: se)",
        ("se", UncertaintyMeasure.StandardError),
        ("t", UncertaintyMeasure.Statistic),
        ("p", UncertaintyMeasure.PValue),
        ("interval", UncertaintyMeasure.ConfidenceInterval)
    );
    private readonly TextOption title = new("--title", "TEXT", "The title of the table; an empty one leaves it out");
    private readonly RepeatableOption notes = new("--note", "TEXT", "A note under the table; repeatable");
    private readonly RowOptions rows = new();

    public CompareCommand()
        : base(CommandName, "Set several saved fits side by side, as in a paper")
    {
        Arguments.Add(models);
        this.AddOptions(labels, title, notes, digits, decimals, uncertainty, stars, noStars);
        AddGroup("Rows", rows.All);
        AddGroup(OutputGroup, Output.WithoutPlot);
    }

    public override string[] Examples =>
        [
            "regress data/classic/us-macro.csv \"inflation ~ unemp + tbill\" --save ols.json",
            "regress data/classic/us-macro.csv \"inflation ~ unemp + tbill\" --method prais-winsten --save prais.json",
            "compare ols.json prais.json --label OLS --label \"Prais-Winsten\" --format latex",
            "compare ols.json prais.json --rename unemp=Unemployment --drop const --statistics nobs,adjusted_r2",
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

        RefuseUnused(parsed);
        var comparison = new Comparison(headings.Zip(paths.Select(Load)))
        {
            Title = parsed.GetValue(title),
            Notes = notes.Read(parsed),
            RowLabels = rows.Labels(parsed),
            Drop = RowOptions.Names(parsed, rows.Drop),
            Keep = RowOptions.Names(parsed, rows.Keep),
            Order = RowOptions.Names(parsed, rows.Order),
            Statistics = RowOptions.Names(parsed, rows.Statistics),
            Tests = RowOptions.Names(parsed, rows.Tests),
            Estimates = rows.Estimates.Read(parsed),
            Uncertainty = uncertainty.Read(parsed) ?? UncertaintyMeasure.StandardError,
            StarLevels = stars.ReadNumbers(parsed) ?? DefaultStarLevels,
            Decimals = parsed.GetValue(decimals),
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

    private void RefuseUnused(ParseResult parsed)
    {
        if (parsed.Has(noStars))
        {
            parsed.Refuse("has no effect with --no-stars", stars);
        }

        if (parsed.Has(decimals))
        {
            parsed.Refuse("has no effect with --decimals", digits);
        }

        bool isForPrograms = Output.WritesTable(parsed) || Output.Format(parsed) == OutputFormat.Json;
        if (isForPrograms && !parsed.Has(Output.Report))
        {
            const string Reason = "is for the table that people read, and CSV and JSON have all numbers in full";
            parsed.Refuse(Reason, title, decimals, uncertainty, stars, rows.Statistics);
            parsed.Refuse("has no place in CSV or Parquet", Output.WritesTable(parsed) ? [notes] : []);
        }
    }
}
