using Backshift.Arima;
using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>One model of the mixture: ARIMA on the response or, if <paramref name="InLogs"/>, on its logarithm, after any fixed seasons are taken out.</summary>
internal sealed record MixtureMember(string Group, double Weight, bool InLogs, SeasonalPattern[] Patterns, ArimaPredictor Predictor)
{
    /// <summary>Whether the model runs on every weekday, and takes each holiday for a missing value.</summary>
    public bool OnWholeWeeks { get; init; }

    /// <summary>Whether the model has a season of five rows, which in weekday data a holiday puts out of step.</summary>
    public bool CountsWeekInRows =>
        !OnWholeWeeks && HasSeason(WeekdayGrid.DaysInWeek) && !Array.Exists(Patterns, pattern => pattern.ByWeekday);

    public string Name => Predictor.Specification.Name + (Patterns.Length == 0 ? "" : $" after {Wording.List(Patterns.Select(pattern => pattern.ToString()))}");

    public static MixtureMember Load(Saved saved, int regressors) => new(
        saved.Text("group"),
        saved.Number("weight") is > 0 and <= 1.000001 and var weight ? weight : throw Saved.Damaged("weight"),
        saved.Flag("log"),
        Array.ConvertAll(saved.Children("patterns"), SeasonalPattern.Load),
        ArimaPredictor.Load(saved.Child("predictor"), regressors))
    {
        OnWholeWeeks = saved.Has("whole_weeks") && saved.Flag("whole_weeks"),
    };

    public bool HasSeason(int period) => Patterns.Any(pattern => Math.Round(pattern.Period) == period)
        || Predictor.Specification.Differences.Contains(period) || Predictor.Specification.Structure.Factors.Any(factor => factor.Order > 0 && factor.Period == period);

    public Saved Save()
    {
        var saved = new Saved
        {
            { "group", Group },
            { "weight", Weight },
            { "log", InLogs },
            { "patterns", Patterns.Select(pattern => pattern.Save()) },
            { "predictor", Predictor.Save() },
        };
        if (OnWholeWeeks)
        {
            saved.Add("whole_weeks", true);
        }

        return saved;
    }

    /// <summary>The normal predictive distribution of each of the next periods, on the member's own scale.</summary>
    public (double[] Means, double[] Variances) Forecast(
        TimeIndex time,
        Regressor[] regressors,
        CancellationToken cancellation
    )
    {
        if (!OnWholeWeeks)
        {
            return ForecastPeriods(time, regressors, cancellation);
        }

        WholeWeeks weeks = WholeWeeks.Following(time);
        Regressor[] spread = Design.Spread(regressors, weeks);
        (double[] means, double[] variances) = ForecastPeriods(weeks.Time, spread, cancellation);
        return (weeks.Gather(means), weeks.Gather(variances));
    }

    /// <summary>
    /// The first period ahead whose regressors need a forecast. From there on a model of the logarithm has none, since
    /// it is not linear in lags of the data. Only an older saved mixture has such a model beside a lagged response.
    /// </summary>
    public static int FirstFedBack(Regressor[] regressors) =>
        regressors.Min(column => column.Feedback?.Weights.First) ?? int.MaxValue;

    public MixtureMember Append(Design rows, CancellationToken cancellation)
    {
        if (OnWholeWeeks)
        {
            rows = rows.On(WholeWeeks.Following(rows.Time));
        }

        double[] response = InLogs ? Array.ConvertAll(rows.Response, Math.Log) : rows.Response;
        double[] adjusted = SeasonalPattern.Add(response, Patterns, rows.Time, -1);
        return this with { Predictor = Predictor.Append(rows.Time, adjusted, rows.Regressors, cancellation) };
    }

    private (double[] Means, double[] Variances) ForecastPeriods(
        TimeIndex time,
        Regressor[] regressors,
        CancellationToken cancellation
    )
    {
        (double[] means, double[] variances) = Predictor.Forecast(time, regressors, cancellation);
        if (Patterns.Length > 0)
        {
            ResponseFeedback feedback = Predictor.Feedback(regressors);
            Vectors.AddScaled(means, feedback.Apply(SeasonalPattern.Add(new double[time.Length], Patterns, time, 1)), 1);
        }

        if (InLogs)
        {
            means.AsSpan(Math.Min(means.Length, FirstFedBack(regressors))).Fill(double.NaN);
        }

        // At a deviation of 1, a lognormal's 95% limits already differ fifty-fold; past that its upper tail would own the mixture's limits and mean.
        double most = Math.Max(1, Predictor.Variance);
        return (means, InLogs ? Array.ConvertAll(variances, variance => Math.Min(variance, most)) : variances);
    }
}
