using System.Numerics;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Presentation;
using Backshift.Processes;

namespace Backshift.Arima;

/// <summary>The roots of a fitted model's factors, and the warnings that they give rise to.</summary>
internal static class ArimaRoots
{
    /// <summary>How far past the unit circle rounding may put an inverse root that is on it.</summary>
    public const double Rounding = 1e-9;

    public const string BoundaryCaveat = "at the boundary";

    private const string CommonFactorCaveat = "common factor";

    /// <summary>The inverse roots of a factor, largest first, as a polynomial in its own lag L^period.</summary>
    public static Complex[] Of(ArmaFactor factor, ReadOnlySpan<double> coefficients)
    {
        if (factor.Order == 0)
        {
            return [];
        }

        ReadOnlySpan<double> own = coefficients[factor.Range];
        return factor.IsAr ? RootCheck.ArRoots(own) : RootCheck.MaRoots(own);
    }

    /// <summary>The modulus of a factor's largest inverse root; zero where it has none.</summary>
    public static double LargestModulus(ArmaFactor factor, ReadOnlySpan<double> coefficients) =>
        RootCheck.LargestModulus(Of(factor, coefficients));

    /// <summary>Whether a factor has an inverse root near the unit circle, on it or outside it.</summary>
    public static bool IsAtBoundary(ArmaFactor factor, ReadOnlySpan<double> coefficients) =>
        RootCheck.IsAtBoundary(Of(factor, coefficients));

    /// <summary>Gives an MA factor the coefficients that have these inverse roots.</summary>
    public static void SetMaRoots(ArmaFactor factor, Complex[] inverseRoots, double[] coefficients) =>
        Polynomials.FromInverseRoots(inverseRoots).AsSpan(1).CopyTo(coefficients.AsSpan(factor.Offset));

    /// <summary>The kind of a factor in words, such as "seasonal AR".</summary>
    public static string Describe(ArmaFactor factor)
    {
        string kind = factor.IsAr ? "AR" : "MA";
        return factor.Period == 1 ? kind : "seasonal " + kind;
    }

    /// <summary>Looks for roots at the boundary, and for common factors.</summary>
    /// <param name="structure">The model.</param>
    /// <param name="coefficients">Its parameters, beginning with the ARMA coefficients.</param>
    /// <param name="count">The number of all its coefficients, each of which gets a place for a caveat.</param>
    public static ArimaFindings Examine(ArmaStructure structure, double[] coefficients, int count)
    {
        var findings = new ArimaFindings(Warnings: [], Caveats: new string?[count]);
        for (int pair = 0; pair < structure.Periods.Length; pair++)
        {
            ArmaFactor ar = structure.ArFactor(pair);
            ArmaFactor ma = structure.MaFactor(pair);
            Complex[] arRoots = Of(ar, coefficients);
            Complex[] maRoots = Of(ma, coefficients);

            NoteBoundary(findings, ar, arRoots);
            if (RootCheck.HasCommonFactor(arRoots, maRoots))
            {
                NoteCommonFactor(findings, ar, ma);
            }

            NoteBoundary(findings, ma, maRoots);
        }

        return findings;
    }

    /// <summary>The table and chart of every factor's inverse roots.</summary>
    public static IEnumerable<Section> Sections(ArmaStructure structure, double[] coefficients)
    {
        var roots = structure.Factors.SelectMany(factor =>
            Of(factor, coefficients).Select(root => (Describe(factor), factor.Period, root))
        );
        return InverseRootSections.Of([.. roots]);
    }

    private static void NoteBoundary(ArimaFindings findings, ArmaFactor factor, Complex[] roots)
    {
        if (!RootCheck.IsAtBoundary(roots))
        {
            return;
        }

        string modulus = Wording.Number(RootCheck.LargestModulus(roots));
        string advice = factor.IsAr ? "The series may need another difference." : "The series may be over-differenced.";
        string message =
            $"The {Describe(factor)} part has a root on or near the unit circle (inverse modulus {modulus}), "
            + $"where standard errors and tests are unreliable. {advice}";
        findings.Warnings.Add(new(WarningCode.Boundary, message));
        findings.Caveats.AsSpan(factor.Range).Fill(BoundaryCaveat);
    }

    private static void NoteCommonFactor(ArimaFindings findings, ArmaFactor ar, ArmaFactor ma)
    {
        string finding =
            ar.Period == 1
                ? "An AR root nearly cancels an MA root"
                : "A seasonal AR root nearly cancels a seasonal MA root";
        string message = $"{finding}, so their coefficients are poorly identified. Try one term fewer of each.";
        findings.Warnings.Add(new(WarningCode.CommonFactor, message));
        for (int i = ar.Offset; i < ma.End; i++)
        {
            findings.Caveats[i] ??= CommonFactorCaveat;
        }
    }
}
