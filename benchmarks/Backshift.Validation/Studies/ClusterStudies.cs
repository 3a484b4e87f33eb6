using Backshift.Data;
using Backshift.Inference;
using Backshift.Panel;
using Backshift.Regression;

namespace Backshift.Validation.Studies;

/// <summary>Weights, clusters that a column names, and panels with time effects and instruments.</summary>
internal static class ClusterStudies
{
    private const double Slope = 1;
    private const int ClusterSize = 5;
    private const int Periods = 5;
    private const int UnitsPerIndustry = 2;

    /// <summary>One unit in this many lacks its first period, and as many lack their last.</summary>
    private const int ShortUnitSpacing = 3;

    private static readonly RegressionModel Plain = new("y ~ x");
    private static readonly PanelModel BothEffects = new("y ~ x") { TimeEffects = true };

    public static Study WeightsAndClusters { get; } =
        new(
            "clusters",
            "Weights and clusters",
            "y = x + u. Under weights, u has the variance 1 / w, where log w is x; the next period's weight is known. "
                + "The 10, 40 and 400 clusters have 5 rows each, and half of the variance of x and of u is the "
                + "cluster's. The restriction is `x = 1`, and for power `x = 0.8`.",
            ReplicateRegressions
        );

    public static Study TwoWay { get; } =
        new(
            "two-way",
            "Time effects and instruments",
            "There are 10, 40 and 400 units over 5 periods, and a third of them each lack the first or the last. "
                + "y = x + c + a + u, where x has the period effect a in it too. By industry, pairs of units share "
                + "half of the variance of x and of u in each period. With instruments, x is the sum of two of them "
                + "and u; for power, one is in y too. The power of `wooldridge` is against a random walk.",
            ReplicatePanels
        );

    private static void ReplicateRegressions(Replication r)
    {
        RecordWeights(r);

        double[] groups = Draws.Each(r.N, row => row / ClusterSize);
        double[] x = HalfShared(r.Draw, r.N, row => row / ClusterSize);
        double[] u = HalfShared(r.Draw, r.N, row => row / ClusterSize);
        RegressionFit fit = Plain.Fit(Draws.Table(("y", Sum(x, u)), ("x", x), ("group", groups)));
        RegressionFit clustered = fit.WithCovariance(Covariance.ClusteredBy("group"));
        r.Covers("Clusters: `x`, `hc3`", fit.WithCovariance(CovarianceKind.HC3), "x", Slope, Replication.Invalid);
        r.Covers("Clusters: `x`, `cluster`", clustered, "x", Slope);
        r.Size("Clusters: `wald-f`", clustered.Restrict("x = 1").WaldF, fit: clustered);
        r.Power("Clusters: `wald-f`", clustered.Restrict("x = 0.8").WaldF);
    }

    /// <summary>Draws one period more than the sample has, and hides its response.</summary>
    private static void RecordWeights(Replication r)
    {
        double[] x = r.Draw.Normals(r.N + 1);
        double[] shocks = r.Draw.Normals(r.N + 1);
        double[] weights = Array.ConvertAll(x, Math.Exp);
        double[] y = Draws.Each(x.Length, t => x[t] + (shocks[t] / Math.Sqrt(weights[t])));
        double actual = y[^1];
        y[^1] = double.NaN;

        RegressionFit fit = (Plain with { Weights = "w" }).Fit(Draws.Table(("y", y), ("x", x), ("w", weights)));
        r.Covers("Weights: `x`", fit, "x", Slope);
        r.Forecasts("Weights: forecast", fit.Forecast(1, Replication.WiderLimits), [actual], fit);
    }

    private static void ReplicatePanels(Replication r)
    {
        double[] unitEffects = r.Draw.Normals(r.N / Periods);
        double[] periodEffects = r.Draw.Normals(Periods);
        double[] ofPeriod = Draws.Each(r.N, row => periodEffects[row % Periods]);
        double[] effects = Draws.Each(r.N, row =>
            IsAbsent(row) ? double.NaN : unitEffects[row / Periods] + ofPeriod[row]
        );
        double[] x = Sum(r.Draw.Normals(r.N), ofPeriod);
        double[] u = r.Draw.Normals(r.N);
        Table panel = PanelOf(("y", Sum(x, effects, u)), ("x", x));

        PanelFit fit = BothEffects.Fit(panel);
        r.Covers("`x`, unit effects alone", new PanelModel("y ~ x").Fit(panel), "x", Slope, Replication.Invalid);
        r.Covers("`x`, fixed and time effects", fit, "x", Slope);
        r.Covers("`x`, the same, `cluster`", fit.WithCovariance(CovarianceKind.Cluster), "x", Slope);
        r.Covers(
            "`x`, random and time effects",
            (BothEffects with { Effects = PanelEffects.Random }).Fit(panel),
            "x",
            Slope
        );
        PanelFit wandering = BothEffects.Fit(PanelOf(("y", Sum(x, effects, Draws.Cumulated(u))), ("x", x)));
        r.Test("`wooldridge`", new Wooldridge(), fit, wandering);

        RecordIndustries(r, effects, ofPeriod);
        RecordInstruments(r, effects, u);
    }

    private static void RecordIndustries(Replication r, double[] effects, double[] ofPeriod)
    {
        static int Industry(int row) => row / Periods / UnitsPerIndustry;
        static int IndustryAndPeriod(int row) => (Industry(row) * Periods) + (row % Periods);

        double[] x = Sum(HalfShared(r.Draw, r.N, IndustryAndPeriod), ofPeriod);
        double[] y = Sum(x, effects, HalfShared(r.Draw, r.N, IndustryAndPeriod));
        PanelFit fit = BothEffects.Fit(
            PanelOf(("y", y), ("x", x), ("industry", Draws.Each(r.N, row => Industry(row))))
        );
        PanelFit byUnit = fit.WithCovariance(CovarianceKind.Cluster);
        r.Covers("By industry: `x`, clustered by unit", byUnit, "x", Slope, Replication.Invalid);
        r.Covers(
            "By industry: `x`, clustered by industry",
            fit.WithCovariance(Covariance.ClusteredBy("industry")),
            "x",
            Slope
        );
    }

    private static void RecordInstruments(Replication r, double[] effects, double[] u)
    {
        double[] z1 = r.Draw.Normals(r.N);
        double[] z2 = r.Draw.Normals(r.N);
        double[] x = Sum(z1, z2, u);
        PanelModel model = BothEffects with { Formula = "y ~ x | z1 + z2" };
        PanelFit FitTo(double[] y) => model.Fit(PanelOf(("y", y), ("x", x), ("z1", z1), ("z2", z2)));

        PanelFit valid = FitTo(Sum(x, effects, u));
        PanelFit invalid = FitTo(Sum(x, effects, u, z1));
        PanelFit clustered = valid.WithCovariance(CovarianceKind.Cluster);
        r.Covers("Instruments: `x`", valid, "x", Slope);
        r.Covers("Instruments: `x`, `cluster`", clustered, "x", Slope);
        r.Test("Instruments: `hansen-j`", new HansenJ(), valid, invalid);
        r.Test(
            "Instruments: `hansen-j`, `cluster`",
            new HansenJ(),
            clustered,
            invalid.WithCovariance(CovarianceKind.Cluster)
        );
        r.Test("Instruments: `wooldridge`", new Wooldridge(), valid, FitTo(Sum(x, effects, Draws.Cumulated(u))));
    }

    private static bool IsAbsent(int row) =>
        (row / Periods % ShortUnitSpacing, row % Periods) is (1, 0) or (2, Periods - 1);

    /// <summary>Standard normals, half of whose variance is shared by the rows of a group.</summary>
    private static double[] HalfShared(Draws draw, int length, Func<int, int> groupOf)
    {
        double[] own = draw.Normals(length);
        double[] shared = draw.Normals(length);
        return Draws.Each(length, row => (own[row] + shared[groupOf(row)]) / Math.Sqrt(2));
    }

    private static double[] Sum(params double[][] parts) =>
        Draws.Each(parts[0].Length, row => parts.Sum(part => part[row]));

    private static Table PanelOf(params (string Name, double[] Values)[] columns)
    {
        int[] rows = [.. Enumerable.Range(0, columns[0].Values.Length)];
        string[] units = Array.ConvertAll(rows, row => Invariant($"{row / Periods}"));
        return Table.FromPanel(units, Array.ConvertAll(rows, row => 1 + (row % Periods)), columns);
    }
}
