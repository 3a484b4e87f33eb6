using Backshift.Arima;
using Backshift.Data;
using Backshift.Files;
using Backshift.Inference;
using Backshift.LongMemory;
using Backshift.Numerics;
using Backshift.Panel;
using Backshift.Regression;
using Backshift.StateSpace;
using Backshift.Tests.Support;
using Backshift.Volatility;

namespace Backshift.Tests.InferenceLayer;

public class PartialLeverageTests
{
    private const int Length = 300;
    private const int EventRow = 140;
    private const int Units = 32;
    private const int Periods = 10;
    private const string Terms = "y ~ x + event";

    private static readonly Dictionary<string, ParametricModel> Models = new()
    {
        ["hc0"] = new RegressionModel(Terms) { Covariance = CovarianceKind.HC0 },
        ["hac"] = new RegressionModel(Terms) { Covariance = CovarianceKind.Hac },
        ["instruments"] = new RegressionModel(Terms + " | z + event") { Covariance = CovarianceKind.HC1 },
        ["prais-winsten"] = new RegressionModel(Terms) { Rho = 0.9, Covariance = CovarianceKind.Hac },
        ["prais-winsten, hc1"] = new RegressionModel(Terms) { Rho = 0.9, Covariance = CovarianceKind.HC1 },
        ["ml"] = new RegressionModel(Terms) { Errors = new(1), Covariance = CovarianceKind.Sandwich },
        ["nls"] = new RegressionModel(Terms)
        {
            Errors = new(1),
            Method = RegressionMethod.Nls,
            Covariance = CovarianceKind.HC0,
        },
        ["arima"] = new ArimaModel(1, 0, 0) { Formula = Terms, Covariance = CovarianceKind.Sandwich },
        ["arima, differenced"] = new ArimaModel(0, 1, 0) { Formula = Terms, Covariance = CovarianceKind.Sandwich },
        ["arima, uls"] = new ArimaModel(1, 0, 0)
        {
            Formula = Terms,
            Method = ArimaMethod.Uls,
            Covariance = CovarianceKind.Hac,
        },
        ["arfima"] = new ArfimaModel(0, 0) { Formula = Terms, Covariance = CovarianceKind.Sandwich },
        ["statespace"] = StateSpaceModel.LocalLevel() with { Formula = Terms, Covariance = CovarianceKind.Sandwich },
        ["garch"] = new GarchModel { Formula = Terms, Garch = 0 },
        ["arch, two-step"] = new GarchModel
        {
            Formula = Terms,
            Garch = 0,
            Method = GarchMethod.TwoStep,
        },
    };

    public static TheoryData<string> Names => [.. Models.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void An_event_in_one_row_is_flagged_in_every_family(string name)
    {
        // Neither 0 nor 1, and not quite constant elsewhere.
        Fit fit = Models[name].Fit(Series(t => t == EventRow ? 7.5 : 0.001 * Math.Sin(t)));
        AssertFlagged(fit, "event", "row");
        AssertFlagged((Fit)SavedModel.FromJson(SavedModel.ToJson(fit)), "event", "row");
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void An_event_in_many_rows_is_not_flagged(string name) =>
        AssertNotFlagged(Models[name].Fit(Series(t => t % 25 == 3 ? 1 : 0)));

    [Fact]
    public void The_flag_follows_the_covariance_and_reaches_derived_results()
    {
        RegressionFit classical = new RegressionModel("y ~ x + lag(event,0:1)").Fit(Series(t => t == EventRow ? 1 : 0));
        RegressionFit robust = classical.WithCovariance(CovarianceKind.HC1);
        AssertNotFlagged(classical);
        AssertNotFlagged(robust.WithCovariance(CovarianceKind.Classical));

        Assert.NotNull(robust.Derive("2 * lag(event,1)")[0].Caveat);
        Assert.NotNull(robust.Multipliers[0].LongRun!.Caveat);
        Assert.NotNull(robust.Restrict("x = 1").Coefficients![^1].Caveat);
        Inference.TestResult wald = robust.Restrict("lag(event,1) = 0").Wald;
        Assert.Contains(wald.Warnings, warning => warning.Code == WarningCode.InvalidTest);
    }

    [Theory]
    [InlineData(PanelEffects.Fixed)]
    [InlineData(PanelEffects.Random)]
    [InlineData(PanelEffects.Pooled)]
    public void A_panel_is_judged_by_the_groups_of_its_covariance(PanelEffects effects)
    {
        PanelModel model = new(Terms) { Effects = effects };
        PanelFit oneUnit = model.Fit(Panel((unit, period) => unit == 4 ? Math.Cos(period) : 0));
        AssertFlagged(oneUnit.WithCovariance(CovarianceKind.Cluster), "event", "cluster");

        PanelFit onePeriod = model.Fit(Panel((_, period) => period == 4 ? 1 : 0));
        AssertFlagged(onePeriod.WithCovariance(CovarianceKind.DriscollKraay), "event", "period");
        AssertNotFlagged(onePeriod.WithCovariance(CovarianceKind.Cluster));

        PanelFit manyTreated = model.Fit(Panel((unit, period) => unit < 6 && period > 4 ? 1 : 0));
        AssertNotFlagged(manyTreated.WithCovariance(CovarianceKind.Cluster));
    }

    [Fact]
    public void Ordinary_small_samples_raise_no_alarm()
    {
        var model = new RegressionModel("y ~ x + trend + lag(y,1)") { Covariance = CovarianceKind.Hac };
        for (int seed = 0; seed < 100; seed++)
        {
            var random = new SeededRandom(seed);
            Table table = new(TimeIndex.Count(30), ("y", random.Normals(30)), ("x", random.Normals(30)));
            AssertNotFlagged(model.Fit(table));
        }
    }

    private static void AssertFlagged(Fit fit, string name, string group)
    {
        Coefficient flagged = Assert.Single(fit.Coefficients, IsFlagged);
        Assert.Equal((name, $"rests on a single {group}"), (flagged.Name, flagged.Caveat));
        Assert.Single(fit.Warnings, warning => warning.Code == WarningCode.InvalidTest);
    }

    private static void AssertNotFlagged(Fit fit)
    {
        Assert.DoesNotContain(fit.Coefficients, IsFlagged);
        Assert.DoesNotContain(fit.Warnings, warning => warning.Code == WarningCode.InvalidTest);
    }

    private static bool IsFlagged(Coefficient coefficient) =>
        coefficient.Caveat?.StartsWith("rests on", StringComparison.Ordinal) == true;

    private static Table Series(Func<int, double> regressor)
    {
        var random = new SeededRandom(1);
        double[] z = random.Normals(Length);
        double[] x = [.. z.Select(value => value + random.Normal())];
        double[] y = [.. Samples.Arma(Length, 2, [0.3], []).Zip(x, (error, value) => error + value)];
        double[] events = [.. Enumerable.Range(0, Length).Select(regressor)];
        return new Table(TimeIndex.Count(Length), ("y", y), ("x", x), ("z", z), ("event", events));
    }

    private static Table Panel(Func<int, int, double> regressor)
    {
        var random = new SeededRandom(3);
        int[] rows = [.. Enumerable.Range(0, Units * Periods)];
        return Table.FromPanel(
            Array.ConvertAll(rows, row => Invariant($"u{row / Periods}")),
            Array.ConvertAll(rows, row => 1 + (row % Periods)),
            ("y", Array.ConvertAll(rows, row => (row / Periods % 3) + random.Normal())),
            ("x", random.Normals(rows.Length)),
            ("event", Array.ConvertAll(rows, row => regressor(row / Periods, row % Periods)))
        );
    }
}
