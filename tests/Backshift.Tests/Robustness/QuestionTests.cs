using Backshift.Arima;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.LongMemory;
using Backshift.Numerics;
using Backshift.Regression;
using Backshift.Reports;
using Backshift.Tests.Support;
using Backshift.Volatility;

namespace Backshift.Tests.Robustness;

/// <summary>What may be asked of any model is either answered soundly or refused.</summary>
public sealed class QuestionTests
{
    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void ACoefficientIsHeldWhereItIsFixed(string name)
    {
        Specimen specimen = Specimen.All[name];
        Rows rows = Rows.Of(specimen.Typical());
        using var trials = new Trials();
        Fit? free = specimen.Fit(rows) as Fit;
        var cases = from c in free?.Coefficients.AsEnumerable() ?? [] from value in (double[])[c.Estimate, 0, 1, -1, 0.9999999, 1e200] select (c.Name, c.Estimate, value);
        foreach ((string held, double estimate, double value) in Trials.Share(cases, name, 11))
        {
            trials.RunOrRefuse($"{held} = {Wording.Number(value, 8)}", () =>
            {
                var fit = (Fit)(specimen with { Model = (ParametricModel)specimen.Model with { Fixed = new Dictionary<string, double> { [held] = value } } }).Fit(rows);
                Trials.Sound(fit);
                Expect.Close(value, fit.Coefficients[held].Estimate, 1e-12);
                if (fit.Method == "ml")
                {
                    Assert.InRange(fit.LogLikelihood!.Value - free!.LogLikelihood!.Value, value == estimate ? -1e-4 : double.MinValue, 1e-4);
                }

                Trials.Sound(fit.Forecast(3), fit.Warnings);
            });
        }
    }

    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void EveryCovarianceAndParameterUncertaintyHasAnEffectOrIsRefused(string name)
    {
        Specimen specimen = Specimen.All[name];
        FittedModel model = specimen.Fit(Rows.Of(specimen.Typical()));
        using var trials = new Trials();
        trials.RunOrRefuse("parameter uncertainty", () => Assert.True(model.Forecast(3, new() { ParameterUncertainty = true })[2].ModelledStandardError > model.Forecast(3)[2].ModelledStandardError));
        foreach (CovarianceKind kind in model is Fit ? Enum.GetValues<CovarianceKind>() : [])
        {
            trials.RunOrRefuse(Wording.Kebab(kind), () =>
            {
                Fit fit = (Fit)model, other = fit.WithCovariance(kind);
                Trials.Sound(other);
                Assert.Equal(fit.Coefficients.Select(c => c.Estimate), other.Coefficients.Select(c => c.Estimate));
                Assert.True(kind == fit.Covariance.Kind || !fit.Coefficients.Select(c => c.StandardError).SequenceEqual(other.Coefficients.Select(c => c.StandardError)), "It has no effect.");
            });
        }
    }

    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void BadSeriesSpoilNoOthersOnAnyNumberOfThreads(string name)
    {
        Specimen specimen = Specimen.All[name];
        double[] good = specimen.Typical()[..60];
        NamedTable[] series = [.. ((double[][])[Vectors.Filled(60, double.NaN), good, Vectors.Filled(60, 7), good[..2]]).Select((y, i) => new NamedTable(Wording.Integer(i), specimen.Table(Rows.Of(y))))];
        string[] Run(int threads) => [.. new Batch { Threads = threads }.Fit(series, specimen.With(), TestContext.Current.CancellationToken).Select(result => result.Value?.ToJson() ?? result.Reason!)];
        string[] results = Run(4);
        Assert.Equal(Run(1), results);
        Assert.Contains("no observations", results[0], StringComparison.Ordinal);
        Assert.StartsWith("{", results[1], StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void ASearchCanBeCancelled(string name)
    {
        Specimen specimen = Specimen.All[name];
        Table table = specimen.Table(Rows.Of(specimen.Typical()));
        Exception? error = Record.Exception(() => specimen.With().Fit(table, new CancellationToken(canceled: true)));
        Assert.True(error is OperationCanceledException || (error is null && specimen.With().Fit(table, TestContext.Current.CancellationToken) is Fit { Method: not ("ml" or "css" or "uls" or "nls" or "whittle") }));
    }

    [Theory]
    [InlineData("arima")]
    [InlineData("arfima")]
    [InlineData("regress")]
    [InlineData("garch")]
    public void ALargerModelIsNeverLessLikely(string family)
    {
        ParametricModel[] nested = family switch
        {
            "arima" => [new ArimaModel(1, 0, 1), new ArimaModel(2, 0, 2), new ArimaModel(3, 0, 2)],
            "arfima" => [new ArfimaModel(0, 0), new ArfimaModel(1, 0), new ArfimaModel(1, 1)],
            "regress" => [new RegressionModel(), new RegressionModel { Errors = new(1) }, new RegressionModel { Errors = new(2, 1) }],
            _ => [new GarchModel { Garch = 0 }, new GarchModel(), new GarchModel { Variance = VarianceFamily.Gjr }],
        };
        using var trials = new Trials();
        for (int seed = 0; seed < 2 * Trials.Depth; seed++)
        {
            var noise = new Series(new SeededRandom(seed).Normals(100));
            trials.Run(Invariant($"seed {seed}"), () =>
            {
                double[] values = Array.ConvertAll(nested, model => model.Fit(noise, TestContext.Current.CancellationToken).LogLikelihood!.Value);
                Assert.True(values[1] > values[0] - 1e-4 && values[2] > values[1] - 1e-4, string.Join(' ', values.Select(value => Wording.Number(value, 8))));
            });
        }
    }
}
