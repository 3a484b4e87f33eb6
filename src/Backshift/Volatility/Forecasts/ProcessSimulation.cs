using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>Draws from a process with no data behind it.</summary>
internal static class ProcessSimulation
{
    /// <summary>The periods that are thrown away, so that the path forgets how it started.</summary>
    private const int BurnIn = 2000;

    public static VolatilityPath Draw(
        VarianceProcess process,
        int length,
        double? presampleVariance,
        long seed,
        CancellationToken cancellation
    )
    {
        TimeIndex time = TimeIndex.Count(length);
        GarchFilter filter = GarchFilter.Create(process.Model, process.Parameters);
        filter.Rest(presampleVariance ?? StartingVariance(process));
        var noRegressors = new GarchSample([], [], []);
        var origin = new ForecastOrigin(process, filter.State(), time, noRegressors, ResponseFeedback.None);
        var simulator = new PathSimulator(origin, paths: 1, seed, cancellation);
        for (int t = 0; t < BurnIn; t++)
        {
            simulator.Advance(row: 0);
        }

        var response = new double[length];
        var variances = new double[length];
        for (int t = 0; t < length; t++)
        {
            simulator.Advance(row: 0);
            response[t] = simulator.Values[0];
            variances[t] = simulator.Variances[0];
        }

        if (!double.IsFinite(Vectors.Dot(response, response)))
        {
            throw new EstimationException("The simulated process explodes. Give coefficients of lower persistence.");
        }

        return new VolatilityPath(new Series("y", time, response), new Series("variance", time, variances));
    }

    /// <summary>The resting variance; where there is none, omega if that can be a variance, or else 1.</summary>
    private static double StartingVariance(VarianceProcess process)
    {
        double omega = process.Parameters[process.Model.Omega];
        bool isVariance = !process.Model.IsLogarithmic && omega != 0;
        return process.RestingVariance ?? (isVariance ? omega : 1);
    }
}
