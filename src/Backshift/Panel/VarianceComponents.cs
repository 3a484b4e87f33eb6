using Backshift.Numerics;

namespace Backshift.Panel;

/// <summary>
/// Swamy and Arora's variances of the errors and of the unit effects, in Baltagi and Chang's form for unbalanced panels. The first is the within
/// regression's s^2. The second is (the between regression's sum of squares - its degrees of freedom times the first) / the sum of T(i) (1 - leverage(i)).
/// </summary>
/// <param name="Error">The variance of the errors.</param>
/// <param name="Effect">The variance of the effects; a negative estimate is zero.</param>
/// <param name="Thetas">The share of its mean that GLS takes from each unit: 1 - sqrt(Error / (Error + T(i) Effect)).</param>
internal sealed record VarianceComponents(double Error, double Effect, double[] Thetas)
{
    public static VarianceComponents Of(PanelRows rows, CancellationToken cancellation)
    {
        var within = new WithinRegression(rows, cancellation);
        if (within.IsExact)
        {
            throw new InputException(within.DegreesOfFreedom < 1
                ? Invariant($"Random effects need at least {rows.Count - within.DegreesOfFreedom + 1} observations here, more than one in some units, and there are {rows.Count}.")
                : "The regressors fit the variation within units exactly, so random effects are not defined. Use fixed effects.");
        }

        double[][] means = rows.Between();
        LeastSquares between = LeastSquares.Fit(means[..^1], means[^1], cancellation);
        double[] sizes = rows.Sizes();
        int degrees = sizes.Length - between.Rank;
        if (degrees < 1)
        {
            throw new InputException(Invariant($"Random effects need more units than coefficients in the regression of the units' means, and there are only {sizes.Length}. Use fixed effects."));
        }

        double effect = Math.Max(0, (between.SumOfSquares - (degrees * within.Variance)) / (sizes.Sum() - Vectors.Dot(sizes, between.Leverages())));
        return new(within.Variance, effect, Array.ConvertAll(sizes, size => 1 - Math.Sqrt(within.Variance / (within.Variance + (size * effect)))));
    }
}
