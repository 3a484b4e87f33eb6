using System.Numerics;
using Backshift.Presentation;

namespace Backshift.Processes;

/// <summary>The table of a model's inverse roots, and their chart on the unit circle.</summary>
internal static class InverseRootSections
{
    /// <summary>The unit circle is drawn in this many segments to a half-turn.</summary>
    private const int SegmentsPerHalfTurn = 90;

    /// <summary>Each root belongs to a named part, whose polynomial is in the lag L^Period.</summary>
    public static IEnumerable<Section> Of((string Part, int Period, Complex Root)[] roots)
    {
        bool isSeasonal = Array.Exists(roots, root => root.Period > 1);
        TableColumn[] columns =
        [
            new("part", "part", i => roots[i].Part),
            new("lag", isSeasonal ? "in lag" : "", i => roots[i].Period),
            new("real", "real", i => roots[i].Root.Real),
            new("imaginary", "imaginary", i => roots[i].Root.Imaginary),
            new("modulus", "modulus", i => roots[i].Root.Magnitude),
            new("cycle", "cycle length", i => CycleLength(roots[i].Root, roots[i].Period)),
        ];
        const string Heading = "Inverse roots (inside the unit circle is stationary and invertible)";
        yield return new TableSection("roots", Heading, roots.Length, columns);
        if (roots.Length > 0)
        {
            yield return new ChartSection("Inverse roots", () => Draw(roots));
        }
    }

    /// <summary>The length in periods of the cycle that a complex root gives; NaN for a real one.</summary>
    private static double CycleLength(Complex root, int period) =>
        root.Imaginary == 0 ? double.NaN : 2 * Math.PI * period / Math.Abs(root.Phase);

    private static Chart Draw((string Part, int Period, Complex Root)[] roots)
    {
        List<Layer> layers = [UnitCircle()];
        foreach (IGrouping<string, Complex> part in roots.GroupBy(root => root.Part, root => root.Root))
        {
            double[] real = [.. part.Select(z => z.Real)];
            double[] imaginary = [.. part.Select(z => z.Imaginary)];
            layers.Add(new Layer(LayerKind.Points, part.Key, real, imaginary));
        }

        return new Chart("real", "imaginary", layers) { IsSquare = true };
    }

    private static Layer UnitCircle()
    {
        IEnumerable<int> corners = Enumerable.Range(0, (2 * SegmentsPerHalfTurn) + 1);
        double[] halfTurns = [.. corners.Select(i => (double)i / SegmentsPerHalfTurn)];
        double[] x = Array.ConvertAll(halfTurns, double.CosPi);
        double[] y = Array.ConvertAll(halfTurns, double.SinPi);
        return new Layer(LayerKind.Guide, "", x, y);
    }
}
