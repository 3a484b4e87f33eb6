using Backshift.Diagnostics;
using Backshift.Regression;

namespace Backshift.Validation.Studies;

/// <summary>The DF-GLS and Zivot-Andrews tests, and the tests of cointegration.</summary>
internal static class IntegrationStudies
{
    private const double Phi = 0.8;

    public static Study UnitRoots { get; } =
        new(
            "gls-and-breaks",
            "DF-GLS and Zivot-Andrews",
            "Size is on a random walk, and power on an AR(1) of 0.8, which for `zivot-andrews` also breaks halfway: "
                + "its level by 5, or its slope by 20 / n. Lags are the defaults unless they are given.",
            ReplicateUnitRoots
        );

    public static Study Cointegration { get; } =
        new(
            "cointegration",
            "Cointegration",
            "Size is on independent random walks. For power, y is the first regressor plus an AR(1) of 0.8. "
                + "`bounds` has one lag of each series, and rejects above its upper bound.",
            ReplicateCointegration
        );

    private static void ReplicateUnitRoots(Replication r)
    {
        double[] walk = Walk(r);
        double[] walkOfMaSteps = Draws.Cumulated(r.Draw.Arma(r.N, phi: 0, theta: -0.5));
        double[] ar = r.Draw.Arma(r.N, Phi);
        double[] shifted = Draws.Each(r.N, t => ar[t] + (t < r.N / 2 ? 0 : 5));
        double[] bent = Draws.Each(r.N, t => ar[t] + (20.0 * Math.Max(0, t - (r.N / 2)) / r.N));

        Test("`df-gls:0`", new DickeyFullerGls(0), ar);
        Test("`df-gls`", new DickeyFullerGls(), ar);
        Test("`df-gls:0:trend`", new DickeyFullerGls(0) { Terms = DeterministicTerms.Trend }, ar);
        Test("`df-gls:trend`", new DickeyFullerGls { Terms = DeterministicTerms.Trend }, ar);
        Test("`zivot-andrews:0`", new ZivotAndrews(0), shifted);
        Test("`zivot-andrews:4`", new ZivotAndrews(4), shifted);
        Test("`zivot-andrews`", new ZivotAndrews(), shifted);
        Test("`zivot-andrews:slope`", new ZivotAndrews { Break = TrendBreak.Slope }, bent);
        Test("`zivot-andrews:both`", new ZivotAndrews { Break = TrendBreak.Both }, shifted);
        r.Size("`df-gls`, steps MA(1) of -0.5", new DickeyFullerGls().Run(walkOfMaSteps));
        r.Size("`zivot-andrews`, steps MA(1) of -0.5", new ZivotAndrews().Run(walkOfMaSteps));

        void Test(string label, SeriesTest test, double[] underAlternative)
        {
            r.Size(label, test.Run(walk));
            r.Power(label, test.Run(underAlternative));
        }
    }

    private static void ReplicateCointegration(Replication r)
    {
        const string Dynamic = "lag(y,1) + lag(x,0:1)";
        double[] x = Walk(r);
        double[] error = r.Draw.Arma(r.N, Phi);
        (string, double[])[] regressors = [("x", x), ("v", Walk(r)), ("w", Walk(r))];
        var apart = Draws.Table([("y", Walk(r)), .. regressors]);
        var tied = Draws.Table([("y", Draws.Each(r.N, t => x[t] + error[t])), .. regressors]);

        Test("`engle-granger:0`, 2 series", new EngleGranger(0), "x");
        Test("`engle-granger`, 2 series", new EngleGranger(), "x");
        Test("`engle-granger`, 4 series", new EngleGranger(), "x + v + w");
        Test("`engle-granger`, 2 series, trend", new EngleGranger(), "x + trend");
        Test("`engle-granger`, 2 series, no constant", new EngleGranger(), "x - 1");
        Test("`bounds`, 1 regressor", new PesaranShinSmith(), Dynamic);
        Test("`bounds`, 3 regressors", new PesaranShinSmith(), $"{Dynamic} + lag(v,0:1) + lag(w,0:1)");
        Test("`bounds`, 1 regressor, trend", new PesaranShinSmith(), $"{Dynamic} + trend");
        Test("`bounds`, 1 regressor, no constant", new PesaranShinSmith(), $"{Dynamic} - 1");

        void Test(string label, RegressionTest test, string terms)
        {
            var model = new RegressionModel($"y ~ {terms}");
            r.Test(label, test, model.Fit(apart), model.Fit(tied));
        }
    }

    private static double[] Walk(Replication r) => Draws.Cumulated(r.Draw.Normals(r.N));
}
