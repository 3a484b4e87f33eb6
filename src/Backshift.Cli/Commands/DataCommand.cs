using System.CommandLine;
using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Formulas;

namespace Backshift.Cli;

/// <summary>A command that reads FILE and FORMULA, and does one job for the file or for each of its series.</summary>
internal abstract class DataCommand : ToolCommand
{
    /// <summary>The heading in the help of the options of a forecast.</summary>
    protected const string ForecastGroup = "Forecast";

    private readonly BatchOptions batch = new();
    private readonly LetOption let = new();
    private readonly Argument<string?> formulaText = new("FORMULA")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "The response, or \"response ~ term + term\"; not needed where the file has one series",
    };

    protected DataCommand(string name, string description)
        : base(name, description)
    {
        Arguments.Add(Input.File);
        Arguments.Add(formulaText);
        AddGroup("Input", [.. Input.All, let]);
        AddGroup(OutputGroup, Output.All);
        AddGroup("Many series", batch.All);
    }

    /// <summary>Whether --id names the units of one panel, not separate series.</summary>
    public virtual bool TakesPanel => false;

    protected InputOptions Input { get; } = new();

    /// <summary>Whether FORMULA may be a <see cref="SeriesList"/>.</summary>
    protected virtual bool TakesSeriesList => false;

    /// <summary>Whether the option that asks for a pool has no use on a file of one series.</summary>
    protected virtual bool PoolNeedsManySeries => true;

    public sealed override int Run(ParseResult parsed, Terminal terminal)
    {
        var argument = new FormulaArgument(
            FormulaText(parsed),
            typed => let.Apply(parsed, typed, defined => Columns(parsed, defined)),
            TakesSeriesList
        );
        Func<Job, Outcome> work = Prepare(parsed, argument.Expected);
        Rendering rendering = Output.Read(parsed, chartWidth: 0);

        using DataFile file = Open(parsed, terminal, argument);
        Formula? formula = argument.In(file);
        LetOption.RefuseHiddenColumns(formula, file);
        if (formula is not null && formula == argument.AsName)
        {
            parsed.Refuse("has no use, since FORMULA is the name of a column", let);
        }

        if (formula != argument.Expected)
        {
            work = Prepare(parsed, formula);
        }

        string? futurePath = FuturePath(parsed);
        using DataFile? futureFile = futurePath is null ? null : Input.OpenFuture(parsed, futurePath, file);
        if (file.HasManySeries && !TakesPanel)
        {
            parsed.Refuse("is for one series, and this file has many", OptionTraits.OneSeries);
            Pool? pool = Pooling(parsed);
            var plan = new BatchPlan(Input.ReadSample(parsed), work, rendering.WithIdColumns(file.IdColumns), pool)
            {
                Joint = Joining(parsed, formula),
                Models = ModelsOfBatch(parsed, formula),
                Page = PageOfBatch,
                ReopenFolder = Input.IsFolder(parsed) ? () => Open(parsed, terminal, argument) : null,
            };
            var run = new BatchRun(plan, batch, Output, parsed, terminal);
            return InputOptions.TellingChoices(file, terminal, () => run.Run(file, futureFile));
        }

        RefuseBatchOptions(parsed);
        Table table = InputOptions.TellingChoices(file, terminal, file.ReadTable);
        Table sample = Input.ReadSample(parsed).Apply(table);
        Table? future = futureFile?.ReadTable();
        Outcome outcome = work(new Job(sample, future, terminal.Cancellation) { Threads = batch.Read(parsed).Threads });
        return Finish(parsed, terminal, outcome, () => WriteModel(parsed, outcome));
    }

    /// <summary>The columns to load; null loads all.</summary>
    public virtual IReadOnlyList<string>? Columns(ParseResult parsed, Formula? formula) => formula?.ColumnNames;

    /// <summary>
    /// Reads the options once, refusing bad ones before any data is read, and returns the work for one series. That
    /// work runs on many threads at once.
    /// </summary>
    protected abstract Func<Job, Outcome> Prepare(ParseResult parsed, Formula? formula);

    /// <summary>The file of the regressors' future values, if the command takes one and was given one.</summary>
    protected virtual string? FuturePath(ParseResult parsed) => null;

    /// <summary>What joins a batch into one result, where that is asked for in place of a record a series.</summary>
    protected virtual Pool? Pooling(ParseResult parsed) => null;

    /// <summary>The work on all the series of a batch together, where that is asked for.</summary>
    protected virtual JointWork? Joining(ParseResult parsed, Formula? formula) => null;

    /// <summary>The saved models that a batch reads and writes.</summary>
    protected virtual BatchModels ModelsOfBatch(ParseResult parsed, Formula? formula) =>
        new(source: null, destination: null, formula);

    /// <summary>The page that --report writes for a batch, or for one share of it.</summary>
    protected virtual BatchPage PageOfBatch(Shard? shard) => BatchPage.OfResults(shard);

    /// <summary>Writes the files that the options ask of one series' fitted model.</summary>
    protected virtual void WriteModel(ParseResult parsed, Outcome outcome) { }

    /// <summary>FORMULA as it was typed; null if it was not.</summary>
    protected string? FormulaText(ParseResult parsed) => parsed.GetValue(formulaText);

    private DataFile Open(ParseResult parsed, Terminal terminal, FormulaArgument argument)
    {
        IReadOnlyList<string>? columns = Columns(parsed, argument.Expected);
        IReadOnlyList<string>? alternative = argument.AsName is null ? null : Columns(parsed, argument.AsName);
        try
        {
            return Input.Open(parsed, terminal, columns, alternative);
        }
        catch (InputException error) when (argument.SyntaxError is not null)
        {
            throw argument.NeitherFormulaNorName(error);
        }
    }

    private void RefuseBatchOptions(ParseResult parsed)
    {
        const string NeedsMany = "needs many series; name their column with --id";
        batch.Refuse(parsed, TakesPanel ? "is for separate series, and a panel is one fit" : NeedsMany);
        if (PoolNeedsManySeries && Pooling(parsed) is not null)
        {
            throw new InputException($"--pooled {NeedsMany}.");
        }

        if (Joining(parsed, formula: null) is not null)
        {
            throw new InputException($"--subtotals {NeedsMany}.");
        }
    }
}
