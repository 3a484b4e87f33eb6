using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.StateSpace;

namespace Backshift.LongMemory;

/// <summary>A fitted ARFIMA model. Its coefficients are the constant or drift, those of the regressors, d, and the AR and MA coefficients.</summary>
public sealed class ArfimaFit : Fit
{
    private readonly ArfimaSample? sample;
    private readonly ArfimaShape process;
    private readonly Lazy<(double[] Raw, double[] Standardized)>? residuals;
    private Continuation continuation;
    private ArfimaHistory history;

    /// <summary>Whether the history ends with the estimation sample.</summary>
    private bool atSample;

    internal ArfimaFit(FitSummary summary, Estimation estimation, Covariance? covariance, ArfimaSample sample, ArfimaShape process, ArfimaHistory whole)
        : base(summary, estimation, covariance)
    {
        (this.sample, this.process, history, atSample) = (sample, process, whole.Recent(), true);
        continuation = new Continuation(sample.Design);
        residuals = new(() => sample.Exact?.Residuals(estimation.Values) ?? TruncatedResiduals(whole));
    }

    private ArfimaFit(Saved saved)
        : base(saved)
    {
        Saved state = saved.Child("state");
        continuation = Continuation.Load(state.Child("data"));
        history = ArfimaHistory.Load(state.Child("history"), continuation.Regressors().Length);
        process = Process(Estimation.Values, state.Integer("ar_order", 0, Coefficients.Count - history.LinearCount - 1), state.Number("sigma2"));
        if (!process.IsAdmissible)
        {
            throw Saved.Damaged("coefficients");
        }
    }

    /// <summary>The variance of the shocks, sigma2, which divides by the number of observations.</summary>
    public double InnovationVariance => process.Variance;

    /// <summary>The candidates of the search that chose the orders; null for a named or a loaded model.</summary>
    public ModelSearch? Search => sample?.Search;

    /// <inheritdoc/>
    public override Formula Formula => continuation.Formula;

    /// <inheritdoc/>
    public override Series Residuals => new("residual", Design.Time, residuals!.Value.Raw);

    /// <inheritdoc/>
    public override Series FittedValues => new("fitted", Design.Time, LinearPart.Add(Design.Response, [residuals!.Value.Raw], [1], -1));

    /// <inheritdoc/>
    public override Series StandardizedResiduals => new("standardized", Design.Time, residuals!.Value.Standardized);

    internal override Continuation Origin => continuation;

    internal override string Family => "arfima";

    /// <summary>The estimated AR and MA coefficients, and d.</summary>
    internal override int ArmaCoefficientCount => Enumerable.Range(history.LinearCount, Coefficients.Count - history.LinearCount).Count(i => !Estimation.IsFixed(i));

    internal override IEnumerable<FitTest> DefaultTests => [new LjungBox(Portmanteau.DefaultLags(ObservationCount, Design.Time.Period, ArmaCoefficientCount)), new ArchLm(), new JarqueBera()];

    private Design Design
    {
        get
        {
            RequireData();
            return sample!.Design;
        }
    }

    /// <summary>The best linear predictions from the last 30,000 periods, or from all where there are fewer, with their exact variances. They are in levels.</summary>
    /// <inheritdoc/>
    public override Forecast Forecast(int horizon, ForecastOptions? options = null)
    {
        options ??= new ForecastOptions();
        (TimeIndex time, Regressor[] regressors) = continuation.Future(horizon, options.Future);
        (double[] means, double[] variances) = history.Forecast(process, Estimation.Values, regressors, horizon, options.Cancellation)
            ?? throw new EstimationException("The fitted process is too near a unit root to be forecast accurately. Difference the series.");
        if (options.ParameterUncertainty)
        {
            LinearPart.AddCoefficientVariance(
                this,
                values => history.Forecast(Process(values, process.Ar.Length, process.Variance), values, regressors, horizon, options.Cancellation)?.Means ?? Vectors.Filled(horizon, double.NaN),
                variances);
        }

        string[] notes = history.Response.Length == ArfimaHistory.Longest ? [Invariant($"The forecasts rest on the last {ArfimaHistory.Longest} periods.")] : [];
        return Inference.Forecast.Normal(this, time, means, variances, options, atSample ? () => Design.History : null, notes);
    }

    /// <inheritdoc/>
    public override ArfimaFit Append(Table later)
    {
        (Design rows, Continuation next) = continuation.Append(later, (history.Response, history.Regressors));
        ArfimaFit copy = Copy<ArfimaFit>();
        (copy.history, copy.continuation, copy.atSample) = (history.Append(rows), next, atSample && rows.Length == 0);
        return copy;
    }

    /// <summary>The same model with values that directly follow its last period added to its history, with no refit; NaN is missing.</summary>
    /// <exception cref="InputException">The model has regressors, which need a table.</exception>
    public ArfimaFit Append(ReadOnlySpan<double> values) => Append(new Series(values));

    /// <inheritdoc/>
    public override ArfimaFit WithCovariance(Covariance covariance) => (ArfimaFit)base.WithCovariance(covariance);

    internal static ArfimaFit Load(Saved saved) => new(saved);

    internal override string? Advise(IReadOnlyList<TestResult> results) => results.FirstOrDefault(test => test.Rejects)?.Name == "ljung-box"
        ? "Short-run dynamics that are left out bias d: try more AR or MA terms, or season as a regressor."
        : "The estimate of d stands, but the intervals assume normal shocks of constant variance: look for outliers and breaks, and try a log.";

    private protected override IEnumerable<Field> Statistics() =>
        [new("sigma2", "sigma2", InnovationVariance), new("total_d", history.Differences > 0 ? "d of the levels" : "", history.Differences + process.D)];

    private protected override IEnumerable<Section?> Details()
    {
        static string Term(double coefficient, string name) => $" {(coefficient < 0 ? '-' : '+')} {Wording.Number(Math.Abs(coefficient))}{name}";
        static string Factor(double[] coefficients, int sign) =>
            coefficients.Length == 0 ? "" : $"(1{string.Concat(coefficients.Select((c, i) => Term(sign * c, i == 0 ? " L" : Invariant($" L^{i + 1}"))))}) ";
        string mean = string.Concat(Coefficients.Take(history.LinearCount).Select((c, i) => Term(-c.Estimate, i > 0 || !history.Constant ? " " + c.Name : history.Differences > 0 ? " t" : "")));
        yield return new NoteSection("equation", "Equation", [$"{Factor(process.Ar, -1)}(1 - L)^{Wording.Number(history.Differences + process.D)} ({Formula.Response.Text}{mean}) = {Factor(process.Ma, 1)}e"]) { IsCode = true };
        if (history.Constant && history.Differences == 0 && history.Regressors.Length == 0)
        {
            yield return new NoteSection("", "", ["L is the lag operator, and const is the mean of the series."]);
        }
    }

    private protected override IEnumerable<Section?> Charts()
    {
        MemoryEstimate[] memory = sample!.Memory;
        return
        [
            memory.Length == 0 ? null : new TableSection("memory", "d from the low frequencies alone", memory.Length,
            [
                new("name", "estimator", i => memory[i].Method),
                new("estimate", "estimate", i => memory[i].Estimate.Estimate),
                new("se", "std. error", i => memory[i].Estimate.StandardError),
                new("frequencies", "frequencies", i => memory[i].Frequencies),
                new("caveat", "note", i => memory[i].Estimate.Caveat),
            ]),
            ResidualCharts.Fitted(this),
            .. ResidualCharts.Of(this),
        ];
    }

    private protected override Saved SaveState() => new() { { "data", continuation.Save() }, { "ar_order", process.Ar.Length }, { "sigma2", process.Variance }, { "history", history.Save() } };

    private ArfimaShape Process(double[] coefficients, int arOrder, double variance) => ArfimaShape.From([.. coefficients[history.LinearCount..Coefficients.Count], variance], arOrder);

    /// <summary>The shocks if everything before the sample was at the mean, which takes O(n log n) where the exact innovations take O(n^2).</summary>
    private (double[] Raw, double[] Standardized) TruncatedResiduals(ArfimaHistory whole)
    {
        double[] errors = Enumerable.Range(0, whole.Differences).Aggregate(whole.Errors(Estimation.Values), (values, _) => Vectors.Difference(values));
        double[] filtered = Polynomials.Multiply(Polynomials.Factor(process.Ar, -1), FractionalDifference.Apply(errors, process.D));
        double[] raw = [.. Vectors.Filled(whole.Differences, double.NaN), .. Polynomials.Divide(filtered, Polynomials.Factor(process.Ma, 1), errors.Length)];
        return (raw, Vectors.Scaled(raw, 1 / Math.Sqrt(process.Variance)));
    }
}
