using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Regression;

namespace Backshift.Validation.Studies;

/// <summary>Regressions whose regressors are lagged, or are not strictly exogenous.</summary>
internal static class DynamicStudies
{
    private const int BurnIn = 50;
    private const string Lagged = "lag(y,1)";

    public static Study LaggedResponse { get; } = new("lagged-response", "A lagged response", "y = 0.5 y(t-1) + 0.5 x + u, where x is an AR(1) of 0.5. Size is with u white noise. Power, the biases and the intervals of the coefficient of y(t-1) are with u an AR(1) of 0.5.", r =>
    {
        double[] x = r.Draw.Arma(r.N + BurnIn, 0.5);
        Table Sample(double[] u) => Draws.Table(("y", Draws.Filtered(Draws.Each(x.Length, t => (0.5 * x[t]) + u[t]), 0.5)[BurnIn..]), ("x", x[BurnIn..]));
        var model = new RegressionModel($"y ~ x + {Lagged}");
        Table correlated = Sample(r.Draw.Arma(x.Length, 0.5));
        RegressionFit fit = model.Fit(Sample(r.Draw.Normals(x.Length))), wrong = model.Fit(correlated);
        r.Size("`durbin-watson`", fit.Test(new DurbinWatson()), Replication.Invalid);
        r.Test("`durbin-h`", new DurbinH(), fit, wrong);
        r.Test("`breusch-godfrey:2`", new BreuschGodfrey(2), fit, wrong);
        r.Test("`durbin-f:2`", new DurbinF(2), fit, wrong);
        r.Test("`box-pierce:2`", new BoxPierce(2), fit, wrong, Replication.Invalid);
        r.Test("`modified-box-pierce:2`", new ModifiedBoxPierce(2), fit, wrong);
        void Estimate(string name, RegressionFit estimated, bool consistent)
        {
            r.Moment($"Bias, {name}", estimated.Coefficients[Lagged].Estimate - 0.5, consistent ? 0 : Replication.Invalid);
            r.Covers(name, estimated, Lagged, 0.5, consistent ? 95 : Replication.Invalid);
        }

        Estimate("`ols`", wrong, consistent: false);
        Estimate("`cochrane-orcutt --two-step`", (model with { Method = RegressionMethod.CochraneOrcutt, TwoStep = true }).Fit(correlated), consistent: false);
        Estimate("`hatanaka`", (model with { Method = RegressionMethod.Hatanaka }).Fit(correlated), consistent: true);
        Estimate("`ml`", (model with { Method = RegressionMethod.Ml }).Fit(correlated), consistent: true);
    });

    public static Study Instruments { get; } = new("instruments", "Instruments", "y = x + u and x = z + w + v, where z and w are AR(1) of 0.5 and u is v / 2 plus white noise. For `gmm` an AR(1) of 0.5 replaces that noise. For power, y also has 0.3 w.", r =>
    {
        double[] z = r.Draw.Arma(r.N, 0.5), w = r.Draw.Arma(r.N, 0.5), v = r.Draw.Normals(r.N), x = Draws.Each(r.N, t => z[t] + w[t] + v[t]);
        foreach ((string name, RegressionMethod? method, double rho) in new (string, RegressionMethod?, double)[] { ("2sls", null, 0), ("gmm", RegressionMethod.Gmm, 0.5) })
        {
            double[] u = r.Draw.Arma(r.N, rho);
            RegressionFit Estimate(double leak) => new RegressionModel("y ~ x | z + w") { Method = method }
                .Fit(Draws.Table(("y", Draws.Each(r.N, t => x[t] + (leak * w[t]) + (v[t] / 2) + u[t])), ("x", x), ("z", z), ("w", w)));
            RegressionFit fit = Estimate(0);
            r.Covers($"`x`, `{name}`", fit, "x", 1);
            r.Test($"`hansen-j`, `{name}`", new HansenJ(), fit, Estimate(0.3));
        }
    });

    public static Study DistributedLags { get; } = new("lags", "Distributed lags", "x is an AR(1) of 0.5 and errors are white noise. The finite lag has weights 1, 0.75, 0.5 and 0.25; Koyck's has 1, 0.5, 0.25 and so on. For power, y also has 0.2 x(t+1).", r =>
    {
        double[] x = r.Draw.Arma(r.N + BurnIn + 1, 0.5), e = r.Draw.Normals(x.Length), geometric = Draws.Filtered(x, 0.5);
        Table Sample(Func<int, double> signal) => Draws.Table(("y", Draws.Each(r.N, t => signal(t + BurnIn) + e[t])), ("x", x[BurnIn..^1]));
        double Finite(int t) => x[t] + (0.75 * x[t - 1]) + (0.5 * x[t - 2]) + (0.25 * x[t - 3]);
        void Multipliers(string name, RegressionFit estimated, double second, double longRun, double meanLag)
        {
            Multiplier multiplier = estimated.Multipliers[0];
            foreach ((string what, Coefficient? value, double truth) in new[] { ("lag 1", multiplier.ByLag[1], second), ("sum to lag 1", multiplier.Cumulated[1], 1 + second), ("long run", multiplier.LongRun, longRun), ("mean lag", multiplier.MeanLag, meanLag) })
            {
                r.Covers($"{name}, {what}", value?.ConfidenceInterval() ?? new(95, double.NaN, double.NaN), truth, warnings: estimated.Warnings);
            }
        }

        var free = new RegressionModel("y ~ lag(x,0:3)");
        Table finite = Sample(Finite);
        RegressionFit fit = free.Fit(finite);
        Multipliers("Free", fit, 0.75, 2.5, 1);
        Multipliers("Almon", new RegressionModel("y ~ pdl(x,3,1)").Fit(finite), 0.75, 2.5, 1);
        if (r.RunsCostlyParts)
        {
            Multipliers("Koyck", new RegressionModel("y ~ rational(x,0,1)").Fit(Sample(t => geometric[t])), 0.5, 2, 1);
        }

        r.Test("`sims:2`", new Sims(2), fit, free.Fit(Sample(t => Finite(t) + (0.2 * x[t + 1]))));
    });
}
