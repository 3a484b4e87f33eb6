using Backshift.Arima;
using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Panel;
using Backshift.Regression;
using Backshift.Tests.Support;
using Backshift.Volatility;

namespace Backshift.Tests.Formulas;

public sealed class FactorTests
{
    private const int Rows = 90;

    private static readonly string[] Promotions = [.. Enumerable.Range(0, Rows).Select(PromotionAt)];

    private static readonly double[] Sales =
    [
        .. new SeededRandom(1).Normals(Rows).Select((noise, t) => 100 + (10 * Promotions[t].Length) + noise),
    ];

    private static readonly RegressionModel Regression = new() { Formula = "y ~ promo" };

    public static TheoryData<string> Families => ["regress", "arima", "garch", "forecast"];

    [Theory]
    [MemberData(nameof(Families))]
    public void A_saved_model_with_new_rows_forecasts_as_one_with_dummies_does(string family)
    {
        double[] Dummy(string level) => Array.ConvertAll(Promotions, own => own == level ? 1.0 : 0);
        double[] known = [.. Sales[..^3], double.NaN, double.NaN, double.NaN];
        var dummies = new Table(TimeIndex.Count(Rows), ("y", known), ("none", Dummy("none")), ("tv", Dummy("tv")));
        Table text = dummies.WithText("promo", Promotions);
        double[] Forecasts(string formula)
        {
            FittedModel fit = ModelOf(family, formula).Fit(text.Between(null, "80"));
            return [.. Reloaded(fit).Append(text).Forecast(3).Select(point => point.Value)];
        }

        Expect.Close(Forecasts("y ~ none + tv"), Forecasts("y ~ promo"), 1e-6);
    }

    [Fact]
    public void Future_values_with_one_level_are_coded_as_the_history_was()
    {
        Table future = new Table(TimeIndex.Count(Rows + 1)).WithText("promo", [.. Enumerable.Repeat("tv", Rows + 1)]);
        double mean = Sales.Where((_, t) => Promotions[t] == "tv").Average();

        Forecast forecast = Regression.Fit(WithPromotions(Promotions)).Forecast(1, new() { Future = future });

        Expect.Close(mean, forecast[0].Value, 1e-12);
    }

    [Theory]
    [InlineData("y ~ promo", "const promo[none] promo[tv]")]
    [InlineData("y ~ promo - 1", "promo[flyer] promo[none] promo[tv]")]
    [InlineData("y ~ factor(size)", "const factor(size)[9] factor(size)[10]")]
    public void Levels_are_in_order_and_the_first_is_the_base(string formula, string names)
    {
        double[] sizes = [.. Enumerable.Range(0, Rows).Select(t => 10.0 - (t % 3))];
        Table table = new Table(TimeIndex.Count(Rows), ("y", Sales), ("size", sizes)).WithText("promo", Promotions);

        RegressionFit fit = new RegressionModel { Formula = formula }.Fit(table);

        Assert.Equal(names, string.Join(' ', fit.Coefficients.Select(coefficient => coefficient.Name)));
    }

    [Fact]
    public void Empty_cells_are_the_base_unless_they_are_rare()
    {
        string[] common = Array.ConvertAll(Promotions, level => level == "none" ? "" : level);
        string[] rare = [.. Promotions.Select((level, t) => t == 5 ? "" : level)];

        RegressionFit withBase = Regression.Fit(WithPromotions(common));
        RegressionFit withGap = Regression.Fit(WithPromotions(rare));

        Assert.Equal((Rows, "promo[flyer]"), (withBase.ObservationCount, withBase.Coefficients[1].Name));
        Assert.Equal((Rows - 1, "promo[none]"), (withGap.ObservationCount, withGap.Coefficients[1].Name));
    }

    [Fact]
    public void A_level_that_was_never_seen_is_refused_by_name()
    {
        Table table = WithPromotions([.. Promotions[..^1], "radio"]);
        RegressionFit fit = Regression.Fit(table.Between(null, "88"));

        Expect.Refused(() => fit.Forecast(2), "'radio' at 90", "never seen");
        Expect.Refused(() => Forecaster.DefaultHorizon(fit), "'radio' at 90");
        Expect.Refused(() => fit.Append(table), "'radio' at 90");
    }

    [Fact]
    public void A_column_that_only_labels_the_rows_is_refused()
    {
        Table table = WithPromotions([.. Enumerable.Range(0, Rows).Select(t => $"order {t}")]);

        Expect.Refused(() => Regression.Fit(table), "90 levels in 90 rows");
    }

    [Fact]
    public void Text_among_numbers_is_a_typo_unless_a_factor_is_asked_for()
    {
        var records = Sales.Select((y, t) => new { Y = y, Code = t % 30 == 7 ? "a" : "0" });
        Table table = Table.FromRecords(records, time: "none");

        Expect.Refused(() => new RegressionModel { Formula = "y ~ code" }.Fit(table), "'a' at 8", "factor(");
        RegressionFit fit = new RegressionModel { Formula = "y ~ factor(code)" }.Fit(table);
        Assert.Equal("factor(code)[a]", fit.Coefficients[1].Name);
    }

    [Fact]
    public void A_unit_of_a_panel_keeps_the_levels_that_only_other_units_have()
    {
        string LevelAt(int t) => t < 45 && Promotions[t] == "flyer" ? "tv" : Promotions[t];
        var records = Sales.Select((y, t) => new Sale(t < 45 ? "a" : "b", 1950 + (t % 45), y, LevelAt(t)));
        Table panel = Table.FromRecords(records, time: "year", id: "shop").Between(null, "1992");

        PanelFit fit = new PanelModel { Formula = "y ~ promo", Unit = "a" }.Fit(panel);

        Assert.Equal(2, Reloaded(fit).Forecast(2).Count);
    }

    [Fact]
    public void A_series_of_a_batch_may_have_only_empty_cells()
    {
        IEnumerable<string> Lines(string id, Func<int, string> level) =>
            Enumerable.Range(0, 32).Select(t => $"{id},{1950 + t},{(t < 30 ? (int)(10 * Sales[t]) : null)},{level(t)}");
        string[] lines = ["id,year,y,promo", .. Lines("a", t => t % 4 == 0 ? "tv" : ""), .. Lines("b", _ => "")];

        Tool run = Tool.Pipe(string.Join('\n', lines), "forecast", "-", "y ~ promo", "--id", "id", "--format", "csv");

        Assert.Contains("b,1981,", run.Output, StringComparison.Ordinal);
    }

    private static string PromotionAt(int t) =>
        (t * t % 7) switch
        {
            1 => "tv",
            2 => "flyer",
            _ => "none",
        };

    private static Table WithPromotions(string[] levels) =>
        new Table(TimeIndex.Count(Rows), ("y", Sales)).WithText("promo", levels);

    private static Model ModelOf(string family, string formula) =>
        family switch
        {
            "regress" => new RegressionModel { Formula = formula },
            "arima" => new ArimaModel(1, 0, 0) { Formula = formula },
            "garch" => new GarchModel { Formula = formula },
            _ => new Forecaster { Formula = formula },
        };

    private static FittedModel Reloaded(FittedModel fit) => SavedModel.FromJson(SavedModel.ToJson(fit));

    private sealed record Sale(string Shop, int Year, double Y, string Promo);
}
