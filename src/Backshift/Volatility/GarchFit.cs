using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>
/// A fitted model of changing variance. Its series, state and moments are worked out when first asked for.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<GarchFit>))]
public sealed partial class GarchFit : Fit
{
    /// <summary>Null in a fit that was loaded, which keeps no data.</summary>
    private readonly GarchDesign? design;
    private readonly VarianceProcess process;
    private readonly Lazy<Filtered> filtered;
    private readonly Presample? presample;
    private readonly double residualVariance;
    private readonly int? paths;
    private readonly long seed;
    private FormulaState continuation;

    /// <summary>The filter's state after appended rows; null while it is that at the end of the sample.</summary>
    private double[]? appended;

    /// <summary>The benchmarks after appended rows; null while they are those at the end of the sample.</summary>
    private PlainVariances? appendedBenchmarks;

    /// <summary>Whether the rows that were last appended held a new value; null if none ever were.</summary>
    private bool? tookNewValue;

    internal GarchFit(
        FitSummary summary,
        Estimation estimation,
        GarchModel options,
        GarchDesign design,
        VarianceProcess process,
        ModelSearch? search
    )
        : base(summary, estimation, options.Covariance)
    {
        this.design = design;
        this.process = process;
        Search = search;
        Formula = design.Shown;
        paths = options.Paths;
        seed = options.Seed;
        presample = design.Likelihood.Presample.Rule;
        residualVariance = design.Likelihood.StartingValues.Variance;
        continuation = new FormulaState(design.Design);
        filtered = new(() => Filter(design.Likelihood, process.Parameters));
    }

    /// <summary>The response and the mean's regressors, with the variance's, if any, after a bar.</summary>
    public override Formula Formula { get; }

    /// <summary>
    /// The models that were compared, where one was chosen by a criterion. A saved model does not keep them.
    /// </summary>
    public ModelSearch? Search { get; }

    /// <summary>Whether the mean or the variance has regressors, whose future values a forecast may need.</summary>
    public bool HasRegressors => process.Model.MeanTerms.Length + process.Model.VarianceTerms.Length > 0;

    /// <inheritdoc/>
    public override Series Residuals => SeriesOf("residual", (_, shock, _) => shock);

    /// <inheritdoc/>
    public override Series FittedValues => SeriesOf("fitted", (response, shock, _) => response - shock);

    /// <inheritdoc/>
    public override Series StandardizedResiduals =>
        SeriesOf("standardized", (_, shock, variance) => shock / Math.Sqrt(variance));

    /// <summary>The variance of each period given those before it; NaN where there is no residual.</summary>
    /// <exception cref="InputException">The fit was loaded from a file, which keeps no data.</exception>
    public Series ConditionalVariances => SeriesOf("variance", (_, _, variance) => variance);

    /// <summary>The variance and squared shock that stand before the sample.</summary>
    public double PresampleVariance => filtered.Value.Presample;

    /// <summary>
    /// The sum of the alphas and betas, with the gammas times the share of the variance from negative shocks; for
    /// EGARCH, of the betas.
    /// </summary>
    public double Persistence => process.Persistence;

    /// <summary>
    /// The periods in which a shock to the variance (for EGARCH, its log) halves, at the rate of its largest root; null
    /// where it never does, or is gone at once.
    /// </summary>
    public double? HalfLife => process.HalfLife;

    /// <summary>
    /// The unconditional variance of the shocks, with the variance's regressors at their means; null where there is
    /// none.
    /// </summary>
    public double? LongRunVariance => process.LongRunVariance;

    /// <summary>The unconditional kurtosis of the shocks; null where their fourth moment does not exist.</summary>
    public double? Kurtosis => process.Kurtosis;

    internal override FormulaState Origin => continuation;

    internal override string Family => "garch";

    internal override int ArmaCoefficientCount =>
        Enumerable.Range(process.Model.FirstAr, process.Model.Ar + process.Model.Ma).Count(i => !Estimation.IsFixed(i));

    /// <summary>The likelihood of the sample, whichever method made the estimates.</summary>
    internal GarchLikelihood Likelihood => design!.Likelihood;

    /// <summary>The value of each fixed coefficient, and NaN for the others.</summary>
    internal double[] FixedValues =>
        [.. Estimation.Values.Select((value, i) => Estimation.IsFixed(i) ? value : double.NaN)];

    /// <summary>What a backtest needs to judge the next period's risk. A loaded fit has no benchmarks.</summary>
    internal ShockOutlook Outlook => new(process.Density, Benchmarks);

    private PlainVariances Benchmarks => appendedBenchmarks ?? PlainVariances.Of(filtered.Value.Shocks);

    /// <summary>Says how far the appended rows reach, so that stale data is seen.</summary>
    private string? AppendedNote =>
        tookNewValue switch
        {
            true => $"The new rows end at {continuation.Next.Label(-1)}.",
            false => $"There is no new value: the data still ends at {continuation.Next.Label(-1)}.",
            null => null,
        };

    private double[] State => appended ?? filtered.Value.State;

    /// <summary>The one-period value at risk of each period of the sample, as a positive loss.</summary>
    /// <param name="level">The confidence, in per cent or as a share.</param>
    /// <exception cref="InputException">The level is not above 50, or the fit was loaded from a file.</exception>
    public Series ValueAtRisk(double level = 99)
    {
        double quantile = process.Density.Quantile(RiskOptions.Tail(RiskOptions.Percent(level)));
        return SeriesOf("value_at_risk", (response, shock, variance) =>
            shock - response - (Math.Sqrt(variance) * quantile)
        );
    }

    /// <summary>The next variance as a function of the last shock.</summary>
    public NewsImpact NewsImpact() => new(process, residualVariance);

    /// <inheritdoc/>
    public override GarchFit Append(Table later)
    {
        ArgumentNullException.ThrowIfNull(later);
        (Design rows, FormulaState next) = continuation.Append(later);
        GarchFilter filter = GarchFilter.Create(process.Model, process.Parameters);
        filter.LoadState(State);
        PlainVariances benchmarks = Benchmarks;
        Observer follow = (row, shock, variance, _) =>
        {
            if (!(variance.Value > 0 && double.IsFinite(variance.Value + (shock.Value * shock.Value))))
            {
                throw new EstimationException(
                    $"With these coefficients the variance is not positive and finite at {rows.Where(row)}. "
                        + "Fit the model again with the new rows."
                );
            }

            benchmarks = benchmarks.After(shock.Value);
        };
        GarchSample sample = GarchSample.Of(process.Model, rows.Response, rows.Regressors, process.Typical);
        filter.Continue(sample, first: 0, follow);

        GarchFit copy = Copy<GarchFit>();
        copy.continuation = next;
        copy.appended = filter.State();
        copy.appendedBenchmarks = benchmarks;
        copy.tookNewValue = Array.Exists(rows.Response, double.IsFinite);
        return copy;
    }

    /// <summary>The same model filtered on through later values, with no refit; NaN is missing.</summary>
    /// <exception cref="InputException">The model has regressors, which plain values do not supply.</exception>
    public GarchFit Append(ReadOnlySpan<double> later) => Append(new Series(later));

    /// <inheritdoc/>
    public override GarchFit WithCovariance(Covariance covariance) => (GarchFit)base.WithCovariance(covariance);

    internal override double[]? Refit(double[] held, CancellationToken cancellation)
    {
        double[] allHeld = [.. FixedValues.Zip(held, (own, given) => double.IsNaN(given) ? own : given)];
        return new GarchSearch(cancellation).Maximize(Likelihood, allHeld)?.Parameters;
    }

    private static Filtered Filter(GarchLikelihood likelihood, double[] parameters)
    {
        double[] shocks = Vectors.Filled(likelihood.Sample.Response.Length, double.NaN);
        double[] variances = [.. shocks];
        GarchFilter filter = GarchFilter.Create(likelihood.Model, parameters);
        Observer record = (row, shock, variance, _) =>
        {
            shocks[row] = shock.Value;
            variances[row] = variance.Value;
        };
        filter.Run(likelihood.Sample, likelihood.Presample, record);
        return new Filtered(shocks, variances, filter.State(), filter.PresampleVariance);
    }

    /// <summary>A series made of each period's response, shock and conditional variance.</summary>
    private Series SeriesOf(string name, Func<double, double, double, double> entry)
    {
        RequireData();
        double[] response = design!.Design.Response;
        double[] shocks = filtered.Value.Shocks;
        double[] variances = filtered.Value.Variances;
        var values = new double[shocks.Length];
        for (int t = 0; t < values.Length; t++)
        {
            values[t] = double.IsNaN(shocks[t]) ? double.NaN : entry(response[t], shocks[t], variances[t]);
        }

        return new Series(name, design.Design.Time, values);
    }

    /// <summary>What one pass of the filter over the sample leaves.</summary>
    private sealed record Filtered(double[] Shocks, double[] Variances, double[] State, double Presample);
}
