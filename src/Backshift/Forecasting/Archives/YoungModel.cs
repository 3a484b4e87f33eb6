using Backshift.Data;
using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>
/// An automatic forecast that was fitted to so few observations that a batch does not keep it once there are more.
/// Otherwise a product that was first saved with one month would be a random walk for good.
/// </summary>
internal static class YoungModel
{
    /// <summary>Two years of months, which are the fewest that repeat a season.</summary>
    private const int FewestToKeep = 24;

    public static bool Is(FittedModel? fit) => fit is MixtureFit { FittedObservations: < FewestToKeep };

    /// <summary>Whether a saved model is young, and has taken in new rows.</summary>
    public static bool HasGrown(FittedModel saved, FittedModel updated) =>
        Is(saved) && saved.Origin!.Next.Label(0) != updated.Origin!.Next.Label(0);

    /// <summary>The first time of a sample, by which a whole history is known again; null if it has no times.</summary>
    public static string? StartOf(Table data) =>
        data.Time.IsImplied || data.Sample.Start >= data.RowCount ? null : data.Time.Label(data.Sample.Start);

    /// <summary>The warning for one that has grown, and whose history is not at hand.</summary>
    public static Warning Kept(MixtureFit saved) =>
        new(
            WarningCode.SmallSample,
            $"The saved model was fitted to only {Wording.Count(saved.FittedObservations, "observation")}, "
                + "and these rows are not enough to fit it again. Fit the whole history afresh."
        );
}
