using Backshift.Arima;
using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Panel;
using Backshift.Regression;
using Backshift.Tests.Support;

namespace Backshift.Tests.Formulas;

public sealed class InterventionTests
{
    private const int Length = 6;

    private static readonly double[] Values = [2, 7, 1, 8, 2, 8];

    private static readonly TimeIndex[] Calendars =
    [
        TimeIndex.Count(Length),
        TimeIndex.Yearly(1897, Length),
        TimeIndex.Quarterly(1973, 3, Length),
        TimeIndex.Monthly(1982, 12, Length),
        TimeIndex.Weekdays(new DateOnly(2020, 3, 12), Length),
        TimeIndex.Every(TimeSpan.FromDays(7), new DateTime(2020, 3, 1), Length),
        TimeIndex.Every(TimeSpan.FromDays(1), new DateTime(2020, 3, 13), Length),
        TimeIndex.Every(TimeSpan.FromHours(1), new DateTime(2020, 3, 14, 22, 0, 0), Length),
        TimeIndex.Every(TimeSpan.FromSeconds(10), new DateTime(2020, 3, 14, 22, 0, 0), Length),
    ];

    public static TheoryData<string> FamiliesOfOneSeries =>
        [.. Specimen.All.Values.Where(specimen => specimen.Model is not PanelModel).Select(specimen => specimen.Name)];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    private static Table Months =>
        new(TimeIndex.Monthly(1982, 11, Length), ("y", Values), ("step", [1, 2, 3, 4, 5, 7]));

    [Fact]
    public void Each_term_starts_at_its_label_on_every_calendar()
    {
        foreach (TimeIndex time in Calendars)
        {
            var table = new Table(time, ("y", Values));
            string label = time.Label(2);

            Assert.Equal([0, 0, 1, 0, 0, 0], Column($"pulse({label})", table));
            Assert.Equal([0, 0, 1, 1, 1, 1], Column($"step({label})", table));
            Assert.Equal([0, 0, 1, 2, 3, 4], Column($"ramp({label})", table));
        }
    }

    [Theory]
    [InlineData("pulse(1983)", new double[] { 0, 0, 1, 1, 1, 1 })]
    [InlineData("PULSE( 1983-Q1 )", new double[] { 0, 0, 1, 1, 1, 0 })]
    [InlineData("pulse(Feb 1983)", new double[] { 0, 0, 0, 1, 0, 0 })]
    [InlineData("ramp(1982-09)", new double[] { 3, 4, 5, 6, 7, 8 })]
    [InlineData("lag(step(1983-01),2)", new double[] { 0, 0, 0, 0, 1, 1 })]
    [InlineData("lead(ramp(1983-01),1)", new double[] { 0, 1, 2, 3, 4, 5 })]
    [InlineData("diff(lag(step(1983-01),1))", new double[] { 0, 0, 0, 1, 0, 0 })]
    [InlineData("I(step(1983-01)-step(1983-03))", new double[] { 0, 0, 1, 1, 0, 0 })]
    [InlineData("I(step*step(1983-02))", new double[] { 0, 0, 0, 4, 5, 7 })]
    [InlineData("step", new double[] { 1, 2, 3, 4, 5, 7 })]
    public void A_term_has_these_values(string term, double[] expected) => Assert.Equal(expected, Column(term, Months));

    [Theory]
    [InlineData("step(1990-01)", "'step(1990-01)' is 0 at every observation of the sample, 1982-11 to 1983-04")]
    [InlineData("step(1982-11)", "'step(1982-11)' is 1 at every observation")]
    [InlineData("pulse(1983-02-15)", "between 1983-02 and 1983-03")]
    [InlineData("lag(ramp(y),1)", "In 'ramp(y)', 'y' is not a time")]
    [InlineData("step(1983,2)", "one time and ')'")]
    [InlineData("step()", "one time and ')'")]
    public void A_term_that_cannot_serve_is_refused_by_name(string term, string cause) =>
        Expect.Refused(() => Column(term, Months), cause);

    [Theory]
    [MemberData(nameof(FamiliesOfOneSeries))]
    public void Every_family_forecasts_as_with_columns_made_by_hand(string name)
    {
        Specimen specimen = Specimen.All[name];
        SampleRows rows = specimen.TypicalRows();
        int at = rows.Fitted / 2;
        SampleRows withColumns = rows.With("s", t => t >= at ? 1 : 0).With("r", t => Math.Max(0, t - at + 1));

        // The automatic forecast weighs a column of data by its evidence, but keeps any function of time in each model.
        string since = Invariant($"(trend - {at}.5)");
        string ofTrend = Invariant($"I((1 + {since}/abs{since})/2) + I((trend - {at} + abs(trend - {at}))/2)");
        FittedModel byHand = name == "automatic" ? specimen.Fit(rows, ofTrend) : specimen.Fit(withColumns, "s + r");
        Forecast expected = byHand.ForecastOfResponse(SampleRows.HeldBack);
        FittedModel fit = specimen.Fit(rows, $"step({rows.Label(at)}) + ramp({rows.Label(at)})");

        Expect.Close(Medians(expected), Medians(fit.ForecastOfResponse(SampleRows.HeldBack)), 1e-9);
        Expect.Close(Medians(expected), Medians(Reloaded(fit).ForecastOfResponse(SampleRows.HeldBack)), 1e-9);
    }

    [Fact]
    public void A_panel_forecasts_even_a_unit_that_starts_after_the_step()
    {
        int[] times = [.. Enumerable.Range(1, 12), .. Enumerable.Range(1, 12), .. Enumerable.Range(8, 5)];
        string[] units = [.. times.Select((_, row) => Wording.Integer(row / 12))];
        double[] byHand = [.. times.Select(time => time >= 6 ? 1.0 : 0)];
        Table table = Table.FromPanel(units, times, ("y", new SeededRandom(1).Normals(times.Length)), ("s", byHand));
        var options = new ForecastOptions { Future = new Table(TimeIndex.Count(1), ("s", [1])) };
        PanelFit Fit(string formula) => new PanelModel { Formula = formula, Unit = "2" }.Fit(table, Cancellation);

        Forecast forecast = Fit("y ~ step(6)").Forecast(1);

        Expect.Close(Fit("y ~ s").Forecast(1, options)[0].Value, forecast[0].Value, 1e-12);
        Assert.Equal(5, forecast.History!().Count);
    }

    [Fact]
    public void A_ramp_keeps_counting_open_days_through_saving_and_appending()
    {
        DateOnly[] days = OpenDays.Days(60, 20, 21, 33, 52);
        double[] y = [.. days.Select((_, t) => Math.Max(0, t - 9.0) + (t % 2 * 1e-7))];
        Table table = Table.FromDates(days, ("y", y));
        var model = new RegressionModel($"y ~ ramp({OpenDays.Label(days[10])})");
        RegressionFit fit = model.Fit(table.Between(null, OpenDays.Label(days[40])), Cancellation);

        FittedModel appended = Reloaded(Reloaded(fit).Append(table, Cancellation));

        Expect.Close(y[41], Reloaded(fit).Forecast(1)[0].Value, 1e-6);
        Expect.Close(y[^1] + 1, appended.Forecast(1)[0].Value, 1e-6);
    }

    [Fact]
    public void A_fits_formula_serves_on_weekdays_that_start_elsewhere()
    {
        DateOnly[] days = OpenDays.Days(30, 3);
        Formula fitted = new RegressionModel($"y ~ ramp({OpenDays.Label(days[20])})")
            .Fit(OpenDays.Sales(days), Cancellation)
            .Formula;

        Design later = Design.Build(fitted, OpenDays.Sales(days[10..]), "regress", DesignFeatures.Regressors);

        Assert.Equal(10, Array.IndexOf(later.Regressors[0].Values, 1));
    }

    [Fact]
    public void A_backtest_does_without_a_term_until_its_time_has_come()
    {
        double[] x = new SeededRandom(2).Normals(60);
        double[] y = [.. Samples.Arma(60, seed: 1, [0.5], []).Select((value, t) => value + (t >= 49 ? 10 : 0))];
        var table = new Table(TimeIndex.Count(60), ("y", y), ("x", x));
        BacktestResult Run(string formula) =>
            new Backtest
            {
                Model = new ArimaModel(1, 0, 0) { Formula = formula },
                Horizon = 1,
                Origins = 20,
            }.Run(table, progress: null, Cancellation);

        BacktestResult with = Run("y ~ step(50) + I(x*step(50))");
        BacktestResult without = Run("y");

        Assert.Equal(20, with.Points.Count);
        Assert.Equal(without.Points.Take(10).Select(Median), with.Points.Take(10).Select(Median));
        Assert.InRange(Median(with.Points[^1]), 7, 13);
        Assert.Contains("'step(50)' at 10 of 20 origins, last at 49", with.Warnings[0].Message);
        Assert.Contains("'I(x*step(50))' at 11 of 20 origins", with.Warnings[1].Message);
        Expect.Refused(() => Run("y ~ step(70)"), "'step(70)' is 0");
    }

    private static double[] Column(string term, Table table) =>
        Design.Build("y ~ " + term, table, "regress", DesignFeatures.Regressors).Regressors[0].Values;

    private static FittedModel Reloaded(FittedModel fit) => SavedModel.FromJson(SavedModel.ToJson(fit));

    private static double[] Medians(Forecast forecast) => [.. forecast.Select(point => point.Value)];

    private static double Median(BacktestPoint point) => point.Forecast.Value;
}
