using System.Globalization;
using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Reports;
using Backshift.Tests.Support;

namespace Backshift.Tests.Robustness;

/// <summary>What must not change a result: units, origin, the order of rows, threads, culture, and saving.</summary>
public sealed class InvarianceTests
{
    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void UnitsOfTheResponseChangeNothing(string name)
    {
        Specimen specimen = Specimen.All[name];
        using var trials = new Trials();
        for (int draw = 0; draw < Trials.Depth; draw++)
        {
            Rows rows = Rows.Of(specimen.Typical(draw));
            FittedModel Scaled(double scale) => specimen.Fit(rows.With("y", t => scale * rows["y"][t]));
            trials.Run(Invariant($"draw {draw}"), () =>
            {
                double[] expected = Figures(Scaled(1));
                Array.ForEach([.. Specimen.Cases(name, [1e-45, 1e-4, 1e10])], scale => Expect.Close(expected, Figures(Scaled(scale), scale), 1e-4, 1e-4));

                // Near the ends of the range of a double, squares and fourth powers overflow.
                Array.ForEach([1e-160, 1e90], scale => Expect.Refused(() => Scaled(scale), "'y'", "1e+50"));
            });
        }
    }

    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void UnitsOfOneRegressorChangeNothing(string name)
    {
        Specimen specimen = Specimen.All[name];
        Rows rows = Rows.Of(specimen.Typical());
        using var trials = new Trials();
        double[] expected = [];
        foreach (double scale in Trials.Attempt(() => expected = Figures(specimen.Fit(rows, "z"))) ? (double[])[1e-10, 1e45] : [])
        {
            trials.Run(Wording.Number(scale), () => Expect.Close(expected, Figures(specimen.Fit(rows.With("z", t => scale * rows["z"][t]), "z")), 1e-4, 1e-5));
        }
    }

    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void TheOriginOfTheResponseChangesNothing(string name)
    {
        // The automatic forecast also tries the logarithm of a positive series, so all of these are negative.
        Specimen specimen = Specimen.All[name];
        using var trials = new Trials();
        for (int draw = 0; draw < Trials.Depth; draw++)
        {
            Rows rows = Rows.Of(specimen.Typical(draw));
            double[] Shifted(double shift) => Figures(specimen.Fit(rows.With("y", t => rows["y"][t] + shift)), shift: shift);
            trials.Run(Invariant($"draw {draw}"), () => Expect.Close(Shifted(-20), Shifted(-1e8), 1e-3, 1e-4));
        }
    }

    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void RowOrderThreadsAndCultureChangeNoCharacter(string name)
    {
        Specimen specimen = Specimen.All[name];
        Rows rows = Rows.Of(specimen.Typical());
        var random = new SeededRandom(1);
        Rows shuffled = rows.Take([.. Enumerable.Range(0, rows.Dates.Length).OrderBy(_ => random.Uniform())]);
        string expected = Everything(specimen, rows);

        // Arabic has another calendar, minus sign and decimal mark; Turkish another case of i.
        string[] cultures = [.. Specimen.Cases(name, ["de-DE", "tr-TR", "ar-SA"])];
        Assert.Equal("1,5", 1.5.ToString(CultureInfo.GetCultureInfo("de-DE")));
        IEnumerable<SeriesResult<string>> results = new Batch { Threads = cultures.Length }.Run(
            cultures.Select(culture => new NamedTable(culture, new Series([1.0]))),
            item =>
            {
                CultureInfo.CurrentCulture = CultureInfo.CurrentUICulture = CultureInfo.GetCultureInfo(item.Id);
                return Everything(specimen, shuffled);
            },
            cancellation: TestContext.Current.CancellationToken);
        Assert.All(results, result => Assert.Equal(expected, result.Value ?? result.Reason));
    }

    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void EveryRouteOfSavingAndAppendingAgrees(string name)
    {
        Specimen specimen = Specimen.All[name];
        Rows whole = Rows.Of(specimen.Typical());
        int n = whole.Dates.Length - Rows.HeldBack;
        static FittedModel Reloaded(FittedModel model) => SavedModel.FromJson(SavedModel.ToJson(model));
        static double[] Ahead(FittedModel model) => [.. model.Forecast(3).SelectMany(point => (double[])[point.Value, point.Intervals[0].Lower, point.Intervals[1].Upper])];
        FittedModel fit = specimen.Fit(whole);
        Assert.Equal(SavedModel.ToJson(fit), SavedModel.ToJson(Reloaded(fit)));
        Expect.Close(Ahead(fit), Ahead(Reloaded(fit)), 1e-9);
        Assert.Equal(fit.Warnings, fit.Append(specimen.Table(whole)).Warnings);
        Assert.Contains(Reloaded(fit).Append(specimen.Table(whole.With("y", t => 1.1 * whole["y"][t]))).Warnings, warning => warning.Message.Contains("revised", StringComparison.Ordinal));
        using var trials = new Trials();
        foreach (int hole in (int[])[-1, n + 1])
        {
            Table Through(int end, int first = 0) => specimen.Table(whole.With("y", t => t < end && t != hole ? whole["y"][t] : double.NaN).Take(Enumerable.Range(first, whole.Dates.Length - first)));
            trials.Run(hole < 0 ? "whole" : "with a hole", () =>
            {
                double[] expected = [];
                if (!Trials.Attempt(() => expected = Ahead(fit.Append(Through(n + 8)))))
                {
                    Assert.True(hole >= 0, "Whole rows are refused.");
                    return;
                }

                Assert.NotEqual(Ahead(fit), expected);
                Expect.Close(expected, Ahead(Reloaded(fit).Append(Through(n + 8, first: n))), 1e-9);
                Expect.Close(expected, Ahead(Enumerable.Range(n, 8).Aggregate(fit, (model, t) => Reloaded(model).Append(Through(t + 1, first: t)))), 1e-9);
            });
        }
    }

    [Theory]
    [InlineData("diff(y)", false)]
    [InlineData("diff(y)", true)]
    [InlineData("y ~ lag(y,1:2)", false)]
    [InlineData("y ~ lag(y,1:2)", true)]
    public void ValuesJustAfterAHoleAreKeptForLaterLags(string formula, bool weekdays)
    {
        double[] y = Samples.Arma(70, 11, [0.6], []);
        y[58] = double.NaN;
        TimeIndex time = weekdays ? TimeIndex.Weekdays(new DateOnly(2024, 1, 1), y.Length) : TimeIndex.Count(y.Length);
        Series Part(int first, int end) => new(y.AsSpan(first..end), weekdays ? time.Slice(first, end - first) : null);
        FittedModel fit = new Backshift.Arima.ArimaModel(1, 0, 0) { Formula = formula }.Fit(Part(0, 60), TestContext.Current.CancellationToken);
        Forecast stepwise = Enumerable.Range(60, 10).Aggregate(fit, (model, t) => SavedModel.FromJson(SavedModel.ToJson(model)).Append(Part(t, t + 1))).Forecast(1);
        Assert.Equal(time.Label(70), stepwise[0].Time);
        Expect.Close(fit.Append(Part(0, 70)).Forecast(1)[0].Value, stepwise[0].Value, 1e-9);
    }

    [Fact]
    public void QuartersAreNotAppendedToMonths()
    {
        FittedModel fit = new Backshift.Arima.ArimaModel(1, 0, 0).Fit(new Series(Samples.Arma(24, 1, [0.5], []), TimeIndex.Monthly(2000, 1, 24)), TestContext.Current.CancellationToken);
        Expect.Refused(() => fit.Append(new Series([1.0], TimeIndex.Quarterly(2002, 1, 1))), "quarterly", "monthly");
        Expect.Refused(() => fit.Append(new Series([1.0, 2], TimeIndex.Yearly(2002, 2))), "yearly", "monthly");
    }

    /// <summary>The numbers of a fit that have no units or origin, and its forecasts in the original ones.</summary>
    private static double[] Figures(FittedModel model, double scale = 1, double shift = 0) =>
    [
        .. model.Forecast(3).SelectMany(point => (double[])[point.Value, point.Intervals[1].Upper]).Select(value => (value - shift) / scale),

        // The t-ratio of a constant has an origin, and so has that of EGARCH's omega.
        .. (model as Fit)?.Coefficients.Where(c => !(c.Name == "const" && shift != 0) && !(c.Name == "omega" && model.ModelName.Contains("EGARCH", StringComparison.Ordinal))).Select(c => c.Statistic) ?? [],
        .. (model as Fit)?.Diagnose().Tests.Select(test => test.Statistic ?? double.NaN) ?? [],
        model.Warnings.Count,
    ];

    /// <summary>Every form of output, and some messages.</summary>
    private static string Everything(Specimen specimen, Rows rows)
    {
        FittedModel model = specimen.Fit(rows);
        Forecast forecast = SavedModel.FromJson(SavedModel.ToJson(model)).Forecast(3, new() { Levels = [97.5] });
        Description all = model.Describe().With(forecast, (model as Fit)?.Diagnose());
        Action[] refused = [() => model.Forecast(-1), () => model.Forecast(1, new() { Levels = [-0.5] }), () => specimen.Fit(rows, "lag(X,-1.5)"), () => specimen.Fit(rows, response: "log(Z)"), () => specimen.Fit(rows, "ID")];
        return string.Join('\n', [all.ToString(80), all.ToJson(), all.ToMarkdown(), all.ToLatex(), all.ToHtml(), forecast.ToCsv(), SavedModel.ToJson(model), .. refused.Select(action => Assert.Throws<InputException>(action).Message)]);
    }
}
