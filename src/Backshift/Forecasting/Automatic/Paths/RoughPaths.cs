using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>Adds one draw of some source of error to a path on the scale of the formula's left side.</summary>
internal delegate void PathDisturbance(Span<double> path, SeededRandom random);

/// <summary>
/// Draws whole paths from the members and stages of a mixture. They are rough, since only their ranks are used: what
/// matters is how much of each period's error it shares with the others. A path follows one ARIMA member throughout,
/// so that the members' disagreement lasts. The errors of the direct regression and of the count member are added in
/// proportion to the roots of their shares, which gives the covariances of a mixture whose shares change.
/// </summary>
internal sealed class RoughPaths
{
    private readonly ArimaPaths arima;
    private readonly PathDisturbance[] disturbances;
    private readonly SpanStage? stop;

    /// <param name="members">The members, with any direct regression last.</param>
    /// <param name="forecasts">Their forecasts.</param>
    /// <param name="stages">The stages.</param>
    /// <param name="future">The periods ahead.</param>
    public RoughPaths(MixtureMember[] members, MemberForecast[] forecasts, Pipeline stages, PathFuture future)
    {
        arima = new ArimaPaths(members, forecasts, future);
        List<PathDisturbance> all = [];
        if (members[^1] is DirectMember direct)
        {
            all.Add(new DirectErrors(direct, (DirectForecast)forecasts[^1], arima, future.Cancellation).Blend);
        }

        all.AddRange(stages.Disturbances(future.Time, arima.Centers));
        all.AddRange(
            members.OfType<CountMember>().Select(counts => (PathDisturbance)new CountPaths(counts, future).Blend)
        );
        disturbances = [.. all];
        stop = stages.Find<SpanStage>() is { IsStopped: true } stopped ? stopped : null;
    }

    /// <summary>For each period, the values of so many paths. More paths only add to those that fewer give.</summary>
    public double[][] Draw(int count, long seed, CancellationToken cancellation)
    {
        var random = new SeededRandom(seed);
        double[][] byPeriod = Array.ConvertAll(arima.Centers, _ => new double[count]);
        var path = new double[byPeriod.Length];
        var waits = new EvenDraws();
        for (int i = 0; i < count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            arima.Draw(i, path, random);
            foreach (PathDisturbance disturb in disturbances)
            {
                disturb(path, random);
            }

            // A product that has stopped is lowest until it returns.
            double wait = waits.Next(random);
            for (int h = 0; h < path.Length; h++)
            {
                bool isOffSale = stop is not null && wait >= stop.ChanceOfSelling(h + 1);
                byPeriod[h][i] = isOffSale ? double.MinValue * wait : path[h];
            }
        }

        return byPeriod;
    }
}

/// <summary>The periods over which paths are drawn.</summary>
/// <param name="Time">Their times.</param>
/// <param name="Regressors">Their regressors.</param>
/// <param name="Observations">The number of values that the members were fitted to.</param>
/// <param name="Cancellation">Stops the work.</param>
internal sealed record PathFuture(
    TimeIndex Time,
    Regressor[] Regressors,
    int Observations,
    CancellationToken Cancellation
);
