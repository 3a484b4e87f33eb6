using System.CommandLine;
using Backshift.Cli.Batches;
using Backshift.Files;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Reports;

namespace Backshift.Cli.Commands;

/// <summary>A command that reads FILE and FORMULA, and does one job for the file or for each of its series.</summary>
internal abstract class DataCommand : ToolCommand
{
    private readonly InputOptions input = new();
    private readonly OutputOptions output = new();
    private readonly BatchOptions batch = new();
    private readonly Option<string> residuals = new("--residuals") { HelpName = "FILE.csv", Description = "Write the dated residuals, standardised residuals and fitted values" };
    private readonly Argument<string?> formula = new("FORMULA") { Arity = ArgumentArity.ZeroOrOne, Description = "The response, or \"response ~ term + term\"; not needed where the file has one series" };

    protected DataCommand(string name, string description, params string[] examples)
        : base(name, description, examples)
    {
        AddGroup("Input", input.AddTo);
        Arguments.Add(formula);
        AddGroup("Output", output.AddTo);
        AddGroup("Many series", batch.AddTo);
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
        Rendering rendering = output.Read(parsed, chartWidth: 0);
        using DataFile file = input.Open(parsed, terminal.Input, Columns(parsed, given), terminal.Cancellation);
        using DataFile? futureFile = FutureOption is not null && parsed.GetValue(FutureOption) is { } path ? input.OpenFuture(parsed, path) : null;
        if (file.HasManySeries && !TakesPanel)
        {
            parsed.Refuse("is for one series, and this file has many", [.. SingleSeriesOptions]);
            return new BatchRun(parsed, terminal, batch, output, Pooling(parsed)).Run(file, futureFile, input.Shaper(parsed), work, rendering);
        }

        batch.Refuse(parsed, TakesPanel ? "is for separate series, and a panel is one fit" : "needs many series; name their column with --id");
        if (Pooling(parsed) is not null)
        {
            throw new InputException("--pooled needs many series; name their column with --id.");
        }

        Outcome outcome = work(new Job(input.Shape(parsed, file.ReadTable()), futureFile?.ReadTable(), terminal.Cancellation) { Threads = batch.Read(parsed).Threads });
        output.Write(parsed, terminal, outcome, () => WriteModel(parsed, outcome));
        return ExitStatus.Done;
    }

    /// <summary>Makes the --save option, for a command whose outcome has a model. One that fits a family to a series gets --residuals beside it.</summary>
    protected Option<string> AddSaveOption()
    {
        var option = new Option<string>("--save") { HelpName = "FILE.json", Description = "Save the fitted model, for forecast --model" };
        Option[] added = this is FitCommand && !TakesPanel ? [option, residuals] : [option];
        AddGroup("Output", command => command.AddOptions(added));
        SingleSeriesOptions.AddRange(added);
        return option;
    }

    /// <summary>The columns to load; null loads all.</summary>
    public virtual IReadOnlyList<string>? Columns(ParseResult parsed, Formula? formula) => formula?.ColumnNames;

    /// <summary>What joins a batch into one result, where the options ask for that in place of a record for each series.</summary>
    protected virtual Pool? Pooling(ParseResult parsed) => null;

    /// <summary>Reads the options once, refusing bad ones before any data is read, and returns the work for one series. That work runs on many threads at once.</summary>
    protected abstract Func<Job, Outcome> Prepare(ParseResult parsed, Formula? formula);

    private void WriteModel(ParseResult parsed, Outcome outcome)
    {
        if (parsed.GetValue(residuals) is { } path)
        {
            AtomicFile.Write(path, ((Fit)outcome.Model!).WriteResiduals);
        }

        if (SaveOption is not null && parsed.GetValue(SaveOption) is { } saved)
        {
            SavedModel.Save(outcome.Model!, saved);
        }
    }
}
