using System.Numerics;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Processes;

namespace Backshift.Arima;

/// <summary>The roots of a fitted model's factors, and the doubts that they raise.</summary>
internal static class ArimaRoots
{
    /// <summary>An inverse root past this counts as on the unit circle.</summary>
    public const double Boundary = 0.99;

    /// <summary>An AR and an MA inverse root closer than this nearly cancel.</summary>
    private const double Cancelling = 0.1;

    /// <summary>The inverse roots of a factor, largest first, as a polynomial in its own lag L^period.</summary>
    public static Complex[] Of(ArmaFactor factor, ReadOnlySpan<double> coefficients) =>
        factor.Order == 0 ? [] : Polynomials.InverseRoots(Polynomials.Factor(coefficients[factor.Range], factor.Sign));

    public static string Describe(ArmaFactor factor) => (factor.Period == 1 ? "" : "seasonal ") + (factor.IsAr ? "AR" : "MA");

    /// <summary>The warnings of a boundary or a common factor, and for each coefficient that they touch, why its standard error is in doubt.</summary>
    public static (List<Warning> Warnings, string?[] Caveats) Examine(ArmaStructure structure, double[] coefficients, int count)
    {
        List<Warning> warnings = [];
        var caveats = new string?[count];
        Complex[] ar = [];
        for (int f = 0; f < structure.Factors.Length; f++)
        {
            ArmaFactor factor = structure.Factors[f];
            Complex[] roots = Of(factor, coefficients);
            if (!factor.IsAr && ar.Length > 0 && roots.Any(root => ar.Any(other => (root - other).Magnitude < Cancelling)))
            {
                warnings.Add(new(WarningCode.CommonFactor, $"An {Describe(structure.Factors[f - 1])} root nearly cancels an {Describe(factor)} root, so their coefficients are poorly identified. Try one term fewer of each.".Replace("n seasonal", " seasonal", StringComparison.Ordinal)));
                for (int i = structure.Factors[f - 1].Offset; i < factor.Offset + factor.Order; i++)
                {
                    caveats[i] ??= "common factor";
                }
            }

            if (roots is [{ Magnitude: > Boundary and var modulus }, ..])
            {
                string advice = factor.IsAr ? "The series may need another difference." : "The series may be over-differenced.";
                warnings.Add(new(WarningCode.Boundary, $"The {Describe(factor)} part has a root on or near the unit circle (inverse modulus {Wording.Number(modulus)}), where standard errors and tests are unreliable. {advice}"));
                caveats.AsSpan(factor.Range).Fill("at the boundary");
            }

            ar = roots;
        }

        return (warnings, caveats);
    }

    public static IEnumerable<Section> Sections(ArmaStructure structure, double[] coefficients) =>
        InverseRootSections.Of([.. structure.Factors.SelectMany(factor => Of(factor, coefficients).Select(root => (Describe(factor), factor.Period, root)))]);
}
