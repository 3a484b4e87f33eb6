using Backshift.Data;
using Backshift.Inference;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>
/// One run of a batch that goes on from saved models, saves its own, or both. It gives each series its
/// <see cref="ModelSlot"/>, finds those that have vanished, and saves the slots in the order of the results.
/// </summary>
internal sealed class ArchiveRun : IDisposable
{
    private readonly Stream? destination;
    private readonly ArchiveWriter? writer;
    private readonly HashSet<string> seen = [];

    /// <summary>The season that each model was given, or null for none.</summary>
    private readonly HashSet<int?> periods = [];
    private readonly Lazy<TimeIndex?> usualCalendar;
    private string[]? idColumns;
    private Model? model;

    private ArchiveRun(Batch batch, bool hasSubtotals)
    {
        Archive = batch.SavedModels;
        destination = batch.SaveTo;
        HasSubtotals = hasSubtotals;
        RequireSameKind();
        writer = destination is null ? null : new ArchiveWriter();
        usualCalendar = new(() =>
            Archive?.Ids.Select(Archive.Find).FirstOrDefault(fit => fit is not null)?.Origin?.Next
        );
    }

    public ModelArchive? Archive { get; }

    public bool HasSubtotals { get; }

    public bool Saves => writer is not null;

    /// <summary>The calendar of the first saved model.</summary>
    public TimeIndex? UsualCalendar => usualCalendar.Value;

    /// <summary>Null for a batch that has nothing to do with saved models.</summary>
    public static ArchiveRun? Of(Batch batch, bool hasSubtotals) =>
        batch is { SavedModels: null, SaveTo: null } ? null : new ArchiveRun(batch, hasSubtotals);

    /// <summary>The slot of a series of the data.</summary>
    /// <exception cref="InputException">Its id is of other columns than the saved ones.</exception>
    public ModelSlot SlotOf(NamedTable series)
    {
        if (idColumns is null)
        {
            idColumns = ArchiveSettings.IdColumnsOf(series);
            Archive?.Settings.RequireIdColumns(idColumns);
        }

        if (Archive?.Has(series.Id) == true)
        {
            seen.Add(series.Id);
        }

        return new ModelSlot(this, series.Id, [.. series.IdParts.Select(part => part.Value)]);
    }

    /// <summary>The saved series that the data has not had, each with no rows. Ask once all the data is read.</summary>
    public IEnumerable<(NamedTable Series, ModelSlot Slot)> Vanished()
    {
        var noRows = new Table(TimeIndex.Count(0), [], units: null);
        string[] names = idColumns ?? Archive?.Settings.IdColumns ?? [];
        foreach (string id in Archive?.Ids.Where(id => !seen.Contains(id)) ?? [])
        {
            string[] parts = Archive!.FindSeries(id)!.Parts;
            var series = new NamedTable(id, noRows) { IdParts = [.. names.Zip(parts, KeyValuePair.Create)] };
            yield return (series, new ModelSlot(this, id, parts) { HasVanished = true });
        }
    }

    /// <summary>Adds what is to be kept of a series to the lines that are to be written.</summary>
    /// <param name="slot">The series.</param>
    /// <param name="failure">Why it has no result; null if it has one.</param>
    /// <param name="history">Its past values, where subtotals need them.</param>
    public void Add(ModelSlot slot, Message? failure, DocumentNode? history = null)
    {
        if (writer is null)
        {
            return;
        }

        if (slot.Fitted is { } fitted)
        {
            model ??= fitted.Specification;
            periods.Add(fitted.Period);
        }

        if (slot.TakeEntry(failure, history) is { } entry)
        {
            writer.Add(entry);
        }
    }

    public void Add(ArchiveEntry sum) => writer?.Add(sum);

    /// <summary>Adds the last lines, without which the archive cannot be opened.</summary>
    public void End()
    {
        ArchiveSettings earlier = Archive?.Settings ?? new ArchiveSettings();
        var settings = new ArchiveSettings
        {
            IdColumns = idColumns is { Length: > 0 } ? idColumns : earlier.IdColumns,
            HasSubtotals = HasSubtotals,
            Model = model ?? earlier.Model,
            Period = periods.Count == 1 ? periods.Single() : earlier.Period,
        };
        writer?.End(settings);
    }

    /// <summary>Writes the lines that have been added.</summary>
    public void Write(bool flush = false)
    {
        destination?.Write(writer!.Take().Span);
        if (flush)
        {
            destination?.Flush();
        }
    }

    /// <inheritdoc cref="Write"/>
    public async Task WriteAsync(bool flush, CancellationToken cancellation)
    {
        if (destination is null)
        {
            return;
        }

        await destination.WriteAsync(writer!.Take(), cancellation).ConfigureAwait(false);
        if (flush)
        {
            await destination.FlushAsync(cancellation).ConfigureAwait(false);
        }
    }

    public void Dispose() => writer?.Dispose();

    private void RequireSameKind()
    {
        if (HasSubtotals && Archive is { Settings.HasSubtotals: false })
        {
            throw new InputException(
                "The models were saved without subtotals, so they lack the past values that sums are made of. "
                    + "Fit the whole history with subtotals, and save that."
            );
        }

        if (!HasSubtotals && destination is not null && Archive is { Settings.HasSubtotals: true })
        {
            throw new InputException(
                "The models were saved with subtotals, which would be lost if they were saved again without. "
                    + "Ask for subtotals, or do not save."
            );
        }
    }
}
