using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Volatility;

namespace Backshift.Validation.Studies;

/// <summary>GARCH estimates, their tests and their forecasts of risk.</summary>
internal static class GarchStudies
{
    private const double Omega = 0.1;
    private const double Alpha = 0.2;
    private const double Beta = 0.7;
    private const int Horizon = 5;

    public static Study Normal { get; } =
        new(
            "garch",
            "GARCH(1,1) with normal shocks",
            "omega is 0.1, alpha 0.2 and beta 0.7, and limits use 1,000 paths. Power is against a GJR of alpha "
                + "0 and gamma 0.3 for `sign-bias`, a fitted ARCH(1) for the tests of squares, an AR(1) mean of 0.3 "
                + "for `ljung-box`, and `alpha1 = 0.1` for restrictions. The size of `constant-variance` is on white "
                + "noise.",
            ReplicateNormal
        );

    public static Study Known { get; } =
        new(
            "garch-known",
            "GARCH(1,1) with known coefficients",
            "The same process with every coefficient fixed at its true value, which shows what part of the "
                + "errors above comes from estimation.",
            ReplicateKnown
        );

    public static Study HeavyTails { get; } =
        new(
            "garch-t",
            "GARCH(1,1) with t(8) shocks",
            "The same coefficients. The normal likelihood is now a quasi-likelihood, under which only the last "
                + "two of its covariances hold.",
            ReplicateHeavyTails
        );

    public static Study ValueAtRisk { get; } =
        new(
            "value-at-risk",
            "Tests of a value at risk",
            "Returns are the normal GARCH(1,1) above. Size is with the true value at risk. Power is against 0.8 "
                + "times that for `kupiec`, and against a constant one from the long-run variance for the others.",
            ReplicateValueAtRisk
        );

    private static void ReplicateNormal(Replication r)
    {
        GarchSample sample = r.Draw.Garch(r.N + Horizon, Omega, Alpha, Beta);
        double[] y = sample.Values[..r.N];
        var model = new GarchModel { Paths = 1000, Seed = r.Draw.Seed() };
        GarchFit fit = model.Fit(y);
        RecordCoefficients(r, fit);
        RecordForecasts(r, fit, sample);
        r.Restrictions(fit.WithCovariance(CovarianceKind.Hessian), holds: "alpha1 = 0.2", fails: "alpha1 = 0.1");
        RecordSpecificationTests(r, model, fit, y);
    }

    private static void RecordCoefficients(Replication r, GarchFit fit)
    {
        void RecordAlpha(string name, CovarianceKind kind) =>
            r.Covers($"`alpha1`, `{name}`", fit.WithCovariance(kind), "alpha1", Alpha);

        RecordAlpha("hessian", CovarianceKind.Hessian);
        RecordAlpha("opg", CovarianceKind.Opg);
        RecordAlpha("information", CovarianceKind.Information);
        RecordAlpha("sandwich", CovarianceKind.Sandwich);
        RecordAlpha("bollerslev-wooldridge", CovarianceKind.BollerslevWooldridge);
        r.Covers("`const`", fit, "const", truth: 0);
        r.Covers("`omega`", fit, "omega", Omega);
        r.Covers("`beta1`", fit, "beta1", Beta);
    }

    private static void RecordForecasts(Replication r, GarchFit fit, GarchSample sample)
    {
        double[] future = sample.Values[r.N..];
        r.Forecasts("Forecast", fit.Forecast(Horizon, Replication.Limits), future, fit);
        r.Covers("Variance, 5 ahead", LastVarianceInterval(fit), sample.Variances[^1], warnings: fit.Warnings);

        var options = new RiskOptions { Levels = [Replication.NominalCoverage], Periods = [1, Horizon] };
        foreach (RiskMeasure risk in fit.ForecastRisk(options))
        {
            string label = Invariant($"Value at risk, sum of {risk.Periods}");
            var withinRisk = new Interval(Replication.NominalCoverage, -risk.ValueAtRisk, double.PositiveInfinity);
            r.Covers(label, withinRisk, future[..risk.Periods].Sum(), warnings: fit.Warnings);
        }
    }

    private static Interval LastVarianceInterval(GarchFit fit) =>
        fit.ForecastVolatility(Horizon, Replication.Limits)[^1].Intervals[0];

    private static void RecordSpecificationTests(Replication r, GarchModel model, GarchFit fit, double[] y)
    {
        GarchFit correlated = model.Fit(Draws.Filtered(y, phi: 0.3));
        r.Test("`ljung-box:10`", new LjungBox(10), fit, correlated);

        GarchFit archOnly = (model with { Garch = 0 }).Fit(y);
        r.Test("`ljung-box-squared:10`", new LjungBoxOfSquares(10), fit, archOnly);
        r.Test("`arch-lm:4`", new ArchLm(4), fit, archOnly);
        r.Test("`garch-lm:1:arch`", new GarchLm(1), fit, archOnly);
        r.Test("`garch-lm:1:garch`", new GarchLm(1) { LaggedVariances = true }, fit, archOnly);

        GarchFit asymmetric = model.Fit(r.Draw.Garch(r.N, Omega, alpha: 0, Beta, gamma: 0.3).Values);
        r.Test("`sign-bias`", new SignBias(), fit, asymmetric);
        r.Test("`sign-bias:sign`", new SignBias(SignBiasTerm.Sign), fit, asymmetric);
        r.Test("`sign-bias:negative-size`", new SignBias(SignBiasTerm.NegativeSize), fit, asymmetric);
        r.Test("`sign-bias:positive-size`", new SignBias(SignBiasTerm.PositiveSize), fit, asymmetric);

        GarchFit ofWhiteNoise = model.Fit(r.Draw.Normals(r.N));
        r.Test("`constant-variance`", new ConstantVariance(), ofWhiteNoise, fit, Replication.Invalid);
        r.Size("`jarque-bera`", fit.Test(new JarqueBera()), fit: fit);
        r.Size("`kupiec:95`, in the sample", fit.Test(new Kupiec(95)), Replication.Invalid, fit);
    }

    private static void ReplicateKnown(Replication r)
    {
        GarchSample sample = r.Draw.Garch(r.N + Horizon, Omega, Alpha, Beta);
        var truth = new Dictionary<string, double>
        {
            ["const"] = 0,
            ["omega"] = Omega,
            ["alpha1"] = Alpha,
            ["beta1"] = Beta,
        };
        var model = new GarchModel
        {
            Fixed = truth,
            Paths = 1000,
            Seed = r.Draw.Seed(),
        };
        GarchFit fit = model.Fit(sample.Values.AsSpan(0, r.N));
        r.Size("`ljung-box-squared:10`", fit.Test(new LjungBoxOfSquares(10)));
        r.Size("`arch-lm:4`", fit.Test(new ArchLm(4)));
        r.Size("`sign-bias`", fit.Test(new SignBias()));
        r.Size("`sign-bias:negative-size`", fit.Test(new SignBias(SignBiasTerm.NegativeSize)));
        r.Size("`sign-bias:positive-size`", fit.Test(new SignBias(SignBiasTerm.PositiveSize)));
        r.Covers("Variance, 5 ahead", LastVarianceInterval(fit), sample.Variances[^1]);
    }

    private static void ReplicateHeavyTails(Replication r)
    {
        const int Degrees = 8;
        double[] values = r.Draw.Garch(r.N + 1, Omega, Alpha, Beta, shock: () => r.Draw.Student(Degrees)).Values;
        GarchFit quasi = new GarchModel().Fit(values.AsSpan(0, r.N));
        GarchFit exact = new GarchModel { Distribution = Innovations.StudentT }.Fit(values.AsSpan(0, r.N));
        void RecordAlpha(string name, CovarianceKind kind, double theory) =>
            r.Covers($"Normal likelihood, `alpha1`, `{name}`", quasi.WithCovariance(kind), "alpha1", Alpha, theory);

        // Squared t(8) shocks have a variance of 3.5 where normal ones have 2. The outer product errs by that ratio
        // twice over.
        const double Ratio = 3.5 / 2;
        RecordAlpha("hessian", CovarianceKind.Hessian, Replication.CoverageAt(Ratio));
        RecordAlpha("opg", CovarianceKind.Opg, Replication.CoverageAt(Ratio * Ratio));
        RecordAlpha("information", CovarianceKind.Information, Replication.CoverageAt(Ratio));
        RecordAlpha("sandwich", CovarianceKind.Sandwich, Replication.NominalCoverage);
        RecordAlpha("bollerslev-wooldridge", CovarianceKind.BollerslevWooldridge, Replication.NominalCoverage);

        r.Covers("t likelihood, `alpha1`", exact, "alpha1", Alpha);
        r.Covers("t likelihood, `nu`", exact, "nu", Degrees);
        r.Forecasts("t likelihood, forecast", exact.Forecast(1, Replication.Limits), values[r.N..], exact);
    }

    private static void ReplicateValueAtRisk(Replication r)
    {
        GarchSample sample = r.Draw.Garch(r.N, Omega, Alpha, Beta);
        RecordCoverageTests(r, sample, level: 95);
        RecordCoverageTests(r, sample, level: 99);
    }

    private static void RecordCoverageTests(Replication r, GarchSample sample, int level)
    {
        const double LongRunVariance = Omega / (1 - Alpha - Beta);
        double quantile = MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, level / 100.0);
        double[] trueRisk = Array.ConvertAll(sample.Variances, variance => quantile * Math.Sqrt(variance));
        double[] understatedRisk = Array.ConvertAll(trueRisk, risk => 0.8 * risk);
        double[] constantRisk = Draws.Each(r.N, _ => quantile * Math.Sqrt(LongRunVariance));

        Record("kupiec", new Kupiec(level), understatedRisk);
        Record("christoffersen", new Christoffersen(level), constantRisk);
        Record("christoffersen-independence", new Christoffersen(level) { IndependenceOnly = true }, constantRisk);

        void Record(string name, CoverageTest test, double[] wrongRisk)
        {
            string label = Invariant($"`{name}:{level}`");
            r.Size(label, test.Run(sample.Values, trueRisk));
            r.Power(label, test.Run(sample.Values, wrongRisk));
        }
    }
}
