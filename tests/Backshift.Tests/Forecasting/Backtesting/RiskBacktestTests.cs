using System.Text.Json.Nodes;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Tests.Support;
using Backshift.Tests.Volatility;
using Backshift.Volatility;
using MathNet.Numerics.Distributions;

namespace Backshift.Tests.Forecasting;

public class RiskBacktestTests
{
    private const int First = 300;

    private static readonly double[] Values = Returns.Garch(700, seed: 3);

    private static readonly Backtest OfTruth = new()
    {
        Model = new GarchModel
        {
            Fixed = Returns.Values(("const", 0), ("omega", 0.1), ("alpha1", 0.1), ("beta1", 0.8)),
            PresampleVariance = 1,
        },
        RiskLevels = [95],
        Origins = Values.Length - First,
        RefitEvery = 0,
    };

    [Fact]
    public void Breaches_and_shortfalls_are_those_of_the_plain_recursion()
    {
        double[] deviations = [.. Recursion(1, (h, e) => 0.1 + (0.1 * e * e) + (0.8 * h)).Select(Math.Sqrt)];
        double quantile = Normal.InvCDF(0, 1, 0.05);
        int[] breaches = [.. Later().Where(t => Values[t] < quantile * deviations[t])];
        double tailMean = Normal.PDF(0, 1, quantile) / 0.05;
        double statistic = -2 * breaches.Sum(t => Math.Log(Normal.CDF(0, deviations[t], Values[t]) / 0.05));

        RiskAccuracy risk = Assert.Single(OfTruth.Run(new Series(Values)).RiskAccuracies);
        Assert.Equal((400, breaches.Length, 20.0), (risk.Count, risk.Breaches, risk.Expected));
        Expect.Close(-breaches.Average(t => Values[t]), risk.MeanLoss, 1e-9);
        Expect.Close(breaches.Average(t => tailMean * deviations[t]), risk.ExpectedShortfall, 1e-8);
        Expect.Close(1 - ChiSquared.CDF(2 * breaches.Length, statistic), risk.Shortfall.PValue, 1e-7);
    }

    [Fact]
    public void Qlike_is_that_of_the_plain_recursions()
    {
        double constant = Values[..First].Average(e => e * e);
        double[][] variances =
        [
            Recursion(1, (h, e) => 0.1 + (0.1 * e * e) + (0.8 * h)),
            Recursion(constant, (h, _) => h),
            Recursion(constant, (h, e) => (0.94 * h) + (0.06 * e * e)),
        ];
        IReadOnlyList<VarianceAccuracy> scored = OfTruth.Run(new Series(Values)).VarianceAccuracies;
        foreach ((double[] h, VarianceAccuracy accuracy) in variances.Zip(scored))
        {
            Expect.Close(Later().Average(t => Math.Log(h[t]) + (Values[t] * Values[t] / h[t])), accuracy.Qlike, 1e-9);
        }
    }

    [Fact]
    public void Risk_is_on_the_scale_of_the_left_side()
    {
        Backtest ofLogs = OfTruth with { Model = OfTruth.Model with { Formula = "log(y)" } };
        var table = new Table(new Series(Values).Time, ("y", Array.ConvertAll(Values, Math.Exp)));
        double? loss = OfTruth.Run(new Series(Values)).RiskAccuracies[0].MeanLoss;
        Expect.Close(loss!.Value, ofLogs.Run(table).RiskAccuracies[0].MeanLoss, 1e-9);
    }

    [Fact]
    public void A_missing_return_is_not_counted()
    {
        double[] holed = [.. Values];
        holed[500] = double.NaN;
        BacktestResult result = OfTruth.Run(new Series(holed));
        Assert.Equal(399, result.RiskAccuracies[0].Count);
        Assert.All(result.VarianceAccuracies, row => Assert.True(double.IsFinite(row.Qlike)));
    }

    /// <summary>The first four rows are the Basel Committee's own table.</summary>
    [Theory]
    [InlineData(4, 250, BaselZone.Green)]
    [InlineData(5, 250, BaselZone.Yellow)]
    [InlineData(9, 250, BaselZone.Yellow)]
    [InlineData(10, 250, BaselZone.Red)]
    [InlineData(0, 3, BaselZone.Green)]
    [InlineData(3, 3, BaselZone.Red)]
    [InlineData(1051, 100_000, BaselZone.Green)]
    [InlineData(1052, 100_000, BaselZone.Yellow)]
    public void Zones_follow_the_binomial_law(int breaches, int count, BaselZone zone) =>
        Assert.Equal(zone, TrafficLight.Zone(breaches, count, 0.01));

    [Fact]
    public void Normal_shocks_fail_on_the_mark_and_the_pound()
    {
        JsonNode json = Tool.Json(
            "backtest",
            Returns.MarkPoundFile,
            "return",
            "--using",
            "garch",
            "--risk",
            "99",
            "--refit",
            "0"
        );
        Assert.Equal(1, (int?)json["horizon"]);
        Assert.InRange((double)json["risk"]![0]!["shortfall_p"]!, 0, 1e-4);
        Assert.StartsWith("The model fails", (string?)json["verdict"]![0], StringComparison.Ordinal);
    }

    [Fact]
    public void Volatility_models_are_compared_and_pooled_by_their_risk()
    {
        var tooCalm = new GarchModel
        {
            Arch = 0,
            Garch = 0,
            Fixed = Returns.Values(("const", 0), ("omega", 0.3)),
        };
        BacktestResult wrong = (OfTruth with { Model = tooCalm }).Run(new Series(Values));
        BacktestResult right = OfTruth.Run(new Series(Values));

        var comparison = new BacktestComparison([("calm", wrong), ("true", right)]);
        Assert.Equal("true", comparison.Best);
        Assert.True(comparison.Tests[0] is { Statistic: > 0, PValue: < 0.01 });

        var pool = new BacktestPool();
        pool.Add(wrong);
        pool.Add(right);
        Assert.Contains("risk on 1 of 2 series", pool.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_short_record_approves_nothing()
    {
        string text = (OfTruth with { RiskLevels = null, Origins = 20, Horizon = 1 })
            .Run(new Series(Values))
            .ToString();
        Assert.DoesNotContain("The model passes", text, StringComparison.Ordinal);
        Assert.DoesNotContain("the model is better", text, StringComparison.Ordinal);
    }

    [Fact]
    public void A_rejection_on_few_expected_breaches_comes_with_its_exact_chance()
    {
        double[] noLosses = Array.ConvertAll(Values, Math.Abs);
        BacktestResult result = (OfTruth with { RiskLevels = [99], Origins = 200 }).Run(new Series(noLosses));
        Assert.True(result.RiskAccuracies[0] is { Breaches: 0, Kupiec.Rejects: true });

        // 0.99^200 = 0.134
        Assert.Matches(@"this\s+few\s+in\s+13\.4%", result.ToString());
    }

    [Fact]
    public void The_daily_run_of_a_batch_is_that_of_each_series_and_says_which_is_stale()
    {
        static IEnumerable<string> Rows(string id, int count) =>
            Values.Take(count).Select((value, t) => FormattableString.Invariant($"{id},{t + 1},{value}"));

        using var scratch = new Scratch();
        string Write(string name, IEnumerable<string> rows) =>
            scratch.File(name, string.Join('\n', ["id,time,y", .. rows]));

        string saved = scratch.File("models.jsonl");
        string history = Write("history.csv", [.. Rows("fresh", First), .. Rows("stale", First)]);
        string today = Write("today.csv", [.. Rows("fresh", First + 5), .. Rows("stale", First)]);
        Tool.Run("garch", history, "y", "--id", "id", "--save", saved);
        string text = Tool.Run("forecast", today, "--id", "id", "--model", saved, "--risk", "99").Output;

        GarchFit fit = new GarchModel().Fit(Values.AsSpan(..First));
        double expected = fit.Append(Values.AsSpan(First, 5)).ForecastRisk(new() { Levels = [99] })[0].ValueAtRisk;
        Assert.Contains(FormattableString.Invariant($"{expected:G6}"), text, StringComparison.Ordinal);
        Assert.Contains("The new rows end at 305.", text, StringComparison.Ordinal);
        Assert.Contains("There is no new value: the data still ends at 300.", text, StringComparison.Ordinal);
    }

    [Fact]
    public void What_has_no_value_at_risk_is_refused()
    {
        Expect.Refused(() => new Backtest { RiskLevels = [99] }.Run(new Series(Values)), "garch");
        Expect.Refused(() => (OfTruth with { RiskLevels = [5] }).Run(new Series(Values)), "above 50");
        Tool.Refuses("--model", "forecast", Returns.MarkPoundFile, "return", "--risk", "99");
    }

    [Fact]
    public void A_saved_model_takes_new_prices_to_the_risk_of_its_coefficients_on_them_all()
    {
        const string Formula = "100*diff(log(close))";
        string prices = Path.Combine(Samples.Root, "data", "examples", "prices.csv");
        using var scratch = new Scratch();
        string saved = scratch.File("model.json");
        string[] lines = File.ReadAllLines(prices);
        string newRows = scratch.File("new.csv", string.Join('\n', [lines[0], .. lines[^7..]]));
        JsonNode fit = Tool.Json("garch", prices, Formula, "--to", "2024-12-20", "--save", saved);
        IEnumerable<string> held = fit["coefficients"]!
            .AsArray()
            .SelectMany(row => new[] { "--fix", $"{row!["name"]}={row["estimate"]!.ToJsonString()}" });

        JsonNode expected = Tool.Json(["garch", prices, Formula, "--risk", "99", .. held])["risk"]![0]!;
        JsonNode daily = Tool.Json("forecast", newRows, "--model", saved, "--risk", "99")["risk"]![0]!;
        Assert.Equal("2025-01-01", (string?)daily["through"]);
        Expect.Close((double)expected["value_at_risk"]!, (double?)daily["value_at_risk"], 1e-9);
        Expect.Close((double)expected["expected_shortfall"]!, (double?)daily["expected_shortfall"], 1e-9);
    }

    private static IEnumerable<int> Later() => Enumerable.Range(First, Values.Length - First);

    private static double[] Recursion(double start, Func<double, double, double> next)
    {
        var variances = new double[Values.Length];
        variances[0] = start;
        for (int t = 1; t < variances.Length; t++)
        {
            variances[t] = next(variances[t - 1], Values[t - 1]);
        }

        return variances;
    }
}
