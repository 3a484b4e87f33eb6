using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>Two or more active series that some subtotal adds up. It is forecast once, however many do.</summary>
/// <param name="label">That of the first such subtotal.</param>
/// <param name="members">The places of the series.</param>
internal sealed class DistinctSum(SeriesLabel label, int[] members)
{
    public SeriesLabel Label => label;

    public int[] Members => members;

    /// <summary>Its forecast on its own; null where it has none.</summary>
    public BaseForecast? Base { get; set; }

    /// <summary>Why it has none.</summary>
    public Warning? Warning { get; set; }

    /// <summary>Whether there are saved models, and none that it could go on from.</summary>
    public bool IsRefitted { get; set; }

    /// <summary>Its new fit, until that is saved.</summary>
    public ArchiveEntry? ToSave { get; set; }

    /// <summary>Its saved model after its new rows, if that is not young and its past is unchanged.</summary>
    public MixtureFit Fit(BatchItem item, Forecaster forecaster, ArchiveRun? models)
    {
        ArchiveEntry? saved = models?.Archive?.FindSum(label.Id);
        bool continues = saved?.History is { } fingerprint && SavedHistory.Continues(item.Data, fingerprint);
        FittedModel? earlier = continues ? saved!.LoadModel() : null;
        FittedModel fit =
            earlier is null || YoungModel.Is(earlier)
                ? item.Fit(forecaster)
                : earlier.Append(SavedHistory.ForAppending(item.Data, earlier.Formula), item.Cancellation);
        IsRefitted = !continues && models?.Archive is not null;
        if (models is { Saves: true })
        {
            ToSave = new ArchiveEntry(label.Id)
            {
                IsSum = true,
                History = SavedHistory.Fingerprint(item.Data),
                Model = ModelArchive.Encode(fit),
            };
        }

        return (MixtureFit)fit;
    }

    /// <summary>The sum behind each subtotal; null for one that has under two active series.</summary>
    public static DistinctSum?[] Of(Hierarchy hierarchy)
    {
        Dictionary<string, DistinctSum> sumOfKey = [];
        DistinctSum? SumOf(Subtotal subtotal)
        {
            int[] active = Array.FindAll(subtotal.Members, i => hierarchy.Members[i].IsActive);
            if (active.Length < 2)
            {
                return null;
            }

            string key = hierarchy.KeyOf(active);
            sumOfKey.TryAdd(key, new DistinctSum(subtotal.Label, active));
            return sumOfKey[key];
        }

        return Array.ConvertAll(hierarchy.Subtotals, SumOf);
    }
}
