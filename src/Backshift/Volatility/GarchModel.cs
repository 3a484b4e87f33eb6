using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>
/// A model of changing variance: a mean, a variance recursion and a distribution, estimated jointly. The default is GARCH(1,1) with a constant
/// mean and normal shocks. The formula gives the mean's regressors, and "- 1" a zero mean. Returns may be in any units.
/// </summary>
public sealed record GarchModel : ParametricModel
{
    private const int BurnIn = 2000;

    /// <summary>Describes the model of a formula, or of the data's one series.</summary>
    /// <param name="formula">The response, and any regressors of the mean.</param>
    public GarchModel(Formula? formula = null) => Formula = formula;

    /// <summary>The number of lagged shocks in the variance, q. With <see cref="Garch"/> zero too, zero is a constant variance.</summary>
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

    /// <summary>Regressors of the variance, written as the right side of a formula: "monday + lag(volume,1)". The coefficient of x is named variance(x).</summary>
    public string? VarianceTerms { get; init; }

    /// <summary>The rule for the variance before the sample; null is the mean square, or the sample variance for an in-mean model.</summary>
    public Presample? Presample { get; init; }

    /// <summary>The variance before the sample, in place of a rule.</summary>
    public double? PresampleVariance { get; init; }

    /// <summary>The estimator.</summary>
    public GarchMethod Method { get; init; }

    /// <summary>Where given, the orders are chosen by it, with <see cref="Arch"/> and <see cref="Garch"/> as the largest to try.</summary>
    public InformationCriterion? Criterion { get; init; }

    /// <summary>The number of simulated paths behind results that have no formula; null is 20,000 for forecasts and 100,000 for value at risk.</summary>
    public int? Paths { get; init; }

    /// <summary>The seed of every simulation.</summary>
    public long Seed { get; init; } = 1;

    internal override string Family => "garch";

    /// <inheritdoc/>
    public override GarchFit Fit(Table data, CancellationToken cancellation = default)
    {
        Specification model = Specify();
        GarchDesign design = GarchDesign.Build(this, model, data, cancellation);
        return new GarchEstimator(this, design, cancellation).Fit();
    }

    /// <summary>Fits the model to plain values, oldest first; NaN is missing.</summary>
    /// <inheritdoc cref="Model.Fit" path="/exception"/>
    public GarchFit Fit(ReadOnlySpan<double> returns, CancellationToken cancellation = default) => Fit(new Series(returns), cancellation);

    /// <summary>Draws from the process whose every coefficient is given in <see cref="ParametricModel.Fixed"/>, after 2,000 periods that are thrown away.</summary>
    /// <param name="length">The number of periods.</param>
    /// <param name="cancellation">Stops the simulation.</param>
    /// <exception cref="InputException">A coefficient is not given or is out of range, or the model has regressors.</exception>
    /// <exception cref="EstimationException">The variance explodes.</exception>
    public VolatilityPath Simulate(int length, CancellationToken cancellation = default)
    {
        Limits.Check("The length", length, 1, Limits.Periods);
        Specification model = Specify();
        if (Formula?.Terms.Items.Length > 0 || VarianceTerms is not null || Criterion is not null)
        {
            throw new InputException("A process is simulated with given orders and no regressors. Fit the model, and simulate from the fit.");
        }

        string[] names = model.Names();
        double[] values = Held(model, names);
        if (Array.FindIndex(values, double.IsNaN) is >= 0 and var free)
        {
            throw new InputException($"A simulation needs every coefficient, and {Wording.Quote(names[free])} is not among the fixed ones.");
        }

        var process = new VarianceProcess(model, values, []);
        GarchFilter filter = GarchFilter.Create(model, values);
        filter.Rest(PresampleVariance ?? process.RestingVariance ?? (model.IsLogarithmic || values[model.Omega] == 0 ? 1 : values[model.Omega]));
        var simulator = new PathSimulator(new Outlook(process, filter.State(), TimeIndex.Count(length), new([], [], []), [1]), 1, Seed, cancellation);
        double[] response = new double[length], variances = new double[length];
        for (int t = -BurnIn; t < length; t++)
        {
            simulator.Advance(0);
            (response[Math.Max(0, t)], variances[Math.Max(0, t)]) = (simulator.Values[0], simulator.Variances[0]);
        }

        return double.IsFinite(Vectors.Dot(response, response))
            ? new VolatilityPath(new Series("y", TimeIndex.Count(length), response), new Series("variance", TimeIndex.Count(length), variances))
            : throw new EstimationException("The simulated process explodes. Give coefficients of lower persistence.");
    }

    /// <summary>The fixed values, refused where they lie outside the parameter space.</summary>
    internal double[] Held(Specification model, string[] names)
    {
        if (model.IsIntegrated && Fixed?.Keys.Any(name => CoefficientTable.IndexOf(["beta1"], name) == 0) == true)
        {
            throw new InputException("In an integrated model beta1 is one less the other alphas and betas. Fix alpha1 in its place.");
        }

        double[] held = FixedValues(names);
        return Fixed is not null && model.Violation(held) is { } rule ? throw new InputException($"The fixed values are out of range: {rule}.") : held;
    }

    /// <summary>The model's terms but for its regressors, with every combination of options that makes no sense refused.</summary>
    private Specification Specify()
    {
        Limits.Check("The ARCH order", Arch, 0, Limits.Order);
        Limits.Check("The GARCH order", Garch, 0, Limits.Order);
        Limits.Check("The AR order", Ar, 0, Limits.Order);
        Limits.Check("The MA order", Ma, 0, Limits.Order);
        Limits.Check("The number of paths", Paths ?? 1, 1, PathSimulator.MostPaths);
        bool leastSquares = Method != GarchMethod.Ml, integrated = Variance == VarianceFamily.Igarch;
        string? fault = !Enum.IsDefined(Variance) || !Enum.IsDefined(Distribution) || !Enum.IsDefined(InMean) || !Enum.IsDefined(Method) || (Presample is { } rule && !Enum.IsDefined(rule))
                ? "The variance, distribution, in-mean term, method or pre-sample rule is none of those defined."
            : Arch == 0 && (Garch > 0 || Variance != VarianceFamily.Garch || InMean != InMean.None || Criterion is not null)
                ? "The ARCH order must be at least 1: with no lagged shock the variance never moves, so its other terms are not identified."
            : integrated && Garch == 0 ? "An integrated model needs a GARCH order of at least 1."
            : Presample is not null && PresampleVariance is not null ? "Give a pre-sample rule or a pre-sample variance, not both."
            : PresampleVariance is not (null or (> 0 and < double.PositiveInfinity)) ? "The pre-sample variance must be a positive number."
            : Presample == Volatility.Presample.MeanSquare && InMean != InMean.None
                ? "The pre-sample rule mean-square does not suit an in-mean model, whose residuals depend on the pre-sample variance. Choose another rule."
            : Presample == Volatility.Presample.Unconditional && (integrated || VarianceTerms is not null)
                ? "The pre-sample rule unconditional does not suit an integrated model or regressors in the variance. Choose another rule."
            : leastSquares && (Garch > 0 || Arch == 0 || Variance != VarianceFamily.Garch || Distribution != Innovations.Normal || InMean != InMean.None || VarianceTerms is not null)
                ? $"The method {Wording.Kebab(Method)} is for plain ARCH with normal shocks: give a GARCH order of 0, and no other terms in the variance."
            : leastSquares && Ar + Ma > 0 ? $"The method {Wording.Kebab(Method)} takes no ARMA mean. Write lags of the response in the formula, as in y ~ lag(y,1:2)."
            : leastSquares && (Fixed?.Count > 0 || Criterion is not null) ? $"The method {Wording.Kebab(Method)} neither fixes coefficients nor chooses orders; ml does."
            : null;
        return fault is null
            ? new Specification(Variance, Arch, Garch, Distribution) { Constant = Formula?.Terms.Constant != false, Ar = Ar, Ma = Ma, InMean = InMean }
            : throw new InputException(fault);
    }
}
