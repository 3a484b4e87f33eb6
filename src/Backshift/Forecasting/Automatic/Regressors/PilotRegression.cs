using Backshift.Arima;
using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// A regression that judges regressors before any model is chosen. Its errors are ARIMA(1,1,1), with the airline
/// model's seasonal part if that fits better, and it has a drift and harmonics of a long cycle. So a column is credited
/// only with what neither the trend nor the seasons explain.
/// </summary>
/// <param name="Coefficients">Those of the regressors.</param>
/// <param name="Inverse">Their covariance over the variance of the shocks; zero for a collinear column.</param>
/// <param name="SumOfSquares">The generalised residual sum of squares.</param>
/// <param name="Observations">The number of terms in the likelihood.</param>
/// <param name="Parameters">The number of coefficients, with those of the errors, the drift and the seasons.</param>
internal sealed record PilotRegression(
    double[] Coefficients,
    double[,] Inverse,
    double SumOfSquares,
    int Observations,
    int Parameters
)
{
    /// <summary>A shorter series cannot tell an AR term from an MA term, and gets only the second.</summary>
    private const int FewestForAr = 40;

    /// <summary>A smooth season has this many harmonics. The errors' own level takes up the rest.</summary>
    private const int Harmonics = 3;

    /// <summary>The observations needed beyond one for each parameter.</summary>
    private const int SpareObservations = 3;

    public int DegreesOfFreedom => Observations - Parameters;

    /// <summary>The regression; null where the series is too short for it, or it leaves nothing.</summary>
    public static PilotRegression? Fit(
        double[] response,
        TimeIndex time,
        Regressor[] regressors,
        CancellationToken cancellation
    )
    {
        int observations = Vectors.CountObserved(response);
        CalendarCycles cycles = CalendarCycles.Of(time);
        double[][] columns = [.. LongSeason(time, cycles, observations), .. Screening.Columns(time, regressors)];
        int ar = observations >= FewestForAr ? 1 : 0;
        List<ScreeningModel?> models = [ScreeningModel.Fit(response, columns, new([ar, 1], [1]), [1], cancellation)];
        int period = time.HasWeekdaySeason ? 1 : cycles.ShortPeriod;
        if (period > 1 && observations >= (2 * period) + columns.Length)
        {
            var seasonal = new ArmaStructure([ar, 1, 0, 1], [1, period]);
            models.Add(ScreeningModel.Fit(response, columns, seasonal, [1, period], cancellation));
        }

        ScreeningModel? best = models.OfType<ScreeningModel>().MaxBy(model => model.LogLikelihood / model.Observations);
        if (best is null)
        {
            return null;
        }

        var problem = new ArimaProblem(response, columns, best.Dynamics.Differences, cancellation);
        return Under(best.Dynamics, problem, regressors.Length);
    }

    /// <summary>Whether the data can tell a column's effect from the trend, the seasons and those before it.</summary>
    public bool IsEstimable(int column) => Inverse[column, column] > 0;

    /// <summary>AICc less its constant, with the errors' coefficients held where they are.</summary>
    public double Aicc() =>
        (Observations * Math.Log(SumOfSquares)) + (2.0 * Parameters * Observations / (DegreesOfFreedom - 1));

    /// <summary>
    /// The standard error of a weighted sum of the coefficients. The errors' own coefficients are estimates too, which
    /// adds to the variance a share of the order of the parameters over the observations.
    /// </summary>
    public double StandardError(double[] weights)
    {
        double unscaled = Vectors.Dot(weights, Matrices.Multiply(Inverse, weights));
        double variance = Math.Max(0, unscaled) * SumOfSquares / DegreesOfFreedom;
        return Math.Sqrt(variance * Observations / DegreesOfFreedom);
    }

    /// <summary>The regression with some coefficients held at zero, under the same errors.</summary>
    public PilotRegression Without(IEnumerable<int> columns) =>
        columns.Aggregate(this, (regression, column) => regression.Without(column));

    /// <summary>The harmonics of a long cycle that has been seen at least once and a half.</summary>
    private static IEnumerable<double[]> LongSeason(TimeIndex time, CalendarCycles cycles, int observations)
    {
        bool isSeen = cycles.HasLong && 2 * observations >= 3 * cycles.LongCycle;
        for (int k = 1; isSeen && k <= Harmonics; k++)
        {
            double halfTurnsPerPeriod = 2 * k / cycles.LongCycle;
            IEnumerable<long> ordinals = Enumerable.Range(time.Start, time.Length).Select(t => time.Grid.Ordinal(t));
            double[] halfTurns = [.. ordinals.Select(ordinal => halfTurnsPerPeriod * ordinal)];
            yield return Array.ConvertAll(halfTurns, double.SinPi);
            yield return Array.ConvertAll(halfTurns, double.CosPi);
        }
    }

    /// <summary>Generalised least squares, of which the last <paramref name="count"/> columns are kept.</summary>
    private static PilotRegression? Under(ArimaDynamics errors, ArimaProblem problem, int count)
    {
        ConcentratedLikelihood likelihood = problem.PointLikelihood(errors.Structure);
        likelihood.Fill(errors.Coefficients);
        likelihood.Evaluate(errors.Structure, lanes: 1);
        int parameters = problem.Rank + errors.Structure.Count;
        double sumOfSquares = problem.Scale * problem.Scale * likelihood.SumOfSquares(lane: 0);
        double[,]? inverse = problem.InverseCrossProducts(likelihood.CrossProducts(lane: 0, problem.Rank));
        if (inverse is null || !(sumOfSquares > 0) || problem.Observations < parameters + SpareObservations)
        {
            return null;
        }

        int first = problem.Regressors.Length - count;
        double[] coefficients = problem.Coefficients(likelihood.RegressionCoefficients(lane: 0, problem.Rank));
        double[,] own = Matrices.Create(count, count, (i, j) => inverse[first + i, first + j]);
        return new PilotRegression(coefficients[first..], own, sumOfSquares, problem.Observations, parameters);
    }

    /// <summary>One step of the sweep operator (Goodnight 1979).</summary>
    private PilotRegression Without(int column)
    {
        if (!IsEstimable(column))
        {
            return this;
        }

        double pivot = Inverse[column, column];
        double ratio = Coefficients[column] / pivot;
        double Coefficient(double old, int i) => i == column ? 0 : old - (Inverse[i, column] * ratio);
        double Entry(int i, int j) =>
            i == column || j == column ? 0 : Inverse[i, j] - (Inverse[i, column] * Inverse[column, j] / pivot);

        return new PilotRegression(
            [.. Coefficients.Select(Coefficient)],
            Matrices.Create(Coefficients.Length, Coefficients.Length, Entry),
            SumOfSquares + (Coefficients[column] * ratio),
            Observations,
            Parameters - 1
        );
    }
}
