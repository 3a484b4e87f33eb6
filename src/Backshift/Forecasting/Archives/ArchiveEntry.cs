using Backshift.Inference;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>One line of an archive: what is saved of a series, or of a sum of series.</summary>
/// <param name="Id">What identifies it.</param>
internal sealed record ArchiveEntry(string Id)
{
    public const string IdKey = "id";
    public const string SumKey = "sum";

    private const string PartsKey = "parts";
    private const string FailureKey = "failure";
    private const string HistoryKey = "history";
    private const string StartKey = "start";
    private const string ModelKey = "saved";

    public bool IsSum { get; init; }

    /// <summary>The values of the id's columns, where it has several.</summary>
    public string[] Parts { get; init; } = [];

    /// <summary>Why the series had no result, if it had none.</summary>
    public Message? Failure { get; init; }

    /// <summary>Under subtotals, a series' past values, or the fingerprint of a sum's.</summary>
    public DocumentNode? History { get; init; }

    /// <summary>The first time of the sample of a <see cref="YoungModel"/>; otherwise null.</summary>
    public string? Start { get; init; }

    /// <summary>The model, as the file of a single one has it; null where there has never been one.</summary>
    public DocumentNode? Model { get; init; }

    public static ArchiveEntry Load(DocumentNode saved) =>
        new(saved.Text(saved.Has(SumKey) ? SumKey : IdKey))
        {
            IsSum = saved.Has(SumKey),
            Parts = saved.Has(PartsKey) ? saved.Texts(PartsKey) : [],
            Failure = saved.Has(FailureKey) ? SavedMessage.Load(saved.Child(FailureKey)) : null,
            History = saved.Has(HistoryKey) ? saved.Child(HistoryKey) : null,
            Start = saved.Has(StartKey) ? saved.Text(StartKey) : null,
            Model = saved.Has(ModelKey) ? saved.Child(ModelKey) : null,
        };

    public FittedModel? LoadModel() => Model is null ? null : ModelArchive.Decode(Model);

    public DocumentNode Save()
    {
        var saved = new DocumentNode { { IsSum ? SumKey : IdKey, Id } };
        if (Parts.Length > 0)
        {
            saved.Add(PartsKey, Parts);
        }

        if (Failure is not null)
        {
            saved.Add(FailureKey, SavedMessage.Add([], Failure));
        }

        if (History is not null)
        {
            saved.Add(HistoryKey, History);
        }

        if (Start is not null)
        {
            saved.Add(StartKey, Start);
        }

        if (Model is not null)
        {
            saved.Add(ModelKey, Model);
        }

        return saved;
    }
}
