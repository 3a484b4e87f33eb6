using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Regression;

namespace Backshift.Validation.Studies;

/// <summary>The regression y = 1 + x + u on a strictly exogenous x, which is an AR(1) of 0.5.</summary>
internal static class RegressionStudies
{
    private const double Rho = 0.5;
    private const double Slope = 1;
    private const int Horizon = 5;

    /// <summary>With AR(1) errors, the least-squares slope has this many times its classical variance.</summary>
    private const double VarianceInflation = (1 + (Rho * Rho)) / (1 - (Rho * Rho));

    private static readonly RegressionModel Line = new("y ~ x");

    public static Study Residuals { get; } =
        new(
            "regression",
            "Regression with white-noise errors",
            "y = 1 + x + u, where x is an AR(1) of 0.5. Power is against u an AR(1) of 0.3, an ARCH(1) of 0.3, "
                + "or t(5). Restrictions test `x = 1` for size and `x = 0.8` for power.",
            ReplicateResiduals
        );

    public static Study Covariances { get; } =
        new(
            "covariances",
            "White's and Newey and West's standard errors",
            "The slope of the same regression, by least squares. The error is either |x| times white noise, or "
                + "an AR(1) of 0.5. Restrictions are as above.",
            ReplicateCovariances
        );

    public static Study Gls { get; } =
        new(
            "gls",
            "Regression with AR(1) errors",
            "The same regression with u an AR(1) of 0.5. Tests follow `prais-winsten`; for their power, y also "
                + "has 0.3 x(t-1), or u is an ARMA(1,1) of 0.5 and 0.4.",
            ReplicateGls
        );

    private static void ReplicateResiduals(Replication r)
    {
        double[] x = r.Draw.Arma(r.N, Rho);
        RegressionFit fit = Line.Fit(Sample(x, r.Draw.Normals(r.N)));
        r.Covers("`x`, `classical`", fit, "x", Slope);
        r.Covers("`x`, profile", fit.Profile("x").Interval, Slope, warnings: fit.Warnings);

        RegressionFit correlated = Line.Fit(Sample(x, r.Draw.Arma(r.N, phi: 0.3)));
        r.Test("`durbin-watson`", new DurbinWatson(), fit, correlated);
        r.Test("`residual-t`", new ResidualT(), fit, correlated);
        r.Test("`breusch-godfrey:4`", new BreuschGodfrey(4), fit, correlated);
        r.Test("`breusch-godfrey:4:drop`", new BreuschGodfrey(4) { DropPresample = true }, fit, correlated);
        r.Test("`durbin-f:4`", new DurbinF(4), fit, correlated);
        r.Test("`ljung-box:4`", new LjungBox(4), fit, correlated);

        double[] archErrors = r.Draw.Garch(r.N, omega: 1, alpha: 0.3, beta: 0).Values;
        r.Test("`arch-lm:4`", new ArchLm(4), fit, Line.Fit(Sample(x, archErrors)));

        double[] heavyTailedErrors = Draws.Each(r.N, _ => r.Draw.Student(degrees: 5));
        r.Test("`jarque-bera`", new JarqueBera(), fit, Line.Fit(Sample(x, heavyTailedErrors)));
        r.Restrictions(fit, holds: "x = 1", fails: "x = 0.8");
    }

    private static void ReplicateCovariances(Replication r)
    {
        double[] x = r.Draw.Arma(r.N, Rho);
        double[] noise = r.Draw.Normals(r.N);
        double[] heteroskedasticErrors = Draws.Each(r.N, t => Math.Abs(x[t]) * noise[t]);
        RecordWhite(r, Line.Fit(Sample(x, heteroskedasticErrors)));

        RegressionFit correlated = Line.Fit(Sample(x, r.Draw.Arma(r.N, Rho)));
        RecordNeweyWest(r, correlated);
        RecordRobustRestrictions(r, correlated.WithCovariance(Covariance.NeweyWest()));
    }

    private static void RecordWhite(Replication r, RegressionFit fit)
    {
        // Under these errors the slope's variance is E x^4 / (E x^2)^2 = 3 times the classical one.
        r.Covers("Changing variance, `classical`", fit, "x", Slope, Replication.CoverageAt(varianceRatio: 3));
        r.Covers("Changing variance, `hc0`", fit.WithCovariance(CovarianceKind.HC0), "x", Slope);
        r.Covers("Changing variance, `hc1`", fit.WithCovariance(CovarianceKind.HC1), "x", Slope);
        r.Covers("Changing variance, `hc2`", fit.WithCovariance(CovarianceKind.HC2), "x", Slope);
        r.Covers("Changing variance, `hc3`", fit.WithCovariance(CovarianceKind.HC3), "x", Slope);
    }

    private static void RecordNeweyWest(Replication r, RegressionFit fit)
    {
        void Record(string label, Covariance covariance) => r.Covers(label, fit.WithCovariance(covariance), "x", Slope);

        Covariance hac = Covariance.NeweyWest();
        Covariance andrews = hac with { AndrewsBandwidth = true };
        r.Covers("AR(1), `classical`", fit, "x", Slope, Replication.CoverageAt(VarianceInflation));
        Record("AR(1), `hac`", hac);
        Record("AR(1), `hac`, prewhitened", hac with { Prewhiten = true });
        Record("AR(1), `hac`, Andrews' bandwidth", andrews);
        Record("The same, `parzen`", andrews with { Kernel = HacKernel.Parzen });
        Record("The same, `quadratic-spectral`", andrews with { Kernel = HacKernel.QuadraticSpectral });
    }

    private static void RecordRobustRestrictions(Replication r, RegressionFit fit)
    {
        RestrictedFit underNull = fit.Restrict("x = 1");
        RestrictedFit underAlternative = fit.Restrict("x = 0.8");
        r.Size("AR(1), `wald` under `hac`", underNull.Wald, fit: fit);
        r.Power("AR(1), `wald` under `hac`", underAlternative.Wald);
        r.Size("AR(1), `lm` under `hac`", underNull.LagrangeMultiplier, fit: fit);
        r.Power("AR(1), `lm` under `hac`", underAlternative.LagrangeMultiplier);

        double inflatedSize = 100 - Replication.CoverageAt(VarianceInflation);
        r.Size("AR(1), `lr`, which is not robust", underNull.LikelihoodRatio, inflatedSize);
    }

    private static void ReplicateGls(Replication r)
    {
        double[] x = r.Draw.Arma(r.N + Horizon, Rho);
        double[] errors = r.Draw.Arma(r.N + Horizon, Rho);
        double[] y = Response(x, errors);
        double[] future = y[r.N..];
        Array.Fill(y, double.NaN, startIndex: r.N, count: Horizon);
        Table data = Draws.Table(("y", y), ("x", x));

        r.Variance("`ols`", Line.Fit(data).Coefficients["x"].Estimate, Slope, VarianceInflation);
        RegressionFit fit = EstimateGls(r, "`prais-winsten`", RegressionMethod.PraisWinsten, data);
        EstimateGls(r, "`cochrane-orcutt`", RegressionMethod.CochraneOrcutt, data);
        EstimateGls(r, "`fgls`", RegressionMethod.Fgls, data);
        EstimateGls(r, "`ml`", RegressionMethod.Ml, data);
        EstimateGls(r, "`nls`", RegressionMethod.Nls, data);
        r.Forecasts("Forecast", fit.Forecast(Horizon, Replication.Limits), future, fit);
        r.Forecasts("With parameter uncertainty", fit.Forecast(Horizon, Replication.WiderLimits), future, fit);

        RegressionModel praisWinsten = Line with { Method = RegressionMethod.PraisWinsten };
        Table withLagOfX = Sample(x[1..(r.N + 1)], Draws.Each(r.N, t => (0.3 * x[t]) + errors[t]));
        r.Test("`common-factor`", new CommonFactor(), fit, praisWinsten.Fit(withLagOfX));

        Table withArmaErrors = Sample(x[..r.N], r.Draw.Arma(r.N, Rho, theta: 0.4));
        r.Test("`breusch-godfrey:4`", new BreuschGodfrey(4), fit, praisWinsten.Fit(withArmaErrors));
    }

    private static RegressionFit EstimateGls(Replication r, string name, RegressionMethod method, Table data)
    {
        // Quasi-differencing leaves white noise of variance 1 in both x and u, so the slope's limiting variance is 1.
        RegressionFit fit = (Line with { Method = method }).Fit(data);
        r.Variance(name, fit.Coefficients["x"].Estimate, Slope, theory: 1);
        r.Covers($"`x`, {name}", fit, "x", Slope);
        r.Covers($"`ar1`, {name}", fit, "ar1", Rho);
        return fit;
    }

    private static double[] Response(double[] x, double[] errors) => Draws.Each(x.Length, t => 1 + x[t] + errors[t]);

    private static Table Sample(double[] x, double[] errors) => Draws.Table(("y", Response(x, errors)), ("x", x));
}
