using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>Adds the direct regression to a mixture, with the shares that its record earns.</summary>
internal sealed class DirectFitter
{
    /// <summary>A member that never has this much of the weight is not worth its time and its rows.</summary>
    private const double LeastShare = 0.05;

    /// <summary>Fewer pairs of errors than this are no record.</summary>
    private const int FewestErrors = 20;

    private readonly DirectRegression regression;
    private readonly Design rows;
    private readonly List<(ArimaRecord Record, double Weight)> groups = [];

    /// <summary>The row of the direct regression's history that is row 0 of the other members'.</summary>
    private readonly int offset;

    private DirectFitter(DirectRegression regression, Design rows, int offset)
    {
        this.regression = regression;
        this.rows = rows;
        this.offset = offset;
    }

    private DirectCycles Cycles => regression.Inputs.Cycles;

    /// <summary>The members, with the direct regression last if it serves the data and earns a share.</summary>
    /// <param name="members">The fitted members.</param>
    /// <param name="rows">The rows that they were fitted to.</param>
    /// <param name="history">All the rows in use, which end with those.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static MixtureMember[] AddTo(
        MixtureMember[] members,
        Design rows,
        Design history,
        CancellationToken cancellation
    )
    {
        ArimaMember[] arima = [.. members.OfType<ArimaMember>()];
        bool onWholeWeeks = Array.Exists(arima, member => member.OnWholeWeeks);
        bool hasNoise = Array.Exists(arima, member => member.Predictor.Variance > 0);
        bool lacksWeekdays = rows.Time.HasWeekdaySeason && !onWholeWeeks;
        if (!hasNoise || lacksWeekdays || HistoryOf(history, onWholeWeeks) is not { Regression: { } regression } kept)
        {
            return members;
        }

        Design fitted = onWholeWeeks ? rows.OnWholeWeeks(WholeWeeks.Of(rows.Time)) : rows;
        var fitter = new DirectFitter(regression, fitted, kept.Length - fitted.Length);
        if (fitter.Shares(arima, cancellation) is not { } shares)
        {
            return members;
        }

        double share = Enumerable.Range(1, Forecaster.UsualHorizon(rows.Time)).Average(shares.At);
        return [.. members, new DirectMember(share, kept, shares) { OnWholeWeeks = onWholeWeeks }];
    }

    private static DirectHistory? HistoryOf(Design history, bool onWholeWeeks)
    {
        if (DirectCycles.Of(history.Time) is not { } cycles)
        {
            return null;
        }

        WholeWeeks? weeks = onWholeWeeks ? WholeWeeks.Of(history.Time) : null;
        double[] response = weeks?.Spread(history.Response) ?? history.Response;
        bool hasEnough = Vectors.CountObserved(response) >= cycles.FewestValues;
        return hasEnough ? new(cycles, response, DirectHistory.ColumnsOf(history.Regressors, weeks)) : null;
    }

    /// <summary>The heaviest model of each group stands for it. Null where no step earns a share.</summary>
    private StepShares? Shares(ArimaMember[] members, CancellationToken cancellation)
    {
        int reach = Math.Min(regression.Inputs.Reach, rows.Length / 4);
        foreach (IEnumerable<ArimaMember> group in members.GroupBy(member => (member.Group, member.InLogs)))
        {
            ArimaMember heaviest = group.MaxBy(member => member.Weight)!;
            if (ArimaRecord.Of(heaviest, rows, Cycles.Week, reach, cancellation) is { } record)
            {
                groups.Add((record, group.Sum(member => member.Weight)));
            }
        }

        List<PairedErrors> records = [];
        for (int step = 1; step <= reach; step *= 2)
        {
            cancellation.ThrowIfCancellationRequested();
            records.Add(ErrorsAt(step) ?? new PairedErrors(Direct: [], Others: [], Independent: 0));
        }

        StepShares shares = StepShares.Of(records);
        bool hasRecord = records.Exists(record => record.Independent > 0);
        return hasRecord && Array.Exists(shares.AtDoublings, share => share >= LeastShare) ? shares : null;
    }

    /// <summary>Both kinds' errors on the direct regression's scale, where no spike owns their sum.</summary>
    private PairedErrors? ErrorsAt(int step)
    {
        if (regression.Record(step) is not { } record)
        {
            return null;
        }

        AsinhScale scale = regression.Inputs.Scale;
        List<double> direct = [];
        List<double> others = [];
        HashSet<int> stretches = [];
        for (int i = 0; i < record.Origins.Length; i++)
        {
            // In their first week the filters are still learning the season.
            int origin = record.Origins[i] - offset;
            double forecast = origin < Cycles.Week ? double.NaN : OthersForecast(origin, step);
            if (double.IsFinite(forecast))
            {
                direct.Add(record.Errors[i]);
                others.Add(scale.Apply(rows.Response[origin + step]) - scale.Apply(forecast));
                stretches.Add(origin / Math.Max(step, Cycles.Day));
            }
        }

        return direct.Count < FewestErrors ? null : new PairedErrors([.. direct], [.. others], stretches.Count);
    }

    private double OthersForecast(int origin, int step) =>
        groups.Sum(group => group.Weight * group.Record.Forecast(origin, step)) / groups.Sum(group => group.Weight);
}
