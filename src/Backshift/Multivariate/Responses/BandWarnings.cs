using Backshift.Inference;

namespace Backshift.Multivariate;

/// <summary>Says why the bands of impulse responses are absent, or may cover less often than their level.</summary>
internal static class BandWarnings
{
    /// <summary>
    /// A root cannot be told from 1 where n (1 - root) is below this, which is about the 1% critical value of Dickey
    /// and Fuller's normalised bias.
    /// </summary>
    private const double LeastDistanceFromUnitRoot = 20;

    /// <summary>With fewer observations than this beyond an equation's coefficients, the bands fall short.</summary>
    private const int LeastDegreesOfFreedom = 50;

    public static Warning[] Of(VarSystem system, VarSample? sample, int? rank, bool hasBands)
    {
        if (sample is not null && hasBands)
        {
            Warning?[] warnings = [NearUnitRoot(system, sample.Count, rank), ShortSample(sample)];
            return [.. warnings.OfType<Warning>()];
        }

        string cause = sample is null
            ? "the model does not keep the data to draw from, as a saved one does not"
            : "many bootstrap samples could not be fitted: the model is explosive, or has too few observations";
        return [new Warning(WarningCode.Undefined, $"The responses have no bands, since {cause}.")];
    }

    private static Warning? NearUnitRoot(VarSystem system, int observations, int? rank)
    {
        // The unit roots that a rank imposes are not estimated, and do no harm.
        int imposed = system.Width - (rank ?? system.Width);
        double root = CompanionRoots.Of(system).ElementAtOrDefault(imposed).Magnitude;
        if (observations * (1 - root) >= LeastDistanceFromUnitRoot)
        {
            return null;
        }

        string remedy = rank is null ? "An error-correction model" : "A lower rank";
        string text =
            Invariant(
                $"With a root of {root:0.000} in {observations} observations, the series may have a unit root that "
            )
            + "the model does not impose. If so, the bands of later steps cover less often than their level. "
            + (rank == 0 ? "Second differences would impose it." : $"{remedy} would impose it.");
        return new Warning(WarningCode.Biased, text);
    }

    private static Warning? ShortSample(VarSample sample)
    {
        int coefficients = ErrorCorrectionLayout.Of(sample).RegressorCount;
        if (sample.Count - coefficients >= LeastDegreesOfFreedom)
        {
            return null;
        }

        string text =
            Invariant($"With {sample.Count} observations for {sample.Width} series and ")
            + $"{Wording.Count(sample.Lags, "lag")}, the bands may cover less often than their level.";
        return new Warning(WarningCode.SmallSample, text);
    }
}
