using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Regression;

namespace Backshift.Validation.Studies;

/// <summary>The regression y = 1 + x + u on a strictly exogenous x, which is an AR(1) of 0.5.</summary>
internal static class RegressionStudies
{
    private const double Rho = 0.5;
    private static readonly RegressionModel Line = new("y ~ x");

    public static Study Residuals { get; } = new("regression", "Regression with white-noise errors", "y = 1 + x + u, where x is an AR(1) of 0.5. Power is against u an AR(1) of 0.3, an ARCH(1) of 0.3, or t(5). Restrictions test `x = 1` for size and `x = 0.8` for power.", r =>
    {
        double[] x = r.Draw.Arma(r.N, Rho);
        RegressionFit fit = Line.Fit(Sample(x, r.Draw.Normals(r.N))), correlated = Line.Fit(Sample(x, r.Draw.Arma(r.N, 0.3)));
        r.Covers("`x`, `classical`", fit, "x", 1);
        r.Covers("`x`, profile", fit.Profile("x").Interval, 1, warnings: fit.Warnings);
        r.Test("`durbin-watson`", new DurbinWatson(), fit, correlated);
        r.Test("`residual-t`", new ResidualT(), fit, correlated);
        r.Test("`breusch-godfrey:4`", new BreuschGodfrey(4), fit, correlated);
        r.Test("`breusch-godfrey:4:drop`", new BreuschGodfrey(4) { DropPresample = true }, fit, correlated);
        r.Test("`durbin-f:4`", new DurbinF(4), fit, correlated);
        r.Test("`ljung-box:4`", new LjungBox(4), fit, correlated);
        r.Test("`arch-lm:4`", new ArchLm(4), fit, Line.Fit(Sample(x, r.Draw.Garch(r.N, 1, 0.3, 0).Values)));
        r.Test("`jarque-bera`", new JarqueBera(), fit, Line.Fit(Sample(x, Draws.Each(r.N, _ => r.Draw.Student(5)))));
        r.Restrictions(fit, "x = 1", "x = 0.8");
    });

    public static Study Covariances { get; } = new("covariances", "White's and Newey and West's standard errors", "The slope of the same regression, by least squares. The error is either |x| times white noise, or an AR(1) of 0.5. Restrictions are as above.", r =>
    {
        double[] x = r.Draw.Arma(r.N, Rho), noise = r.Draw.Normals(r.N);
        RegressionFit uneven = Line.Fit(Sample(x, Draws.Each(r.N, t => Math.Abs(x[t]) * noise[t]))), correlated = Line.Fit(Sample(x, r.Draw.Arma(r.N, Rho)));

        // The slope's variance is E x^4 / (E x^2)^2 = 3 times the classical one under the first errors.
        r.Covers("Changing variance, `classical`", uneven, "x", 1, Replication.CoverageAt(3));
        foreach ((string name, CovarianceKind kind) in new[] { ("hc0", CovarianceKind.HC0), ("hc1", CovarianceKind.HC1), ("hc2", CovarianceKind.HC2), ("hc3", CovarianceKind.HC3) })
        {
            r.Covers($"Changing variance, `{name}`", uneven.WithCovariance(kind), "x", 1);
        }

        Covariance hac = Covariance.NeweyWest(), andrews = hac with { AndrewsBandwidth = true };
        r.Covers("AR(1), `classical`", correlated, "x", 1, Replication.CoverageAt((1 + (Rho * Rho)) / (1 - (Rho * Rho))));
        r.Covers("AR(1), `hac`", correlated.WithCovariance(hac), "x", 1);
        r.Covers("AR(1), `hac`, prewhitened", correlated.WithCovariance(hac with { Prewhiten = true }), "x", 1);
        r.Covers("AR(1), `hac`, Andrews' bandwidth", correlated.WithCovariance(andrews), "x", 1);
        r.Covers("The same, `parzen`", correlated.WithCovariance(andrews with { Kernel = HacKernel.Parzen }), "x", 1);
        r.Covers("The same, `quadratic-spectral`", correlated.WithCovariance(andrews with { Kernel = HacKernel.QuadraticSpectral }), "x", 1);

        RegressionFit robust = correlated.WithCovariance(hac);
        RestrictedFit right = robust.Restrict("x = 1"), wrong = robust.Restrict("x = 0.8");
        r.Size("AR(1), `wald` under `hac`", right.Wald, fit: robust);
        r.Power("AR(1), `wald` under `hac`", wrong.Wald);
        r.Size("AR(1), `lm` under `hac`", right.LagrangeMultiplier, fit: robust);
        r.Power("AR(1), `lm` under `hac`", wrong.LagrangeMultiplier);
        r.Size("AR(1), `lr`, which is not robust", right.LikelihoodRatio, 100 - Replication.CoverageAt((1 + (Rho * Rho)) / (1 - (Rho * Rho))));
    });

    public static Study Gls { get; } = new("gls", "Regression with AR(1) errors", "The same regression with u an AR(1) of 0.5. Tests follow `prais-winsten`; for their power, y also has 0.3 x(t-1), or u is an ARMA(1,1) of 0.5 and 0.4.", r =>
    {
        const int Horizon = 5;
        double[] x = r.Draw.Arma(r.N + Horizon, Rho), u = r.Draw.Arma(r.N + Horizon, Rho), future = Draws.Each(Horizon, h => 1 + x[r.N + h] + u[r.N + h]);
        Table data = Draws.Table(("y", Draws.Each(x.Length, t => t < r.N ? 1 + x[t] + u[t] : double.NaN)), ("x", x));
        r.Variance("`ols`", Line.Fit(data).Coefficients["x"].Estimate, 1, (1 + (Rho * Rho)) / (1 - (Rho * Rho)));
        RegressionModel gls = Line with { Method = RegressionMethod.PraisWinsten };
        RegressionFit Estimate(string name, RegressionModel model)
        {
            // Quasi-differencing leaves white noise of variance 1 in both x and u.
            RegressionFit estimated = model.Fit(data);
            r.Variance(name, estimated.Coefficients["x"].Estimate, 1, 1);
            r.Covers($"`x`, {name}", estimated, "x", 1);
            r.Covers($"`ar1`, {name}", estimated, "ar1", Rho);
            return estimated;
        }

        RegressionFit fit = Estimate("`prais-winsten`", gls);
        Estimate("`cochrane-orcutt`", Line with { Method = RegressionMethod.CochraneOrcutt });
        Estimate("`fgls`", Line with { Method = RegressionMethod.Fgls });
        Estimate("`ml`", Line with { Method = RegressionMethod.Ml });
        Estimate("`nls`", Line with { Method = RegressionMethod.Nls });
        r.Forecasts("Forecast", fit.Forecast(Horizon, Replication.Limits), future, fit);
        r.Forecasts("With parameter uncertainty", fit.Forecast(Horizon, Replication.WiderLimits), future, fit);
        r.Test("`common-factor`", new CommonFactor(), fit, gls.Fit(Sample(x[1..(r.N + 1)], Draws.Each(r.N, t => (0.3 * x[t]) + u[t]))));
        r.Test("`breusch-godfrey:4`", new BreuschGodfrey(4), fit, gls.Fit(Sample(x[..r.N], r.Draw.Arma(r.N, Rho, 0.4))));
    });

    private static Table Sample(double[] x, double[] errors) => Draws.Table(("y", Draws.Each(x.Length, t => 1 + x[t] + errors[t])), ("x", x));
}
