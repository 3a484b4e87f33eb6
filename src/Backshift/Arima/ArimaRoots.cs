using System.Numerics;
using Backshift.Inference;
using Backshift.Numerics;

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

    public static IEnumerable<Section> Sections(ArmaStructure structure, double[] coefficients)
    {
        (ArmaFactor Factor, Complex Root)[] roots = [.. structure.Factors.SelectMany(factor => Of(factor, coefficients).Select(root => (factor, root)))];
        yield return new TableSection("roots", "Inverse roots (inside the unit circle is stationary and invertible)", roots.Length,
        [
            new("part", "part", i => Describe(roots[i].Factor)),
            new("lag", "in lag", i => roots[i].Factor.Period),
            new("real", "real", i => roots[i].Root.Real),
            new("imaginary", "imaginary", i => roots[i].Root.Imaginary),
            new("modulus", "modulus", i => roots[i].Root.Magnitude),
            new("cycle", "cycle length", i => roots[i].Root.Imaginary == 0 ? double.NaN : 2 * Math.PI * roots[i].Factor.Period / Math.Abs(roots[i].Root.Phase)),
        ]);
        if (roots.Length > 0)
        {
            double[] angles = [.. Enumerable.Range(0, 181).Select(i => i / 90.0)];
            yield return new ChartSection("Inverse roots", () => new Chart("real", "imaginary",
            [
                new Layer(LayerKind.Guide, "", Array.ConvertAll(angles, double.CosPi), Array.ConvertAll(angles, double.SinPi)),
                .. roots.GroupBy(root => Describe(root.Factor)).Select(part => new Layer(LayerKind.Points, part.Key, [.. part.Select(r => r.Root.Real)], [.. part.Select(r => r.Root.Imaginary)])),
            ])
            { IsSquare = true });
        }
    }
}
