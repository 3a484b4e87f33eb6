using Backshift.Arima;
using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>A member that is an ARIMA model, of the response or its logarithm, less any fixed seasons.</summary>
/// <param name="Group">The kind of model, for people.</param>
/// <param name="Weight">Its share of the mixture.</param>
/// <param name="Patterns">The fixed seasons that are taken out first.</param>
/// <param name="Predictor">The ARIMA model of what is left, at the forecast origin.</param>
internal sealed record ArimaMember(string Group, double Weight, SeasonalPattern[] Patterns, ArimaPredictor Predictor)
    : MixtureMember(Group, Weight)
{
    public const string SavedKind = "arima";

    /// <summary>
    /// With this variance of its logarithm, a lognormal's 95% limits already differ fifty-fold. Past it, its upper tail
    /// would own the mixture's limits and mean.
    /// </summary>
    private const double LargestLogVariance = 1;

    public override bool CountsWeekInRows =>
        !OnWholeWeeks && HasSeason(WeekdayGrid.WeekdaysInWeek) && !Array.Exists(Patterns, pattern => pattern.ByWeekday);

    public override string Name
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

    protected override string Kind => SavedKind;

    /// <summary>A model with no ARMA terms and a given variance, as the whole of a mixture.</summary>
    public static ArimaMember Alone(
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
        return new ArimaMember(group, Weight: 1, Patterns: [], predictor);
    }

    public static ArimaMember Load(DocumentNode saved, string group, double weight, int regressors)
    {
        bool inLogs = saved.Flag("log");
        SeasonalPattern[] patterns = Array.ConvertAll(saved.Children("patterns"), SeasonalPattern.Load);
        ArimaPredictor predictor = ArimaPredictor.Load(saved.Child("predictor"), regressors);
        return new ArimaMember(group, weight, patterns, predictor)
        {
            InLogs = inLogs,
            OnWholeWeeks = saved.Has("whole_weeks") && saved.Flag("whole_weeks"),
        };
    }

    public override bool HasPattern(double cycle) => Array.Exists(Patterns, pattern => pattern.Period == cycle);

    /// <summary>Whether the model takes out, differences or has ARMA terms for a season.</summary>
    public override bool HasSeason(int period) =>
        Patterns.Any(pattern => Math.Round(pattern.Period) == period) || HasMovingSeason(period);

    public override MemberForecast Forecast(TimeIndex time, Regressor[] regressors, CancellationToken cancellation)
    {
        if (!OnWholeWeeks)
        {
            return ForecastPeriods(time, regressors, cancellation);
        }

        WholeWeeks weeks = WholeWeeks.Following(time);
        MemberForecast everyWeekday = ForecastPeriods(weeks.Time, Design.Spread(regressors, weeks), cancellation);
        return new MemberForecast(weeks.Gather(everyWeekday.Means), weeks.Gather(everyWeekday.Variances));
    }

    public override MemberPath Path(TimeIndex time, Regressor[] regressors)
    {
        if (!OnWholeWeeks)
        {
            return PathOfPeriods(time, regressors);
        }

        WholeWeeks weeks = WholeWeeks.Following(time);
        MemberPath everyWeekday = PathOfPeriods(weeks.Time, Design.Spread(regressors, weeks));
        double[] centers = weeks.Gather(everyWeekday.Centers);

        // A holiday has no regressors, and so perhaps no centre to average.
        if (!Array.TrueForAll(everyWeekday.Centers, double.IsFinite))
        {
            return new MemberPath(centers, FixedSeason: null, Array.FindAll(MemberPath.Periods(time), HasSeason));
        }

        double[] season = LinearCombination.Residuals(centers, [weeks.Gather(everyWeekday.Level())], [1]);
        return new MemberPath(centers, season, MovingSeasons: []);
    }

    public override MixtureMember Append(Design rows, CancellationToken cancellation)
    {
        if (OnWholeWeeks)
        {
            rows = rows.OnWholeWeeks(WholeWeeks.Following(rows.Time));
        }

        double[] response = InLogs ? Array.ConvertAll(rows.Response, Math.Log) : rows.Response;
        double[] adjusted = SeasonalPattern.Remove(response, Patterns, rows.Time);
        return this with { Predictor = Predictor.Append(rows.Time, adjusted, rows.Regressors, cancellation) };
    }

    protected override void SaveModel(DocumentNode saved)
    {
        saved.Add("log", InLogs);
        saved.Add("patterns", Patterns.Select(pattern => pattern.Save()));
        saved.Add("predictor", Predictor.Save());
        if (OnWholeWeeks)
        {
            saved.Add("whole_weeks", true);
        }
    }

    private bool HasMovingSeason(int period)
    {
        ArimaSpecification model = Predictor.Specification;
        return model.Differences.Contains(period)
            || model.Structure.Factors.Any(factor => factor.Order > 0 && factor.Period == period);
    }

    private MemberPath PathOfPeriods(TimeIndex time, Regressor[] regressors)
    {
        double[] centers = Predictor.Means(time, regressors);
        double[] patterns = SeasonalPattern.Sum(Patterns, time);
        ResponseFeedback feedback = Predictor.Feedback(regressors);
        Vectors.AddScaled(centers, feedback.Apply(patterns), 1);
        int[] periods = MemberPath.Periods(time);
        if (feedback == ResponseFeedback.None)
        {
            return new MemberPath(centers, patterns, Array.FindAll(periods, HasMovingSeason));
        }

        if (InLogs)
        {
            centers.AsSpan(Math.Min(centers.Length, FirstFedBack(regressors))).Fill(double.NaN);
        }

        // Lags of the response carry a season of their own, beside the patterns.
        return new MemberPath(centers, FixedSeason: null, Array.FindAll(periods, HasSeason));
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
