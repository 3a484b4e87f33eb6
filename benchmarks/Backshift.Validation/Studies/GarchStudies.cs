using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Volatility;

namespace Backshift.Validation.Studies;

/// <summary>GARCH estimates, their tests and their forecasts of risk.</summary>
internal static class GarchStudies
{
    private const double Omega = 0.1, Alpha = 0.2, Beta = 0.7;

    private static readonly (string Name, CovarianceKind Kind)[] Kinds =
    [
        ("hessian", CovarianceKind.Hessian), ("opg", CovarianceKind.Opg), ("information", CovarianceKind.Information),
        ("sandwich", CovarianceKind.Sandwich), ("bollerslev-wooldridge", CovarianceKind.BollerslevWooldridge),
    ];

    public static Study Normal { get; } = new("garch", "GARCH(1,1) with normal shocks", "omega is 0.1, alpha 0.2 and beta 0.7, and limits use 1,000 paths. Power is against a GJR of alpha 0 and gamma 0.3 for `sign-bias`, a fitted ARCH(1) for the tests of squares, an AR(1) mean of 0.3 for `ljung-box`, and `alpha1 = 0.1` for restrictions. The size of `constant-variance` is on white noise.", r =>
    {
        const int Horizon = 5;
        (double[] all, double[] variances) = r.Draw.Garch(r.N + Horizon, Omega, Alpha, Beta);
        double[] y = all[..r.N], future = all[r.N..];
        var model = new GarchModel { Paths = 1000, Seed = r.Draw.Seed() };
        GarchFit fit = model.Fit(y), tooShort = (model with { Garch = 0 }).Fit(y), asymmetric = model.Fit(r.Draw.Garch(r.N, Omega, 0, Beta, 0.3).Values);
        foreach ((string name, CovarianceKind kind) in Kinds)
        {
            r.Covers($"`alpha1`, `{name}`", fit.WithCovariance(kind), "alpha1", Alpha);
        }

        r.Covers("`const`", fit, "const", 0);
        r.Covers("`omega`", fit, "omega", Omega);
        r.Covers("`beta1`", fit, "beta1", Beta);
        r.Forecasts("Forecast", fit.Forecast(Horizon, Replication.Limits), future, fit);
        r.Covers("Variance, 5 ahead", fit.ForecastVolatility(Horizon, Replication.Limits)[^1].Intervals[0], variances[^1], warnings: fit.Warnings);
        foreach (RiskMeasure risk in fit.ForecastRisk(new RiskOptions { Levels = [95], Periods = [1, Horizon] }))
        {
            r.Covers(Invariant($"Value at risk, sum of {risk.Periods}"), new(95, -risk.ValueAtRisk, double.PositiveInfinity), future[..risk.Periods].Sum(), warnings: fit.Warnings);
        }

        r.Restrictions(fit.WithCovariance(CovarianceKind.Hessian), "alpha1 = 0.2", "alpha1 = 0.1");
        r.Test("`ljung-box:10`", new LjungBox(10), fit, model.Fit(Draws.Filtered(y, 0.3)));
        r.Test("`ljung-box-squared:10`", new LjungBoxOfSquares(10), fit, tooShort);
        r.Test("`arch-lm:4`", new ArchLm(4), fit, tooShort);
        r.Test("`garch-lm:1:arch`", new GarchLm(1), fit, tooShort);
        r.Test("`garch-lm:1:garch`", new GarchLm(1) { LaggedVariances = true }, fit, tooShort);
        r.Test("`sign-bias`", new SignBias(), fit, asymmetric);
        r.Test("`sign-bias:sign`", new SignBias(SignBiasTerm.Sign), fit, asymmetric);
        r.Test("`sign-bias:negative-size`", new SignBias(SignBiasTerm.NegativeSize), fit, asymmetric);
        r.Test("`sign-bias:positive-size`", new SignBias(SignBiasTerm.PositiveSize), fit, asymmetric);
        r.Test("`constant-variance`", new ConstantVariance(), model.Fit(r.Draw.Normals(r.N)), fit, Replication.Invalid);
        r.Size("`jarque-bera`", fit.Test(new JarqueBera()), fit: fit);
        r.Size("`kupiec:95`, in the sample", fit.Test(new Kupiec(95)), Replication.Invalid, fit);
    });

    public static Study Known { get; } = new("garch-known", "GARCH(1,1) with known coefficients", "The same process with every coefficient fixed at its true value, which shows what part of the errors above comes from estimation.", r =>
    {
        const int Horizon = 5;
        (double[] all, double[] variances) = r.Draw.Garch(r.N + Horizon, Omega, Alpha, Beta);
        var truth = new Dictionary<string, double> { ["const"] = 0, ["omega"] = Omega, ["alpha1"] = Alpha, ["beta1"] = Beta };
        GarchFit fit = new GarchModel { Fixed = truth, Paths = 1000, Seed = r.Draw.Seed() }.Fit(all.AsSpan(0, r.N));
        r.Size("`ljung-box-squared:10`", fit.Test(new LjungBoxOfSquares(10)));
        r.Size("`arch-lm:4`", fit.Test(new ArchLm(4)));
        r.Size("`sign-bias`", fit.Test(new SignBias()));
        r.Size("`sign-bias:negative-size`", fit.Test(new SignBias(SignBiasTerm.NegativeSize)));
        r.Size("`sign-bias:positive-size`", fit.Test(new SignBias(SignBiasTerm.PositiveSize)));
        r.Covers("Variance, 5 ahead", fit.ForecastVolatility(Horizon, Replication.Limits)[^1].Intervals[0], variances[^1]);
    });

    public static Study HeavyTails { get; } = new("garch-t", "GARCH(1,1) with t(8) shocks", "The same coefficients. The normal likelihood is now a quasi-likelihood, under which only the last two of its covariances hold.", r =>
    {
        double[] all = r.Draw.Garch(r.N + 1, Omega, Alpha, Beta, shock: () => r.Draw.Student(8)).Values;
        GarchFit quasi = new GarchModel().Fit(all.AsSpan(0, r.N)), exact = new GarchModel { Distribution = Innovations.StudentT }.Fit(all.AsSpan(0, r.N));

        // Squared t(8) shocks have a variance of 3.5 where normal ones have 2. The outer product errs by that ratio twice over.
        double[] theories = [Replication.CoverageAt(1.75), Replication.CoverageAt(1.75 * 1.75), Replication.CoverageAt(1.75), 95, 95];
        foreach (((string name, CovarianceKind kind), double theory) in Kinds.Zip(theories))
        {
            r.Covers($"Normal likelihood, `alpha1`, `{name}`", quasi.WithCovariance(kind), "alpha1", Alpha, theory);
        }

        r.Covers("t likelihood, `alpha1`", exact, "alpha1", Alpha);
        r.Covers("t likelihood, `nu`", exact, "nu", 8);
        r.Forecasts("t likelihood, forecast", exact.Forecast(1, Replication.Limits), all[r.N..], exact);
    });

    public static Study ValueAtRisk { get; } = new("value-at-risk", "Tests of a value at risk", "Returns are the normal GARCH(1,1) above. Size is with the true value at risk. Power is against 0.8 times that for `kupiec`, and against a constant one from the long-run variance for the others.", r =>
    {
        (double[] returns, double[] variances) = r.Draw.Garch(r.N, Omega, Alpha, Beta);
        foreach (int level in new[] { 95, 99 })
        {
            double quantile = MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, level / 100.0);
            double[] right = Array.ConvertAll(variances, h => quantile * Math.Sqrt(h)), constant = Draws.Each(r.N, _ => quantile * Math.Sqrt(Omega / (1 - Alpha - Beta)));
            void Test(string name, CoverageTest test, double[] wrong)
            {
                r.Size(Invariant($"`{name}:{level}`"), test.Run(returns, right));
                r.Power(Invariant($"`{name}:{level}`"), test.Run(returns, wrong));
            }

            Test("kupiec", new Kupiec(level), Array.ConvertAll(right, risk => 0.8 * risk));
            Test("christoffersen", new Christoffersen(level), constant);
            Test("christoffersen-independence", new Christoffersen(level) { IndependenceOnly = true }, constant);
        }
    });
}
