using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Reports;
using Backshift.Tests.Support;

namespace Backshift.Tests.Robustness;

/// <summary>
/// Every model on data that suits none: each gives a sound result, or the refusal that is expected of it.
/// </summary>
public sealed class AwkwardDataTests
{
    private const int InnerRow = 50;

    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void DegenerateSeriesGiveASoundResultOrTheExpectedRefusal(string name)
    {
        Specimen specimen = Specimen.All[name];
        FittedModel Fit(AwkwardSeries series) => specimen.Fit(SampleRows.Fitting(series.Values));

        using var trials = new Trials();
        foreach (AwkwardSeries series in Trials.Share(AwkwardSeries.All, specimen))
        {
            trials.Run(series.Name, series.ExpectedOf(specimen), () => Exercise.Everything(Fit(series)));
        }

        // Charts are slow, so each model draws one series.
        foreach (AwkwardSeries series in Trials.Share(AwkwardSeries.All, name, every: AwkwardSeries.All.Count))
        {
            Expectation expected = series.ExpectedOf(specimen);
            trials.Run(series.Name + ", drawn", expected, () => Soundness.RequireReadable(Fit(series).ToHtml()));
        }
    }

    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void ShortSeriesNeverClaimCertainty(string name)
    {
        Specimen specimen = Specimen.All[name];
        IEnumerable<int> upToTheFewest = Enumerable.Range(0, Math.Max(6, specimen.FewestObservations) + 1);
        IEnumerable<int> longer = Trials.Share([7, 8, 10, 14, 24], specimen);

        using var trials = new Trials();
        foreach (AwkwardSeries series in upToTheFewest.Union(longer).Select(AwkwardSeries.Short))
        {
            trials.Run(series.Name, series.ExpectedOf(specimen), () => RequireUncertainty(series));
        }

        void RequireUncertainty(AwkwardSeries series)
        {
            FittedModel fit = specimen.Fit(SampleRows.Fitting(series.Values));
            Exercise.Everything(fit);
            IEnumerable<Interval> intervals = fit.ForecastOfResponse(3).Select(point => point.Intervals[0]);
            Assert.DoesNotContain(intervals, interval => interval.Upper - interval.Lower < 1e-6);
        }
    }

    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void MissingValuesAtEitherEndShortenTheSample(string name)
    {
        Specimen specimen = Specimen.All[name];
        SampleRows rows = specimen.TypicalRows();
        Exercise.Everything(specimen.Fit(rows.WithMissing("y", row => row < 3)));

        int firstMissing = rows.Fitted - 3;
        FittedModel endsEarly = specimen.Fit(rows.WithMissing("y", row => row >= firstMissing && row < rows.Fitted));
        Assert.Equal(rows.Label(firstMissing), endsEarly.ForecastOfResponse(1)[0].Time);
    }

    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void AMissingValueInsideKeepsItsPlaceOrIsNamed(string name)
    {
        Specimen specimen = Specimen.All[name];
        RequireKeptOrNamed(specimen, column: "y", terms: null);
        RequireKeptOrNamed(specimen, column: "z", terms: "z");
    }

    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void ForecastsKeepTheCalendar(string name)
    {
        Specimen specimen = Specimen.All[name];
        SampleRows rows = specimen.TypicalRows();
        DateTime[] weekdays = WeekdaysWithAHoliday();
        var calendars = new Dictionary<string, Func<int, DateTime>>
        {
            ["month ends"] = row => rows.Dates[row].AddMonths(1).AddDays(-1),
            ["fifteenths"] = row => rows.Dates[row].AddDays(14),
            ["every fourth week"] = row => rows.Dates[0].AddDays(28 * row),
            ["weekdays with a holiday"] = row => weekdays[row],
        };

        using var trials = new Trials();
        foreach ((string calendar, Func<int, DateTime> date) in Trials.Share(calendars, specimen))
        {
            trials.Run(calendar, () => RequireDatesContinue(specimen, rows.WithDates(date)));
        }
    }

    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void TransformsAreUndoneAndAZeroIsNamed(string name)
    {
        Specimen specimen = Specimen.All[name];
        SampleRows rows = specimen.TypicalRows().Transformed("y", Math.Exp);
        FittedModel fit = specimen.Fit(rows, response: "log(y)");
        Forecast forecast = fit.ForecastOfResponse(3, new() { Levels = [0.95] });
        Soundness.Require(forecast);
        Assert.Equal(fit.ForecastOfResponse(3, new() { Levels = [95] })[2].Intervals, forecast[2].Intervals);
        foreach (ForecastPoint point in forecast)
        {
            double tolerance = 0.3 * point.ModelledStandardError;
            Expect.Close(point.ModelledMean, Math.Log(point.Value), relative: 0, absolute: tolerance);
        }

        SampleRows withZero = rows.With("y", row => row == InnerRow ? 0 : rows["y"][row]);
        Expect.Refused(() => specimen.Fit(withZero, response: "log(y)"), rows.Label(InnerRow));
    }

    [Theory]
    [InlineData("sevens", 7)]
    [InlineData("zeros", 0)]
    [InlineData("line", 45)]
    [InlineData("season", 0)]
    public void TheAutomaticForecastOfAnExactSeriesIsTheObviousOne(string kind, double next)
    {
        SampleRows rows = SampleRows.Fitting(AwkwardSeries.All.Single(series => series.Name == kind).Values);
        Forecast forecast = new Forecaster { Formula = "y" }.Forecast(Table.FromDates(rows.Dates, rows.Columns), 1);
        Expect.Close(next, forecast[0].Value, 1e-9, 1e-9);
    }

    private static void RequireKeptOrNamed(Specimen specimen, string column, string? terms)
    {
        SampleRows whole = specimen.TypicalRows();
        SampleRows rows = whole.WithMissing(column, row => row == InnerRow);
        if (specimen.NeedsEveryValue)
        {
            Expect.Refused(() => specimen.Fit(rows, terms), "cannot take missing values", rows.Label(InnerRow));
            return;
        }

        FittedModel model = specimen.Fit(rows, terms);
        Exercise.Everything(model);
        Assert.Equal(rows.Label(rows.Fitted), model.ForecastOfResponse(1)[0].Time);
        if (model is Fit fit)
        {
            var ofWhole = (Fit)specimen.Fit(whole, terms);
            Assert.True(fit.ObservationCount < ofWhole.ObservationCount, "The missing value is counted.");
        }
    }

    private static void RequireDatesContinue(Specimen specimen, SampleRows rows)
    {
        Table sample = specimen.TableOf(rows).WithPeriod(12).Between(null, rows.Label(rows.Fitted - 1));
        FittedModel fit = Exercise.Reload(specimen.ModelWith().Fit(sample, TestContext.Current.CancellationToken));
        IEnumerable<string> expected = Enumerable.Range(rows.Fitted, SampleRows.HeldBack).Select(rows.Label);
        Assert.Equal(expected, fit.ForecastOfResponse(SampleRows.HeldBack).Select(point => point.Time));
    }

    private static DateTime[] WeekdaysWithAHoliday()
    {
        var holiday = new DateTime(2023, 2, 20);
        IEnumerable<DateTime> days = Enumerable.Range(0, 1000).Select(day => new DateTime(2023, 1, 2).AddDays(day));
        return [.. days.Where(day => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday) && day != holiday)];
    }
}
