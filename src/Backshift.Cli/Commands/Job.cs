using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Inference;

namespace Backshift.Cli;

/// <summary>One series to work on, with the future values of its regressors where a file gave any.</summary>
internal sealed record Job(Table Data, Table? Future, CancellationToken Cancellation)
{
    /// <summary>What identifies the series in a batch.</summary>
    public string? Id { get; init; }

    /// <summary>The threads that this series may use: 1 in a batch, whose threads are busy with other series.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>The series in its batch, which may have a saved model for it and may save its fit.</summary>
    public BatchItem? Item { get; init; }

    /// <summary>What the batch's saved models were fitted with, which takes the place of the options' model.</summary>
    public Model? SavedSpecification { get; init; }

    public FittedModel Fit(Model model) =>
        Item is { } item ? (item with { Data = Data }).Fit(SavedSpecification ?? model) : model.Fit(Data, Cancellation);
}
