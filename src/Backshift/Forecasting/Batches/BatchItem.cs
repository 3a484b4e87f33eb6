using Backshift.Data;
using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>One series of a batch, ready to work on.</summary>
/// <param name="Id">What identifies the series.</param>
/// <param name="Data">Its rows.</param>
/// <param name="Future">The future values of its regressors, where any were given.</param>
/// <param name="Cancellation">Set when the batch is cancelled or the series runs out of time.</param>
[JsonConverter(typeof(BackshiftJsonConverter<BatchItem>))]
public readonly record struct BatchItem(string Id, Table Data, Table? Future, CancellationToken Cancellation)
{
    /// <inheritdoc cref="NamedTable.IdParts"/>
    public IReadOnlyList<KeyValuePair<string, string>> IdParts
    {
        get => field ?? [];
        init;
    }

    /// <summary>Its place among the saved models, where the batch reads or writes any.</summary>
    internal ModelSlot? Slot { get; init; }

    /// <summary>
    /// The series' model: its <see cref="Batch.SavedModels">saved one</see> after its new rows, or else a fit of
    /// <paramref name="model"/>. This is what <see cref="Batch.SaveTo"/> saves.
    /// </summary>
    /// <exception cref="InputException">The rows do not suit the model.</exception>
    public FittedModel Fit(Model model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return Slot is null ? model.Fit(Data, Cancellation) : Slot.Fit(Data, model, Cancellation);
    }

    /// <summary>The id and the tables.</summary>
    public override string ToString() => $"{nameof(BatchItem)} {{ Id = {Id}, Data = {Data}, Future = {Future} }}";
}
