using Backshift.Numerics;

namespace Backshift.Panel;

/// <summary>
/// Swamy and Arora's (1972) variances of the errors and of the unit effects, in Baltagi and Chang's (1994) form for
/// unbalanced panels. Period effects count among the regressors, and with instruments both regressions take two stages.
/// </summary>
/// <param name="ErrorVariance">The within regression's s^2.</param>
/// <param name="EffectVariance">
/// (The between regression's sum of squares - its degrees of freedom times s^2) / the sum of T(i) (1 - leverage(i)).
/// A negative estimate is zero.
/// </param>
/// <param name="Thetas">
/// The share of its mean that GLS takes from each unit: 1 - sqrt(s^2 / (s^2 + T(i) times the effects' variance)).
/// </param>
internal sealed record VarianceComponents(double ErrorVariance, double EffectVariance, double[] Thetas)
{
    public static VarianceComponents Of(PanelRows rows, CancellationToken cancellation)
    {
        double errorVariance = WithinVariance(rows, cancellation);
        double[][] periods = rows.Dummies?.Between(rows) ?? [];
        double[][] means = [.. periods, .. rows.Between()];
        LeastSquares between = LeastSquares.Fit(means[..^1], means[^1], cancellation);
        double[] sizes = rows.Sizes();
        int degrees = sizes.Length - between.Rank;
        if (degrees < 1)
        {
            throw new InputException(
                "Random effects need more units than coefficients in the regression of the units' means, "
                    + Invariant($"and there are only {sizes.Length}. Use fixed effects.")
            );
        }

        double squares = rows.HasInstruments
            ? AuxiliaryFit.Of(means[..^1], means[^1], [.. periods, .. InstrumentMeans(rows)], cancellation).SumOfSquares
            : between.SumOfSquares;
        double excessSquares = squares - (degrees * errorVariance);
        double effectiveSize = sizes.Sum() - Vectors.Dot(sizes, between.Leverages());
        double effectVariance = Math.Max(0, excessSquares / effectiveSize);
        return new VarianceComponents(errorVariance, effectVariance, Array.ConvertAll(sizes, Theta));

        double Theta(double size) => 1 - Math.Sqrt(errorVariance / (errorVariance + (size * effectVariance)));
    }

    /// <summary>
    /// The share of the variance of a unit's mean error that its effect accounts for. That share of the mean error is
    /// the effect's best linear unbiased prediction.
    /// </summary>
    public double EffectShare(int unit) => 1 - Math.Pow(1 - Thetas[unit], 2);

    private static double[][] InstrumentMeans(PanelRows rows) =>
        rows.Between(rows.HasConstant ? [rows.Ones, .. rows.Instruments] : rows.Instruments);

    private static double WithinVariance(PanelRows rows, CancellationToken cancellation)
    {
        var within = new WithinRegression(rows, cancellation);
        if (within.DegreesOfFreedom < 1)
        {
            int needed = rows.Count - within.DegreesOfFreedom + 1;
            throw new InputException(
                Invariant($"Random effects need at least {needed} observations here, ")
                    + Invariant($"more than one in some units, and there are {rows.Count}.")
            );
        }

        if (within.IsExact)
        {
            throw new InputException(
                "The regressors fit the variation within units exactly, so random effects are not defined. "
                    + "Use fixed effects."
            );
        }

        return within.Variance;
    }
}
