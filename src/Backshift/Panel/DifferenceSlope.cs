using Backshift.Numerics;

namespace Backshift.Panel;

/// <summary>
/// The slope of e(t) on e(t - 1) in the residuals of the first-difference regression, with no constant in either, and its variance clustered by unit.
/// Differencing removes any unit effect; errors that are AR(1) leave the slope (rho - 1) / 2.
/// </summary>
internal sealed record DifferenceSlope(double Slope, double Variance, int Pairs, int Units)
{
    /// <summary>The slope is NaN where the differences are fitted exactly.</summary>
    /// <exception cref="InputException">Fewer than two units have three periods running.</exception>
    public static DifferenceSlope Of(PanelRows levels, string what, CancellationToken cancellation)
    {
        PanelRows rows = levels.CochraneOrcutt(1);
        double[] residuals = LeastSquares.Fit(rows.Regressors, rows.Response, cancellation).Residuals;
        double scale = Vectors.Largest(residuals) > 1e-13 * Vectors.Largest(levels.Response) ? 1 / Vectors.Unit(residuals) : 0;
        List<(double Products, double Squares)> units = [];
        int pairs = 0;
        foreach (Range unit in rows.Units)
        {
            (double products, double squares, int before) = (0, 0, pairs);
            for (int row = unit.Start.Value; row < unit.End.Value; row++)
            {
                if (rows.Follows(row))
                {
                    double last = residuals[row - 1] * scale;
                    (products, squares, pairs) = (products + (residuals[row] * scale * last), squares + (last * last), pairs + 1);
                }
            }

            if (pairs > before)
            {
                units.Add((products, squares));
            }
        }

        if (units.Count < 2)
        {
            throw new InputException(Invariant($"{what} needs at least 2 units with three periods running, and there are {units.Count}."));
        }

        double total = units.Sum(unit => unit.Squares), slope = units.Sum(unit => unit.Products) / total;
        return new(slope, units.Sum(unit => Math.Pow((unit.Products - (slope * unit.Squares)) / total, 2)) * units.Count / (units.Count - 1), pairs, units.Count);
    }
}
