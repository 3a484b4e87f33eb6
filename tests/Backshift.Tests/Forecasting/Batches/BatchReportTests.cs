using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using Backshift.Arima;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Reports;
using Backshift.Tests.Reports;
using Backshift.Tests.Support;

namespace Backshift.Tests.Forecasting;

public class BatchReportTests
{
    /// <summary>Its forecast is the last value, so that every figure is known.</summary>
    private static readonly ArimaModel Walk = new(0, 1, 0) { Drift = false };

    private static readonly TimeIndex ThreeYears = TimeIndex.Monthly(2021, 1, 36);

    [Theory]
    [InlineData(6, 6)]
    [InlineData(15, 12)]
    public void The_total_is_the_sum_of_the_means_against_the_same_months_a_year_before(int horizon, int compared)
    {
        Series[] all = [Rising(100), Rising(20)];

        JsonNode total = Json(ReportOf(horizon, all))["total"]!;

        Assert.Equal(horizon * all.Sum(series => series[^1]), (double)total["mean"]!, 1e-6);
        Assert.Equal(compared * all.Sum(series => series[^1]), (double)total["compared_mean"]!, 1e-6);
        Assert.Equal(all.Sum(series => series.Skip(24).Take(compared).Sum()), (double)total["last_year"]!, 1e-6);
        Assert.Null(total["lo80"]);
    }

    [Fact]
    public void A_year_of_days_is_52_weeks()
    {
        Series daily = Rising(100, TimeIndex.Every(TimeSpan.FromDays(1), new DateTime(2023, 1, 1), 500));

        JsonNode total = Json(ReportOf(7, daily))["total"]!;

        Assert.Equal(daily.Skip(500 - 364).Take(7).Sum(), (double)total["last_year"]!, 1e-6);
    }

    [Fact]
    public void A_series_that_ends_early_or_fails_is_named_and_is_not_in_the_total()
    {
        BatchReport report = ReportOf(3, Rising(100), Rising(20), Rising(50, TimeIndex.Monthly(2021, 1, 30)));
        report.Add(new SeriesResult("bad", SeriesStatus.Failed, "It has no values."));

        JsonNode json = Json(report);

        Assert.Equal(3 * (Rising(100)[^1] + Rising(20)[^1]), (double)json["total"]!["mean"]!, 1e-6);
        Assert.Matches("2 of the 4 series.*1 series failed.*'bad'.*other periods.*'s2'", Findings(json));
    }

    [Fact]
    public void A_new_series_is_kept_out_of_the_like_for_like_change()
    {
        Series old = Rising(100);
        double change = (12 * old[^1] / old.Skip(24).Sum()) - 1;

        string findings = Findings(Json(ReportOf(12, old, Rising(500, TimeIndex.Monthly(2023, 5, 8)))));

        Assert.Contains(
            Invariant($"others alone the change is +{100 * change:0.0}%"),
            findings,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void There_is_no_total_of_what_cannot_be_added()
    {
        BatchReport mixed = ReportOf(2, Rising(100), Rising(20), Rising(50, TimeIndex.Quarterly(2015, 1, 36)));
        var changes = new BatchReport();
        changes.Add(new SeriesResult("a", []), (Walk with { Formula = "diff(y)" }).Fit(Rising(100)).Forecast(2));
        BatchReport resumed = ReportOf(2, Rising(100));
        resumed.Add(new SeriesResult("earlier", SeriesStatus.Ok, reason: null));

        foreach (
            (BatchReport report, string cause) in new[]
            {
                (mixed, "calendars"),
                (changes, "diff"),
                (resumed, "earlier run"),
            }
        )
        {
            Assert.Null(Json(report)["total"]);
            Assert.Matches($"There is no total.*{cause}", Findings(Json(report)));
        }
    }

    [Fact]
    public void With_subtotals_the_total_is_the_reconciled_one_with_its_limits()
    {
        NamedTable[] shops = [new("a", Rising(100)), new("b", Rising(20))];
        var options = new SubtotalOptions { IncludeTotal = true };
        SeriesResult<Forecast>[] results =
        [
            .. new Batch().ForecastWithSubtotals(shops, new Forecaster(), 6, subtotals: options),
        ];
        var report = new BatchReport();
        Array.ForEach(results, result => report.Add(result));

        JsonNode total = Json(report)["total"]!;

        ForecastTotal expected = results[0].Value!.Reconciliation!.Total!;
        Assert.Equal(2, report.Count);
        Assert.Equal(expected.Mean, (double)total["mean"]!, 1e-6);
        Assert.Equal(expected.Intervals[0].Lower, (double)total["lo80"]!);
    }

    [Fact]
    public void A_fall_that_is_only_last_year_s_spike_says_so_and_the_spike_is_off_the_scale_in_both_lines()
    {
        double[] values = [.. Rising(100)];
        double ordinaryYear = values[24..].Sum();
        values[28] = 1500;
        Forecast forecast = new Forecaster().Fit(new Series(values, ThreeYears)).Forecast(12);
        var report = new BatchReport();
        report.Add(new SeriesResult("a", []), forecast);

        var path = ForecastPath.Of(forecast);

        double change = (forecast.Sum(point => point.Mean) / ordinaryYear) - 1;
        Assert.Equal(change, Distortion.Of(forecast, path)!.ChangeWithout, 0.01);
        Assert.Matches(@"Without\s+last\s+year's\s+spike\s+at\s+2023-05", report.ToString());
        Assert.All(path.ToChart(forecast, isSmall: true).Layers, layer => Assert.InRange(layer.Y.Max(), 0, 200));
    }

    [Fact]
    public void With_subtotals_a_discontinued_series_falls_from_what_it_had_last_year()
    {
        Series ended = Rising(50, TimeIndex.Monthly(2021, 1, 30));
        NamedTable[] shops = [new("a", Rising(100)), new("b", ended)];
        var report = new BatchReport();
        var summary = new BatchSummary();
        foreach (SeriesResult<Forecast> result in new Batch().ForecastWithSubtotals(shops, new Forecaster(), 12))
        {
            report.Add(result);
            summary.Add(result);
        }

        JsonNode row = Json(report)["series"]![1]!;

        Assert.Equal(ended.Skip(24).Sum(), (double)row["last_year"]!, 1e-6);
        Assert.Equal(-1, (double)row["change"]!);
        Assert.StartsWith("2 series and 1 subtotal: 3 ok.", summary.Headline, StringComparison.Ordinal);
    }

    [Fact]
    public void With_subtotals_the_days_on_which_a_series_is_closed_are_no_gaps()
    {
        TimeIndex days = TimeIndex.Every(TimeSpan.FromDays(1), new DateTime(2023, 1, 2), 53 * 7);
        double[] weekdays = [.. Rising(20, days).Select((value, day) => day % 7 < 5 ? value : double.NaN)];
        NamedTable[] shops = [new("a", Rising(100, days)), new("b", new Series(weekdays, days))];
        var report = new BatchReport();
        foreach (SeriesResult<Forecast> result in new Batch().ForecastWithSubtotals(shops, new Forecaster(), 7))
        {
            report.Add(result);
        }

        Assert.Equal(weekdays[7..12].Sum(), (double)Json(report)["series"]![1]!["last_year"]!, 1e-6);
    }

    [Fact]
    public void A_long_id_is_cut_between_characters()
    {
        string id = $"x{string.Concat(Enumerable.Repeat("\U0001F600", 80))}y";

        Assert.DoesNotContain(Rune.ReplacementChar, PageWording.Shortened(id).EnumerateRunes());
    }

    [Fact]
    public void A_model_that_took_new_rows_still_has_last_year_and_its_recent_spike()
    {
        double[] values = [.. Rising(100)];
        values[^2] *= 3;
        MixtureFit fit = new Forecaster().Fit(new Series(values.AsSpan(0, 33), TimeIndex.Monthly(2021, 1, 33)));
        var report = new BatchReport();
        report.Add(new SeriesResult("a", []), fit.Append(values.AsSpan(33)).Forecast(12));

        JsonNode json = Json(report);

        Assert.Equal(values[24..].Sum(), (double)json["total"]!["last_year"]!, 1e-6);
        Assert.Contains("2023-11", (string)json["series"]![0]!["notes"]!, StringComparison.Ordinal);
    }

    [Fact]
    public void A_large_batch_keeps_its_top_series_and_its_whole_total_in_a_small_page()
    {
        const int Count = 5000;
        Forecast small = Walk.Fit(Rising(20)).Forecast(12);
        Forecast large = Walk.Fit(Rising(900)).Forecast(12);
        var report = new BatchReport();
        for (int i = 0; i < Count; i++)
        {
            report.Add(new SeriesResult(Invariant($"s{i}"), []), i == 4321 ? large : small);
        }

        JsonNode json = Json(report);

        Assert.Equal("s4321", (string)json["series"]![0]!["id"]!);
        Assert.Equal(12 * (((Count - 1) * small[0].Mean) + large[0].Mean), (double)json["total"]!["mean"]!, 1e-3);
        Assert.Contains("of the 5,000 series", (string)json["series_notes"]![0]!, StringComparison.Ordinal);
        Assert.InRange(report.ToHtml().Length, 1, 1_000_000);
    }

    [Fact]
    public void The_top_rows_are_those_of_a_stable_sort()
    {
        int[] scores = [.. Enumerable.Range(0, 500).Select(i => i * 7919 % 37)];
        var top = new TopRows<int>(capacity: 40);
        foreach (int row in Enumerable.Range(0, scores.Length))
        {
            top.Offer(scores[row], () => row);
        }

        Assert.Equal(Enumerable.Range(0, scores.Length).OrderByDescending(row => scores[row]).Take(40), top.Ranked());
    }

    [Fact]
    public void Ids_stay_text_and_the_policy_allows_only_the_page_s_own_script()
    {
        const string Id = "</script><script>alert(1)</script>\"'><img src=x onerror=alert(1)>";
        var report = new BatchReport { Title = Id };
        report.Add(new SeriesResult(Id, []), Walk.Fit(Rising(100)).Forecast(3));
        report.Add(new SeriesResult(Id + "2", SeriesStatus.Failed, Id));

        string page = report.ToHtml();
        XElement body = HtmlPage.Body(report);

        string script = Assert.Single(page.Split("<script>").Skip(1)).Split("</script>")[0];
        string digest = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        Assert.Contains($"script-src 'sha256-{digest}'", page, StringComparison.Ordinal);
        Assert.Empty(body.Descendants("img"));
        Assert.Contains(body.Descendants("td"), cell => cell.Value == Id);
    }

    [Fact]
    public void A_batch_of_fits_is_described_by_its_counts()
    {
        var report = new BatchReport();
        report.Add(new SeriesResult("a", []), Walk.Fit(Rising(100)));

        Assert.StartsWith("Batch of 1 series: all ok", report.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void The_tool_s_page_names_its_options_and_is_the_same_on_any_number_of_threads()
    {
        using var scratch = new Scratch();
        string PageOn(string threads)
        {
            string path = scratch.File("page.html");
            string[] options = ["--id", "state", "--order", "0,1,0", "--horizon", "2", "--threads", threads];
            Tool.Run(["arima", Samples.Classic("state-production"), "gsp", .. options, "--report", path]);
            return File.ReadAllText(path);
        }

        string page = PageOn("1");

        Assert.Matches("(?s)all 48 series.*no range.*--subtotals and --total", page);
        Assert.Equal(page, PageOn("3"));
    }

    private static Series Rising(double level, TimeIndex? time = null)
    {
        time ??= ThreeYears;
        double ValueAt(int t) => level * (1 + (0.005 * t) + (0.01 * Math.Sin(t * t)));
        return new Series([.. Enumerable.Range(0, time.Length).Select(ValueAt)], time);
    }

    private static BatchReport ReportOf(int horizon, params Series[] all)
    {
        var report = new BatchReport();
        foreach ((int place, Series series) in all.Index())
        {
            report.Add(new SeriesResult(Invariant($"s{place}"), []), Walk.Fit(series).Forecast(horizon));
        }

        return report;
    }

    private static JsonNode Json(BatchReport report) => JsonNode.Parse(report.ToJson())!;

    private static string Findings(JsonNode json) =>
        string.Join(' ', json["findings"]!.AsArray().Select(line => (string)line!));
}
