using Backshift.Arima;
using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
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

    /// <summary>The distribution of its shocks, where that is not normal.</summary>
    public HeavyTails? HeavyTails { get; init; }

    /// <summary>How its latest errors compare with those that gave its variance.</summary>
    public VolatilitySpell Spell { get; init; }

    /// <summary>What holds a model of a logarithm, the mixture's own or the formula's, from exploding.</summary>
    public GrowthCeiling? Ceiling { get; init; }

    /// <summary>Which of the formula's regressors it has and bends; null where it takes them as they are.</summary>
    public RegressorBasis? Basis { get; init; }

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
        RegressorBasis? basis = RegressorBasis.LoadFrom(saved, regressors);
        ArimaPredictor predictor = ArimaPredictor.Load(saved.Child("predictor"), basis?.Width ?? regressors);
        return new ArimaMember(group, weight, patterns, predictor)
        {
            InLogs = inLogs,
            Basis = basis,
            OnWholeWeeks = saved.Has("whole_weeks") && saved.Flag("whole_weeks"),
            HeavyTails = saved.Has("tails") ? HeavyTails.Load(saved.Child("tails")) : null,
            Spell = VolatilitySpell.LoadFrom(saved),
            Ceiling = saved.Has("ceiling") ? GrowthCeiling.Load(saved.Child("ceiling")) : null,
        };
    }

    public override bool HasPattern(double cycle) => Array.Exists(Patterns, pattern => pattern.Period == cycle);

    /// <summary>Whether the model takes out, differences or has ARMA terms for a season.</summary>
    public override bool HasSeason(int period) =>
        Patterns.Any(pattern => Math.Round(pattern.Period) == period) || HasMovingSeason(period);

    public override MemberForecast Forecast(TimeIndex time, Regressor[] regressors, CancellationToken cancellation)
    {
        MemberForecast normal = OnWholeWeeks
            ? ForecastOpenDays(time, regressors, cancellation)
            : ForecastPeriods(time, regressors, cancellation);
        double largestWideVariance = Ceiling is null ? double.PositiveInfinity : GrowthCeiling.LargestLogVariance;
        return HeavyTails is null ? normal : new HeavyTailedForecast(normal, HeavyTails, largestWideVariance);
    }

    /// <summary>The response, on the member's scale, less the effects of the formula's regressors.</summary>
    public double[] LessRegressors(double[] response, Regressor[] regressors)
    {
        double[][] columns = Array.ConvertAll(OwnColumns(regressors), column => column.Values);
        ReadOnlySpan<double> coefficients = Predictor.Linear.AsSpan(Predictor.Specification.DeterministicCount);
        return LinearCombination.Residuals(response, columns, coefficients);
    }

    /// <summary>What the formula's regressors add to each period, on the member's scale.</summary>
    public double[] RegressorEffects(int periods, Regressor[] regressors) =>
        Vectors.Scaled(LessRegressors(new double[periods], regressors), -1);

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
        return this with
        {
            Predictor = Predictor.Append(rows.Time, adjusted, OwnColumns(rows.Regressors), cancellation),
            Spell = Spell.After(rows.Length),
            Ceiling = Ceiling?.Append(LessRegressors(response, rows.Regressors)),
        };
    }

    protected override void SaveModel(DocumentNode saved)
    {
        saved.Add("log", InLogs);
        saved.Add("patterns", Patterns.Select(pattern => pattern.Save()));
        saved.Add("predictor", Predictor.Save());
        Basis?.SaveTo(saved);
        Spell.SaveTo(saved);
        if (OnWholeWeeks)
        {
            saved.Add("whole_weeks", true);
        }

        if (HeavyTails is not null)
        {
            saved.Add("tails", HeavyTails.Save());
        }

        if (Ceiling is not null)
        {
            saved.Add("ceiling", Ceiling.Save());
        }
    }

    private MemberForecast ForecastOpenDays(TimeIndex time, Regressor[] regressors, CancellationToken cancellation)
    {
        WholeWeeks weeks = WholeWeeks.Following(time);
        MemberForecast everyWeekday = ForecastPeriods(weeks.Time, Design.Spread(regressors, weeks), cancellation);
        return new MemberForecast(weeks.Gather(everyWeekday.Means), weeks.Gather(everyWeekday.Variances))
        {
            UnheldMeans = everyWeekday.UnheldMeans is { } unheld ? weeks.Gather(unheld) : null,
        };
    }

    private Regressor[] OwnColumns(Regressor[] regressors) => Basis?.Apply(regressors) ?? regressors;

    private bool HasMovingSeason(int period)
    {
        ArimaSpecification model = Predictor.Specification;
        return model.Differences.Contains(period)
            || model.Structure.Factors.Any(factor => factor.Order > 0 && factor.Period == period);
    }

    private MemberPath PathOfPeriods(TimeIndex time, Regressor[] regressors)
    {
        Regressor[] own = OwnColumns(regressors);
        double[] centers = Predictor.Means(time, own);
        double[] patterns = SeasonalPattern.Sum(Patterns, time);
        ResponseFeedback feedback = Predictor.Feedback(own);
        Vectors.AddScaled(centers, feedback.Apply(patterns), 1);
        double[] heldBack = [.. centers];
        Ceiling?.Hold(centers, variances: new double[centers.Length], RegressorEffects(centers.Length, regressors));
        Vectors.AddScaled(heldBack, centers, -1);
        int[] periods = MemberPath.Periods(time);
        if (feedback == ResponseFeedback.None)
        {
            return new MemberPath(centers, patterns, Array.FindAll(periods, HasMovingSeason)) { HeldBack = heldBack };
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
        Regressor[] own = OwnColumns(regressors);
        (double[] means, double[] variances) = Predictor.Forecast(time, own, cancellation);
        if (Patterns.Length > 0)
        {
            double[] seasons = Predictor.Feedback(own).Apply(SeasonalPattern.Sum(Patterns, time));
            Vectors.AddScaled(means, seasons, 1);
        }

        if (!InLogs && Ceiling is null)
        {
            return new MemberForecast(means, variances);
        }

        int known = Math.Min(means.Length, FirstFedBack(regressors));
        means.AsSpan(known).Fill(double.NaN);
        double largest = Math.Max(GrowthCeiling.LargestLogVariance, Predictor.Variance);
        variances = Array.ConvertAll(variances, variance => Math.Min(variance, largest));
        double[] unheld = [.. means];
        Ceiling?.Hold(means, variances, RegressorEffects(means.Length, regressors));
        return new MemberForecast(means, variances) { UnheldMeans = unheld.SequenceEqual(means) ? null : unheld };
    }
}
