using System.Numerics;
using Backshift.Diagnostics;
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

    /// <summary>A smaller root fails that test only in a sample that is short anyway.</summary>
    private const double LeastDoubtfulRoot = 0.8;

    /// <summary>With fewer observations beyond an equation's coefficients, bands of 95% cover about 91%.</summary>
    private const int LeastDegreesOfFreedom = 50;

    private const int ArchLags = 4;

    /// <summary>The size of the ARCH tests of all the equations together, by Bonferroni's bound.</summary>
    private const double ArchSize = 0.05;

    /// <summary>Why there are no bands, though they were asked for.</summary>
    public static Warning Absent(bool hasSample)
    {
        string text = hasSample
            ? "The responses have no bands, since many bootstrap samples could not be fitted. "
                + "The model is explosive, or has too few observations."
            : "The responses have no bands, since a saved model does not keep the data to draw from.";
        return new Warning(WarningCode.Undefined, text);
    }

    public static Warning[] Of(VarSystem system, VarSample sample, int? rank, IReadOnlyList<string> names)
    {
        Warning?[] warnings =
        [
            NearUnitRoot(system, sample.Count, rank),
            ShortSample(sample) ?? ChangingVariance(system, sample, names),
        ];
        return [.. warnings.OfType<Warning>()];
    }

    private static Warning? NearUnitRoot(VarSystem system, int observations, int? rank)
    {
        // The unit roots that a rank imposes are not estimated, and do no harm.
        int imposed = system.Width - (rank ?? system.Width);
        Complex[] roots = CompanionRoots.Of(system);
        double largest = imposed == 0 ? roots[0].Magnitude : LargestFree(roots, imposed);
        if (largest < LeastDoubtfulRoot || observations * (1 - largest) >= LeastDistanceFromUnitRoot)
        {
            return null;
        }

        string text =
            Invariant($"A root of {largest:0.000} in {observations} observations may be a unit root that the model ")
            + "does not impose. If it is, the bands of later steps cover less often than their level.";
        return new Warning(WarningCode.Biased, text);
    }

    private static double LargestFree(Complex[] roots, int imposed)
    {
        IEnumerable<Complex> free = roots.OrderBy(root => (root - 1).Magnitude).Skip(imposed);
        return free.Select(root => root.Magnitude).DefaultIfEmpty().Max();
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

    /// <summary>
    /// Residuals that are drawn one by one lose their spells of high variance, and with them much of the uncertainty of
    /// a shock's size.
    /// </summary>
    private static Warning? ChangingVariance(VarSystem system, VarSample sample, IReadOnlyList<string> names)
    {
        var test = new ArchLm(ArchLags);
        bool HasArch(int equation) =>
            test.Run(VarResampler.CenteredResiduals(sample, system, equation)).PValue < ArchSize / sample.Width;
        string[] changing = [.. names.Where((_, equation) => HasArch(equation)).Select(Wording.Quote)];
        if (changing.Length == 0)
        {
            return null;
        }

        string text =
            $"The variance of the residuals changes over time for {Wording.List(changing)}, which the bootstrap does "
            + "not allow for. The bands are too narrow, above all at the first steps.";
        return new Warning(WarningCode.InvalidTest, text);
    }
}
