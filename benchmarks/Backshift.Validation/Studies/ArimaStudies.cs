using Backshift.Arima;
using Backshift.Diagnostics;
using Backshift.Inference;

namespace Backshift.Validation.Studies;

/// <summary>The ARIMA estimators side by side, and inference after them.</summary>
internal static class ArimaStudies
{
    private const double Truth = 0.5, Efficient = 1 - (Truth * Truth);

    private static readonly (string, ArimaMethod)[] Efficients =
        [("ml", ArimaMethod.Ml), ("css", ArimaMethod.Css), ("uls", ArimaMethod.Uls)];

    public static Study Autoregression { get; } = new("ar1", "AR(1)", "The coefficient is 0.5 and the mean is estimated. Restrictions test `ar1 = 0.5` for size and `ar1 = 0.3` for power. The other tests have their power on an ARMA(1,1) of 0.5 and 0.4.", r =>
    {
        double[] y = r.Draw.Arma(r.N, Truth);
        var model = new ArimaModel(1, 0, 0);
        ArimaFit[] fits = [.. Efficients.Concat([("yule-walker", ArimaMethod.YuleWalker), ("burg", ArimaMethod.Burg)]).Select(method => Estimate(r, model, method, y, "ar1", Efficient))];
        ArimaFit fit = fits[0], wrong = model.Fit(r.Draw.Arma(r.N, Truth, 0.4));

        // Kendall's bias of least squares with an estimated mean.
        r.Moment("n × bias, least squares (`css`)", r.N * (fits[1].Coefficients["ar1"].Estimate - Truth), -(1 + (3 * Truth)));
        r.Covers("`ar1`, `ml`, `opg`", fit.WithCovariance(CovarianceKind.Opg), "ar1", Truth);
        r.Covers("`ar1`, `ml`, `sandwich`", fit.WithCovariance(CovarianceKind.Sandwich), "ar1", Truth);
        r.Covers("`const`, `ml`", fit, "const", 0);
        r.Covers("`1/(1 - ar1)`, delta method", fit.Derive("1/(1 - ar1)")[0].ConfidenceInterval(), 1 / (1 - Truth), warnings: fit.Warnings);
        if (r.RunsCostlyParts)
        {
            r.Covers("`ar1`, `ml`, profile", fit.Profile("ar1").Interval, Truth, warnings: fit.Warnings);
            r.Restrictions(fit, "ar1 = 0.5", "ar1 = 0.3");
        }

        r.Test("`ljung-box:10`", new LjungBox(10), fit, wrong);
        r.Test("`box-pierce:10`", new BoxPierce(10), fit, wrong);
        r.Test("`score-ar:2`", new ScoreTest(Ar: 2), fit, wrong);
        r.Test("`score-ma:1`", new ScoreTest(Ma: 1), fit, wrong);
    });

    public static Study MovingAverage { get; } = new("ma1", "MA(1)", "The coefficient is 0.5 and the mean is estimated.", r =>
    {
        double[] y = r.Draw.Arma(r.N, 0, Truth);
        var model = new ArimaModel(0, 0, 1);
        foreach ((string, ArimaMethod) method in Efficients.Append(("one-step", ArimaMethod.OneStep)))
        {
            Estimate(r, model, method, y, "ma1", Efficient);
        }

        const double Square = Truth * Truth;
        Estimate(r, model, ("hannan-rissanen", ArimaMethod.HannanRissanen), y, "ma1", 1);
        Estimate(r, model, ("moments", ArimaMethod.Moments), y, "ma1", (1 + Square + (4 * Square * Square) + Math.Pow(Square, 3) + Math.Pow(Square, 4)) / (Efficient * Efficient));
    });

    private static ArimaFit Estimate(Replication r, ArimaModel model, (string Name, ArimaMethod Value) method, double[] y, string coefficient, double variance)
    {
        ArimaFit fit = (model with { Method = method.Value }).Fit(y);
        r.Variance($"`{method.Name}`", fit.Coefficients[coefficient].Estimate, Truth, variance);
        r.Covers($"`{coefficient}`, `{method.Name}`", fit, coefficient, Truth);
        return fit;
    }
}
