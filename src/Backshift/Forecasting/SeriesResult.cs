using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>How the work on one series ended. Output spells it in lower case with hyphens, as timed-out.</summary>
public enum SeriesStatus
{
    /// <summary>There is a result, perhaps with warnings.</summary>
    Ok,

    /// <summary>There is a result, but from a simpler method than the one asked for.</summary>
    Fallback,

    /// <summary>There is no result: the data does not suit the model, or the estimation failed.</summary>
    Failed,

    /// <summary>There is no result: the time limit ran out.</summary>
    TimedOut,
}

/// <summary>The status of one series, with the reason where it is not <see cref="SeriesStatus.Ok"/>.</summary>
public class SeriesResult
{
    private readonly Message? explanation;

    /// <summary>The status of a series that has a result: a fallback if a warning says so, and otherwise ok.</summary>
    /// <param name="id">What identifies the series; null outside a batch.</param>
    /// <param name="warnings">The warnings of its result.</param>
    public SeriesResult(string? id, IReadOnlyList<Warning> warnings)
    {
        Id = id;
        Warnings = warnings;
        for (int i = 0; i < warnings.Count && explanation is null; i++)
        {
            if (warnings[i].Code == WarningCode.Fallback)
            {
                Status = SeriesStatus.Fallback;
                explanation = warnings[i].Explanation;
            }
        }
    }

    /// <summary>A status as it is given, such as one read back from an earlier run.</summary>
    public SeriesResult(string? id, SeriesStatus status, string? reason)
        : this(id, status, reason is null ? null : (Message)reason, []) { }

    private protected SeriesResult(string? id, SeriesStatus status, Message? reason, IReadOnlyList<Warning> warnings)
    {
        Id = id;
        Status = status;
        explanation = reason;
        Warnings = warnings;
    }

    /// <summary>What identifies the series; null outside a batch.</summary>
    public string? Id { get; }

    /// <summary>How the work ended.</summary>
    public SeriesStatus Status { get; }

    /// <summary>Why the status is not ok.</summary>
    public string? Reason => explanation?.Text;

    /// <summary>The warnings of the result.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    internal static string[] StatusNames { get; } = Array.ConvertAll(Enum.GetValues<SeriesStatus>(), Wording.Kebab);

    internal string StatusName => StatusNames[(int)Status];

    /// <summary>The same status, with the settings that it mentions named in an application's own terms.</summary>
    /// <param name="name">Gives the words that stand for a piece of advice.</param>
    public SeriesResult Reword(Func<Advice, string> name) =>
        new(Id, Status, explanation?.Reword(name), [.. Warnings.Select(warning => warning.Reword(name))]);

    /// <summary>The id, the status and the reason, on one line.</summary>
    public override string ToString() => Wording.Printable($"{(Id is null ? "" : Wording.Quote(Id) + ": ")}{StatusName}{(Reason is null ? "" : ": " + Reason)}");
}

/// <summary>What a batch made of one series.</summary>
/// <typeparam name="T">The kind of result.</typeparam>
public sealed class SeriesResult<T> : SeriesResult
    where T : class
{
    internal SeriesResult(string id, T value, IReadOnlyList<Warning> warnings)
        : base(id, warnings) => Value = value;

    internal SeriesResult(string id, SeriesStatus status, Message reason)
        : base(id, status, reason, [])
    {
    }

    /// <summary>The result; null where the series failed or timed out.</summary>
    public T? Value { get; }
}
