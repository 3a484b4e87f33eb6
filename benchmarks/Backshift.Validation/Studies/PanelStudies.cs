using Backshift.Data;
using Backshift.Inference;
using Backshift.Panel;
using Backshift.Regression;

namespace Backshift.Validation.Studies;

/// <summary>The panel y(i,t) = x(i,t) + c(i) + u(i,t), as it gains units and as it gains periods.</summary>
internal static class PanelStudies
{
    private const double Rho = 0.3;
    private static readonly PanelModel Within = new("y ~ x"), RandomEffects = Within with { Effects = PanelEffects.Random };

    public static Study ShortPanels { get; } = new("short-panels", "Panels of 5 periods", "There are 10, 40 and 400 units. y = x + c + u, where x is an AR(1) of 0.5 plus a level for each unit, and c is a normal effect. u is white noise, or for power and where it says so an AR(1) of 0.3. For the power of `hausman`, c has half of x's level added.", r =>
    {
        var panel = new Layout(r.Draw, r.N / 5, 5);
        double[] noise = panel.Errors(0);
        Table plain = panel.Table(noise), correlated = panel.Table(panel.Errors(Rho));
        PanelFit fit = Within.Fit(plain), wrong = Within.Fit(correlated), random = RandomEffects.Fit(plain), confounded = RandomEffects.Fit(panel.Table(noise, 0.5));
        Tests(r, fit, wrong, Replication.Invalid);
        r.Test("`hausman`", new Hausman(), random, confounded);
        r.Test("`hausman`, regression form, clustered", new Hausman(), random.WithCovariance(CovarianceKind.Cluster), confounded.WithCovariance(CovarianceKind.Cluster));
        r.Covers("`x`, fixed effects", fit, "x", 1);
        r.Covers("`x`, random effects", random, "x", 1);
        r.Covers("`x`, pooled, `classical`", (Within with { Effects = PanelEffects.Pooled }).Fit(plain), "x", 1, Replication.Invalid);
        r.Covers("`x`, pooled, `cluster`", (Within with { Effects = PanelEffects.Pooled, Covariance = CovarianceKind.Cluster }).Fit(plain), "x", 1);
        r.Covers("AR(1): `x`, fixed effects, `cluster`", wrong.WithCovariance(CovarianceKind.Cluster), "x", 1);
        Autoregressive(r, "rho from residuals", (Within with { Errors = new ArmaErrors(1) }).Fit(correlated), Replication.Invalid);
        Autoregressive(r, "rho from differences", (Within with { RhoEstimator = PanelRhoEstimator.Differences }).Fit(correlated), 95);
    });

    public static Study LongPanels { get; } = new("long-panels", "Panels of 5 units", "The same model over 10, 40 and 400 periods. The forecast is of the first unit.", r =>
    {
        var panel = new Layout(r.Draw, 5, r.N / 5);
        Table correlated = panel.Table(panel.Errors(Rho));
        PanelFit fit = Within.Fit(panel.Table(panel.Errors(0))), wrong = Within.Fit(correlated);
        Tests(r, fit, wrong, 5);
        r.Covers("AR(1): `x`, fixed effects, `cluster`", wrong.WithCovariance(CovarianceKind.Cluster), "x", 1);
        r.Covers("AR(1): `x`, fixed effects, `driscoll-kraay`", wrong.WithCovariance(CovarianceKind.DriscollKraay), "x", 1);

        var longer = new Layout(r.Draw, 5, (r.N / 5) + 1);
        double[] errors = longer.Errors(Rho);
        int last = r.N / 5;
        double actual = longer.Response(errors, last, 0);
        for (int row = last; row < errors.Length; row += last + 1)
        {
            errors[row] = double.NaN;
        }

        PanelFit gls = (Within with { Errors = new ArmaErrors(1), Unit = "0" }).Fit(longer.Table(errors));
        Autoregressive(r, "rho from residuals", gls, 95);
        r.Forecasts("AR(1): forecast", gls.Forecast(1, Replication.Limits), [actual], gls);
    });

    private static void Tests(Replication r, PanelFit fit, PanelFit wrong, double theoryOfLm)
    {
        r.Test("`wooldridge`", new Wooldridge(), fit, wrong);
        r.Test("`panel-durbin-watson`", new PanelDurbinWatson(), fit, wrong);
        r.Test("`baltagi-li`", new BaltagiLi(), fit, wrong);
        r.Test("`panel-lm`", new PanelLm(), fit, wrong, theoryOfLm);
    }

    private static void Autoregressive(Replication r, string name, PanelFit fit, double theory)
    {
        r.Covers($"AR(1): `x`, {name}", fit, "x", 1, theory);
        r.Covers($"AR(1): `ar1`, {name}", fit, "ar1", Rho, theory);
    }

    /// <summary>The units, regressor and effects that the samples of one replication share.</summary>
    private sealed class Layout
    {
        private readonly Draws draw;
        private readonly int periods;
        private readonly string[] units;
        private readonly double[] levels, effects, x;

        public Layout(Draws draw, int unitCount, int periods)
        {
            (this.draw, this.periods, levels, effects) = (draw, periods, draw.Normals(unitCount), draw.Normals(unitCount));
            units = [.. Enumerable.Range(0, unitCount).SelectMany(unit => Enumerable.Repeat(Invariant($"{unit}"), periods))];
            x = [.. Errors(0.5).Select((value, row) => value + levels[row / periods])];
        }

        /// <summary>An independent stationary AR(1) for each unit.</summary>
        public double[] Errors(double rho)
        {
            double[] u = draw.Normals(units.Length);
            for (int row = 0; row < u.Length; row++)
            {
                u[row] = row % periods == 0 ? u[row] / Math.Sqrt(1 - (rho * rho)) : u[row] + (rho * u[row - 1]);
            }

            return u;
        }

        public double Response(double[] errors, int row, double confounding) => x[row] + effects[row / periods] + (confounding * levels[row / periods]) + errors[row];

        public Table Table(double[] errors, double confounding = 0) =>
            Data.Table.FromPanel(units, [.. Enumerable.Range(0, units.Length).Select(row => 1 + (row % periods))], ("y", Draws.Each(units.Length, row => Response(errors, row, confounding))), ("x", x));
    }
}
