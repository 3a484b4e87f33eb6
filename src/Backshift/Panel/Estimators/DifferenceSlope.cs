using Backshift.Numerics;

namespace Backshift.Panel;

/// <summary>
/// The slope of e(t) on e(t - 1) in the residuals of the first-difference regression, with no constant in either.
/// Differencing removes any unit effect, and errors that are AR(1) leave the slope (rho - 1) / 2.
/// </summary>
/// <param name="Value">The slope; NaN where the differences are fitted exactly.</param>
/// <param name="Variance">Its variance, clustered by unit.</param>
/// <param name="Pairs">The number of adjacent pairs of differences.</param>
/// <param name="Units">The number of units that have such a pair.</param>
internal sealed record DifferenceSlope(double Value, double Variance, int Pairs, int Units)
{
    /// <summary>Estimates the slope.</summary>
    /// <param name="levels">The rows before differencing.</param>
    /// <param name="subject">What needs the slope, as the start of a sentence.</param>
    /// <param name="cancellation">Stops the regression.</param>
    /// <exception cref="InputException">Fewer than two units have three periods running.</exception>
    public static DifferenceSlope Of(PanelRows levels, string subject, CancellationToken cancellation)
    {
        PanelRows differences = levels.FirstDifferences();
        if (differences.Count > 0)
        {
            differences = differences.Pooled(cancellation);
        }

        double[] residuals = LeastSquares.Fit(differences.Regressors, differences.Response, cancellation).Residuals;

        // Scaling keeps the products in range. Rounding noise is scaled to zero, which makes the slope 0 / 0.
        double scale = PanelRows.IsRounding(residuals, levels.Response) ? 0 : 1 / Vectors.Unit(residuals);
        UnitSums[] units =
        [
            .. differences.Units.Select(unit => Sum(differences, unit, residuals, scale)).Where(sums => sums.Pairs > 0),
        ];
        if (units.Length < 2)
        {
            throw new InputException(
                Invariant($"{subject} needs at least 2 units with three periods running, and there are {units.Length}.")
            );
        }

        double squares = units.Sum(unit => unit.Squares);
        double slope = units.Sum(unit => unit.Products) / squares;
        double squaredInfluences = units.Sum(unit => Math.Pow((unit.Products - (slope * unit.Squares)) / squares, 2));
        double variance = squaredInfluences * units.Length / (units.Length - 1);
        return new DifferenceSlope(slope, variance, units.Sum(unit => unit.Pairs), units.Length);
    }

    private static UnitSums Sum(PanelRows rows, UnitRows unit, double[] residuals, double scale)
    {
        double products = 0;
        double squares = 0;
        int pairs = 0;
        for (int row = unit.Start; row < unit.End; row++)
        {
            if (rows.Index.HasPredecessors(row))
            {
                double previous = residuals[row - 1] * scale;
                products += residuals[row] * scale * previous;
                squares += previous * previous;
                pairs++;
            }
        }

        return new UnitSums(products, squares, pairs);
    }

    /// <summary>One unit's sums of e(t) e(t - 1) and of e(t - 1)^2 over its adjacent pairs.</summary>
    private readonly record struct UnitSums(double Products, double Squares, int Pairs);
}
