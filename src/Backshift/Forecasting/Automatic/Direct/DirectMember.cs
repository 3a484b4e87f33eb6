using Backshift.Data;
using Backshift.Formulas;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>
/// A member that is one regression for each step ahead. An ARIMA model reaches a far step by repeating its one-step
/// rule; this learns from a long history what came so many steps later.
/// </summary>
/// <param name="Weight">Its mean share over the usual horizon, for people.</param>
/// <param name="History">The rows that it learns from.</param>
/// <param name="Shares">Its share at each step, against the other members with normal errors.</param>
internal sealed record DirectMember(double Weight, DirectHistory History, StepShares Shares)
    : MixtureMember(SavedKind, Weight)
{
    public const string SavedKind = "direct";

    public override string Name => "A regression for each step ahead";

    protected override string Kind => SavedKind;

    public static DirectMember Load(DocumentNode saved, double weight, int regressors) =>
        new(weight, DirectHistory.Load(saved, regressors), StepShares.Load(saved))
        {
            OnWholeWeeks = saved.Flag("whole_weeks"),
        };

    /// <summary>It reads every season whether or not there is one, so it is no evidence of any.</summary>
    public override bool HasSeason(int period) => false;

    public override bool HasPattern(double cycle) => false;

    public override DirectForecast Forecast(TimeIndex time, Regressor[] regressors, CancellationToken cancellation)
    {
        if (History.Regression is not { } regression)
        {
            return DirectForecast.Of(new DirectPeriod?[time.Length]);
        }

        WholeWeeks? weeks = OnWholeWeeks ? WholeWeeks.Following(time) : null;
        int missing = History.Length - History.Known;
        double[][] future = History.Continued(History.Known, DirectHistory.ColumnsOf(regressors, weeks));
        double[] centers = regression.Centers(missing + (weeks?.Time ?? time).Length, future, cancellation);
        var periods = new DirectPeriod?[time.Length];
        for (int h = 0; h < periods.Length; h++)
        {
            int step = missing + (weeks?.PlaceOf(h) ?? h) + 1;
            if (double.IsFinite(centers[step - 1]))
            {
                double share = Shares.At(step, regression.Inputs.Reach);
                StepModel model = regression.Model(step)!;
                periods[h] = new DirectPeriod(share, centers[step - 1], model, regression.Inputs.Scale) { Step = step };
            }
        }

        return DirectForecast.Of(periods);
    }

    public override MixtureMember Append(Design rows, CancellationToken cancellation)
    {
        WholeWeeks? weeks = OnWholeWeeks ? WholeWeeks.Following(rows.Time) : null;
        double[] response = weeks?.Spread(rows.Response) ?? rows.Response;
        return this with { History = History.Append(response, DirectHistory.ColumnsOf(rows.Regressors, weeks)) };
    }

    /// <summary>What the member is and what it weighs, in plain words.</summary>
    public string Sentence(int horizon)
    {
        string Percent(int step) => Invariant($"{100 * Shares.At(step):0}%");
        string weights =
            Percent(1) == Percent(horizon)
                ? $"{Percent(1)} of the weight"
                : $"{Percent(1)} of the weight one period ahead and {Percent(horizon)} at {Wording.Number(horizon)}";
        return Invariant($"The direct regression keeps a history of its own, of {History.Length} periods, and learns ")
            + "each step ahead from what followed like moments there. By its recent errors beside those of the ARIMA "
            + $"models, it has {weights}.";
    }

    protected override void SaveModel(DocumentNode saved)
    {
        saved.Add("whole_weeks", OnWholeWeeks);
        Shares.Save(saved);
        History.Save(saved);
    }
}
