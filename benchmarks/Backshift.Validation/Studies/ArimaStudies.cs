using Backshift.Arima;
using Backshift.Diagnostics;
using Backshift.Inference;

namespace Backshift.Validation.Studies;

/// <summary>The ARIMA estimators side by side, and inference after them.</summary>
internal static class ArimaStudies
{
    private const double Truth = 0.5;

    /// <summary>The limiting variance of an efficient estimator of an AR(1) or MA(1) coefficient.</summary>
    private const double EfficientVariance = 1 - (Truth * Truth);

    public static Study Autoregression { get; } =
        new(
            "ar1",
            "AR(1)",
            "The coefficient is 0.5 and the mean is estimated. Restrictions test `ar1 = 0.5` for size and `ar1 "
                + "= 0.3` for power. The other tests have their power on an ARMA(1,1) of 0.5 and 0.4.",
            ReplicateAutoregression
        );

    public static Study MovingAverage { get; } =
        new("ma1", "MA(1)", "The coefficient is 0.5 and the mean is estimated.", ReplicateMovingAverage);

    private static void ReplicateAutoregression(Replication r)
    {
        double[] y = r.Draw.Arma(r.N, phi: Truth);
        var model = new ArimaModel(1, 0, 0);
        ArimaFit Estimate(string name, ArimaMethod method) =>
            Record(r, name, (model with { Method = method }).Fit(y), "ar1", EfficientVariance);

        ArimaFit fit = Estimate("ml", ArimaMethod.Ml);
        ArimaFit leastSquares = Estimate("css", ArimaMethod.Css);
        Estimate("uls", ArimaMethod.Uls);
        Estimate("yule-walker", ArimaMethod.YuleWalker);
        Estimate("burg", ArimaMethod.Burg);

        // Kendall's bias of least squares with an estimated mean.
        double error = leastSquares.Coefficients["ar1"].Estimate - Truth;
        r.Moment("n × bias, least squares (`css`)", r.N * error, theory: -(1 + (3 * Truth)));

        r.Covers("`ar1`, `ml`, `opg`", fit.WithCovariance(CovarianceKind.Opg), "ar1", Truth);
        r.Covers("`ar1`, `ml`, `sandwich`", fit.WithCovariance(CovarianceKind.Sandwich), "ar1", Truth);
        r.Covers("`const`, `ml`", fit, "const", truth: 0);
        Interval longRunEffect = fit.Derive("1/(1 - ar1)")[0].ConfidenceInterval();
        r.Covers("`1/(1 - ar1)`, delta method", longRunEffect, 1 / (1 - Truth), warnings: fit.Warnings);
        if (r.RunsCostlyParts)
        {
            r.Covers("`ar1`, `ml`, profile", fit.Profile("ar1").Interval, Truth, warnings: fit.Warnings);
            r.Restrictions(fit, holds: "ar1 = 0.5", fails: "ar1 = 0.3");
        }

        ArimaFit misspecified = model.Fit(r.Draw.Arma(r.N, phi: Truth, theta: 0.4));
        r.Test("`ljung-box:10`", new LjungBox(10), fit, misspecified);
        r.Test("`box-pierce:10`", new BoxPierce(10), fit, misspecified);
        r.Test("`score-ar:2`", new ScoreTest(Ar: 2), fit, misspecified);
        r.Test("`score-ma:1`", new ScoreTest(Ma: 1), fit, misspecified);
    }

    private static void ReplicateMovingAverage(Replication r)
    {
        double[] y = r.Draw.Arma(r.N, phi: 0, theta: Truth);
        void Estimate(string name, ArimaMethod method, double limitingVariance) =>
            Record(r, name, new ArimaModel(0, 0, 1) { Method = method }.Fit(y), "ma1", limitingVariance);

        Estimate("ml", ArimaMethod.Ml, EfficientVariance);
        Estimate("css", ArimaMethod.Css, EfficientVariance);
        Estimate("uls", ArimaMethod.Uls, EfficientVariance);
        Estimate("one-step", ArimaMethod.OneStep, EfficientVariance);
        Estimate("hannan-rissanen", ArimaMethod.HannanRissanen, limitingVariance: 1);

        // The method of moments has a variance of (1 + theta^2 + 4 theta^4 + theta^6 + theta^8) / (1 - theta^2)^2.
        const double Square = Truth * Truth;
        double numerator = 1 + Square + (4 * Square * Square) + Math.Pow(Square, 3) + Math.Pow(Square, 4);
        Estimate("moments", ArimaMethod.Moments, numerator / (EfficientVariance * EfficientVariance));
    }

    /// <summary>Records the squared error and the coverage of one coefficient, and returns the fit.</summary>
    private static ArimaFit Record(Replication r, string method, ArimaFit fit, string coefficient, double variance)
    {
        r.Variance($"`{method}`", fit.Coefficients[coefficient].Estimate, Truth, variance);
        r.Covers($"`{coefficient}`, `{method}`", fit, coefficient, Truth);
        return fit;
    }
}
