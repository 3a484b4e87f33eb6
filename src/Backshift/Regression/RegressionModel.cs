using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Regression;

/// <summary>A regression on time series, y = const + x'b + u, whose errors u may be serially correlated.</summary>
/// <example>
/// <code>
/// RegressionFit money = new RegressionModel("log(m1) ~ log(gdp) + log(cpi)").Fit(table);
/// RegressionFit robust = money.WithCovariance(Covariance.NeweyWest(lags: 5));
/// TestResult serial = money.Test(new BreuschGodfrey(Lags: 4));
/// </code>
/// </example>
[JsonConverter(typeof(BackshiftJsonConverter<RegressionModel>))]
public sealed partial record RegressionModel : ParametricModel
{
    private readonly ValueMatrix errorCovariance;

    private const DesignFeatures Features =
        DesignFeatures.Regressors | DesignFeatures.Instruments | DesignFeatures.RationalLags;

    /// <summary>A regression by least squares, unless the properties say otherwise.</summary>
    /// <param name="formula">
    /// The response, the terms and any instruments; null takes the one series of the data, on a constant.
    /// </param>
    public RegressionModel(Formula? formula = null) => Formula = formula;

    /// <summary>
    /// The estimator. Null takes Prais and Winsten's where a setting of rho is given, else maximum likelihood where
    /// <see cref="Errors"/> are, else nonlinear least squares for a rational lag, and else least squares.
    /// </summary>
    public RegressionMethod? Method { get; init; }

    /// <summary>
    /// The process of the errors. Null is AR(1) for an estimator that needs one, and otherwise white noise.
    /// </summary>
    public ArmaErrors? Errors { get; init; }

    /// <summary>Whether Prais-Winsten and Cochrane-Orcutt stop after the first estimate of rho.</summary>
    public bool TwoStep { get; init; }

    /// <summary>How feasible GLS estimates the rho of AR(1) errors; null takes the residuals' slope.</summary>
    public RhoEstimator? RhoEstimator { get; init; }

    /// <summary>The known rho of AR(1) errors, which makes feasible GLS exact.</summary>
    public double? Rho { get; init; }

    /// <summary>
    /// The known covariance of the errors up to a factor, for GLS: a row and a column for each complete observation, at
    /// most 2,000.
    /// </summary>
    public double[,]? ErrorCovariance
    {
        get => errorCovariance.Entries;
        init => errorCovariance = new ValueMatrix(value);
    }

    /// <summary>
    /// Where given, the last lag of each lag(x,a:b) and pdl term is a ceiling, and this criterion chooses the lengths
    /// on one common sample.
    /// </summary>
    public InformationCriterion? Criterion { get; init; }

    /// <summary>
    /// The column of weights w for weighted least squares, in which an error has the variance sigma2 / w. A row whose
    /// weight is zero or missing is left out, and a negative weight is refused. The errors must be white noise.
    /// A name that the formula defines may take the column's place.
    /// </summary>
    public string? Weights { get; init; }

    internal override string Family => "regress";

    internal bool HasRationalLag => Formula?.Terms.HasRationalLag ?? false;

    /// <summary>The estimator that is named, or that the other settings imply.</summary>
    internal RegressionMethod Estimator => Method ?? ImpliedEstimator();

    /// <summary>The errors that are named, or that the estimator implies.</summary>
    internal ArmaErrors ErrorOrder =>
        Errors ?? (ModelsErrors && !HasRationalLag ? ArmaErrors.Ar1 : ArmaErrors.WhiteNoise);

    private bool HasInstruments => Formula?.Instruments is not null;

    private bool SetsRho => Rho is not null || RhoEstimator is not null;

    private bool ModelsErrors => Estimator is not (RegressionMethod.Ols or RegressionMethod.Gmm);

    /// <inheritdoc/>
    public override RegressionFit Fit(Table data, CancellationToken cancellation = default) =>
        Observed(data, FitTo, cancellation);

    /// <summary>The settings and their values.</summary>
    public override string ToString() => RecordText.WithMatrix(nameof(RegressionModel), PrintMembers, ErrorCovariance);

    internal Design BuildDesign(Table data) => Design.Build(Formula, data, Family, Features, Weights);

    internal override Expression[] InputsBeside(Formula formula) =>
        Weights is null ? [] : [new SettingColumn(formula, Weights).Meaning];

    internal RegressionFit Fit(RegressionData data, CancellationToken cancellation) =>
        RegressionFit.Create(this, data, Estimate(data, cancellation).OnRowsOf(data), cancellation);

    private RegressionFit FitTo(Table data, CancellationToken cancellation)
    {
        RequireCoherent();
        if (Criterion is InformationCriterion criterion)
        {
            return LagSearch.Run(this, data, criterion, cancellation);
        }

        return Fit(new RegressionData(BuildDesign(data), weights: Weights), cancellation);
    }

    private RegressionMethod ImpliedEstimator()
    {
        if (TwoStep || SetsRho)
        {
            return RegressionMethod.PraisWinsten;
        }

        if (Errors is { Count: > 0 })
        {
            return RegressionMethod.Ml;
        }

        return HasRationalLag ? RegressionMethod.Nls : RegressionMethod.Ols;
    }

    private RegressionEstimate Estimate(RegressionData data, CancellationToken cancellation)
    {
        return Estimator switch
        {
            RegressionMethod.Ols when ErrorCovariance is not null => KnownCovariance.Fit(data, this, cancellation),
            RegressionMethod.Ols when HasInstruments => TwoStage().ToEstimate(cancellation),
            RegressionMethod.Ols => RegressionEstimate.WithLikelihood(Ols(), EstimationMethod.Ols),
            RegressionMethod.Gmm => TwoStepGmm.Fit(TwoStage(), weight: Covariance ?? CovarianceKind.Hac, cancellation),
            RegressionMethod.Hatanaka => Hatanaka.Fit(data, this, cancellation),
            RegressionMethod.Ml or RegressionMethod.Nls => ArimaRegression.Fit(data, this, cancellation),
            _ => FeasibleGls.Fit(data, this, cancellation),
        };

        LinearFit Ols() => data.Regress(FixedValues(data.Names), cancellation);

        TwoStageLeastSquares TwoStage() => new(InstrumentedRows.Of(data), FixedValues(data.Names), cancellation);
    }
}
