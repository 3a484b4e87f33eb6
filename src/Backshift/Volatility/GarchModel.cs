using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Volatility;

/// <summary>
/// A model of changing variance: a mean, a variance recursion and a distribution, estimated jointly. The default is
/// GARCH(1,1) with a constant mean and normal shocks. The formula gives the mean's regressors, and "- 1" a zero mean.
/// Returns may be in any units.
/// </summary>
/// <example>
/// <code>
/// GarchFit fit = new GarchModel { Distribution = Innovations.StudentT }.Fit(returns);
/// RiskForecast risk = fit.ForecastRisk();
/// </code>
/// </example>
[JsonConverter(typeof(BackshiftJsonConverter<GarchModel>))]
public sealed partial record GarchModel : ParametricModel
{
    /// <summary>Describes the model of a formula, or of the data's one series.</summary>
    /// <param name="formula">The response, and any regressors of the mean.</param>
    public GarchModel(Formula? formula = null) => Formula = formula;

    /// <summary>
    /// The number of lagged shocks in the variance, q. With <see cref="Garch"/> zero too, zero is a constant variance.
    /// </summary>
    public int Arch { get; init; } = 1;

    /// <summary>The number of lagged variances, p.</summary>
    public int Garch { get; init; } = 1;

    /// <summary>The recursion of the variance.</summary>
    public VarianceFamily Variance { get; init; }

    /// <summary>The distribution of the standardised shocks.</summary>
    public Innovations Distribution { get; init; }

    /// <summary>The AR order of the mean. The likelihood is conditional on that many first values.</summary>
    public int Ar { get; init; }

    /// <summary>The MA order of the mean. Shocks before the sample are zero.</summary>
    public int Ma { get; init; }

    /// <summary>Whether the conditional variance or standard deviation is a term of the mean.</summary>
    public InMean InMean { get; init; }

    /// <summary>
    /// Regressors of the variance, written as the right side of a formula: "monday + lag(volume,1)". The coefficient of
    /// x is named variance(x).
    /// </summary>
    public string? VarianceTerms { get; init; }

    /// <summary>
    /// The rule for the variance before the sample; null is the mean square, or the sample variance for an in-mean
    /// model.
    /// </summary>
    public Presample? Presample { get; init; }

    /// <summary>The variance before the sample, in place of a rule.</summary>
    public double? PresampleVariance { get; init; }

    /// <summary>The estimator.</summary>
    public GarchMethod Method { get; init; }

    /// <summary>
    /// Where given, the orders are chosen by it, with <see cref="Arch"/> and <see cref="Garch"/> as the largest to try.
    /// </summary>
    public InformationCriterion? Criterion { get; init; }

    /// <summary>
    /// The number of simulated paths behind results that have no formula; null is 20,000 for forecasts and 100,000 for
    /// value at risk.
    /// </summary>
    public int? Paths { get; init; }

    /// <summary>The seed of every simulation.</summary>
    public long Seed { get; init; } = 1;

    internal override string Family => "garch";

    /// <inheritdoc/>
    public override GarchFit Fit(Table data, CancellationToken cancellation = default) =>
        Observed(data, FitTo, cancellation);

    /// <summary>Fits the model to plain values, oldest first; NaN is missing.</summary>
    /// <inheritdoc cref="Model.Fit" path="/exception"/>
    public GarchFit Fit(ReadOnlySpan<double> returns, CancellationToken cancellation = default) =>
        Fit(new Series(returns), cancellation);

    /// <summary>
    /// Draws from the process whose every coefficient is given in <see cref="ParametricModel.Fixed"/>, after 2,000
    /// periods that are thrown away.
    /// </summary>
    /// <param name="length">The number of periods.</param>
    /// <param name="cancellation">Stops the simulation.</param>
    /// <exception cref="InputException">
    /// A coefficient is not given or is out of range, or the model has regressors.
    /// </exception>
    /// <exception cref="EstimationException">The variance explodes.</exception>
    public VolatilityPath Simulate(int length, CancellationToken cancellation = default)
    {
        Limits.Check("The length", length, 1, Limits.Periods);
        GarchSpecification model = Specify();
        if (Formula?.Terms.Items.Length > 0 || VarianceTerms is not null || Criterion is not null || HasChoices)
        {
            throw new InputException(
                "A process is simulated with given orders and no regressors or choices. "
                    + "Fit the model, and simulate from the fit."
            );
        }

        string[] names = model.Names();
        double[] values = Held(model, names);
        int free = Array.FindIndex(values, double.IsNaN);
        if (free >= 0)
        {
            throw new InputException(
                $"A simulation needs every coefficient, and {Wording.Quote(names[free])} is not among the fixed ones."
            );
        }

        var process = new VarianceProcess(model, values, typical: []);
        return ProcessSimulation.Draw(process, length, PresampleVariance, Seed, cancellation);
    }

    internal override Expression[] InputsBeside(Formula formula) =>
        VarianceTerms is null ? [] : TermList.Parse(VarianceTerms, formula.Named).Items;

    private GarchFit FitTo(Table data, CancellationToken cancellation) =>
        HasChoices ? ChooseVariant(data, cancellation) : EstimatorFor(data, cancellation).Fit();

    private GarchEstimator EstimatorFor(Table data, CancellationToken cancellation)
    {
        GarchSpecification model = Specify();
        GarchDesign design = GarchDesign.Build(this, model, data, cancellation);
        return new GarchEstimator(this, design, cancellation);
    }
}
