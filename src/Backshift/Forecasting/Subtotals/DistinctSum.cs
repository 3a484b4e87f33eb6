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
