using System.Globalization;
using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Reports;
using Backshift.Tests.Support;

namespace Backshift.Tests.Robustness;

/// <summary>What must not change a result: units, origin, the order of rows, threads and culture.</summary>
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
            SampleRows rows = specimen.TypicalRows(draw);
            trials.Run(Invariant($"draw {draw}"), () => RequireSameInAnyUnits(specimen, rows));
        }
    }

    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void UnitsOfOneRegressorChangeNothing(string name)
    {
        Specimen specimen = Specimen.All[name];
        SampleRows rows = specimen.TypicalRows();
        double[] FiguresAt(double scale) => Figures(specimen.Fit(rows.Transformed("z", z => scale * z), "z"));

        double[] expected = FiguresAt(1);
        Expect.Close(expected, FiguresAt(1e-10), 1e-4, 1e-5);
        Expect.Close(expected, FiguresAt(1e45), 1e-4, 1e-5);
    }

    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void TheOriginOfTheResponseChangesNothing(string name)
    {
        Specimen specimen = Specimen.All[name];
        using var trials = new Trials();
        for (int draw = 0; draw < Trials.Depth; draw++)
        {
            SampleRows rows = specimen.TypicalRows(draw);
            double[] Shifted(double shift) =>
                Figures(specimen.Fit(rows.Transformed("y", y => y + shift)), shift: shift);

            // The automatic forecast also tries the logarithm of a positive series, so both of these are negative.
            trials.Run(Invariant($"draw {draw}"), () => Expect.Close(Shifted(-20), Shifted(-1e8), 1e-3, 1e-4));
        }
    }

    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void RowOrderThreadsAndCultureChangeNoCharacter(string name)
    {
        Assert.Equal("1,5", 1.5.ToString(CultureInfo.GetCultureInfo("de-DE")));
        Specimen specimen = Specimen.All[name];
        SampleRows rows = specimen.TypicalRows();
        var random = new SeededRandom(1);
        SampleRows shuffled = rows.Take([.. Enumerable.Range(0, rows.Count).OrderBy(_ => random.Uniform())]);
        string expected = EveryOutput(specimen, rows);

        // Arabic has another calendar, minus sign and decimal mark; Turkish another case of i.
        string[] cultures = [.. Trials.Share(["de-DE", "tr-TR", "ar-SA"], specimen)];
        IEnumerable<NamedTable> jobs = cultures.Select(culture => new NamedTable(culture, new Series([1.0])));
        var batch = new Batch { Threads = cultures.Length };
        var results = batch.Run(jobs, OutputInCulture, cancellation: TestContext.Current.CancellationToken);
        Assert.All(results, result => Assert.Equal(expected, result.Value ?? result.Reason));

        string OutputInCulture(BatchItem job)
        {
            CultureInfo.CurrentCulture = CultureInfo.GetCultureInfo(job.Id);
            CultureInfo.CurrentUICulture = CultureInfo.CurrentCulture;
            return EveryOutput(specimen, shuffled);
        }
    }

    private static void RequireSameInAnyUnits(Specimen specimen, SampleRows rows)
    {
        FittedModel Scaled(double scale) => specimen.Fit(rows.Transformed("y", y => scale * y));

        double[] expected = Figures(Scaled(1));
        foreach (double scale in Trials.Share([1e-45, 1e-4, 1e10], specimen))
        {
            Expect.Close(expected, Figures(Scaled(scale), scale), 1e-4, 1e-4);
        }

        // Near the ends of the range of a double, squares and fourth powers overflow.
        Expect.Refused(() => Scaled(1e-160), "'y'", "1e+50");
        Expect.Refused(() => Scaled(1e90), "'y'", "1e+50");
    }

    /// <summary>The numbers of a fit that have no units or origin, and its forecasts in the original ones.</summary>
    private static double[] Figures(FittedModel model, double scale = 1, double shift = 0)
    {
        List<double> figures = [model.Warnings.Count];
        foreach (ForecastPoint point in model.ForecastOfResponse(3))
        {
            figures.Add((point.Value - shift) / scale);
            figures.Add((point.Intervals[1].Upper - shift) / scale);
        }

        if (model is Fit fit)
        {
            figures.AddRange(fit.Coefficients.Where(HasInvariantRatio).Select(RatioOrBoundary));
            figures.AddRange(fit.Diagnose().Tests.Select(test => test.Statistic ?? double.NaN));
        }

        return [.. figures];

        // The t-ratio of a constant has an origin, and so has that of EGARCH's omega.
        bool HasInvariantRatio(Coefficient coefficient) =>
            coefficient.Name.Split('~')[^1] switch
            {
                "const" => shift == 0,
                "omega" => !model.ModelName.Contains("EGARCH", StringComparison.Ordinal),
                _ => true,
            };
    }

    /// <summary>An estimate on a boundary has no t-ratio. It counts as infinite, so that it must stay there.</summary>
    private static double RatioOrBoundary(Coefficient coefficient)
    {
        bool isOnBoundary = double.IsNaN(coefficient.Statistic) && coefficient.Caveat is not null;
        return isOnBoundary ? double.PositiveInfinity : coefficient.Statistic;
    }

    /// <summary>Every form of output, and some messages.</summary>
    private static string EveryOutput(Specimen specimen, SampleRows rows)
    {
        static string Refusal(Func<object> action) => Assert.Throws<InputException>(action).Message;

        FittedModel model = specimen.Fit(rows);
        Forecast forecast = Exercise.Reload(model).ForecastOfResponse(3, new() { Levels = [97.5] });
        Description description = model.Describe().With(forecast, (model as Fit)?.Diagnose());
        string[] outputs =
        [
            description.ToString(80),
            description.ToJson(),
            description.ToMarkdown(),
            description.ToLatex(),
            description.ToHtml(),
            forecast.ToCsv(),
            SavedModel.ToJson(model),
            Refusal(() => model.ForecastOfResponse(-1)),
            Refusal(() => model.ForecastOfResponse(1, new() { Levels = [-0.5] })),
            Refusal(() => specimen.Fit(rows, "lag(X,-1.5)")),
            Refusal(() => specimen.Fit(rows, response: "log(Z)")),
            Refusal(() => specimen.Fit(rows, "ID")),
        ];
        return string.Join('\n', outputs);
    }
}
