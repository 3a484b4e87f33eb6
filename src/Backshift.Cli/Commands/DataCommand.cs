using System.CommandLine;
using Backshift.Data;
using Backshift.Files;
using Backshift.Formulas;

namespace Backshift.Cli.Commands;

/// <summary>A command that reads FILE and FORMULA, and does one job for the file or for each of its series.</summary>
internal abstract class DataCommand : ToolCommand
{
    private readonly InputOptions input = new();
    private readonly OutputOptions output = new();
    private readonly Argument<string?> formula = new("FORMULA") { Arity = ArgumentArity.ZeroOrOne, Description = "The response, or \"response ~ term + term\"; not needed where the file has one series" };

    protected DataCommand(string name, string description, params string[] examples)
        : base(name, description, examples)
    {
        input.AddTo(this);
        Arguments.Add(formula);
        output.AddTo(this);
    }

    /// <summary>Whether --id names the units of one panel, not separate series.</summary>
    protected virtual bool TakesPanel => false;

    /// <summary>--future, where the command has it.</summary>
    protected Option<string>? FutureOption { get; init; }

    /// <summary>--save, where the command has it.</summary>
    protected Option<string>? SaveOption { get; init; }

    /// <summary>The command's options that write a file for one series, which a batch refuses.</summary>
    protected List<Option> SingleSeriesOptions { get; } = [];

    public sealed override int Run(ParseResult parsed, Terminal terminal)
    {
        Formula? given = parsed.GetValue(formula) is { } text ? Formula.Parse(text) : null;
        Func<Job, Outcome> work = Prepare(parsed, given);
        using DataFile file = input.Open(parsed, terminal.Input, Columns(parsed, given));
        using DataFile? futureFile = FutureOption is not null && parsed.GetValue(FutureOption) is { } path ? input.OpenFuture(parsed, path) : null;
        Table data = input.Shape(parsed, file.ReadTable());
        Outcome outcome = work(new Job(data, futureFile?.ReadTable(), CancellationToken.None));
        if (SaveOption is not null && parsed.GetValue(SaveOption) is { } saved)
        {
            SavedModel.Save(outcome.Model!, saved);
        }

        output.Write(parsed, terminal, outcome);
        return ExitStatus.Done;
    }

    /// <summary>Makes the --save option, for a command whose outcome has a model.</summary>
    protected Option<string> AddSaveOption()
    {
        var option = new Option<string>("--save") { HelpName = "FILE.json", Description = "Save the fitted model, for forecast --model" };
        Options.Add(option);
        SingleSeriesOptions.Add(option);
        return option;
    }

    /// <summary>The columns to load; null loads all.</summary>
    protected virtual IReadOnlyList<string>? Columns(ParseResult parsed, Formula? formula) => formula?.ColumnNames;

    /// <summary>Reads the options once, refusing bad ones before any data is read, and returns the work for one series. That work runs on many threads at once.</summary>
    protected abstract Func<Job, Outcome> Prepare(ParseResult parsed, Formula? formula);
}
