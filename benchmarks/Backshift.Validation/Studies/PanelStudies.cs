using Backshift.Data;
using Backshift.Inference;
using Backshift.Panel;
using Backshift.Regression;

namespace Backshift.Validation.Studies;

/// <summary>The panel y(i,t) = x(i,t) + c(i) + u(i,t), as it gains units and as it gains periods.</summary>
internal static class PanelStudies
{
    private const double Rho = 0.3;
    private const double Slope = 1;

    /// <summary>The periods of a short panel, and the units of a long one.</summary>
    private const int ShortSide = 5;

    private static readonly PanelModel Within = new("y ~ x");
    private static readonly PanelModel RandomEffects = Within with { Effects = PanelEffects.Random };
    private static readonly PanelModel Pooled = Within with { Effects = PanelEffects.Pooled };
    private static readonly PanelModel RhoFromResiduals = Within with { Errors = new ArmaErrors(1) };
    private static readonly PanelModel RhoFromDifferences = Within with
    {
        RhoEstimator = PanelRhoEstimator.Differences,
    };

    public static Study ShortPanels { get; } =
        new(
            "short-panels",
            "Panels of 5 periods",
            "There are 10, 40 and 400 units. y = x + c + u, where x is an AR(1) of 0.5 plus a level for each "
                + "unit, and c is a normal effect. u is white noise, or for power and where it says so an AR(1) of "
                + "0.3. For the power of `hausman`, c has half of x's level added.",
            ReplicateShortPanels
        );

    public static Study LongPanels { get; } =
        new(
            "long-panels",
            "Panels of 5 units",
            "The same model over 10, 40 and 400 periods. The forecast is of the first unit.",
            ReplicateLongPanels
        );

    private static void ReplicateShortPanels(Replication r)
    {
        var panel = new Layout(r.Draw, unitCount: r.N / ShortSide, periods: ShortSide);
        double[] noise = panel.Errors(rho: 0);
        Table plain = panel.Table(noise);
        Table correlated = panel.Table(panel.Errors(Rho));
        PanelFit fit = Within.Fit(plain);
        PanelFit misspecified = Within.Fit(correlated);
        RecordSerialCorrelationTests(r, fit, misspecified, sizeOfLm: Replication.Invalid);

        PanelFit random = RandomEffects.Fit(plain);
        PanelFit confounded = RandomEffects.Fit(panel.Table(noise, confounding: 0.5));
        r.Test("`hausman`", new Hausman(), random, confounded);
        r.Test("`hausman`, regression form, clustered", new Hausman(), Clustered(random), Clustered(confounded));

        PanelModel pooledAndClustered = Pooled with { Covariance = CovarianceKind.Cluster };
        r.Covers("`x`, fixed effects", fit, "x", Slope);
        r.Covers("`x`, random effects", random, "x", Slope);
        r.Covers("`x`, pooled, `classical`", Pooled.Fit(plain), "x", Slope, Replication.Invalid);
        r.Covers("`x`, pooled, `cluster`", pooledAndClustered.Fit(plain), "x", Slope);
        r.Covers("AR(1): `x`, fixed effects, `cluster`", Clustered(misspecified), "x", Slope);
        RecordGls(r, "rho from residuals", RhoFromResiduals.Fit(correlated), Replication.Invalid);
        RecordGls(r, "rho from differences", RhoFromDifferences.Fit(correlated), Replication.NominalCoverage);
    }

    private static void ReplicateLongPanels(Replication r)
    {
        int periods = r.N / ShortSide;
        var panel = new Layout(r.Draw, unitCount: ShortSide, periods);
        Table correlated = panel.Table(panel.Errors(Rho));
        PanelFit fit = Within.Fit(panel.Table(panel.Errors(rho: 0)));
        PanelFit misspecified = Within.Fit(correlated);
        RecordSerialCorrelationTests(r, fit, misspecified, sizeOfLm: Replication.NominalSize);

        PanelFit driscollKraay = misspecified.WithCovariance(CovarianceKind.DriscollKraay);
        r.Covers("AR(1): `x`, fixed effects, `cluster`", Clustered(misspecified), "x", Slope);
        r.Covers("AR(1): `x`, fixed effects, `driscoll-kraay`", driscollKraay, "x", Slope);
        RecordForecast(r, periods);
    }

    /// <summary>Draws one period more than the sample has, and hides its response in every unit.</summary>
    private static void RecordForecast(Replication r, int periods)
    {
        var panel = new Layout(r.Draw, unitCount: ShortSide, periods + 1);
        double[] errors = panel.Errors(Rho);
        double actual = panel.Response(errors, row: periods, confounding: 0);
        for (int row = periods; row < errors.Length; row += periods + 1)
        {
            errors[row] = double.NaN;
        }

        PanelFit fit = (RhoFromResiduals with { Unit = "0" }).Fit(panel.Table(errors));
        RecordGls(r, "rho from residuals", fit, Replication.NominalCoverage);
        r.Forecasts("AR(1): forecast", fit.Forecast(1, Replication.Limits), [actual], fit);
    }

    private static PanelFit Clustered(PanelFit fit) => fit.WithCovariance(CovarianceKind.Cluster);

    private static void RecordSerialCorrelationTests(
        Replication r,
        PanelFit fit,
        PanelFit misspecified,
        double sizeOfLm
    )
    {
        r.Test("`wooldridge`", new Wooldridge(), fit, misspecified);
        r.Test("`panel-durbin-watson`", new PanelDurbinWatson(), fit, misspecified);
        r.Test("`baltagi-li`", new BaltagiLi(), fit, misspecified);
        r.Test("`panel-lm`", new PanelLm(), fit, misspecified, sizeOfLm);
    }

    private static void RecordGls(Replication r, string name, PanelFit fit, double theory)
    {
        r.Covers($"AR(1): `x`, {name}", fit, "x", Slope, theory);
        r.Covers($"AR(1): `ar1`, {name}", fit, "ar1", Rho, theory);
    }

    /// <summary>The units, regressor and effects that the samples of one replication share.</summary>
    private sealed class Layout
    {
        private readonly Draws draw;
        private readonly int periods;
        private readonly string[] unitOfRow;
        private readonly double[] levelsOfX;
        private readonly double[] effects;
        private readonly double[] x;

        public Layout(Draws draw, int unitCount, int periods)
        {
            this.draw = draw;
            this.periods = periods;
            levelsOfX = draw.Normals(unitCount);
            effects = draw.Normals(unitCount);
            unitOfRow = [.. Enumerable.Range(0, unitCount * periods).Select(row => Invariant($"{row / periods}"))];
            x = [.. Errors(rho: 0.5).Select((value, row) => value + levelsOfX[row / periods])];
        }

        /// <summary>An independent stationary AR(1) for each unit.</summary>
        public double[] Errors(double rho)
        {
            double[] errors = draw.Normals(unitOfRow.Length);
            for (int row = 0; row < errors.Length; row++)
            {
                if (row % periods == 0)
                {
                    errors[row] /= Math.Sqrt(1 - (rho * rho));
                }
                else
                {
                    errors[row] += rho * errors[row - 1];
                }
            }

            return errors;
        }

        /// <summary>The response, where the unit's effect has a share of the level of its x added.</summary>
        public double Response(double[] errors, int row, double confounding)
        {
            int unit = row / periods;
            return x[row] + effects[unit] + (confounding * levelsOfX[unit]) + errors[row];
        }

        public Table Table(double[] errors, double confounding = 0)
        {
            int[] times = [.. Enumerable.Range(0, x.Length).Select(row => 1 + (row % periods))];
            double[] y = Draws.Each(x.Length, row => Response(errors, row, confounding));
            return Data.Table.FromPanel(unitOfRow, times, ("y", y), ("x", x));
        }
    }
}
