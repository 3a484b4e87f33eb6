using Backshift.Arima;
using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// Paths of the ARIMA members, each chosen by its weight. A path has the member's future shocks, with any heavy tails,
/// and the errors of its state and of its estimated mean or drift.
/// </summary>
internal sealed class ArimaPaths
{
    private readonly Source[] sources;
    private readonly double[] weights;
    private readonly double[] spreads;

    /// <summary>The draws of the first half of a block, whose mirror images are its second half.</summary>
    private readonly (Source Source, double[] Errors)[] firstHalf = new (Source, double[])[QuantileTable.Size / 2];

    public ArimaPaths(MixtureMember[] members, MemberForecast[] forecasts, PathFuture future)
    {
        int[] places = [.. Enumerable.Range(0, members.Length).Where(i => members[i] is ArimaMember)];
        sources = Array.ConvertAll(places, i => new Source((ArimaMember)members[i], forecasts[i], future));
        weights = Array.ConvertAll(places, i => members[i].Weight);
        Centers = new double[future.Time.Length];
        spreads = new double[Centers.Length];
        for (int h = 0; h < Centers.Length; h++)
        {
            MixturePart[] parts = [.. sources.Where(source => source.Knows(h)).Select(source => source.Part(h))];
            double total = parts.Sum(part => part.Weight);
            Centers[h] = parts.Sum(part => part.Weight / total * part.Quantile(0));
            spreads[h] = parts.Sum(part => part.Weight / total * (part.Quantile(1) - part.Quantile(-1)) / 2);
        }
    }

    /// <summary>The weighted mean of the members' medians in each period; zero where none has one.</summary>
    public double[] Centers { get; }

    /// <summary>
    /// Draws the next path. Half of them are antithetic, which halves the work and costs no precision in either tail.
    /// </summary>
    /// <param name="number">The path's number, which counts up from 0.</param>
    /// <param name="path">Where its values go.</param>
    /// <param name="random">The source of the draws.</param>
    public void Draw(int number, Span<double> path, SeededRandom random)
    {
        if (sources.Length == 0)
        {
            path.Clear();
            return;
        }

        (int half, int place) = Math.DivRem(number % QuantileTable.Size, firstHalf.Length);
        if (half == 0)
        {
            Source chosen = sources[random.Choose(weights)];
            firstHalf[place] = (chosen, chosen.DrawErrors(random));
        }

        (Source source, double[] errors) = firstHalf[place];
        double sign = half == 0 ? 1 : -1;
        for (int h = 0; h < path.Length; h++)
        {
            path[h] = source.Knows(h) ? source.Value(h, sign * errors[h]) : Centers[h] + (spreads[h] * random.Normal());
        }
    }

    private sealed class Source(ArimaMember member, MemberForecast forecast, PathFuture future)
    {
        private readonly WholeWeeks? weeks = member.OnWholeWeeks ? WholeWeeks.Following(future.Time) : null;

        /// <summary>It is worked out only if a path follows this member.</summary>
        private ForecastErrors Errors => field ??= FindErrors();

        private int Periods => (weeks?.Time ?? future.Time).Length;

        public bool Knows(int period) => forecast.IsKnown(period);

        public MixturePart Part(int period) =>
            new(member.Weight, forecast.Means[period], Math.Sqrt(forecast.Variances[period]), member.InLogs);

        public double Value(int period, double error) =>
            new MixturePart(Weight: 1, forecast.Means[period], Deviation: 1, member.InLogs).Quantile(error);

        /// <summary>
        /// A mean or drift that is estimated from n values is off by the mean of their shocks. That error is the same
        /// as one shock of variance 1 / n that is added to every future one.
        /// </summary>
        public double[] DrawErrors(SeededRandom random)
        {
            bool hasMean = member.Predictor.Specification.DeterministicCount > 0;
            double shared = hasMean ? random.Normal() / Math.Sqrt(Math.Max(1, future.Observations)) : 0;
            var shocks = new double[Periods];
            for (int h = 0; h < shocks.Length; h++)
            {
                shocks[h] = shared + (member.HeavyTails?.Draw(random) ?? random.Normal());
            }

            double[] errors = Errors.Path(shocks, random);
            return weeks?.Gather(errors) ?? errors;
        }

        private ForecastErrors FindErrors()
        {
            Regressor[] regressors = weeks is null ? future.Regressors : Design.Spread(future.Regressors, weeks);
            ResponseFeedback feedback = member.Predictor.Feedback(member.Basis?.Apply(regressors) ?? regressors);
            return new ForecastErrors(member.Predictor, feedback, Periods, coefficientEffects: []);
        }
    }
}
