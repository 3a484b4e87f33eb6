using Backshift.Data;
using Backshift.Inference;

namespace Backshift.Cli;

/// <summary>One series to work on, with the future values of its regressors where a file gave any.</summary>
internal sealed record Job(Table Data, Table? Future, CancellationToken Cancellation);

/// <summary>What a command made of one series. The description, with its tests, is made only if a format needs it.</summary>
internal sealed record Outcome(Func<Description> Describe)
{
    public FittedModel? Model { get; init; }

    public Forecast? Forecast { get; init; }
}
