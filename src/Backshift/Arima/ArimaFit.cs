using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Persistence;
using Backshift.Presentation;

namespace Backshift.Arima;

/// <summary>A fitted ARIMA model.</summary>
[JsonConverter(typeof(BackshiftJsonConverter<ArimaFit>))]
public sealed partial class ArimaFit : Fit
{
    private const string OutliersKey = "outliers";

    /// <summary>The estimation sample; null for a loaded model.</summary>
    private readonly ArimaSample? sample;

    private FormulaState continuation;

    /// <summary>Set by loading and appending; otherwise it comes from the sample, when it is needed.</summary>
    private ArimaPredictor? predictor;

    /// <summary>The rows appended to a fit that has its sample.</summary>
    private AppendedRows? appended;

    /// <summary>Null where none were looked for.</summary>
    private Outlier[]? outliers;

    /// <summary>
    /// The values of the estimation are the ARMA coefficients, then those of the constant, drift and regressors, any
    /// denominators of rational terms, and last the innovation variance.
    /// </summary>
    internal ArimaFit(
        FitSummary summary,
        Estimation estimation,
        Covariance? covariance,
        Design design,
        ArimaSpecification specification,
        ArimaLikelihood likelihood,
        CancellationToken cancellation
    )
        : base(summary, estimation, covariance, cancellation)
    {
        sample = new ArimaSample(design, specification, likelihood, estimation.Values);
        continuation = new FormulaState(design);
        Specification = specification;
        Regressors = design.Regressors;
        InnovationVariance = estimation.Values[^1];
    }

    private ArimaFit(DocumentNode saved)
        : base(saved)
    {
        DocumentNode state = saved.Child("state");
        continuation = FormulaState.Load(state.Child("data"));
        Regressors = continuation.Regressors();
        predictor = ArimaPredictor.Load(state.Child("predictor"), Regressors.Length);
        Specification = predictor.Specification;
        InnovationVariance = predictor.Variance;
        RequireConsistent(predictor);
        if (state.Has(OutliersKey))
        {
            outliers = Array.ConvertAll(state.Children(OutliersKey), OutlierFormat.Load);
        }
    }

    /// <summary>
    /// The variance of the shocks, sigma2. Maximum likelihood divides by the number of observations, and conditional
    /// least squares by that less the coefficients.
    /// </summary>
    public double InnovationVariance { get; internal init; }

    /// <summary>The candidates of the search that chose this model; null for a named or a loaded model.</summary>
    public ModelSearch? Search { get; private set; }

    /// <summary>
    /// What <see cref="ArimaModel.Outliers"/> found in the estimation sample, oldest first. Appended rows are not
    /// searched.
    /// </summary>
    public IReadOnlyList<Outlier> Outliers => Array.ConvertAll(outliers ?? [], found => found.On(continuation.Next));

    /// <summary>The effects by lag, cumulated and in the long run, for each regressor that acts with a lag.</summary>
    public IReadOnlyList<Multiplier> Multipliers => Inference.Multipliers.Of(this, Regressors);

    /// <inheritdoc/>
    public override Formula Formula => continuation.Formula;

    /// <inheritdoc/>
    public override Series Residuals => OverSample("residual", t => Filtered.Innovations[t]);

    /// <inheritdoc/>
    public override Series FittedValues => OverSample("fitted", t => Design.Response[t] - Filtered.Innovations[t]);

    /// <inheritdoc/>
    public override Series StandardizedResiduals =>
        OverSample("standardized", t =>
            Filtered.Innovations[t] / Math.Sqrt(Filtered.Variances[t] * InnovationVariance)
        );

    internal ArimaSpecification Specification { get; }

    /// <summary>The formula's regressors; a loaded model's have no usable values.</summary>
    internal Regressor[] Regressors { get; }

    /// <summary>The data of the estimation sample, which a loaded model refuses.</summary>
    internal Design Design => Sample.Design;

    internal RationalLag[] Rationals => RationalLag.Of(Specification, Regressors);

    /// <summary>Whether the residuals are those given the first p values and zero earlier shocks.</summary>
    internal bool IsConditional => sample is { Likelihood.IsConditional: true };

    internal override FormulaState Origin => continuation;

    internal override IReadOnlyList<Multiplier> LagMultipliers => Multipliers;

    internal override IReadOnlyList<Regressor> MeanRegressors => Regressors;

    internal override string Family => "arima";

    internal override int ArmaCoefficientCount =>
        Enumerable.Range(0, Specification.Structure.Count).Count(i => !Estimation.IsFixed(i));

    internal override IEnumerable<FitTest> DefaultTests
    {
        get
        {
            if (!(InnovationVariance > 0))
            {
                return [];
            }

            int lags = Portmanteau.DefaultLags(ObservationCount, Design.Time.Period, ArmaCoefficientCount);
            return [new LjungBox(lags), new ArchLm(), new JarqueBera()];
        }
    }

    /// <summary>The estimation sample, which a loaded model refuses.</summary>
    private ArimaSample Sample
    {
        get
        {
            RequireData();
            return sample!;
        }
    }

    private FilterResult Filtered => Sample.Filter(CancellationToken.None);

    /// <inheritdoc/>
    public override ArimaFit WithCovariance(Covariance covariance) => (ArimaFit)base.WithCovariance(covariance);

    internal static ArimaFit Load(DocumentNode saved) => new(saved);

    internal ArimaFit FoundBy(ModelSearch search)
    {
        ArimaFit copy = Copy<ArimaFit>();
        copy.Search = search;
        return copy;
    }

    internal ArimaFit WithOutliers(OutlierTerms terms)
    {
        ArimaFit copy = Copy<ArimaFit>();
        copy.outliers = terms.Measure(Coefficients);
        return copy;
    }

    internal override Message Advise(IReadOnlyList<Finding> findings) => ArimaSummary.Advice(this, findings[0]);

    /// <summary>
    /// An MA root inside the unit circle only mirrors one outside it, and an explosive denominator describes no lag. So
    /// neither may pass the circle, or go further past it than the fit's own does.
    /// </summary>
    internal override bool Admits(double[] parameters)
    {
        IEnumerable<ArmaFactor> ma = Specification.Structure.Factors.Where(factor => !factor.IsAr);
        IEnumerable<ArmaFactor> denominators = Rationals.Select(lag => lag.Denominator);
        foreach (ArmaFactor factor in ma.Concat(denominators))
        {
            double modulus = ArimaRoots.LargestModulus(factor, parameters) - ArimaRoots.Rounding;
            if (modulus > 1 && modulus > ArimaRoots.LargestModulus(factor, Estimation.Values))
            {
                return false;
            }
        }

        return true;
    }

    internal override double[]? Refit(double[] held, CancellationToken cancellation)
    {
        Dictionary<string, double> fixedValues = [];
        for (int i = 0; i < held.Length; i++)
        {
            if (Estimation.IsFixed(i))
            {
                fixedValues.Add(Estimation.Names[i], Estimation.Values[i]);
            }
            else if (!double.IsNaN(held[i]))
            {
                fixedValues.Add(Estimation.Names[i], held[i]);
            }
        }

        // The orders come from the specification; the model carries only the method and the fixed values.
        ArimaMethod method = IsConditional ? ArimaMethod.Css : ArimaMethod.Ml;
        var model = new ArimaModel(0, 0, 0) { Method = method, Fixed = fixedValues };
        try
        {
            Estimation refit = ArimaEstimators.Fit(Design, Specification, model, cancellation).Estimation;
            return refit.Likelihood is null ? null : refit.Values;
        }
        catch (BackshiftException)
        {
            // This was only a second start; the search from the unrestricted estimates stands.
            return null;
        }
    }

    private protected override void ComputeResiduals(CancellationToken cancellation)
    {
        // Only the general filter, which missing values call for, is slow beside the fit itself.
        if (Array.Exists(Design.Response, double.IsNaN))
        {
            Sample.Filter(cancellation);
        }
    }

    private protected override IEnumerable<Field> Statistics() =>
        [new("sigma2", "sigma2", InnovationVariance), .. ArimaSummary.Intercept(this)];

    private protected override IEnumerable<Section?> Details() =>
        [
            .. outliers is null ? [] : OutlierTerms.Sections(outliers),
            .. ArimaSummary.Sections(this),
            Inference.Multipliers.Section(Multipliers),
        ];

    private protected override IEnumerable<Section?> Charts() =>
        [ResidualCharts.Fitted(this), .. ResidualCharts.Of(this)];

    private protected override DocumentNode SaveState()
    {
        var state = new DocumentNode
        {
            { "data", continuation.Save() },
            { "predictor", Predictor(CancellationToken.None).Save() },
        };
        if (outliers is not null)
        {
            state.Add(OutliersKey, outliers.Select(OutlierFormat.Save));
        }

        return state;
    }

    private Series OverSample(string name, Func<int, double> value) =>
        new(name, Design.Time, [.. Enumerable.Range(0, Design.Length).Select(value)]);

    /// <summary>Refuses a saved predictor that does not match the saved formula and coefficients.</summary>
    private void RequireConsistent(ArimaPredictor loaded)
    {
        RationalLag[] lags = Rationals;
        int denominatorCount = lags.Sum(lag => lag.Denominator.Order);
        if (Coefficients.Count != Specification.Structure.Count + loaded.Linear.Length + denominatorCount)
        {
            throw DocumentNode.Damaged("coefficients");
        }

        var expected = lags.SelectMany(lag => lag.Columns.Select(column => (column, lag.Denominator.Order)));
        var found = loaded.Rational.Select(filter => (filter.Column, filter.Past.Length));
        if (!found.SequenceEqual(expected))
        {
            throw DocumentNode.Damaged("rational");
        }
    }
}
