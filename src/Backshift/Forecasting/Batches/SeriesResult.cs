using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>The status of one series, with the reason where it is not <see cref="SeriesStatus.Ok"/>.</summary>
public class SeriesResult
{
    /// <summary>The status of a series that has a result: a fallback if a warning says so, and otherwise ok.</summary>
    /// <param name="id">What identifies the series; null outside a batch.</param>
    /// <param name="warnings">The warnings of its result.</param>
    public SeriesResult(string? id, IReadOnlyList<Warning> warnings)
    {
        ArgumentNullException.ThrowIfNull(warnings);
        Id = id;
        Warnings = warnings;
        for (int i = 0; i < warnings.Count; i++)
        {
            Warning warning = warnings[i] ?? throw Guard.NullItem(nameof(warnings));
            if (warning.Code == WarningCode.Fallback)
            {
                Status = SeriesStatus.Fallback;
                Explanation = warning.Explanation;
                break;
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
        Explanation = reason;
        Warnings = warnings;
    }

    /// <summary>What identifies the series; null outside a batch.</summary>
    public string? Id { get; }

    /// <inheritdoc cref="Data.NamedTable.IdParts"/>
    public IReadOnlyList<KeyValuePair<string, string>> IdParts { get; internal set; } = [];

    /// <summary>
    /// For a subtotal, the names of the parts of the id that it sums over, whose values are empty; for a series of the
    /// data, none. An id of one part is named "id". The grand total sums over all.
    /// </summary>
    public IReadOnlyList<string> SummedOver { get; internal set; } = [];

    /// <summary>Whether the result is of a sum of series, and not of one of the data.</summary>
    public bool IsSubtotal => SummedOver.Count > 0;

    /// <summary>How the work ended.</summary>
    public SeriesStatus Status { get; }

    /// <summary>Why the status is not ok.</summary>
    public string? Reason => Explanation?.Text;

    /// <summary>
    /// What a failed series threw, with its stack trace, or a <see cref="TimeoutException"/> for one that timed out;
    /// null where there is a result. It is for a log, and is left out of JSON.
    /// </summary>
    [JsonIgnore]
    public Exception? Exception { get; private protected init; }

    /// <summary>The warnings of the result.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    internal static string[] StatusNames { get; } = Array.ConvertAll(Enum.GetValues<SeriesStatus>(), Wording.Kebab);

    /// <summary>The reason with its advice.</summary>
    internal Message? Explanation { get; }

    /// <summary>Why there is no result, with nothing of the saved models; null where there is one.</summary>
    internal Message? Cause { get; private protected init; }

    /// <summary>Its place among the saved models, where the batch reads or writes any.</summary>
    internal ModelSlot? Slot { get; set; }

    /// <summary>The id for people, to whom that of a subtotal would say little.</summary>
    internal string? Title
    {
        get
        {
            if (!IsSubtotal)
            {
                return Id;
            }

            IEnumerable<string> parts = IdParts.Select(part => SummedOver.Contains(part.Key) ? "(all)" : part.Value);
            return SummedOver.Count < IdParts.Count ? string.Join('/', parts) : "Total";
        }
    }

    internal string StatusName => StatusNames[(int)Status];

    /// <summary>The same status, with the settings that it mentions named in an application's own terms.</summary>
    /// <param name="name">Gives the words that stand for a piece of advice.</param>
    public SeriesResult Reword(Func<Advice, string> name)
    {
        ArgumentNullException.ThrowIfNull(name);
        Warning[] reworded = Warnings.Count == 0 ? [] : [.. Warnings.Select(warning => warning.Reword(name))];
        return new(Id, Status, Explanation?.Reword(name), reworded)
        {
            IdParts = IdParts,
            SummedOver = SummedOver,
            Exception = Exception,
        };
    }

    /// <summary>The same status, for a series whose id has these parts.</summary>
    public SeriesResult WithIdParts(IReadOnlyList<KeyValuePair<string, string>> parts) =>
        new(Id, Status, Explanation, Warnings)
        {
            IdParts = Guard.NotNull(parts),
            SummedOver = SummedOver,
            Exception = Exception,
        };

    /// <summary>The id, the status and the reason, on one line.</summary>
    public override string ToString()
    {
        string subject = Title is null ? "" : $"{Wording.Quote(Title)}: ";
        string cause = Reason is null ? "" : $": {Reason}";
        return Wording.Printable(subject + StatusName + cause);
    }
}

/// <summary>What a batch made of one series.</summary>
/// <typeparam name="T">The kind of result.</typeparam>
public sealed class SeriesResult<T> : SeriesResult
    where T : class
{
    internal SeriesResult(string id, T value, IReadOnlyList<Warning> warnings)
        : base(id, warnings) => Value = value;

    internal SeriesResult(string id, SeriesStatus status, Message reason, Exception error, ModelSlot? slot = null)
        : base(id, status, WithWarnings(reason, slot), slot?.Warnings ?? [])
    {
        Exception = error;
        Cause = reason;
    }

    /// <summary>The result; null where the series failed or timed out.</summary>
    public T? Value { get; }

    /// <summary>A failure's record has only its reason, so that also says if the series is new or gone.</summary>
    private static Message WithWarnings(Message reason, ModelSlot? slot)
    {
        Message Short(Warning warning) =>
            warning.Code == WarningCode.FailedBefore
                ? "It also failed in the run that saved the models."
                : warning.Explanation;
        return slot is { Warnings.Length: > 0 } ? Message.Join(" ", [reason, .. slot.Warnings.Select(Short)]) : reason;
    }
}
