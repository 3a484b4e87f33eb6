using Backshift.Inference;

namespace Backshift.Regression;

/// <summary>What to try next when one of a regression's default tests rejects.</summary>
internal static class RegressionAdvice
{
    /// <summary>Residuals whose d is below this have a first autocorrelation of over three quarters.</summary>
    private const double LowDurbinWatson = 0.5;

    private const string Spurious =
        "But the residuals are so persistent that the regression may be spurious, which no standard errors mend. "
        + "If the series have unit roots, difference them, unless the engle-granger test finds a long-run relation.";

    private static Message Hac => Setting.Covariance.With(CovarianceKind.Hac);

    private static Message Ar1Errors => Setting.Errors.Worded("AR(1) as the model's Errors", "ar1");

    public static Message For(RegressionFit fit, Finding finding) =>
        finding switch
        {
            Finding.InvalidInstruments =>
                "Some instrument is correlated with the errors: use fewer, or longer lags of them.",
            Finding.ChangingVariance => ForChangingVariance(fit),
            Finding.NonNormality => "The estimates stand, but the intervals are approximate: look for outliers.",
            _ when MayBeSpurious(fit) => Message.Of($"{ForSerialCorrelation(fit)} {Spurious}"),
            _ => ForSerialCorrelation(fit),
        };

    /// <summary>
    /// Whether a static regression on other series looks as one of unrelated random walks does: with a low d, or one
    /// below R^2 (Granger and Newbold 1974).
    /// </summary>
    private static bool MayBeSpurious(RegressionFit fit)
    {
        bool isStatic = fit.Data.LaggedResponse is null && fit.Model.ErrorOrder.Count == 0;
        if (!isStatic || !fit.Data.Design.Regressors.Any(column => column.Form.Reads.Any()))
        {
            return false;
        }

        double d = DurbinWatson.Statistic(fit.Estimate.Whitened, fit.Estimate.Rows.RowsWithPredecessors());
        return d < LowDurbinWatson || d < fit.RSquared;
    }

    private static Message ForChangingVariance(RegressionFit fit)
    {
        if (fit.Estimation.Offered.Contains(CovarianceKind.HC3) && !fit.IsRobust)
        {
            return Message.Of($"Use {Setting.Covariance.With(CovarianceKind.HC3)}, or model the variance with garch.");
        }

        return "The intervals assume a constant variance: try a log, or garch.";
    }

    private static Message ForSerialCorrelation(RegressionFit fit)
    {
        if (fit.Model.ErrorOrder.Count > 0)
        {
            return $"The errors are more than {fit.Model.ErrorOrder}: "
                + Message.Of($"try a higher order in {Setting.Errors}, or lags of the response and regressors.");
        }

        if (fit.Covariance.Kind == CovarianceKind.Cluster && fit.Data.LaggedResponse is null)
        {
            return "The clustered standard errors allow for it within clusters, but not between them.";
        }

        bool isHac = fit.Covariance.Kind == CovarianceKind.Hac;
        if (fit.HasInstruments)
        {
            Message gmm = Setting.Method.With(RegressionMethod.Gmm);
            Message ending = isHac ? "." : Message.Of($"; for the standard errors use {Hac} or {gmm}.");
            return "Lags of the response may then be invalid instruments" + ending;
        }

        if (fit.Data.IsWeighted)
        {
            return ForWeightedSerialCorrelation(fit, isHac);
        }

        if (fit.Data.LaggedResponse is not null)
        {
            Message ml = Setting.Method.With(RegressionMethod.Ml);
            return "Beside a lagged response the estimates are then inconsistent: "
                + Message.Of($"add lags, or try {Ar1Errors} with {ml} or hatanaka.");
        }

        if (isHac)
        {
            return "The HAC standard errors allow for serial correlation; "
                + Message.Of($"{Ar1Errors} would be more efficient, and would carry the error into forecasts.");
        }

        Message useHac = fit.Estimation.Offered.Contains(CovarianceKind.Hac) ? Message.Of($"use {Hac}, ") : "";
        Message commonFactor = Setting.Test.Worded($"the {nameof(CommonFactor)} test", "common-factor");
        return "These standard errors are then wrong: "
            + Message.Of($"{useHac}model the errors with {Ar1Errors}, or add lags ({commonFactor} tells which).");
    }

    /// <summary>A weighted regression cannot model its errors, so that remedy is not offered.</summary>
    private static Message ForWeightedSerialCorrelation(RegressionFit fit, bool isHac)
    {
        if (fit.Data.LaggedResponse is not null)
        {
            return "Beside a lagged response the estimates are then inconsistent: add lags.";
        }

        return isHac
            ? "The HAC standard errors allow for serial correlation."
            : Message.Of($"These standard errors are then wrong: use {Hac}, or add lags.");
    }
}
