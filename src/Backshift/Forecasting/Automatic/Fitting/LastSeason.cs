using Backshift.Arima;
using Backshift.Diagnostics;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// With under two cycles of data no season can be estimated, yet a strong one may be there. So the mixture gets a
/// member that repeats the last cycle, moved by the mean change from the one before.
/// </summary>
internal static class LastSeason
{
    /// <summary>
    /// The periods that were seen twice may all be off the season, so the member keeps enough to reach the 95% limits.
    /// </summary>
    private const double LeastWeight = 0.1;

    /// <summary>Until a period has been seen twice, it gets no more than that.</summary>
    private const double PriorOdds = LeastWeight / (1 - LeastWeight);

    /// <summary>One repetition does not prove a season.</summary>
    private const double MostWeight = 0.8;

    /// <summary>The standard deviation of a normal variable over the median of its size.</summary>
    private const double DeviationsPerMedian = 1.4826;

    /// <summary>The members, and one for the last season if the series has from one to two cycles.</summary>
    public static MixtureMember[] AddTo(MixtureMember[] members, Design design, CancellationToken cancellation)
    {
        int period = CalendarCycles.Of(design.Time).ShortPeriod;
        int observations = Vectors.CountObserved(design.Response);
        if (period < 2 || observations < period || observations >= 2 * period)
        {
            return members;
        }

        if (SeasonalDecomposition.IsPartOfCycle(design.Response, period))
        {
            return members;
        }

        double[] errors = LevelRegression.Residuals(design.Response, design.Regressors, cancellation);
        double[] changes = Vectors.Difference(errors);
        if (Fit(design, period, TypicalSize(changes), cancellation) is not { } member)
        {
            return members;
        }

        double weight = Weight(changes, period);
        IEnumerable<MixtureMember> others = members.Select(other =>
            other with
            {
                Weight = other.Weight * (1 - weight),
            }
        );
        return [.. others, member with { Weight = weight }];
    }

    /// <summary>
    /// The seasonal random walk with drift; null where the periods seen twice are too few for the regressors. So few
    /// of them can agree by luck, so its errors are no smaller than a typical step.
    /// </summary>
    private static ArimaMember? Fit(Design design, int period, double step, CancellationToken cancellation)
    {
        int pairs = Vectors.CountObserved(Vectors.Difference(design.Response, period));
        if (pairs < 2 * design.Regressors.Length || !(step > 0))
        {
            return null;
        }

        var whiteNoise = new ArmaStructure(orders: [0, 0, 0, 0], periods: [1, period]);
        var model = new ArimaSpecification(whiteNoise, Differences: [period], HasConstant: false, HasDrift: pairs > 0);
        double[][] columns = model.LinearColumns(design.Time, design.Regressors);
        var problem = new ArimaProblem(design.Response, columns, model.Differences, cancellation);
        int degreesOfFreedom = problem.Observations - problem.Rank;
        bool isMeasured = degreesOfFreedom > 0 && !problem.IsExact;
        double measured = isMeasured ? problem.Scale * Math.Sqrt(problem.Observations / (double)degreesOfFreedom) : 0;
        double deviation = Math.Max(step, measured);
        return ArimaMember.Alone("last season", model, problem, deviation * deviation, cancellation);
    }

    /// <summary>A standard deviation about zero that the season's own peaks do not inflate.</summary>
    private static double TypicalSize(double[] changes)
    {
        double[] sizes = [.. changes.Select(Math.Abs).Where(size => size > 0).Order()];
        return sizes.Length > 0 ? DeviationsPerMedian * sizes[sizes.Length / 2] : 0;
    }

    /// <summary>
    /// The prior odds times the likelihood ratio (S0 / S1)^(k / 2), over the k changes that have one a cycle before. S0
    /// is their sum of squares, and S1 that of their differences from the earlier ones.
    /// </summary>
    private static double Weight(double[] changes, int period)
    {
        double plain = 0;
        double repeated = 0;
        int count = 0;
        for (int t = period; t < changes.Length; t++)
        {
            double surprise = changes[t] - changes[t - period];
            if (!double.IsNaN(surprise))
            {
                plain += changes[t] * changes[t];
                repeated += surprise * surprise;
                count++;
            }
        }

        double likelihoodRatio = plain > 0 || repeated > 0 ? Math.Pow(plain / repeated, count / 2.0) : 1;
        double weight = 1 - (1 / (1 + (PriorOdds * likelihoodRatio)));
        return double.IsNaN(weight) ? LeastWeight : Math.Clamp(weight, LeastWeight, MostWeight);
    }
}
