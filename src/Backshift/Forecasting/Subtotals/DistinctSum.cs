using Backshift.Data;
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

    /// <summary>Whether there are saved models, and what its members reported is not as it was saved.</summary>
    public bool HasChanged { get; private set; }

    /// <summary>Where models are read or saved, the plain sum of its members, until it is fitted.</summary>
    public Table? Reported { get; set; }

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

        // What stands in for a member's gaps moves a little with every new row, which is no change in the data.
        bool isAsReported = saved?.History is { } past && SavedHistory.ContinuesAsReported(Reported!, past);
        HasChanged = models?.Archive is not null && !continues && !isAsReported;
        if (models is { Saves: true })
        {
            ToSave = new ArchiveEntry(label.Id)
            {
                IsSum = true,
                History = SavedHistory.Fingerprint(item.Data, Reported!),
                Model = ModelArchive.Encode(fit),
            };
        }

        Reported = null;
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
