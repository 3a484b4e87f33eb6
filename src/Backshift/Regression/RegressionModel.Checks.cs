using Backshift.Inference;

namespace Backshift.Regression;

public sealed partial record RegressionModel
{
    private string EstimatorName => Wording.Kebab(Estimator);

    private bool CanIterate => Estimator is RegressionMethod.PraisWinsten or RegressionMethod.CochraneOrcutt;

    private bool IsFeasibleGls => CanIterate || Estimator == RegressionMethod.Fgls;

    /// <summary>Refuses every setting that the estimator would have to ignore.</summary>
    private void RequireCoherent()
    {
        Limits.Check("The AR order of the errors", ErrorOrder.Ar, least: 0, Limits.Order);
        Limits.Check("The MA order of the errors", ErrorOrder.Ma, least: 0, Limits.Order);
        if (!Enum.IsDefined(Estimator) || !Enum.IsDefined(RhoEstimator ?? default))
        {
            throw new InputException("The method or the estimator of rho is not one that exists.");
        }

        RequireKnownCovarianceAlone();
        RequireEstimatorTakesWeights();
        RequireEstimatorSuitsFormula();
        RequireEstimatorSuitsErrors();
        RequireRhoSettingsApply();
    }

    private void RequireKnownCovarianceAlone()
    {
        bool asksForAnotherEstimator = Method is not null || Estimator != RegressionMethod.Ols || HasInstruments;
        if (ErrorCovariance is not null && asksForAnotherEstimator)
        {
            Message method = Setting.Method.Worded(nameof(Method));
            Message errors = Setting.Errors.Worded(nameof(Errors));
            Message rho = Setting.Rho.Worded(nameof(Rho));
            throw new InputException(
                "A known error covariance is an estimator of its own: "
                    + Message.Of($"it takes no {method}, {errors}, {rho}, instruments or rational lags.")
            );
        }
    }

    private void RequireEstimatorTakesWeights()
    {
        if (Weights is null)
        {
            return;
        }

        if (ErrorCovariance is not null)
        {
            throw new InputException(
                Message.Of($"A known error covariance holds the variances already, so leave out {Setting.Weights}.")
            );
        }

        if (ModelsErrors)
        {
            Message hac = Setting.Covariance.With(CovarianceKind.Hac);
            throw new InputException(
                $"Weights go with the methods ols and gmm, not with {EstimatorName}, whose shocks have one variance. "
                    + Message.Of($"For serially correlated errors beside {Setting.Weights}, give {hac}.")
            );
        }
    }

    private void RequireEstimatorSuitsFormula()
    {
        if (HasInstruments && ModelsErrors)
        {
            Message hac = Setting.Covariance.With(CovarianceKind.Hac);
            Message gmm = Setting.Method.With(RegressionMethod.Gmm);
            throw new InputException(
                $"Instruments go with the methods ols and gmm, not with {EstimatorName}. "
                    + Message.Of($"For serially correlated errors beside instruments, give {hac} or {gmm}.")
            );
        }

        if (!HasInstruments && Estimator == RegressionMethod.Gmm)
        {
            throw new InputException(
                "The method gmm needs instruments: write the formula as response ~ terms | instruments."
            );
        }

        if (HasRationalLag && Estimator is not (RegressionMethod.Ml or RegressionMethod.Nls))
        {
            throw new InputException(
                $"A rational lag is nonlinear, so it needs the method nls or ml, not {EstimatorName}."
            );
        }
    }

    private void RequireEstimatorSuitsErrors()
    {
        if (!ModelsErrors && ErrorOrder.Count > 0)
        {
            throw new InputException(
                Message.Of($"The method {EstimatorName} does not model the errors, so {Setting.Errors} has no effect. ")
                    + "Use ml, nls, prais-winsten, cochrane-orcutt or fgls."
            );
        }

        if (Estimator == RegressionMethod.Hatanaka && ErrorOrder != ArmaErrors.Ar1)
        {
            throw new InputException($"The method hatanaka takes only AR(1) errors, not {ErrorOrder}.");
        }

        if (IsFeasibleGls && ErrorOrder.Count == 0)
        {
            Message errors = Setting.Errors.Worded(nameof(Errors));
            throw new InputException(
                Message.Of($"The method {EstimatorName} needs {errors} with at least one coefficient.")
            );
        }

        if (CanIterate && ErrorOrder.Ma > 0)
        {
            throw new InputException(
                $"The method {EstimatorName} takes only AR errors. For {ErrorOrder} errors use fgls, ml or nls."
            );
        }
    }

    private void RequireRhoSettingsApply()
    {
        if (TwoStep && !CanIterate)
        {
            throw new InputException(
                Setting.TwoStep.Worded(nameof(TwoStep))
                    + $" applies only to prais-winsten and cochrane-orcutt, not to {EstimatorName}."
            );
        }

        if (SetsRho && !(IsFeasibleGls && ErrorOrder == ArmaErrors.Ar1))
        {
            throw new InputException(
                Setting.Rho.Worded(Rho is null ? nameof(RhoEstimator) : nameof(Rho))
                    + " applies only to prais-winsten, cochrane-orcutt and fgls with AR(1) errors. "
                    + Message.Of($"Elsewhere, hold a coefficient with {Setting.Fixed}.")
            );
        }

        if (Rho is not null && (TwoStep || RhoEstimator is not null))
        {
            Message twoStep = Setting.TwoStep.Worded(nameof(TwoStep));
            throw new InputException(
                Message.Of($"A known rho is not estimated, so it takes neither {twoStep} nor an estimator of rho.")
            );
        }
    }
}
