using Backshift.Formulas;
using Backshift.Numerics;
using Backshift.StateSpace;

namespace Backshift.Arima;

/// <summary>
/// The joint distribution of a forecast's errors over the horizon. They are the future shocks through the psi filter, plus independent
/// normal parts: what the sample leaves unknown of the state, and any that the coefficients add.
/// </summary>
internal sealed class ForecastErrors
{
    /// <summary>A variance of the state below this share of a shock's is rounding.</summary>
    private const double Settled = 1e-10;

    private readonly double[] ar, ma;
    private readonly double deviation;
    private readonly double[][] parts;

    /// <summary>Takes the feedback of any lagged responses, and the effects of the coefficients' errors on each period.</summary>
    public ForecastErrors(ArimaPredictor predictor, ResponseFeedback feedback, int horizon, double[][] coefficientEffects)
    {
        ArimaDynamics dynamics = predictor.State.Dynamics;
        Horizon = horizon;
        ar = Polynomials.Multiply(feedback.Denominator, dynamics.Integrated);
        ma = Polynomials.Multiply(feedback.Numerator, dynamics.Ma);
        deviation = Math.Sqrt(predictor.Variance);

        // The state's covariance includes the first future shock, which is drawn with the others.
        double[,] covariance = predictor.State.ToKalman().Covariance;
        int size = Math.Min(horizon, covariance.GetLength(0));
        double Past(int i, int j) => covariance[i, j] - (Math.Max(i, j) < dynamics.Ma.Length ? dynamics.Ma[i] * dynamics.Ma[j] : 0);
        double[][] directions = Semidefinite.Factor(Matrices.Create(size, size, (i, j) => Math.Min(Past(i, i), Past(j, j)) < Settled ? 0 : Past(i, j) + (i == j ? Settled : 0)));
        parts = [.. directions.Select(direction => Vectors.Scaled(feedback.PsiWeights(dynamics.Integrated, direction, horizon), deviation)), .. coefficientEffects];
    }

    public int Horizon { get; }

    /// <summary>The variance of the sum of the errors. A shock enters it with its psi weights added up to the horizon.</summary>
    public double VarianceOfSum()
    {
        double[] cumulated = Polynomials.Divide(ma, Polynomials.Multiply([1, -1], ar), Horizon);
        return (deviation * deviation * Vectors.Dot(cumulated, cumulated)) + parts.Sum(part => Math.Pow(part.Sum(), 2));
    }

    /// <summary>One path of errors, with shocks from a <paramref name="pool"/> of unit variance, or normal where there is none.</summary>
    public double[] Draw(SeededRandom random, double[]? pool)
    {
        var shocks = new double[Horizon];
        for (int h = 0; h < shocks.Length; h++)
        {
            shocks[h] = deviation * (pool is null ? random.Normal() : pool[random.Index(pool.Length)]);
        }

        double[] errors = LagFilter.Solve(ar, LagFilter.Apply(ma, shocks));
        Array.ForEach(parts, part => Vectors.AddScaled(errors, part, random.Normal()));
        return errors;
    }
}
