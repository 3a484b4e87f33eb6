using System.Text.Json.Nodes;
using Backshift.Data;
using Backshift.Files;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Panel;
using Backshift.Regression;
using Backshift.Reports;
using Backshift.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace Backshift.Tests.Panel;

/// <summary>Peer values are from plm 2.6-2, and the printed ones from Greene's Econometric Analysis.</summary>
public class PanelTests
{
    private const string Production = "log(gsp) ~ log(pc) + log(hwy) + log(water) + log(util) + log(emp) + unemp",
        Short = "log(gsp) ~ log(pc) + log(emp) + unemp";

    private static readonly Table States = Samples.Read("state-production", new() { IdColumn = "state" }),
        Firms = Samples.Read("uk-employment", new() { IdColumn = "firm" });
    private static readonly PanelModel Employment = new("log(emp) ~ log(wage) + log(capital)"),
        Simple = new("y ~ x");
    private static readonly DensePanel Gappy = DensePanel.Draw(8, 9, 0.5, seed: 1, holes: 0.25);

    [Fact]
    public void Fixed_effects_with_AR1_errors_give_the_printed_table()
    {
        PanelFit fit = new PanelModel(Production) { Errors = new(1) }.Fit(States);
        Expect.Close(
            [0.04041, -0.05831, 0.04934, -0.07459, 1.0534, -0.002924, 0.717897],
            fit.Coefficients.Select(c => c.Estimate),
            1e-4
        );
        Expect.Close(
            [0.02383, 0.06101, 0.02098, 0.02759, 0.03677, 0.000817],
            fit.Coefficients.Take(6).Select(c => c.StandardError),
            5e-4
        );
        Assert.Equal((768, WarningCode.Biased), (fit.ObservationCount, Assert.Single(fit.Warnings).Code));
    }

    [Fact]
    public void Unbalanced_random_effects_are_those_of_plm()
    {
        PanelFit fit = (Employment with { Effects = PanelEffects.Random }).Fit(Firms);
        Expect.Close(
            [2.454466308511, -0.342836313443, 0.695219336564],
            fit.Coefficients.Select(c => c.Estimate),
            1e-10
        );
        Expect.Close(
            [0.1646843174772, 0.283651137481, 0.315659191008, 25.2716581597],
            [
                fit.Coefficients[0].StandardError,
                fit.EffectVariance!.Value,
                fit.UnitEffects[0].Effect,
                fit.Test(new Hausman()).Statistic!.Value,
            ],
            1e-9
        );
    }

    [Fact]
    public void Robust_errors_and_effects_are_those_of_plm()
    {
        PanelFit fit = Employment.Fit(Firms);
        Expect.Close(
            [0.1162779224072, 0.0449175114574],
            fit.WithCovariance(CovarianceKind.Cluster).Coefficients.Select(c => c.StandardError),
            1e-10
        );
        Expect.Close(
            [0.1553848266085, 0.0367390196729],
            fit.WithCovariance(new(CovarianceKind.DriscollKraay) { Lags = 2 })
                .Coefficients.Select(c => c.StandardError),
            1e-10
        );
        Expect.Close(2.80414820474, fit.UnitEffects[0].Effect, 1e-10);
    }

    [Theory]
    [InlineData(PanelEffects.Fixed)]
    [InlineData(PanelEffects.Random)]
    [InlineData(PanelEffects.Pooled)]
    public void The_tests_are_those_of_plm_whatever_the_effects(PanelEffects effects)
    {
        PanelFit fit = new PanelModel(Short) { Effects = effects }.Fit(States);
        FitTest[] tests = [new Hausman { RegressionForm = true }, new BaltagiLi(), new PanelDurbinWatson()];
        Expect.Close(
            [2.52791895142, 470.401033284, 0.387011028877],
            tests.Select(test => fit.Test(test).Statistic!.Value),
            1e-5
        );
        Expect.Close(1.54047211502, fit.WithCovariance(CovarianceKind.Cluster).Test(new Hausman()).Statistic, 1e-8);
        Assert.Contains("41%", Assert.Single(fit.Test(new PanelLm()).Warnings).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Prais_Winsten_is_exact_GLS_across_gaps_under_every_kind_of_effects()
    {
        PanelModel model = Simple with { Method = RegressionMethod.PraisWinsten, Rho = 0.6 };
        Matrix<double> errors = Gappy.ByDistance(lag => Math.Pow(0.6, lag) / 0.64);
        void Agrees(PanelFit fit, Matrix<double> x, Matrix<double> covariance, int count)
        {
            var expected = Gappy.Gls(x, covariance);
            Expect.Close(
                [.. expected.Estimates.Take(count), .. expected.Errors.Take(count)],
                [
                    .. fit.Coefficients.Take(count).Select(c => c.Estimate),
                    .. fit.Coefficients.Take(count).Select(c => c.StandardError),
                ],
                1e-9
            );
        }

        Agrees(model.Fit(Gappy.Table()), Gappy.XAndDummies, errors, 1);
        Agrees((model with { Effects = PanelEffects.Pooled }).Fit(Gappy.Table()), Gappy.ConstantAndX, errors, 2);
        PanelFit random = (model with { Effects = PanelEffects.Random }).Fit(Gappy.Table());
        Assert.True(random.EffectVariance > 0);
        Agrees(
            random,
            Gappy.ConstantAndX,
            errors + Gappy.ByDistance(_ => random.EffectVariance!.Value / random.Estimate.Components!.ErrorVariance),
            2
        );
    }

    [Fact]
    public void Baltagi_and_Lis_test_with_gaps_is_the_dense_score_test()
    {
        Matrix<double> identity = Gappy.ByDistance(lag => lag == 0 ? 1 : 0),
            ones = Gappy.ByDistance(_ => 1);
        int n = Gappy.Rows.Length;
        double ratio = GoldenSection.Minimize(
            r =>
                (n * Math.Log(Gappy.Gls(Gappy.ConstantAndX, identity + (r * ones)).SumOfSquares))
                + (identity + (r * ones)).Cholesky().DeterminantLn,
            0,
            10,
            1e-7
        );
        var fit = Gappy.Gls(Gappy.ConstantAndX, identity + (ratio * ones));
        Matrix<double> inverse = (identity + (ratio * ones)).Inverse() * (n / fit.SumOfSquares);
        Matrix<double>[] slopes =
        [
            .. new[] { Gappy.ByDistance(lag => lag == 1 ? 1 : 0), ones, identity }.Select(derivative =>
                inverse * derivative
            ),
        ];
        Vector<double> u = Gappy.Y - (Gappy.ConstantAndX * fit.Estimates);
        double score = ((u * (slopes[0] * (inverse * u))) - slopes[0].Trace()) / 2;
        Expect.Close(
            score
                * score
                * Matrix<double>.Build.Dense(3, 3, (i, j) => (slopes[i] * slopes[j]).Trace() / 2).Inverse()[0, 0],
            Simple.Fit(Gappy.Table()).Test(new BaltagiLi()).Statistic,
            1e-5
        );
    }

    [Fact]
    public void The_tests_have_their_size_on_white_noise_in_short_panels_with_gaps()
    {
        PanelFit[] fits =
        [
            .. Enumerable.Range(1, 200).Select(seed => Simple.Fit(DensePanel.Draw(50, 6, 0, seed, holes: 0.1).Table())),
        ];
        Assert.All(
            (FitTest[])[new Wooldridge(), new PanelDurbinWatson(), new Hausman { RegressionForm = true }],
            test => Assert.InRange(fits.Count(fit => fit.Test(test).PValue < 0.05), 3, 21)
        );
    }

    [Fact]
    public void Rho_from_differences_has_no_bias_in_a_short_panel()
    {
        Table data = DensePanel.Draw(3000, 5, 0.6, seed: 2).Table();
        Coefficient rho = (Simple with { RhoEstimator = PanelRhoEstimator.Differences }).Fit(data).Coefficients["ar1"];
        Expect.Close(0.6, rho.Estimate, 0, 3 * rho.StandardError);
        Assert.InRange((Simple with { Errors = new(1) }).Fit(data).Coefficients["ar1"].Estimate, 0, 0.3);
    }

    [Theory]
    [InlineData(PanelEffects.Fixed, 1e-10, 1e10, 0)]
    [InlineData(PanelEffects.Random, 1e10, 1e-10, 0)]
    [InlineData(PanelEffects.Random, 1, 1, 1e6)]
    public void Neither_units_nor_the_order_of_rows_matter(
        PanelEffects effects,
        double scaleX,
        double scaleY,
        double shift
    )
    {
        double[] Results(Table data)
        {
            PanelFit fit = (Simple with { Effects = effects, Errors = new(1) }).Fit(data);
            FitTest[] tests =
            [
                new Wooldridge(),
                new PanelLm(),
                new PanelDurbinWatson(),
                new BaltagiLi(),
                new Hausman(),
            ];
            return
            [
                fit.Coefficients["x"].Statistic,
                fit.Coefficients["ar1"].Estimate,
                .. tests.Select(test => fit.Test(test).Statistic!.Value),
            ];
        }

        Expect.Close(
            Results(Gappy.Table()),
            Results(new DensePanel([.. Gappy.Rows.OrderBy(row => row.X)]).Table(scaleX, scaleY, shift)),
            1e-5
        );
    }

    [Fact]
    public void Neither_a_gap_nor_a_border_is_a_neighbour()
    {
        Table data = new DensePanel([
            .. DensePanel.Draw(2, 30, 0.5, 3).Rows.Where(row => row.Time is < 11 or > 20),
            (2, 5, 1, 1),
        ]).Table();
        PanelFit fit = (Simple with { Errors = new(1) }).Fit(data);
        Assert.Equal((36, 2), (fit.ObservationCount, fit.UnitEffects.Count));
        Assert.Contains(fit.Warnings, warning =>
            warning.Code == WarningCode.MissingValues && warning.Message.Contains("2 gaps", StringComparison.Ordinal)
        );
        Assert.Equal("36 pairs", Simple.Fit(data).Test(new PanelLm()).Settings);
        Assert.Equal(36, new PanelModel("diff(y) ~ lag(x,1)").Fit(data).ObservationCount);
    }

    [Fact]
    public void A_held_coefficient_is_a_term_on_the_left_side_and_the_likelihood_ratio_counts_the_within_dimensions()
    {
        PanelModel model = Employment with { Effects = PanelEffects.Random, Errors = new(1) };
        Expect.Close(
            (model with { Formula = "log(emp) + log(wage) ~ log(capital)" })
                .Fit(Firms)
                .Coefficients["log(capital)"]
                .Estimate,
            (model with { Fixed = new Dictionary<string, double> { ["log(wage)"] = -1 } })
                .Fit(Firms)
                .Coefficients["log(capital)"]
                .Estimate,
            1e-10
        );
        JsonNode result = JsonNode.Parse(Employment.Fit(Firms).Restrict("log(wage) = 0").ToJson())!;
        double Statistic(string name) =>
            (double)result["tests"]!.AsArray().First(test => (string)test!["name"]! == name)!["statistic"]!;
        Expect.Close(891 * Math.Log(1 + (Statistic("wald") / 889)), Statistic("lr"), 1e-7);
    }

    [Fact]
    public void A_units_forecast_carries_its_error_and_survives_saving_and_appending()
    {
        PanelFit fit = new PanelModel("log(gsp) ~ lag(log(emp),0:1) + trend") { Errors = new(1) }.Fit(
                States.Between(null, "1982")
            ),
            ohio = fit.ForUnit("OHIO");
        double[] Limits(FittedModel model, int horizon) =>
            [.. model.Forecast(horizon).SelectMany(point => new[] { point.Value, point.Intervals[1].Upper })];
        PanelFit loaded = (PanelFit)SavedModel.FromJson(SavedModel.ToJson(fit));
        Expect.Close(Limits(ohio, 4), Limits(loaded.ForUnit("OHIO"), 4), 1e-12);
        Expect.Close(Limits(ohio, 4), Limits(SavedModel.FromJson(SavedModel.ToJson(ohio)), 4), 1e-12);
        PanelFit later = loaded
            .Append(States.Between(null, "1983"))
            .Append(States.Between(null, "1984"))
            .ForUnit("OHIO");
        Expect.Close(Limits(ohio.Append(States.Between(null, "1984")), 2), Limits(later, 2), 1e-12);

        int unit = Array.IndexOf(States.Units!.Names, "OHIO");
        Table rows = UnitTables.Find(States, "OHIO")!;
        double[] b = [.. fit.Coefficients.Select(c => c.Estimate)];
        double Mean(int t) =>
            fit.UnitEffects[unit].Effect
            + (b[0] * Math.Log(rows["emp"][t]))
            + (b[1] * Math.Log(rows["emp"][t - 1]))
            + (b[2] * (t + 1));
        Expect.Close(
            Mean(16) + (b[3] * b[3] * (Math.Log(rows["gsp"][14]) - Mean(14))),
            later.Forecast(2)[1].ModelledMean,
            1e-12
        );
        Expect.Close(0, ohio.Residuals.Skip(1).Sum(), 0, 1e-12);
        Expect.Refused(() => fit.Forecast(1), "ForUnit");
    }

    [Fact]
    public void What_cannot_be_estimated_is_refused_by_name()
    {
        Expect.Refused(() => new PanelModel("y ~ x + z").Fit(Gappy.Table()), "'z'", "fixed effects");
        Assert.Equal(
            1,
            new PanelModel("y ~ x + z") { Effects = PanelEffects.Random }
                .Fit(Gappy.Table())
                .Test(new Hausman())
                .DegreesOfFreedom
        );
        Expect.Refused(() => (Simple with { Errors = new(1) }).Fit(DensePanel.Draw(20, 2, 0, 1).Table()), "3 periods");
        Expect.Refused(
            () => (Simple with { Effects = PanelEffects.Random }).Fit(DensePanel.Draw(2, 20, 0, 1).Table()),
            "more units"
        );
        Expect.Refused(() => (Simple with { Rho = 1 }).Fit(Gappy.Table()), "between -1 and 1");
        Expect.Refused(() => (Simple with { Errors = new(2) }).Fit(Gappy.Table()), "AR(2)");
        Expect.Refused(() => Simple.Fit(Samples.Read("nile")), "IdColumn");
        Assert.Contains(new PanelModel("y ~ x + lag(y,1)").Fit(Gappy.Table()).Warnings, warning =>
            warning.Code == WarningCode.Biased
        );
        Assert.Contains(new PanelModel("2*x + z ~ x").Fit(Gappy.Table()).Warnings, warning =>
            warning.Code == WarningCode.ExactFit
        );
    }

    [Fact]
    public void The_command_reports_lists_effects_and_saves_a_unit_for_forecast()
    {
        using var scratch = new Scratch();
        string[] fit =
        [
            "panel",
            Samples.Classic("state-production"),
            Short,
            "--id",
            "state",
            "--errors",
            "ar1",
            "--to",
            "1984",
        ];
        JsonNode whole = Tool.Json([.. fit, "--unit-effects", "--report", scratch.File("fit.html")]),
            one = Tool.Json([.. fit, "--unit", "OHIO", "--horizon", "2", "--save", scratch.File("ohio.json")]);
        Assert.Equal(48, whole["effects"]!.AsArray().Count);
        string ohio = scratch.File(
            "ohio.csv",
            string.Join(
                '\n',
                File.ReadLines(Samples.Classic("state-production"))
                    .Where((line, i) => i == 0 || line.StartsWith("OHIO", StringComparison.Ordinal))
            )
        );
        Assert.Equal(
            one["forecast"]!.ToJsonString(),
            Tool.Json("forecast", ohio, "--to", "1984", "--model", scratch.File("ohio.json"), "--horizon", "2")[
                "forecast"
            ]!.ToJsonString()
        );
        Tool.Json([.. fit, "--save", scratch.File("all.json")]);
        Tool each = Tool.Run(
            "forecast",
            Samples.Classic("state-production"),
            "--id",
            "state",
            "--to",
            "1984",
            "--model",
            scratch.File("all.json"),
            "--horizon",
            "2",
            "--format",
            "json"
        );
        Assert.Equal(
            one["forecast"]!.ToJsonString(),
            each
                .Output.TrimEnd()
                .Split('\n')
                .Select(line => JsonNode.Parse(line)!)
                .Single(unit => (string?)unit["id"] == "OHIO")["forecast"]!.ToJsonString()
        );
        Tool.Refuses("needs --unit", [.. fit, "--horizon", "2"]);
        Tool.Refuses("'OHIO'", [.. fit, "--unit", "OHI"]);
    }
}
