using Backshift.Arima;
using Backshift.Data;
using Backshift.Files;
using Backshift.Inference;
using Backshift.Tests.Support;

namespace Backshift.Tests.Robustness;

/// <summary>Neither saving a model nor the way in which new rows reach it may change its forecasts.</summary>
public sealed class AppendingTests
{
    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void EveryRouteOfSavingAndAppendingAgrees(string name)
    {
        Specimen specimen = Specimen.All[name];
        SampleRows rows = specimen.TypicalRows();
        FittedModel fit = specimen.Fit(rows);
        FittedModel reloaded = Exercise.Reload(fit);
        Assert.Equal(SavedModel.ToJson(fit), SavedModel.ToJson(reloaded));
        Expect.Close(Forecasts(fit), Forecasts(reloaded), 1e-9);

        Assert.Equal(fit.Warnings, fit.Append(specimen.TableOf(rows)).Warnings);
        FittedModel revised = reloaded.Append(specimen.TableOf(rows.Transformed("y", y => 1.1 * y)));
        Assert.Contains(revised.Warnings, warning => warning.Message.Contains("revised", StringComparison.Ordinal));

        RequireRoutesAgree(specimen, fit, rows);
        RequireRoutesAgree(specimen, fit, rows.WithMissing("y", row => row == rows.Fitted + 1));
    }

    [Theory]
    [InlineData("diff(y)", false)]
    [InlineData("diff(y)", true)]
    [InlineData("y ~ lag(y,1:2)", false)]
    [InlineData("y ~ lag(y,1:2)", true)]
    public void ValuesJustAfterAMissingOneAreKeptForLaterLags(string formula, bool weekdays)
    {
        const int Fitted = 60;
        double[] y = Samples.Arma(70, seed: 11, [0.6], []);
        y[Fitted - 2] = double.NaN;
        TimeIndex time = weekdays ? TimeIndex.Weekdays(new DateOnly(2024, 1, 1), y.Length) : TimeIndex.Count(y.Length);
        Series Part(int first, int end) => new(y.AsSpan(first..end), weekdays ? time.Slice(first, end - first) : null);

        FittedModel fit = new ArimaModel(1, 0, 0) { Formula = formula }.Fit(Part(0, Fitted));
        FittedModel stepwise = fit;
        for (int t = Fitted; t < y.Length; t++)
        {
            stepwise = Exercise.Reload(stepwise).Append(Part(t, t + 1));
        }

        ForecastPoint next = stepwise.ForecastOfResponse(1)[0];
        Assert.Equal(time.Label(y.Length), next.Time);
        Expect.Close(fit.Append(Part(0, y.Length)).ForecastOfResponse(1)[0].Value, next.Value, 1e-9);
    }

    [Fact]
    public void QuartersAreNotAppendedToMonths()
    {
        var months = new Series(Samples.Arma(24, seed: 1, [0.5], []), TimeIndex.Monthly(2000, 1, 24));
        FittedModel fit = new ArimaModel(1, 0, 0).Fit(months);
        Expect.Refused(() => fit.Append(new Series([1.0], TimeIndex.Quarterly(2002, 1, 1))), "quarterly", "monthly");
        Expect.Refused(() => fit.Append(new Series([1.0, 2], TimeIndex.Yearly(2002, 2))), "yearly", "monthly");
    }

    /// <summary>
    /// Eight new rows come with the whole history, alone, or one at a time with a saving before each.
    /// </summary>
    private static void RequireRoutesAgree(Specimen specimen, FittedModel fit, SampleRows rows)
    {
        int lastEnd = rows.Fitted + 8;

        // The later rows stay, without their response, to supply future regressors.
        Table Observed(int first, int end) =>
            specimen.TableOf(rows.WithMissing("y", row => row >= end).Slice(first, rows.Count));

        double[] expected = Forecasts(fit.Append(Observed(0, lastEnd)));
        Assert.NotEqual(Forecasts(fit), expected);
        Expect.Close(expected, Forecasts(Exercise.Reload(fit).Append(Observed(rows.Fitted, lastEnd))), 1e-9);

        FittedModel stepwise = fit;
        for (int row = rows.Fitted; row < lastEnd; row++)
        {
            stepwise = Exercise.Reload(stepwise).Append(Observed(row, row + 1));
        }

        Expect.Close(expected, Forecasts(stepwise), 1e-9);
    }

    private static double[] Forecasts(FittedModel model)
    {
        static double[] Figures(ForecastPoint point) =>
            [point.Value, point.Intervals[0].Lower, point.Intervals[1].Upper];
        return [.. model.ForecastOfResponse(3).SelectMany(Figures)];
    }
}
