using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Presentation;

namespace Backshift.Forecasting;

/// <summary>How a model's forecasts did, beside the naive and seasonal naive ones.</summary>
[JsonConverter(typeof(BackshiftJsonConverter<BacktestResult>))]
public sealed class BacktestResult : IDescribable
{
    private readonly OriginResult[] origins;
    private readonly Accuracy[] accuracies;

    internal BacktestResult(BacktestPlan plan, OriginResult[] origins, CancellationToken cancellation)
    {
        Plan = plan;
        this.origins = origins;
        Points = [.. origins.SelectMany(origin => origin.Points)];
        accuracies = MeasureAccuracies();
        Risk = RiskBacktest.Of(plan, origins, cancellation);
        Warnings =
        [
            .. NoticeWarnings.Of(plan.Notices),
            .. FailureWarning(),
            .. DroppedTermWarnings(),
            .. FitWarnings(),
            .. Risk?.Warnings ?? [],
        ];
    }

    /// <summary>Every forecast whose value was then observed, by origin and horizon.</summary>
    public IReadOnlyList<BacktestPoint> Points { get; }

    /// <summary>
    /// Each method over all horizons, and then at each horizon. The seasonal naive forecast is there only where the
    /// data has a season.
    /// </summary>
    public IReadOnlyList<Accuracy> Accuracies => accuracies;

    /// <summary>How a volatility model's value at risk did, by rising level; empty for any other model.</summary>
    public IReadOnlyList<RiskAccuracy> RiskAccuracies => [.. Risk?.Levels ?? []];

    /// <summary>How its variance did, and then the benchmarks'; empty for any other model.</summary>
    public IReadOnlyList<VarianceAccuracy> VarianceAccuracies => [.. Risk?.Variances ?? []];

    /// <summary>The origins that were left out, and each kind of warning that the fits gave.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    internal BacktestPlan Plan { get; }

    internal RiskBacktest? Risk { get; }

    internal bool HasSeason => Plan.Time.Period > 1;

    /// <summary>The accuracy of one method, at one horizon or with null over all.</summary>
    /// <exception cref="InputException">
    /// The horizon was not forecast, or the method is the seasonal naive one and the data has no season.
    /// </exception>
    public Accuracy AccuracyOf(ForecastMethod method = ForecastMethod.Model, int? horizon = null)
    {
        Accuracy? found = Array.Find(accuracies, row => row.Method == method && row.Horizon == horizon);
        if (found is null)
        {
            string place = horizon is null ? "" : Invariant($" at horizon {horizon}");
            throw new InputException($"The backtest has no {AccuracySections.Spell(method)} forecasts{place}.");
        }

        return found;
    }

    /// <inheritdoc/>
    public Description Describe() => new BacktestDescription(this, origins).Summary();

    /// <summary>The table of every forecast, which <see cref="Describe"/> leaves out.</summary>
    public Description DescribePoints() => new BacktestDescription(this, origins).EveryForecast();

    /// <summary>The result as text.</summary>
    public override string ToString() => Describe().ToString();

    /// <summary>The same backtest with the forecasts of some origins only, given by their times.</summary>
    internal BacktestResult On(HashSet<string> kept)
    {
        bool IsKept(OriginResult origin) => origin.Points.Length == 0 || kept.Contains(origin.Time);
        OriginResult KeptOrFailed(OriginResult origin) =>
            IsKept(origin)
                ? origin
                : OriginResult.Failed(origin.Time, new EstimationException("Another model failed."));

        return origins.All(IsKept)
            ? this
            : new BacktestResult(Plan, Array.ConvertAll(origins, KeptOrFailed), CancellationToken.None);
    }

    internal Field[] SettingFields() => new BacktestDescription(this, origins).SettingFields();

    internal Chart ForecastChart() => new BacktestDescription(this, origins).ForecastChart();

    private Accuracy[] MeasureAccuracies()
    {
        // Squared losses are squared again for their variance, so errors are taken in a unit of their own size.
        double largestError = Points.Max(point => Math.Abs(point.Actual - point.Naive.Value));
        double unit = largestError > 0 ? largestError : 1;
        ILookup<int, BacktestPoint> byHorizon = Points.ToLookup(point => point.Horizon);
        TestResult Compare(ForecastMethod benchmark, int? horizon)
        {
            IEnumerable<BacktestPoint> points = horizon is null ? Points : byHorizon[horizon.Value];
            int overlappingOrigins = ((horizon ?? Plan.Horizon) - 1) / Plan.Settings.Step;
            return DieboldMariano.Test(MeanDifferentials(points, benchmark, unit), overlappingOrigins);
        }

        var board = new Scoreboard(Plan.Levels);
        board.Add(Points, Plan.Settings.Step);
        return board.Accuracies(Scoreboard.MethodsFor(HasSeason), Compare);
    }

    /// <summary>
    /// The mean loss differential of each origin. Origins keep their places, so that one left out makes no false
    /// neighbours.
    /// </summary>
    private double[] MeanDifferentials(IEnumerable<BacktestPoint> points, ForecastMethod benchmark, double unit)
    {
        Backtest settings = Plan.Settings;
        double[] means = Vectors.Filled(origins.Length, double.NaN);
        foreach (IGrouping<int, BacktestPoint> origin in points.GroupBy(point => point.OriginRow))
        {
            int place = (origin.Key - Plan.Origins[0]) / settings.Step;
            means[place] = origin.Average(point => point.Differential(benchmark, settings.Loss, unit));
        }

        return means;
    }

    private Warning[] FailureWarning()
    {
        OriginResult[] failed = Array.FindAll(origins, origin => origin.Error is not null);
        if (failed.Length == 0)
        {
            return [];
        }

        string count = $"The model failed at {ShareOfOrigins(failed.Length)}, which are left out for every method.";
        OriginResult first = failed[0];
        return [new Warning(WarningCode.Undefined, Message.Of($"{count} At {first.Time}: {first.Error!.Explanation}"))];
    }

    private IEnumerable<Warning> DroppedTermWarnings()
    {
        foreach (string term in origins.SelectMany(origin => origin.DroppedTerms).Distinct())
        {
            OriginResult[] without = Array.FindAll(origins, origin => origin.DroppedTerms.Contains(term));
            string message =
                $"The model was fitted without {Wording.Quote(term)} at {ShareOfOrigins(without.Length)}, last at "
                + $"{without[^1].Time}, where its sample could not show the effect. Those forecasts ignore it.";
            yield return new Warning(WarningCode.DroppedTerm, message);
        }
    }

    /// <summary>One warning of each kind that the fits gave, with how often it came and its last words.</summary>
    private IEnumerable<Warning> FitWarnings()
    {
        IEnumerable<Warning> all = origins.SelectMany(origin => origin.Warnings);
        foreach (WarningCode code in all.Select(warning => warning.Code).Distinct())
        {
            bool IsOfKind(Warning warning) => warning.Code == code;

            OriginResult[] warned = Array.FindAll(origins, origin => origin.Warnings.Any(IsOfKind));
            OriginResult last = warned[^1];
            Message words = last.Warnings.First(IsOfKind).Explanation;
            yield return new Warning(code, $"At {ShareOfOrigins(warned.Length)}, last at {last.Time}: " + words);
        }
    }

    private string ShareOfOrigins(int count) =>
        $"{Wording.Integer(count)} of {Wording.Count(origins.Length, "origin")}";
}
