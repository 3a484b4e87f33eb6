using System.CommandLine;
using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Formulas;

namespace Backshift.Cli;

/// <summary>The score command: forecasts that were written earlier, against what then happened.</summary>
internal sealed class ScoreCommand : ToolCommand
{
    public const string CommandName = "score";

    private readonly FileArgument<string> forecasts = new(
        "FORECASTS",
        "The file, or the folder of shards, that a forecast wrote"
    );
    private readonly InputOptions input = new()
    {
        File = new(
            "ACTUALS",
            "What happened, best with the history before it; - is standard input",
            OptionTraits.StandardStream
        ),
    };
    private readonly Argument<string?> formulaText = new("FORMULA")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "What was forecast, or one series of a var model; not needed where ACTUALS has one series",
    };

    public ScoreCommand()
        : base(CommandName, "Score forecasts that were written earlier against what then happened")
    {
        Arguments.Add(forecasts);
        Arguments.Add(input.File);
        Arguments.Add(formulaText);
        AddGroup("Input of ACTUALS", input.All);
        AddGroup(OutputGroup, Output.All);
    }

    public override string[] Examples =>
        [
            "forecast data/classic/airline.csv --to 1959-12 --horizon 12 --output plan.csv",
            "score plan.csv data/classic/airline.csv",
        ];

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        var argument = new FormulaArgument(parsed.GetValue(formulaText), formula => formula, mayBeList: false);
        SampleSelection sample = input.ReadSample(parsed);
        string path = parsed.GetRequiredValue(forecasts);
        using DataFile written = ForecastsFile.Open(path, parsed.GetValue(formulaText), terminal.Cancellation);
        using DataFile actuals = input.Open(
            parsed,
            terminal,
            argument.Expected?.ColumnNames,
            argument.AsName?.ColumnNames
        );
        RequireSameKind(written, actuals);
        Formula? formula = argument.In(actuals);
        NamedTable Sampled(NamedTable series) => new(series.Id, () => sample.Apply(series.Load()));
        ForecastScore Score() =>
            actuals.HasManySeries
                ? ForecastScore.Of(
                    written.ReadEach(),
                    actuals.ReadEach().Select(Sampled),
                    formula,
                    terminal.Cancellation
                )
                : ForecastScore.Of(written.ReadTable(), sample.Apply(actuals.ReadTable()), formula);

        ForecastScore score = InputOptions.TellingChoices(actuals, terminal, Score);
        return Finish(parsed, terminal, new Outcome(score.Describe));
    }

    private static void RequireSameKind(DataFile written, DataFile actuals)
    {
        if (written.HasManySeries != actuals.HasManySeries)
        {
            throw new InputException(
                written.HasManySeries
                    ? "The forecasts are of many series; name their column in ACTUALS with --id, or give --wide."
                    : "The forecast is of one series, and ACTUALS has many; choose its rows with --where."
            );
        }
    }
}
