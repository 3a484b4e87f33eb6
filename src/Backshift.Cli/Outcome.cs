using Backshift.Data;
using Backshift.Inference;

namespace Backshift.Cli;

/// <summary>One series to work on, with the future values of its regressors where a file gave any.</summary>
internal sealed record Job(Table Data, Table? Future, CancellationToken Cancellation)
{
    /// <summary>What identifies the series in a batch.</summary>
    public string? Id { get; init; }

    /// <summary>The threads that this one series may use: 1 in a batch, whose threads are busy with other series.</summary>
    public int Threads { get; init; } = 1;
}

/// <summary>What a command made of one series. The description, with its tests, is made only if a format needs it.</summary>
internal sealed record Outcome(Func<Description> Describe)
{
    public FittedModel? Model { get; init; }

    public Forecast? Forecast { get; init; }

    /// <summary>A result that is neither, for a command that pools its series.</summary>
    public IDescribable? Result { get; init; }
}

/// <summary>Joins the outcomes of a batch, which it is given in input order, into one result.</summary>
internal sealed record Pool(Action<Outcome> Add, IDescribable Result);
