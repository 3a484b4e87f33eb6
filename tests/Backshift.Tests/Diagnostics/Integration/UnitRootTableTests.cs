using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Diagnostics;

public class UnitRootTableTests
{
    private static readonly string Macro = Samples.Classic("us-macro");

    [Fact]
    public void Each_row_has_the_true_order_and_the_tests_of_its_own_series()
    {
        double[] noise = Samples.Arma(300, seed: 5, [0.4], []);
        double[] walk = Samples.Cumulate(noise);
        double[] line = [.. noise.Select((_, t) => 0.1 * t)];
        var data = new Table(
            TimeIndex.Count(300),
            ("a", noise),
            ("b", walk),
            ("c", Samples.Cumulate(walk)),
            ("d", line)
        );

        UnitRootTable table = UnitRootTable.Of(data);

        Assert.Equal([0, 1, 2, null], table.Rows.Select(row => row.Order));
        Assert.Equal(new Kpss().Run(walk).Statistic, table.Rows[1].Levels[2].Statistic);
        Expect.Close(new Kpss().Run(noise.AsSpan(1)).Statistic!.Value, table.Rows[1].Differences[1].Statistic, 1e-9);
        Assert.All(table.Rows[3].Differences, test => Assert.Null(test.Statistic));
    }

    [Fact]
    public void The_first_test_decides_and_another_may_dispute_it()
    {
        double[] trending = [.. Samples.Arma(200, seed: 1, [0.3], []).Select((value, t) => value + t)];
        var withTrend = new AugmentedDickeyFuller { Terms = DeterministicTerms.Trend };

        Assert.Equal("y: I(1)?", UnitRootTable.Of(new Series(trending)).Rows[0].ToString());
        Assert.Equal(
            "y: I(0)",
            UnitRootTable.Of(new Series(trending), new() { Tests = [withTrend] }).Rows[0].ToString()
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_series_that_is_too_short_has_a_row_and_a_reason(int length)
    {
        UnitRootTable table = UnitRootTable.Of(new Series(Samples.Arma(length, seed: 1, [], [])));

        Assert.Null(table.Rows[0].Order);
        Assert.StartsWith("For y", table.Warnings[0].Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Commas_list_series_and_a_plus_sign_still_adds_them()
    {
        var rows = Tool.Json("identify", Macro, "diff(gdp,4), `cpi`")["unit_roots"]!.AsArray();

        Assert.Equal(200, (int)rows[0]!["nobs"]!);
        Assert.Equal(2, rows.Count);
        Assert.Equal(12, Tool.Json("identify", Macro)["unit_roots"]!.AsArray().Count);
        Assert.NotNull(Tool.Json("identify", Macro, "gdp + cpi")["correlogram"]);
    }

    [Fact]
    public void The_main_table_of_csv_shows_the_tests_only_where_it_is_this_one()
    {
        string csv = Tool.Run("identify", Macro, "--test", "df-gls:2", "--format", "csv").Output;

        Assert.StartsWith("series,nobs,level_df_gls_2_statistic,", csv, StringComparison.Ordinal);
        Tool.Refuses("adds nothing", "identify", Samples.Classic("nile"), "--test", "adf", "--format", "csv");
    }

    [Fact]
    public void A_batch_is_one_table_on_request()
    {
        string[] command =
        [
            "identify",
            Samples.Classic("state-production"),
            "log(gsp)",
            "--id",
            "state",
            "--unit-roots",
        ];

        var rows = Tool.Json(command)["unit_roots"]!.AsArray();

        Assert.Equal(48, rows.Select(row => (string?)row!["id"]).Distinct().Count());
    }

    [Theory]
    [InlineData("--lags", "3")]
    [InlineData("--test", "ljung-box")]
    public void What_the_table_cannot_show_is_refused(string option, string value) =>
        Tool.Refuses("has no place", "identify", Macro, "gdp, cpi", option, value);
}
