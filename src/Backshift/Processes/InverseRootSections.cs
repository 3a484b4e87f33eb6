using System.Numerics;
using Backshift.Inference;

namespace Backshift.Processes;

/// <summary>The table of a model's inverse roots, and their chart on the unit circle.</summary>
internal static class InverseRootSections
{
    /// <summary>Each root belongs to a named part, whose polynomial is in the lag L^Period.</summary>
    public static IEnumerable<Section> Of((string Part, int Period, Complex Root)[] roots)
    {
        yield return new TableSection("roots", "Inverse roots (inside the unit circle is stationary and invertible)", roots.Length,
        [
            new("part", "part", i => roots[i].Part),
            new("lag", Array.Exists(roots, root => root.Period > 1) ? "in lag" : "", i => roots[i].Period),
            new("real", "real", i => roots[i].Root.Real),
            new("imaginary", "imaginary", i => roots[i].Root.Imaginary),
            new("modulus", "modulus", i => roots[i].Root.Magnitude),
            new("cycle", "cycle length", i => roots[i].Root.Imaginary == 0 ? double.NaN : 2 * Math.PI * roots[i].Period / Math.Abs(roots[i].Root.Phase)),
        ]);
        if (roots.Length > 0)
        {
            double[] angles = [.. Enumerable.Range(0, 181).Select(i => i / 90.0)];
            yield return new ChartSection("Inverse roots", () => new Chart("real", "imaginary",
            [
                new Layer(LayerKind.Guide, "", Array.ConvertAll(angles, double.CosPi), Array.ConvertAll(angles, double.SinPi)),
                .. roots.GroupBy(root => root.Part, root => root.Root).Select(part => new Layer(LayerKind.Points, part.Key, [.. part.Select(z => z.Real)], [.. part.Select(z => z.Imaginary)])),
            ])
            { IsSquare = true });
        }
    }
}
