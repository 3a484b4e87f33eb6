using Backshift.Arima;
using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>A member's normal predictive distribution in each period ahead, on its own scale.</summary>
internal sealed record MemberForecast(double[] Means, double[] Variances)
{
    /// <summary>A model that differences over a season that was never observed has nothing to say about it.</summary>
    public bool IsKnown(int period) => double.IsFinite(Means[period] + Variances[period]);
}

/// <summary>One model of the mixture, ready to forecast and to take new rows.</summary>
/// <param name="Group">The kind of model, for people.</param>
/// <param name="Weight">Its share of the mixture.</param>
/// <param name="InLogs">Whether it models the logarithm of the response.</param>
/// <param name="Patterns">The fixed seasons that are taken out first.</param>
/// <param name="Predictor">The ARIMA model of what is left, at the forecast origin.</param>
internal sealed record MixtureMember(
    string Group,
    double Weight,
    bool InLogs,
    SeasonalPattern[] Patterns,
    ArimaPredictor Predictor
)
{
    /// <summary>A saved weight may pass 1 by rounding.</summary>
    private const double LargestWeight = 1.000001;

    /// <summary>
    /// With this variance of its logarithm, a lognormal's 95% limits already differ fifty-fold. Past it, its upper tail
    /// would own the mixture's limits and mean.
    /// </summary>
    private const double LargestLogVariance = 1;

    /// <summary>Whether the model runs on every weekday, and takes each holiday for a missing value.</summary>
    public bool OnWholeWeeks { get; init; }

    /// <summary>
    /// Whether the model has a season of five rows, which a holiday in weekday data puts out of step.
    /// </summary>
    public bool CountsWeekInRows =>
        !OnWholeWeeks && HasSeason(WeekdayGrid.WeekdaysInWeek) && !Array.Exists(Patterns, pattern => pattern.ByWeekday);

    public string Name
    {
        get
        {
            string model = Predictor.Specification.Name;
            if (Patterns.Length == 0)
            {
                return model;
            }

            return $"{model} after {Wording.List(Patterns.Select(pattern => pattern.ToString()))}";
        }
    }

    /// <summary>A model with no ARMA terms and a given variance, as the whole of a mixture.</summary>
    public static MixtureMember Alone(
        string group,
        ArimaSpecification model,
        ArimaProblem problem,
        double variance,
        CancellationToken cancellation
    )
    {
        double[] linear = problem.Coefficients([]);
        var dynamics = new ArimaDynamics(model.Structure, [], model.Differences);
        ArimaState state = dynamics.Filter(problem.Errors(linear), cancellation)!.State;
        var predictor = new ArimaPredictor(model, linear, variance, state);
        return new MixtureMember(group, Weight: 1, InLogs: false, Patterns: [], predictor);
    }

    /// <summary>The members with their weights scaled to sum to 1.</summary>
    public static MixtureMember[] Normalize(IReadOnlyList<MixtureMember> members)
    {
        double total = members.Sum(member => member.Weight);
        return [.. members.Select(member => member with { Weight = member.Weight / total })];
    }

    /// <summary>
    /// The first period ahead whose regressors need a forecast. From there on a model of the logarithm has none, since
    /// it is not linear in lags of the data. Only an older saved mixture has such a model beside a lagged response.
    /// </summary>
    public static int FirstFedBack(Regressor[] regressors) =>
        regressors.Min(column => column.Feedback?.Weights.First) ?? int.MaxValue;

    public static MixtureMember Load(DocumentNode saved, int regressors)
    {
        string group = saved.Text("group");
        double weight = saved.Number("weight");
        if (weight is not (> 0 and <= LargestWeight))
        {
            throw DocumentNode.Damaged("weight");
        }

        bool inLogs = saved.Flag("log");
        SeasonalPattern[] patterns = Array.ConvertAll(saved.Children("patterns"), SeasonalPattern.Load);
        ArimaPredictor predictor = ArimaPredictor.Load(saved.Child("predictor"), regressors);
        return new MixtureMember(group, weight, inLogs, patterns, predictor)
        {
            OnWholeWeeks = saved.Has("whole_weeks") && saved.Flag("whole_weeks"),
        };
    }

    public DocumentNode Save()
    {
        var saved = new DocumentNode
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

    /// <summary>Whether the model takes out, differences or has ARMA terms for a season.</summary>
    public bool HasSeason(int period)
    {
        ArimaSpecification model = Predictor.Specification;
        return Patterns.Any(pattern => Math.Round(pattern.Period) == period)
            || model.Differences.Contains(period)
            || model.Structure.Factors.Any(factor => factor.Order > 0 && factor.Period == period);
    }

    public MemberForecast Forecast(TimeIndex time, Regressor[] regressors, CancellationToken cancellation)
    {
        if (!OnWholeWeeks)
        {
            return ForecastPeriods(time, regressors, cancellation);
        }

        WholeWeeks weeks = WholeWeeks.Following(time);
        MemberForecast everyWeekday = ForecastPeriods(weeks.Time, Design.Spread(regressors, weeks), cancellation);
        return new MemberForecast(weeks.Gather(everyWeekday.Means), weeks.Gather(everyWeekday.Variances));
    }

    /// <summary>The same model filtered on through the rows that follow its origin.</summary>
    public MixtureMember Append(Design rows, CancellationToken cancellation)
    {
        if (OnWholeWeeks)
        {
            rows = rows.OnWholeWeeks(WholeWeeks.Following(rows.Time));
        }

        double[] response = InLogs ? Array.ConvertAll(rows.Response, Math.Log) : rows.Response;
        double[] adjusted = SeasonalPattern.Remove(response, Patterns, rows.Time);
        return this with { Predictor = Predictor.Append(rows.Time, adjusted, rows.Regressors, cancellation) };
    }

    private MemberForecast ForecastPeriods(TimeIndex time, Regressor[] regressors, CancellationToken cancellation)
    {
        (double[] means, double[] variances) = Predictor.Forecast(time, regressors, cancellation);
        if (Patterns.Length > 0)
        {
            double[] seasons = Predictor.Feedback(regressors).Apply(SeasonalPattern.Sum(Patterns, time));
            Vectors.AddScaled(means, seasons, 1);
        }

        if (!InLogs)
        {
            return new MemberForecast(means, variances);
        }

        int known = Math.Min(means.Length, FirstFedBack(regressors));
        means.AsSpan(known).Fill(double.NaN);
        double largest = Math.Max(LargestLogVariance, Predictor.Variance);
        return new MemberForecast(means, Array.ConvertAll(variances, variance => Math.Min(variance, largest)));
    }
}
