using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Reports;
using Backshift.Tests.Support;

namespace Backshift.Tests.Robustness;

/// <summary>Every model on data that suits none: each gives a sound result or one of our own errors.</summary>
public sealed class AwkwardDataTests
{
    private static readonly double[] Noise = new SeededRandom(5).Normals(120);

    private static readonly Dictionary<string, IEnumerable<double>> Awkward = new()
    {
        ["sevens"] = Made(30, _ => 7),
        ["zeros"] = Made(30, _ => 0),
        ["tenths"] = Made(60, _ => 0.1),
        ["spike"] = Made(60, t => t == 20 ? 5 : 0),
        ["last spike"] = Made(60, t => t == 59 ? 5 : 0),
        ["line"] = Made(60, t => 3 + (0.7 * t)),
        ["step"] = Made(60, t => t < 30 ? 1 : 2),
        ["season"] = Made(60, t => t % 12),
        ["explosive"] = Made(60, t => Math.Pow(1.05, t) + (0.1 * Noise[t])),
        ["alternating"] = Made(50, t => (t % 2) + (1e-6 * Noise[t])),
        ["noise"] = Noise,
        ["walk"] = Samples.Cumulate(Noise),
        ["outlier"] = Made(120, t => t == 70 ? 1e6 : Noise[t]),
        ["jump in variance"] = Made(120, t => Noise[t] * (t < 60 ? 1 : 5)),
        ["runs of zeros"] = Made(120, t => t % 40 < 25 ? 0 : Noise[t]),
        ["every second"] = Made(120, t => t % 2 == 1 ? double.NaN : Noise[t]),
        ["two years gone"] = Made(48, t => t is >= 12 and < 36 ? double.NaN : Noise[t]),
        ["ends only"] = Made(60, t => t is 0 or 59 ? Noise[t] : double.NaN),
        ["all missing"] = Made(30, _ => double.NaN),
        ["infinite"] = Made(60, t => t == 9 ? double.PositiveInfinity : Noise[t]),
        ["one vast value"] = Made(60, t => t == 9 ? 1e200 : Noise[t]),
    };

    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void DegenerateSeriesGiveASoundResultOrOurOwnError(string name)
    {
        using var trials = new Trials();
        foreach ((string kind, IEnumerable<double> values) in Specimen.Cases(name, Awkward))
        {
            trials.RunOrRefuse(kind, () => Exercise(Specimen.All[name].Fit(Rows.Sample(values))));
        }

        foreach ((string kind, IEnumerable<double> values) in Trials.Share(Awkward, name, 21))
        {
            trials.RunOrRefuse(kind + ", drawn", () => Trials.Readable(Specimen.All[name].Fit(Rows.Sample(values)).ToHtml()));
        }
    }

    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void ShortSeriesNeverClaimCertainty(string name)
    {
        using var trials = new Trials();
        foreach (int length in Specimen.Cases(name, [7, 8, 10, 14, 24]).Concat(Enumerable.Range(0, 7)))
        {
            trials.RunOrRefuse(Wording.Count(length, "point"), () =>
            {
                FittedModel fit = Specimen.All[name].Fit(Rows.Sample(Noise.Take(length).Select(value => 10 + value)));
                Exercise(fit);
                Assert.False(fit.Forecast(3).Any(point => point.Intervals[0].Upper - point.Intervals[0].Lower < 1e-6), "An interval has no width.");
            });
        }
    }

    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void HolesKeepTheirPlacesOrAreNamed(string name)
    {
        Specimen specimen = Specimen.All[name];
        Rows rows = Rows.Of(specimen.Typical());
        int n = rows.Dates.Length - Rows.HeldBack;
        Rows Without(string column, params int[] holes) => rows.With(column, t => holes.Contains(t) ? double.NaN : rows[column][t]);
        using var trials = new Trials();
        trials.Run("at the start", () => Exercise(specimen.Fit(Without("y", 0, 1, 2))));
        trials.Run("at the end", () => Assert.Equal(Invariant($"{rows.Dates[n - 3]:yyyy-MM-dd}"), specimen.Fit(Without("y", n - 3, n - 2, n - 1)).Forecast(1)[0].Time));
        foreach ((string column, string? terms) in (ReadOnlySpan<(string, string?)>)[("y", null), ("z", "z")])
        {
            trials.Run("amid " + column, () =>
            {
                if (!Trials.Attempt(() => specimen.Fit(rows, terms)))
                {
                    return;
                }

                try
                {
                    FittedModel fit = specimen.Fit(Without(column, 50), terms);
                    Exercise(fit);
                    Assert.Equal(Invariant($"{rows.Dates[n]:yyyy-MM-dd}"), fit.Forecast(1)[0].Time);
                    Assert.True(fit is not Fit counted || counted.ObservationCount < ((Fit)specimen.Fit(rows, terms)).ObservationCount, "The hole is counted.");
                }
                catch (InputException error)
                {
                    Assert.Contains("2004-03-01", error.Message, StringComparison.Ordinal);
                }
            });
        }
    }

    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void CollinearRegressorsAreNamed(string name)
    {
        Specimen specimen = Specimen.All[name];
        Rows rows = Rows.Of(specimen.Typical());
        rows = rows.With("w", t => Noise[t % 97]).With("twin", t => rows["y"][t]);
        using var trials = new Trials();
        bool takesRegressors = Trials.Attempt(() => specimen.Fit(rows, "z"));
        foreach ((string kind, string terms, Func<int, double> value) in (ReadOnlySpan<(string, string, Func<int, double>)>)
        [
            ("sum", "z + w + spare", t => rows["z"][t] + rows["w"][t]),
            ("sum in other units", "z + w + spare", t => 1e-9 * (rows["z"][t] + rows["w"][t])),
            ("zeros", "spare", _ => 0),
            ("constant", "spare", _ => 0.3),
            ("twelfth dummy", "season + spare", t => t % 12 == 0 ? 1 : 0),
        ])
        {
            trials.Run(kind, () =>
            {
                string said;
                try
                {
                    FittedModel fit = specimen.Fit(rows.With("spare", value), terms);
                    Exercise(fit);
                    said = string.Join(' ', fit.Warnings.Select(warning => warning.Message));
                }
                catch (InputException error)
                {
                    said = error.Message;
                }

                Assert.True(!takesRegressors || said.Contains("spare", StringComparison.Ordinal) || said.Contains("'season", StringComparison.Ordinal), "The column is not named: " + said);
            });
        }

        trials.RunOrRefuse("the response itself", () =>
        {
            FittedModel fit = specimen.Fit(rows, "twin");
            Exercise(fit);
            Assert.NotEmpty(fit.Warnings);
        });
    }

    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void FutureRegressorsAreMatchedByNameAndTime(string name)
    {
        Specimen specimen = Specimen.All[name];
        Rows noise = Rows.Of(specimen.Typical()), rows = noise.With("w", t => Noise[t % 97]).With("y", t => noise["y"][t] + (5 * noise["z"][t]) - (5 * Noise[t % 97]));
        int n = rows.Dates.Length - Rows.HeldBack;
        FittedModel? fit = null;
        if (!Trials.Attempt(() => fit = specimen.With("z + w").Fit(specimen.Table(rows.Take(Enumerable.Range(0, n))), TestContext.Current.CancellationToken)))
        {
            Expect.Refused(() => specimen.Fit(rows, "z + w"), "regressors");
            return;
        }

        Rows future = rows.Take(Enumerable.Range(n, Rows.HeldBack)).With("y", _ => double.NaN);
        double[] From(Rows given) => [.. fit!.Forecast(Rows.HeldBack, new() { Future = specimen.Table(given) }).Select(point => point.ModelledMean)];
        double[] means = From(future);
        Assert.True(means.Select((mean, h) => Math.Abs(mean - rows["y"][n + h])).Average() < 4, "The regressors have no effect.");
        Assert.Equal(means, From(future.Take(Enumerable.Range(0, Rows.HeldBack).Reverse()) is var turned ? turned with { Columns = [.. turned.Columns.Reverse()] } : future));
        Expect.Refused(() => fit!.Forecast(1), "future value");
        Expect.Refused(() => From(future with { Columns = [.. future.Columns.Where(column => column.Name != "w")] }), "'w'");
        Expect.Refused(() => specimen.Fit(rows, "z + w").Forecast(1, new() { Future = specimen.Table(future with { Columns = [("other", future["w"])] }) }), "'w'");
        Expect.Refused(() => From(future with { Dates = [.. future.Dates.Select((date, t) => date.AddMonths(2 * t))] }), "quarterly", "monthly");
        Expect.Refused(() => From(future.Take([0, 1, 2])), Invariant($"{future.Dates[3]:yyyy-MM-dd}"));
        Expect.Refused(() => From(future with { Dates = [.. future.Dates.Select(date => date.AddMonths(1))] }), Invariant($"{future.Dates[0]:yyyy-MM-dd}"));
    }

    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void ForecastsKeepTheCalendar(string name)
    {
        Specimen specimen = Specimen.All[name];
        Rows rows = Rows.Of(specimen.Typical());
        int n = rows.Dates.Length - Rows.HeldBack;
        DateTime[] weekdays = [.. Enumerable.Range(0, 1000).Select(day => new DateTime(2023, 1, 2).AddDays(day)).Where(day => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday) && day != new DateTime(2023, 2, 20))];
        using var trials = new Trials();
        foreach ((string kind, Func<int, DateTime> date) in Specimen.Cases<(string, Func<int, DateTime>)>(name,
        [
            ("month ends", t => rows.Dates[t].AddMonths(1).AddDays(-1)),
            ("fifteenths", t => rows.Dates[t].AddDays(14)),
            ("every fourth week", t => rows.Dates[0].AddDays(28 * t)),
            ("weekdays with a holiday", t => weekdays[t]),
        ]))
        {
            trials.Run(kind, () =>
            {
                Rows dated = rows with { Dates = [.. rows.Dates.Select((_, t) => date(t))] };
                Table table = specimen.Table(dated).WithPeriod(12).Between(null, Invariant($"{date(n - 1):yyyy-MM-dd}"));
                FittedModel fit = SavedModel.FromJson(SavedModel.ToJson(specimen.With().Fit(table, TestContext.Current.CancellationToken)));
                Assert.Equal(dated.Dates[n..].Select(day => Invariant($"{day:yyyy-MM-dd}")), fit.Forecast(Rows.HeldBack).Select(point => point.Time));
            });
        }
    }

    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void TransformsAreUndoneAndAZeroIsNamed(string name)
    {
        Specimen specimen = Specimen.All[name];
        Rows logs = Rows.Of(specimen.Typical()), rows = logs.With("y", t => Math.Exp(logs["y"][t]));
        FittedModel fit = specimen.Fit(rows, response: "log(y)");
        Forecast forecast = fit.Forecast(3, new() { Levels = [0.95] });
        Trials.Sound(forecast);
        Assert.Equal(fit.Forecast(3, new() { Levels = [95] })[2].Intervals, forecast[2].Intervals);
        Assert.All(forecast, point => Assert.InRange(Math.Log(point.Value), point.ModelledMean - (0.3 * point.ModelledStandardError), point.ModelledMean + (0.3 * point.ModelledStandardError)));
        Expect.Refused(() => specimen.Fit(rows.With("y", t => t == 50 ? 0 : rows["y"][t]), response: "log(y)"), "2004-03-01");
    }

    [Theory]
    [InlineData("sevens", 7)]
    [InlineData("zeros", 0)]
    [InlineData("line", 45)]
    [InlineData("season", 0)]
    public void TheAutomaticForecastOfAnExactSeriesIsTheObviousOne(string kind, double next) =>
        Expect.Close(next, new Forecaster { Formula = "y" }.Forecast(Specimen.All["automatic"].Table(Rows.Sample(Awkward[kind])), 1)[0].Value, 1e-9, 1e-9);

    private static double[] Made(int length, Func<int, double> value) => [.. Enumerable.Range(0, length).Select(value)];

    /// <summary>Asks of a fit all that the command line does.</summary>
    private static void Exercise(FittedModel model)
    {
        Trials.Sound(model);
        if (model is Fit fit)
        {
            Trials.Sound(fit.Diagnose(), fit.Warnings);
        }

        Forecast forecast = model.Forecast(3);
        Trials.Sound(forecast, model.Warnings);
        FittedModel loaded = null!;
        Assert.Null(Record.Exception(() => loaded = SavedModel.FromJson(SavedModel.ToJson(model)))?.Message);
        Expect.Close(forecast.Select(point => point.Value), loaded.Forecast(3).Select(point => point.Value), 1e-9, 1e-12);
    }
}
