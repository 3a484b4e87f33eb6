using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Regression;

/// <summary>A regression on time series, y = const + x'b + u, whose errors u may be serially correlated.</summary>
public sealed record RegressionModel : ParametricModel
{
    /// <summary>A regression by least squares, unless the properties say otherwise.</summary>
    /// <param name="formula">The response, the terms and any instruments; null takes the one series of the data, on a constant.</param>
    public RegressionModel(Formula? formula = null) => Formula = formula;

    /// <summary>
    /// The estimator. Null takes Prais and Winsten's where a setting of rho is given, else maximum likelihood where <see cref="Errors"/> are,
    /// else nonlinear least squares for a rational lag, and else least squares.
    /// </summary>
    public RegressionMethod? Method { get; init; }

    /// <summary>The process of the errors. Null is AR(1) for an estimator that needs one, and otherwise white noise.</summary>
    public ArmaErrors? Errors { get; init; }

    /// <summary>Whether Prais-Winsten and Cochrane-Orcutt stop after the first estimate of rho.</summary>
    public bool TwoStep { get; init; }

    /// <summary>How feasible GLS estimates the rho of AR(1) errors; null takes the residuals' slope.</summary>
    public RhoEstimator? RhoEstimator { get; init; }

    /// <summary>The known rho of AR(1) errors, which makes feasible GLS exact.</summary>
    public double? Rho { get; init; }

    /// <summary>The known covariance of the errors up to a factor, for GLS: a row and a column for each complete observation, at most 2,000.</summary>
    public double[,]? ErrorCovariance { get; init; }

    /// <summary>Where given, the last lag of each lag(x,a:b) and pdl term is a ceiling, and this criterion chooses the lengths on one common sample.</summary>
    public InformationCriterion? Criterion { get; init; }

    internal override string Family => "regress";

    internal bool HasRationalLag => Formula?.Terms.HasRationalLag ?? false;

    internal RegressionMethod Estimator =>
        Method
        ?? (
            TwoStep || RhoEstimator is not null || Rho is not null ? RegressionMethod.PraisWinsten
            : Errors is { Count: > 0 } ? RegressionMethod.Ml
            : HasRationalLag ? RegressionMethod.Nls
            : RegressionMethod.Ols
        );

    internal ArmaErrors ErrorOrder =>
        Errors
        ?? (Estimator is RegressionMethod.Ols or RegressionMethod.Gmm || HasRationalLag ? default : new ArmaErrors(1));

    private bool IsFeasibleGls =>
        Estimator is RegressionMethod.PraisWinsten or RegressionMethod.CochraneOrcutt or RegressionMethod.Fgls;

    /// <inheritdoc/>
    public override RegressionFit Fit(Table data, CancellationToken cancellation = default)
    {
        RequireCoherent();
        return Criterion is { } criterion
            ? LagSearch.Run(this, data, criterion, cancellation)
            : Fit(new RegressionData(Build(data)), cancellation);
    }

    internal Design Build(Table data) =>
        Design.Build(
            Formula,
            data,
            Family,
            DesignFeatures.Regressors | DesignFeatures.Instruments | DesignFeatures.RationalLags
        );

    internal RegressionFit Fit(RegressionData data, CancellationToken cancellation) =>
        RegressionFit.Create(
            this,
            data,
            Estimator switch
            {
                RegressionMethod.Ols when ErrorCovariance is not null => KnownCovariance.Fit(data, this, cancellation),
                RegressionMethod.Ols when Formula?.Instruments is null => RegressionEstimate.LeastSquares(
                    data.Regress(FixedValues(data.Names), cancellation),
                    EstimationMethod.Ols
                ),
                RegressionMethod.Ols => new InstrumentalVariables(data, FixedValues(data.Names), cancellation).TwoStage(
                    cancellation
                ),
                RegressionMethod.Gmm => new InstrumentalVariables(data, FixedValues(data.Names), cancellation).Gmm(
                    Covariance ?? CovarianceKind.Hac,
                    cancellation
                ),
                RegressionMethod.Hatanaka => Hatanaka.Fit(data, this, cancellation),
                RegressionMethod.Ml or RegressionMethod.Nls => ArimaRegression.Fit(data, this, cancellation),
                _ => FeasibleGls.Fit(data, this, cancellation),
            },
            cancellation
        );

    /// <summary>Refuses every setting that the estimator would have to ignore.</summary>
    private void RequireCoherent()
    {
        Limits.Check("The AR order of the errors", ErrorOrder.Ar, 0, Limits.Order);
        Limits.Check("The MA order of the errors", ErrorOrder.Ma, 0, Limits.Order);
        string method = Wording.Kebab(Estimator);
        bool iterates = Estimator is RegressionMethod.PraisWinsten or RegressionMethod.CochraneOrcutt,
            setsRho = Rho is not null || RhoEstimator is not null;
        bool instrumented = Formula?.Instruments is not null,
            modelsErrors = Estimator is not (RegressionMethod.Ols or RegressionMethod.Gmm);
        string? refusal =
            !Enum.IsDefined(Estimator) || !Enum.IsDefined(RhoEstimator ?? default)
                ? "The method or the estimator of rho is not one that exists."
            : ErrorCovariance is not null && (Estimator != RegressionMethod.Ols || Method is not null || instrumented)
                ? "A known error covariance is an estimator of its own: it takes no --method, --errors, --rho, instruments or rational lags."
            : instrumented && modelsErrors
                ? $"Instruments go with the methods ols and gmm, not with {method}. For serially correlated errors beside instruments, give --se hac or --method gmm."
            : !instrumented && Estimator == RegressionMethod.Gmm
                ? "The method gmm needs instruments: write the formula as response ~ terms | instruments."
            : HasRationalLag && Estimator is not (RegressionMethod.Ml or RegressionMethod.Nls)
                ? $"A rational lag is nonlinear, so it needs the method nls or ml, not {method}."
            : !modelsErrors && ErrorOrder.Count > 0
                ? $"The method {method} does not model the errors, so --errors has no effect. Use ml, nls, prais-winsten, cochrane-orcutt or fgls."
            : Estimator == RegressionMethod.Hatanaka && ErrorOrder != new ArmaErrors(1)
                ? $"The method hatanaka takes only AR(1) errors, not {ErrorOrder}."
            : IsFeasibleGls && ErrorOrder.Count == 0
                ? $"The method {method} needs --errors with at least one coefficient."
            : iterates && ErrorOrder.Ma > 0
                ? $"The method {method} takes only AR errors. For {ErrorOrder} errors use fgls, ml or nls."
            : TwoStep && !iterates ? $"--two-step applies only to prais-winsten and cochrane-orcutt, not to {method}."
            : setsRho && !(IsFeasibleGls && ErrorOrder == new ArmaErrors(1))
                ? "--rho applies only to prais-winsten, cochrane-orcutt and fgls with AR(1) errors. Elsewhere, hold a coefficient with --fix."
            : Rho is not null && (TwoStep || RhoEstimator is not null)
                ? "A known rho is not estimated, so it takes neither --two-step nor an estimator of rho."
            : null;
        if (refusal is not null)
        {
            throw new InputException(refusal);
        }
    }
}
