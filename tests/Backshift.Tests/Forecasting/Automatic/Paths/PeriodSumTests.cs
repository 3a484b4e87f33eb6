using Backshift.Arima;
using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Tests.Support;

namespace Backshift.Tests.Forecasting;

public sealed class PeriodSumTests
{
    private static readonly SumPeriod Years = new(CalendarUnit.Year);

    /// <summary>January 2020 to April 2024.</summary>
    private static readonly double[] Sales = Samples.Arma(52, seed: 1, [0.5], [], mean: 50);

    [Theory]
    [InlineData("y")]
    [InlineData("log(y)")]
    public void A_sum_is_what_has_happened_plus_the_forecast_to_its_end(string formula)
    {
        MixtureFit fit = new Forecaster { Formula = formula }.Fit(Monthly(Sales));

        ForecastSums sums = fit.ForecastSums(Years, horizon: 9);

        Forecast forecast = fit.Forecast(20);
        Assert.Equal(["2024", "2025"], sums.Select(sum => sum.Time));
        Assert.Equal(20, sums.Horizon);
        Assert.Equal([Sales[^4..].Sum(), 0], sums.Select(sum => sum.Actual));
        Assert.Equal(sums[0].Actual + forecast.Take(8).Sum(point => point.Mean), sums[0].Mean);
        Assert.Equal(forecast.Skip(8).Sum(point => point.Mean), sums[1].Mean);
        Assert.Empty(sums.Warnings);
    }

    [Fact]
    public void The_sum_of_differences_is_the_change_over_the_period()
    {
        ForecastSums sums = new Forecaster { Formula = "diff(y)" }
            .Fit(Monthly(Sales))
            .ForecastSums(Years, 1);

        Assert.Equal(Sales[^1] - Sales[^5], sums[0].Actual, 1e-9);
    }

    /// <summary>A series of ones, whose last day is Wednesday 15 May 2024, sums to the number of days.</summary>
    [Theory]
    [InlineData("week", "2024-05-13", 3, 7)]
    [InlineData("week:sunday", "2024-05-12", 4, 7)]
    [InlineData("week:4", "2024-05-16", 0, 7)]
    [InlineData("month", "2024-05", 15, 31)]
    [InlineData("quarter", "2024-Q2", 45, 91)]
    [InlineData("quarter:2", "2024-05", 15, 92)]
    [InlineData("quarter:oct", "2024-Q2", 45, 91)]
    [InlineData("year", "2024", 136, 366)]
    [InlineData("year:6", "2023-06", 350, 366)]
    public void Each_period_holds_its_own_days(string by, string time, double actual, double days)
    {
        DateOnly last = new(2024, 5, 15);
        IEnumerable<string> rows = Enumerable.Range(-369, 370).Select(t => Invariant($"{last.AddDays(t):O},1\n"));

        string[] cells = SumCells("t,y\n" + string.Concat(rows), "--sum-by", by);

        Assert.Equal([time, Invariant($"{actual}"), Invariant($"{days}")], cells[..3]);
    }

    [Theory]
    [InlineData(3, "2024-03", 743)]
    [InlineData(10, "2024-10", 745)]
    public void A_month_has_the_hours_that_pass_in_it(int month, string time, int hours)
    {
        TimeZoneInfo zone = TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin");
        var end = new DateTimeOffset(2024, month, 31, 12, 0, 0, TimeSpan.Zero);
        string Row(int t) => Invariant($"{TimeZoneInfo.ConvertTime(end.AddHours(t), zone):yyyy-MM-ddTHH:mmzzz},1\n");
        string csv = "t,y\n" + string.Concat(Enumerable.Range(-799, 800).Select(Row));

        string[] cells = SumCells(csv, "--sum-by", "month");

        Assert.Equal([time, Invariant($"{hours}"), "0"], [cells[0], cells[2], cells[8]]);
    }

    [Fact]
    public void A_week_counts_in_the_month_of_its_date()
    {
        var weeks = TimeIndex.Every(TimeSpan.FromDays(7), new DateTime(2023, 8, 7), 22);
        MixtureFit fit = new Forecaster().Fit(new Series(Enumerable.Repeat(1.0, 22).ToArray(), weeks));

        ForecastSums sums = fit.ForecastSums(new SumPeriod(CalendarUnit.Month), horizon: 5);

        Assert.Equal([("2024-01", 1, 5), ("2024-02", 0, 4)], sums.Select(sum => (sum.Time, sum.Actual, sum.Value)));
    }

    [Fact]
    public void Missing_values_and_a_late_start_are_told()
    {
        double[] values = [.. Sales[..9]];
        values[4] = double.NaN;

        ForecastSums sums = new Forecaster()
            .Fit(new Series(values, TimeIndex.Monthly(2024, 2, 9)))
            .ForecastSums(Years, 1);

        Assert.Equal(1, sums[0].Missing);
        Assert.Equal(values.Where(double.IsFinite).Sum(), sums[0].Actual);
        Assert.Contains(sums.Warnings, warning => warning.Code == WarningCode.MissingValues);
        Assert.Contains(sums.Warnings, warning => warning.Code == WarningCode.PartialPeriod);
    }

    [Fact]
    public void A_period_whose_regressors_end_early_is_left_empty()
    {
        double[] y = [.. Sales, .. Enumerable.Repeat(double.NaN, 10)];
        var table = new Table(TimeIndex.Monthly(2020, 1, 62), ("y", y), ("x", Samples.Arma(62, seed: 2, [], [])));

        ForecastSums sums = new Forecaster { Formula = "y ~ x" }
            .Fit(table)
            .ForecastSums(Years, horizon: 10);

        Assert.True(double.IsFinite(sums[0].Value));
        Assert.True(double.IsNaN(sums[1].Value) && double.IsNaN(sums[1].Mean));
        Assert.Contains(sums.Warnings, warning => warning.Code == WarningCode.PartialPeriod);
    }

    [Fact]
    public void A_saved_model_remembers_the_year_through_new_rows_and_takes_revisions()
    {
        static MixtureFit Reloaded(MixtureFit fit) => (MixtureFit)SavedModel.FromJson(SavedModel.ToJson(fit));
        MixtureFit fit = new Forecaster().Fit(Monthly(Sales[..50]));
        MixtureFit later = Reloaded(Reloaded(fit).Append(Sales.AsSpan(50, 1))).Append(Sales.AsSpan(51));
        double[] revised = [.. Sales];
        revised[48] += 10;

        Assert.Equal(fit.ForecastSums(Years, 12), Reloaded(fit).ForecastSums(Years, 12));
        Assert.Equal(Sales[^4..].Sum(), later.ForecastSums(Years, 1)[0].Actual);
        Assert.Equal(revised[^4..].Sum(), later.ForecastSums(Years, 1, history: Monthly(revised))[0].Actual);
    }

    [Fact]
    public void A_model_that_release_1_saved_needs_the_rows_of_the_first_sum()
    {
        string path = Path.Combine(Samples.Root, "tests/Backshift.Tests/SavedModels/Fixtures/forecast.model.json");
        var fit = (MixtureFit)SavedModel.Load(path);
        Table history = Samples.Read("us-macro");
        SumPeriod fiscal = Years with { FirstMonth = 4 };

        Assert.Equal(fit.ForecastTotal(4).Value, fit.ForecastSums(Years, 4)[0].Value);
        Assert.Throws<InputException>(() => fit.ForecastSums(fiscal, 1));
        Assert.Equal(history["consumption"].TakeLast(3).Sum(), fit.ForecastSums(fiscal, 1, history: history)[0].Actual);
    }

    [Fact]
    public void A_named_model_has_the_limits_of_its_exact_total()
    {
        ArimaFit fit = new ArimaModel(1, 0, 0).Fit(Monthly(Sales));

        PeriodSum sum = fit.ForecastSums(Years, horizon: 1)[0];

        ForecastTotal rest = fit.ForecastTotal(8);
        Assert.Equal(rest.Mean, sum.Mean - sum.Actual, 1e-9);
        Assert.Equal(rest.Intervals[1].Upper, sum.Intervals[1].Upper - sum.Actual, 0.1 * rest.StandardError);
    }

    [Fact]
    public void A_series_has_the_same_sums_alone_and_in_a_batch()
    {
        string[] Lines(string csv, string threads)
        {
            string[] args = ["forecast", "-", "y", "--id", "id", "--total", "--seed", "3", "--threads", threads];
            return Tool.Pipe(csv, [.. args, "--format", "csv", "--table", "total"]).Output.Trim().Split('\n');
        }

        string last = ManySeries.Rows("last", ManySeries.Values(seed: 9));

        Assert.Equal(Lines(ManySeries.Header + last, "1")[1], Lines(ManySeries.Csv(3) + last, "2")[4]);
    }

    [Theory]
    [InlineData("do not fit into a month", "--sum-by month")]
    [InlineData("do not fit into a year from February", "--sum-by year:2")]
    [InlineData("The periods are numbered", "--sum-by year --time none")]
    [InlineData("--sum-by takes week", "--sum-by day")]
    [InlineData("--sum-by takes week", "--sum-by month:2")]
    [InlineData("--sum-by takes week", "--sum-by year:13")]
    [InlineData("--seed needs --total", "--seed 2")]
    [InlineData("--table", "--sum-by year --format csv")]
    public void Sums_that_cannot_be_made_are_refused(string cause, string options) =>
        Tool.Refuses(cause, ["forecast", Samples.Classic("us-macro"), "consumption", .. options.Split(' ')]);

    private static Series Monthly(double[] values) => new(values, TimeIndex.Monthly(2020, 1, values.Length));

    /// <summary>The first row of the tool's table of sums.</summary>
    private static string[] SumCells(string csv, params string[] options)
    {
        Tool run = Tool.Pipe(
            csv,
            ["forecast", "-", "--horizon", "1", "--format", "csv", "--table", "sums", .. options]
        );
        Assert.True(run.Status == 0, run.Error);
        return run.Output.Split('\n')[1].Split(',');
    }
}
