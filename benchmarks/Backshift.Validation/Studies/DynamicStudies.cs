using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Regression;

namespace Backshift.Validation.Studies;

/// <summary>Regressions whose regressors are lagged, or are not strictly exogenous.</summary>
internal static class DynamicStudies
{
    private const int BurnIn = 50;
    private const string LaggedY = "lag(y,1)";
    private const double LaggedYCoefficient = 0.5;

    public static Study LaggedResponse { get; } =
        new(
            "lagged-response",
            "A lagged response",
            "y = 0.5 y(t-1) + 0.5 x + u, where x is an AR(1) of 0.5. Size is with u white noise. Power, the "
                + "biases and the intervals of the coefficient of y(t-1) are with u an AR(1) of 0.5.",
            ReplicateLaggedResponse
        );

    public static Study Instruments { get; } =
        new(
            "instruments",
            "Instruments",
            "y = x + u and x = z + w + v, where z and w are AR(1) of 0.5 and u is v / 2 plus white noise. For "
                + "`gmm` an AR(1) of 0.5 replaces that noise. For power, y also has 0.3 w.",
            ReplicateInstruments
        );

    public static Study DistributedLags { get; } =
        new(
            "lags",
            "Distributed lags",
            "x is an AR(1) of 0.5 and errors are white noise. The finite lag has weights 1, 0.75, 0.5 and 0.25; "
                + "Koyck's has 1, 0.5, 0.25 and so on. For power, y also has 0.2 x(t+1).",
            ReplicateDistributedLags
        );

    private static void ReplicateLaggedResponse(Replication r)
    {
        double[] x = r.Draw.Arma(r.N + BurnIn, phi: 0.5);
        Table correlated = LaggedSample(x, r.Draw.Arma(x.Length, phi: 0.5));
        Table uncorrelated = LaggedSample(x, r.Draw.Normals(x.Length));
        var model = new RegressionModel($"y ~ x + {LaggedY}");
        RegressionFit fit = model.Fit(uncorrelated);
        RegressionFit misspecified = model.Fit(correlated);

        r.Size("`durbin-watson`", fit.Test(new DurbinWatson()), Replication.Invalid);
        r.Test("`durbin-h`", new DurbinH(), fit, misspecified);
        r.Test("`breusch-godfrey:2`", new BreuschGodfrey(2), fit, misspecified);
        r.Test("`durbin-f:2`", new DurbinF(2), fit, misspecified);
        r.Test("`box-pierce:2`", new BoxPierce(2), fit, misspecified, Replication.Invalid);
        r.Test("`modified-box-pierce:2`", new ModifiedBoxPierce(2), fit, misspecified);

        RegressionModel twoStep = model with { Method = RegressionMethod.CochraneOrcutt, TwoStep = true };
        RegressionModel hatanaka = model with { Method = RegressionMethod.Hatanaka };
        RegressionModel maximumLikelihood = model with { Method = RegressionMethod.Ml };
        RecordBias(r, "`ols`", misspecified, consistent: false);
        RecordBias(r, "`cochrane-orcutt --two-step`", twoStep.Fit(correlated), consistent: false);
        RecordBias(r, "`hatanaka`", hatanaka.Fit(correlated), consistent: true);
        RecordBias(r, "`ml`", maximumLikelihood.Fit(correlated), consistent: true);
    }

    private static Table LaggedSample(double[] x, double[] errors)
    {
        double[] input = Draws.Each(x.Length, t => (0.5 * x[t]) + errors[t]);
        double[] y = Draws.Filtered(input, LaggedYCoefficient);
        return Draws.Table(("y", y[BurnIn..]), ("x", x[BurnIn..]));
    }

    private static void RecordBias(Replication r, string name, RegressionFit fit, bool consistent)
    {
        double limitingBias = consistent ? 0 : Replication.Invalid;
        double limitingCoverage = consistent ? Replication.NominalCoverage : Replication.Invalid;
        r.Moment($"Bias, {name}", fit.Coefficients[LaggedY].Estimate - LaggedYCoefficient, limitingBias);
        r.Covers(name, fit, LaggedY, LaggedYCoefficient, limitingCoverage);
    }

    private static void ReplicateInstruments(Replication r)
    {
        double[] z = r.Draw.Arma(r.N, phi: 0.5);
        double[] w = r.Draw.Arma(r.N, phi: 0.5);
        double[] v = r.Draw.Normals(r.N);
        double[] x = Draws.Each(r.N, t => z[t] + w[t] + v[t]);
        Record("2sls", method: null, noise: r.Draw.Arma(r.N, phi: 0));
        Record("gmm", RegressionMethod.Gmm, noise: r.Draw.Arma(r.N, phi: 0.5));

        void Record(string name, RegressionMethod? method, double[] noise)
        {
            var model = new RegressionModel("y ~ x | z + w") { Method = method };
            RegressionFit fit = model.Fit(Sample(noise, effectOfW: 0));
            RegressionFit invalidInstrument = model.Fit(Sample(noise, effectOfW: 0.3));
            r.Covers($"`x`, `{name}`", fit, "x", truth: 1);
            r.Test($"`hansen-j`, `{name}`", new HansenJ(), fit, invalidInstrument);
        }

        Table Sample(double[] noise, double effectOfW)
        {
            double[] y = Draws.Each(r.N, t => x[t] + (effectOfW * w[t]) + (v[t] / 2) + noise[t]);
            return Draws.Table(("y", y), ("x", x), ("z", z), ("w", w));
        }
    }

    private static void ReplicateDistributedLags(Replication r)
    {
        // One more value of x than of y, for the lead.
        double[] x = r.Draw.Arma(r.N + BurnIn + 1, phi: 0.5);
        double[] errors = r.Draw.Normals(x.Length);
        double FiniteLag(int t) => x[t] + (0.75 * x[t - 1]) + (0.5 * x[t - 2]) + (0.25 * x[t - 3]);
        Table Sample(Func<int, double> signal)
        {
            double[] y = Draws.Each(r.N, t => signal(t + BurnIn) + errors[t]);
            return Draws.Table(("y", y), ("x", x[BurnIn..^1]));
        }

        Table finite = Sample(FiniteLag);
        var free = new RegressionModel("y ~ lag(x,0:3)");
        RegressionFit fit = free.Fit(finite);
        RegressionFit almon = new RegressionModel("y ~ pdl(x,3,1)").Fit(finite);
        RecordMultipliers(r, "Free", fit, atLagOne: 0.75, longRun: 2.5);
        RecordMultipliers(r, "Almon", almon, atLagOne: 0.75, longRun: 2.5);
        if (r.RunsCostlyParts)
        {
            double[] geometricLag = Draws.Filtered(x, phi: 0.5);
            RegressionFit koyck = new RegressionModel("y ~ rational(x,0,1)").Fit(Sample(t => geometricLag[t]));
            RecordMultipliers(r, "Koyck", koyck, atLagOne: 0.5, longRun: 2);
        }

        RegressionFit withLead = free.Fit(Sample(t => FiniteLag(t) + (0.2 * x[t + 1])));
        r.Test("`sims:2`", new Sims(2), fit, withLead);
    }

    /// <summary>Each of the lags here has a first weight of 1 and a mean lag of 1.</summary>
    private static void RecordMultipliers(
        Replication r,
        string name,
        RegressionFit fit,
        double atLagOne,
        double longRun
    )
    {
        Multiplier multiplier = fit.Multipliers[0];
        Record("lag 1", multiplier.ByLag[1], atLagOne);
        Record("sum to lag 1", multiplier.Cumulated[1], 1 + atLagOne);
        Record("long run", multiplier.LongRun, longRun);
        Record("mean lag", multiplier.MeanLag, truth: 1);

        void Record(string what, Coefficient? estimate, double truth)
        {
            var undefined = new Interval(Replication.NominalCoverage, double.NaN, double.NaN);
            r.Covers($"{name}, {what}", estimate?.ConfidenceInterval() ?? undefined, truth, warnings: fit.Warnings);
        }
    }
}
