using Backshift.Data;
using Backshift.Inference;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>A fit that is ready to be saved, with the model and the season that it was given.</summary>
internal sealed record EncodedFit(DocumentNode Text, Model Specification, int? Period)
{
    /// <inheritdoc cref="ArchiveEntry.Start"/>
    public string? Start { get; init; }
}

/// <summary>
/// One series between the saved models that a batch reads and those that it writes. It holds nothing large but a new
/// fit, and that only until it is saved.
/// </summary>
internal sealed class ModelSlot(ArchiveRun run, string id, string[] parts)
{
    private Warning[]? warnings;

    /// <summary>Whether it is saved, and the data has no rows of it.</summary>
    public bool HasVanished { get; init; }

    /// <summary>Whether it has vanished from sums of single rows, and is given its past and then zeros.</summary>
    public bool RunsOnWithZeros { get; set; }

    /// <summary>Under subtotals, its saved and new values, where a model can be fitted to those alone.</summary>
    public Func<Table>? WholeHistory { get; set; }

    public bool IsNew => run.Archive?.Has(id) == false;

    /// <summary>How the series stands to the saved models.</summary>
    public Warning[] Warnings => warnings ??= WarningsOf(FindSaved());

    public EncodedFit? Fitted { get; private set; }

    public static InputException NothingLeft() => new("It has neither rows nor a model, and is not saved again.");

    public ArchiveEntry? FindSaved() => run.Archive?.FindSeries(id);

    /// <summary>The rows with the season that the saved series were given, unless they have their own.</summary>
    public Table InSeason(Table data) =>
        run.Archive?.Settings.Period is { } period && data.Time.GivenPeriod is null ? data.WithPeriod(period) : data;

    /// <summary>The saved model after the rows, or else a new fit to them.</summary>
    public FittedModel Fit(Table data, Model model, CancellationToken cancellation)
    {
        ArchiveEntry? entry = FindSaved();
        warnings ??= WarningsOf(entry);
        (FittedModel fit, string? start, Warning?[] remarks) = entry?.LoadModel() is { } saved
            ? GoOn(saved, entry.Start, data, model, cancellation)
            : new Update(FitAfresh(data, model, cancellation), YoungModel.StartOf(data), Remarks: []);
        if (run.Saves)
        {
            Fitted = new EncodedFit(ModelArchive.Encode(fit), model, fit.Origin?.Next.GivenPeriod)
            {
                Start = YoungModel.Is(fit) ? start : null,
            };
        }

        // A subtotal of one series shares its fit, so there the warnings go with the series' own result.
        Warning[] own = run.HasSubtotals ? [] : warnings;
        return fit.WithBatchWarnings([.. own, .. remarks.OfType<Warning>()]);
    }

    /// <summary>
    /// What to save: the new fit, or else whatever was saved before. It is null where there is nothing to go on from
    /// and nothing to look out for, as with rows that have no id.
    /// </summary>
    public ArchiveEntry? TakeEntry(Message? failure, DocumentNode? history)
    {
        ArchiveEntry? earlier = Fitted is null ? FindSaved() : null;
        var entry = new ArchiveEntry(id)
        {
            Parts = parts,
            Failure = failure,
            History = history ?? earlier?.History,
            Start = Fitted?.Start ?? earlier?.Start,
            Model = Fitted?.Text ?? earlier?.Model,
        };
        Fitted = null;
        return entry is { Model: null, History: null } && (HasVanished || id == "") ? null : entry;
    }

    /// <summary>A saved model after the rows. One that is young is fitted again, if its history is at hand.</summary>
    private Update GoOn(FittedModel saved, string? start, Table data, Model model, CancellationToken cancellation)
    {
        if (HasVanished && !RunsOnWithZeros)
        {
            return new Update(saved, start, Remarks: []);
        }

        Table rows = RunsOnWithZeros ? SavedHistory.ForAppending(data, saved.Formula) : data;
        FittedModel updated = saved.Append(rows, cancellation);
        Warning? gap = saved.Origin is { } origin && !HasVanished ? ArchiveWarnings.Gap(origin.Next, data) : null;
        if (!YoungModel.HasGrown(saved, updated))
        {
            return new Update(updated, start, [gap]);
        }

        bool isWhole = !run.HasSubtotals && start is not null && start == YoungModel.StartOf(data);
        Table? history = isWhole ? InSeason(data) : WholeHistory?.Invoke().WithNotices(data.Notices);
        return history is null
            ? new Update(updated, start, [gap, YoungModel.Kept((MixtureFit)saved)])
            : new Update(model.Fit(history, cancellation), start, [gap]);
    }

    private FittedModel FitAfresh(Table data, Model model, CancellationToken cancellation)
    {
        if (HasVanished && data.RowCount == 0)
        {
            throw NothingLeft();
        }

        // A month's few rows may seem to be days, and a model on that calendar could take no more of them.
        bool isShort = data.RowCount < CommonCalendar.FewestToShowSpacing;
        if (isShort && run.UsualCalendar is { } usual && usual.Grid.Spacing != data.Time.Grid.Spacing)
        {
            throw new InputException("Its rows are too few to show the calendar that the saved series have.");
        }

        return model.Fit(InSeason(data), cancellation);
    }

    private Warning[] WarningsOf(ArchiveEntry? saved)
    {
        Warning?[] all =
        [
            IsNew ? ArchiveWarnings.New : null,
            HasVanished ? ArchiveWarnings.Vanished : null,
            saved?.Failure is { } reason ? ArchiveWarnings.FailedBefore(reason) : null,
        ];
        return [.. all.OfType<Warning>()];
    }

    /// <summary>A series' model, the first time of its sample if that is known, and any warnings of its rows.</summary>
    private sealed record Update(FittedModel Fit, string? Start, Warning?[] Remarks);
}
