using Backshift.Arima;
using Backshift.Data;
using Backshift.Inference;
using Backshift.Panel;
using Backshift.Regression;
using Backshift.Volatility;

namespace Backshift.Validation.Studies;

/// <summary>The tests of heteroskedasticity, functional form, endogeneity, Granger causality and breaks.</summary>
internal static class SpecificationStudies
{
    private const double Rho = 0.5;
    private const int PanelPeriods = 5;

    private static readonly RegressionModel Line = new("y ~ x");
    private static readonly RegressionModel Instrumented = new("y ~ x | z");

    public static Study Specification { get; } =
        new(
            "specification",
            "Tests of the specification",
            "y = 1 + x + u, where x is an AR(1) of 0.5. Under `hc3` u is |x| times white noise, and under `hac` "
                + "and `ar1` an AR(1) of 0.5. For power, u is scaled by exp(x / 4), or y gains 0.15 x² or 0.2 x(t-1). "
                + "With instruments, x = z + v, and u gains 0.3 v for the power of `wu-hausman` and v / 2 elsewhere. "
                + "`granger` has two lags of y and of x, and y is an AR(1) of 0.5.",
            ReplicateSpecification
        );

    public static Study Breaks { get; } =
        new(
            "breaks",
            "Tests of a break",
            "The same regressions, and a panel of 5 periods with n / 5 units. `chow` splits the sample in the middle. "
                + "For power, y rises by 0.5 there.",
            ReplicateBreaks
        );

    public static Study LikelihoodBreaks { get; } =
        new(
            "likelihood-breaks",
            "Tests of a break in ARIMA and GARCH",
            "An ARMA(1,1) of 0.5 and 0.3, and a GARCH(1,1) of 0.1 and 0.8. For power, the first rises by 0.5 in the "
                + "middle, and the second's values grow by half.",
            ReplicateLikelihoodBreaks
        );

    private static void ReplicateSpecification(Replication r)
    {
        double[] x = r.Draw.Arma(r.N, Rho);
        double[] noise = r.Draw.Normals(r.N);
        double[] skewed = Draws.Each(r.N, _ => r.Draw.Skewed());
        RegressionFit fit = Line.Fit(Sample(x, noise));
        RegressionFit spreading = Line.Fit(Sample(x, Draws.Each(r.N, t => noise[t] * Math.Exp(x[t] / 4))));
        r.Test("`breusch-pagan`", new BreuschPagan(), fit, spreading);
        r.Test("`white`", new White(), fit, spreading);
        r.Size("`breusch-pagan`, skewed u", Line.Fit(Sample(x, skewed)).Test(new BreuschPagan()));

        foreach ((string label, RegressionModel model, double[] u) in Variants(r, x))
        {
            double[] curved = Draws.Each(r.N, t => u[t] + (0.15 * x[t] * x[t]));
            r.Test($"`reset`{label}", new RamseyReset(), model.Fit(Sample(x, u)), model.Fit(Sample(x, curved)));
        }

        ReplicateInstruments(r);
        ReplicateGranger(r, x);
    }

    private static void ReplicateInstruments(Replication r)
    {
        double[] z = r.Draw.Arma(r.N, Rho);
        double[] v = r.Draw.Normals(r.N);
        double[] noise = r.Draw.Normals(r.N);
        double[] spreading = Draws.Each(r.N, t => noise[t] * Math.Abs(z[t]));
        RegressionFit Fit(RegressionModel model, double[] u, double share) =>
            model.Fit(InstrumentedSample(z, v, Draws.Each(r.N, t => u[t] + (share * v[t]))));

        RegressionModel robust = Instrumented with { Covariance = CovarianceKind.HC3 };
        r.Test("`wu-hausman`", new WuHausman(), Fit(Instrumented, noise, 0), Fit(Instrumented, noise, 0.3));
        r.Test("`wu-hausman`, `hc3`", new WuHausman(), Fit(robust, spreading, 0), Fit(robust, spreading, 0.3));

        RegressionFit endogenous = Fit(Instrumented, noise, 0.5);
        r.Size("`white`, instruments", endogenous.Test(new White()));
        r.Size("`reset`, instruments", endogenous.Test(new RamseyReset()));
    }

    private static void ReplicateGranger(Replication r, double[] x)
    {
        double[] noise = r.Draw.Normals(r.N);
        double[] spreading = Draws.Each(r.N, t => t == 0 ? 0 : noise[t] * Math.Abs(x[t - 1]));
        var model = new RegressionModel("y ~ lag(y,1:2) + lag(x,1:2)");
        Test("`granger:x`", model, noise);
        Test("`granger:x`, `hc3`", model with { Covariance = CovarianceKind.HC3 }, spreading);
        Test("`granger:x`, `arima`", new ArimaModel(1, 0, 0) { Formula = "y ~ lag(x,1:2)" }, noise);

        void Test(string label, ParametricModel tested, double[] u)
        {
            Fit Fit(double effect)
            {
                double[] input = Draws.Each(r.N, t => t == 0 ? u[t] : u[t] + (effect * x[t - 1]));
                return tested.Fit(Draws.Table(("y", Draws.Filtered(input, Rho)), ("x", x)));
            }

            r.Test(label, new Granger("x"), Fit(effect: 0), Fit(effect: 0.2));
        }
    }

    private static void ReplicateBreaks(Replication r)
    {
        double[] x = r.Draw.Arma(r.N, Rho);
        foreach ((string label, RegressionModel model, double[] u) in Variants(r, x))
        {
            RegressionFit stable = model.Fit(Sample(x, u));
            RegressionFit broken = model.Fit(Sample(x, Shifted(u)));
            TestBreak(r, label, stable, broken);
            r.Test($"`cusum`{label}", new Cusum(), stable, broken);
        }

        double[] v = r.Draw.Normals(r.N);
        double[] noise = r.Draw.Normals(r.N);
        double[] endogenous = Draws.Each(r.N, t => noise[t] + (v[t] / 2));
        RegressionFit TwoStage(double[] u) => Instrumented.Fit(InstrumentedSample(x, v, u));
        TestBreak(r, ", instruments", TwoStage(endogenous), TwoStage(Shifted(endogenous)));
        ReplicatePanel(r, x);
    }

    private static void ReplicateLikelihoodBreaks(Replication r)
    {
        double[] arma = r.Draw.Arma(r.N, Rho, theta: 0.3);
        var arima = new ArimaModel(1, 0, 1);
        TestBreak(r, ", `arima`", arima.Fit(Draws.Table(("y", arma))), arima.Fit(Draws.Table(("y", Shifted(arma)))));

        double[] returns = r.Draw.Garch(r.N, omega: 0.1, alpha: 0.1, beta: 0.8).Values;
        double[] wilder = Draws.Each(r.N, t => t < r.N / 2 ? returns[t] : 1.5 * returns[t]);
        var garch = new GarchModel();
        TestBreak(r, ", `garch`", garch.Fit(Draws.Table(("y", returns))), garch.Fit(Draws.Table(("y", wilder))));
    }

    private static void ReplicatePanel(Replication r, double[] x)
    {
        const int FirstOfSecondRegime = 3;
        double[] effects = r.Draw.Normals(r.N / PanelPeriods);
        double[] noise = r.Draw.Normals(r.N);
        string[] units = [.. Enumerable.Range(0, r.N).Select(row => Invariant($"{row / PanelPeriods}"))];
        int[] times = [.. Enumerable.Range(0, r.N).Select(row => 1 + (row % PanelPeriods))];
        PanelFit Fit(double shift)
        {
            double Shift(int row) => times[row] >= FirstOfSecondRegime ? shift : 0;
            double[] y = Draws.Each(r.N, row => effects[row / PanelPeriods] + x[row] + noise[row] + Shift(row));
            return new PanelModel("y ~ x").Fit(Table.FromPanel(units, times, ("y", y), ("x", x)));
        }

        r.Test("`chow`, `panel`", new Chow(Invariant($"{FirstOfSecondRegime}")), Fit(shift: 0), Fit(shift: 0.5));
    }

    private static void TestBreak(Replication r, string label, Fit stable, Fit broken)
    {
        r.Test($"`chow`{label}", new Chow(Invariant($"{(r.N / 2) + 1}")), stable, broken);
        r.Test($"`sup-wald`{label}", new SupWald(), stable, broken);
    }

    /// <summary>Each way to fit the line, with errors that call for it.</summary>
    private static (string Label, RegressionModel Model, double[] Errors)[] Variants(Replication r, double[] x)
    {
        double[] noise = r.Draw.Normals(r.N);
        double[] correlated = r.Draw.Arma(r.N, Rho);
        double[] spreading = Draws.Each(r.N, t => noise[t] * Math.Abs(x[t]));
        return
        [
            ("", Line, noise),
            (", `hc3`", Line with { Covariance = CovarianceKind.HC3 }, spreading),
            (", `hac`", Line with { Covariance = CovarianceKind.Hac }, correlated),
            (", `ar1`", Line with { Method = RegressionMethod.PraisWinsten }, correlated),
        ];
    }

    private static double[] Shifted(double[] u) => Draws.Each(u.Length, t => t < u.Length / 2 ? u[t] : u[t] + 0.5);

    private static Table Sample(double[] x, double[] u) =>
        Draws.Table(("y", Draws.Each(x.Length, t => 1 + x[t] + u[t])), ("x", x));

    private static Table InstrumentedSample(double[] z, double[] v, double[] u)
    {
        double[] x = Draws.Each(z.Length, t => z[t] + v[t]);
        return Draws.Table(("y", Draws.Each(x.Length, t => 1 + x[t] + u[t])), ("x", x), ("z", z));
    }
}
