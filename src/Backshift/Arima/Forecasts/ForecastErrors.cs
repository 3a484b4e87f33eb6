using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// The joint distribution of a forecast's errors over the horizon. They are the future shocks through the psi filter,
/// plus independent normal parts: what the sample leaves unknown of the state, and any that the coefficients add.
/// </summary>
internal sealed class ForecastErrors
{
    /// <summary>A variance of the state below this share of a shock's is rounding.</summary>
    private const double NegligibleVariance = 1e-10;

    private readonly int horizon;

    // The psi filter is ma / ar, with any feedback multiplied in.
    private readonly double[] ar;
    private readonly double[] ma;

    /// <summary>The standard deviation of a shock.</summary>
    private readonly double deviation;

    /// <summary>What one standard deviation of each independent normal part adds to each period.</summary>
    private readonly double[][] normalParts;

    /// <param name="predictor">The model at the forecast origin.</param>
    /// <param name="feedback">How any lagged responses feed back into the forecast.</param>
    /// <param name="horizon">The number of periods.</param>
    /// <param name="coefficientEffects">
    /// The normal parts that the coefficients' errors add, if they are to count.
    /// </param>
    public ForecastErrors(
        ArimaPredictor predictor,
        ResponseFeedback feedback,
        int horizon,
        double[][] coefficientEffects
    )
    {
        ArimaDynamics dynamics = predictor.State.Dynamics;
        this.horizon = horizon;
        ar = Polynomials.Multiply(feedback.Denominator, dynamics.Integrated);
        ma = Polynomials.Multiply(feedback.Numerator, dynamics.Ma);
        deviation = Math.Sqrt(predictor.Variance);

        double[] EffectOf(double[] stateError) =>
            Vectors.Scaled(feedback.PsiWeights(dynamics.Integrated, stateError, horizon), deviation);
        double[][] stateErrors = Semidefinite.Factor(CovarianceFromPast(predictor.State, horizon));
        normalParts = [.. Array.ConvertAll(stateErrors, EffectOf), .. coefficientEffects];
    }

    /// <summary>
    /// The variance of the sum of the errors. A shock enters it with its psi weights added up to the horizon.
    /// </summary>
    public double VarianceOfSum()
    {
        double[] cumulatedPsi = Polynomials.Divide(ma, Polynomials.Multiply([1, -1], ar), horizon);
        double fromShocks = deviation * deviation * Vectors.Dot(cumulatedPsi, cumulatedPsi);
        return fromShocks + normalParts.Sum(part => Math.Pow(part.Sum(), 2));
    }

    /// <summary>
    /// One path of errors, with shocks from a <paramref name="pool"/> of unit variance, or else normal.
    /// </summary>
    public double[] Draw(SeededRandom random, double[]? pool)
    {
        var shocks = new double[horizon];
        for (int h = 0; h < shocks.Length; h++)
        {
            shocks[h] = pool is null ? random.Normal() : pool[random.Index(pool.Length)];
        }

        return Path(shocks, random);
    }

    /// <summary>The path of errors that given shocks of unit variance make, with a draw of the normal parts.</summary>
    public double[] Path(double[] shocks, SeededRandom random)
    {
        double[] errors = LagFilter.Solve(ar, LagFilter.Apply(ma, Vectors.Scaled(shocks, deviation)));
        foreach (double[] part in normalParts)
        {
            Vectors.AddScaled(errors, part, random.Normal());
        }

        return errors;
    }

    /// <summary>
    /// The covariance of as much of the state as the horizon reaches, less that of the first future shock, which is
    /// drawn with the others.
    /// </summary>
    private static double[,] CovarianceFromPast(ArimaState state, int horizon)
    {
        double[,] covariance = state.ToKalman().Covariance;
        double[] ma = state.Dynamics.Ma;
        double FromPast(int i, int j) => covariance[i, j] - (Math.Max(i, j) < ma.Length ? ma[i] * ma[j] : 0);

        int size = Math.Min(horizon, covariance.GetLength(0));
        var result = new double[size, size];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                bool eitherIsKnown = Math.Min(FromPast(i, i), FromPast(j, j)) < NegligibleVariance;
                if (!eitherIsKnown)
                {
                    // A little more on the diagonal keeps rounding from making the matrix indefinite.
                    result[i, j] = FromPast(i, j) + (i == j ? NegligibleVariance : 0);
                }
            }
        }

        return result;
    }
}
