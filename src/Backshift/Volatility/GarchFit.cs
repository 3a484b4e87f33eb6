using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>A fitted model of changing variance. Its series, state and moments are worked out when first asked for.</summary>
public sealed partial class GarchFit : Fit
{
    private const int ForecastPaths = 20_000, RiskPaths = 100_000;

    private readonly GarchDesign? design;
    private readonly VarianceProcess process;
    private readonly Lazy<Filtered> filtered;
    private readonly Presample? presample;
    private readonly double residualVariance;
    private readonly int? paths;
    private readonly long seed;
    private Continuation continuation;

    /// <summary>The filter's state after appended rows; null while it is that at the end of the sample.</summary>
    private double[]? appended;

    internal GarchFit(FitSummary summary, Estimation estimation, GarchModel options, GarchDesign design, VarianceProcess process, ModelSearch? search)
        : base(summary, estimation, options.Covariance)
    {
        (this.design, this.process, Search, Formula, paths, seed) = (design, process, search, design.Shown, options.Paths, options.Seed);
        (presample, residualVariance) = (design.Likelihood.Presample.Rule, design.Likelihood.Preliminary.Variance);
        continuation = new Continuation(design.Design);
        filtered = new(() => Filter(design.Likelihood, process.Parameters));
    }

    private GarchFit(Saved saved, Saved state)
        : base(saved)
    {
        Specification model = Specification.Load(state.Child("model"));
        continuation = Continuation.Load(state.Child("continuation"));
        if (!model.Names().SequenceEqual(Estimation.Names) || model.Violation(Estimation.Values) is not null || model.MeanTerms.Concat(model.VarianceTerms).Except(continuation.RegressorNames()).Any())
        {
            throw Saved.Damaged("model");
        }

        process = new VarianceProcess(model, Estimation.Values, state.Numbers("typical", model.VarianceTerms.Length));
        Formula = model.VarianceTerms.Length > 0 ? Formula.Parse(state.Text("formula")) : continuation.Formula;
        presample = state.Text("presample_rule") == GivenPresample ? null : state.Choice<Presample>("presample_rule");
        (residualVariance, seed) = (state.Number("residual_variance"), long.TryParse(state.Text("seed"), System.Globalization.CultureInfo.InvariantCulture, out long number) ? number : throw Saved.Damaged("seed"));
        paths = state.Integer("paths", 0, PathSimulator.MostPaths) is > 0 and var count ? count : null;
        filtered = new(new Filtered([], [], state.Numbers("lags", GarchFilter.Create(model, Estimation.Values).StateLength), state.Number("presample_variance")));
    }

    /// <summary>The response and the mean's regressors, with the variance's, if any, after a bar.</summary>
    public override Formula Formula { get; }

    /// <summary>The orders that were compared, where they were chosen by a criterion. A saved model does not keep them.</summary>
    public ModelSearch? Search { get; }

    /// <summary>Whether the mean or the variance has regressors, whose future values a forecast may need.</summary>
    public bool HasRegressors => process.Model.MeanTerms.Length + process.Model.VarianceTerms.Length > 0;

    /// <inheritdoc/>
    public override Series Residuals => Dated("residual", (_, shock, _) => shock);

    /// <inheritdoc/>
    public override Series FittedValues => Dated("fitted", (response, shock, _) => response - shock);

    /// <inheritdoc/>
    public override Series StandardizedResiduals => Dated("standardized", (_, shock, variance) => shock / Math.Sqrt(variance));

    /// <summary>The variance of each period given those before it; NaN where there is no residual.</summary>
    /// <exception cref="InputException">The fit was loaded from a file, which keeps no data.</exception>
    public Series ConditionalVariances => Dated("variance", (_, _, variance) => variance);

    /// <summary>The variance and squared shock that stand before the sample.</summary>
    public double PresampleVariance => filtered.Value.Presample;

    /// <summary>The sum of the alphas and betas, with the gammas times the share of the variance from negative shocks; for EGARCH, of the betas.</summary>
    public double Persistence => process.Persistence;

    /// <summary>The periods in which a shock to the variance (for EGARCH, its log) halves, at the rate of its largest root; null where it never does, or is gone at once.</summary>
    public double? HalfLife => process.HalfLife;

    /// <summary>The unconditional variance of the shocks, with the variance's regressors at their means; null where there is none.</summary>
    public double? LongRunVariance => process.LongRunVariance;

    /// <summary>The unconditional kurtosis of the shocks; null where their fourth moment does not exist.</summary>
    public double? Kurtosis => process.Kurtosis;

    internal override Continuation Origin => continuation;

    internal override string Family => "garch";

    internal override int ArmaCoefficientCount => Enumerable.Range(process.Model.FirstAr, process.Model.Ar + process.Model.Ma).Count(i => !Estimation.IsFixed(i));

    /// <summary>The likelihood of the sample, whichever method made the estimates.</summary>
    internal GarchLikelihood Likelihood => design!.Likelihood;

    /// <summary>The value of each fixed coefficient, and NaN for the others.</summary>
    internal double[] FixedValues => [.. Estimation.Values.Select((value, i) => Estimation.IsFixed(i) ? value : double.NaN)];

    private double[] State => appended ?? filtered.Value.State;

    /// <inheritdoc/>
    public override Forecast Forecast(int horizon, ForecastOptions? options = null)
    {
        options = Checked(options);
        Outlook outlook = Ahead(horizon, options.Future);
        Func<Series>? history = design is null ? null : () => design.Design.History;
        return GarchForecast.Make(this, outlook, options, QuantilePaths(ForecastPaths), seed, history);
    }

    /// <summary>Forecasts the conditional variance, with its quantiles.</summary>
    /// <param name="horizon">The number of periods, from 1 to 10,000.</param>
    /// <param name="options">Levels of the intervals, and future values of regressors.</param>
    /// <param name="cancellation">Stops the simulation.</param>
    /// <exception cref="InputException">A regressor lacks a future value.</exception>
    public VolatilityForecast ForecastVolatility(int horizon, ForecastOptions? options = null, CancellationToken cancellation = default)
    {
        options = Checked(options);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, options.Cancellation);
        Outlook outlook = Ahead(horizon, options.Future);
        return new VolatilityForecast(outlook, options.Percents(), QuantilePaths(ForecastPaths), seed, either.Token);
    }

    /// <summary>Forecasts value at risk and expected shortfall; by default of the next period, at 95% and 99%.</summary>
    /// <exception cref="InputException">A level or a holding period is out of range, or a regressor lacks a future value.</exception>
    public RiskForecast ForecastRisk(RiskOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        Limits.Check("The holding period", options.Periods.DefaultIfEmpty().Min(), 1, Limits.Horizon);
        return new RiskForecast(Ahead(Limits.Check("The holding period", options.Periods.Max(), 1, Limits.Horizon), options.Future), options, QuantilePaths(RiskPaths), seed, cancellation);
    }

    /// <summary>Draws paths that continue the data, from the model's seed.</summary>
    /// <param name="horizon">The number of periods, from 1 to 10,000.</param>
    /// <param name="paths">The number of paths.</param>
    /// <param name="future">Future values of the regressors.</param>
    /// <param name="cancellation">Stops the simulation.</param>
    /// <exception cref="InputException">A regressor lacks a future value, or the paths would hold over 100 million numbers.</exception>
    public VolatilityPaths Simulate(int horizon, int paths = 1, Table? future = null, CancellationToken cancellation = default) =>
        new(Ahead(horizon, future), Formula.Response.Text, paths, seed, cancellation);

    /// <summary>The one-period value at risk of each period of the sample, as a positive loss.</summary>
    /// <param name="level">The confidence, in per cent or as a share.</param>
    /// <exception cref="InputException">The level is not above 50, or the fit was loaded from a file.</exception>
    public Series ValueAtRisk(double level = 99)
    {
        double cut = process.Density.Quantile(1 - (RiskOptions.Percent(level) / 100));
        return Dated("value_at_risk", (response, shock, variance) => shock - response - (Math.Sqrt(variance) * cut));
    }

    /// <summary>The next variance as a function of the last shock.</summary>
    public NewsImpact NewsImpact() => new(process, residualVariance);

    /// <inheritdoc/>
    public override GarchFit Append(Table later)
    {
        (Design rows, Continuation next) = continuation.Append(later);
        GarchFilter filter = GarchFilter.Create(process.Model, process.Parameters);
        filter.LoadState(State);
        filter.Continue(GarchSample.Of(process.Model, rows.Response, rows.Regressors, process.Typical), 0, (row, shock, variance, _) =>
        {
            if (!(variance.Value > 0 && double.IsFinite(variance.Value + (shock.Value * shock.Value))))
            {
                throw new EstimationException($"With these coefficients the variance is not positive and finite at {rows.Where(row)}. Fit the model again with the new rows.");
            }
        });
        GarchFit copy = Copy<GarchFit>();
        (copy.continuation, copy.appended) = (next, filter.State());
        return copy;
    }

    /// <summary>The same model filtered on through later values, with no refit; NaN is missing.</summary>
    /// <exception cref="InputException">The model has regressors, which plain values do not supply.</exception>
    public GarchFit Append(ReadOnlySpan<double> later) => Append(new Series(later));

    /// <inheritdoc/>
    public override GarchFit WithCovariance(Covariance covariance) => (GarchFit)base.WithCovariance(covariance);

    internal static GarchFit Load(Saved saved) => new(saved, saved.Child("state"));

    internal override double[]? Refit(double[] held, CancellationToken cancellation) =>
        new GarchSearch(cancellation).Maximize(Likelihood, [.. FixedValues.Zip(held, (own, given) => double.IsNaN(given) ? own : given)])?.Parameters;

    private protected override Saved SaveState() => new()
    {
        { "model", process.Model.Save() },
        { "formula", Formula.ToString() },
        { "continuation", continuation.Save() },
        { "lags", State },
        { "typical", process.Typical },
        { "presample_rule", PresampleRule },
        { "presample_variance", PresampleVariance },
        { "residual_variance", residualVariance },
        { "paths", paths ?? 0 },
        { "seed", Wording.Integer(seed) },
    };

    private static ForecastOptions Checked(ForecastOptions? options) => options is { ParameterUncertainty: true }
        ? throw new InputException("garch does not take --parameter-uncertainty: its forecasts treat the coefficients as known.")
        : options ?? new();

    private static Filtered Filter(GarchLikelihood likelihood, double[] parameters)
    {
        double[] shocks = Vectors.Filled(likelihood.Sample.Response.Length, double.NaN), variances = [.. shocks];
        GarchFilter filter = GarchFilter.Create(likelihood.Model, parameters);
        filter.Run(likelihood.Sample, likelihood.Presample, (row, shock, variance, _) => (shocks[row], variances[row]) = (shock.Value, variance.Value));
        return new Filtered(shocks, variances, filter.State(), filter.PresampleVariance);
    }

    private int QuantilePaths(int usual) => Limits.Check("The number of paths", paths ?? usual, PathSimulator.FewestForQuantiles, PathSimulator.MostPaths);

    private Outlook Ahead(int horizon, Table? future)
    {
        Specification model = process.Model;
        (TimeIndex time, Regressor[] regressors) = continuation.Future(horizon, future);
        foreach (Regressor column in regressors.Where(column => model.VarianceTerms.Contains(column.Name)))
        {
            if (column.Feedback?.Weights.First < horizon)
            {
                const string Reason = "depends on the response, whose forecasts are not fed back into the variance";
                throw FutureRegressors.NotFedBack(column, time, Reason);
            }
        }

        Regressor[] ofMean = Array.ConvertAll(model.MeanTerms, name => Array.Find(regressors, column => column.Name == name)!);
        return new Outlook(process, State, time, GarchSample.Of(model, [], regressors, process.Typical), ResponseFeedback.Of(ofMean, process.Parameters.AsSpan(model.FirstRegressor)));
    }

    /// <summary>A series made of each period's response, shock and conditional variance.</summary>
    private Series Dated(string name, Func<double, double, double, double> entry)
    {
        RequireData();
        (double[] shocks, double[] variances, _, _) = filtered.Value;
        var values = new double[shocks.Length];
        for (int t = 0; t < values.Length; t++)
        {
            values[t] = double.IsNaN(shocks[t]) ? double.NaN : entry(design!.Design.Response[t], shocks[t], variances[t]);
        }

        return new Series(name, design!.Design.Time, values);
    }

    private sealed record Filtered(double[] Shocks, double[] Variances, double[] State, double Presample);
}
