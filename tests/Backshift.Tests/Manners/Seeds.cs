using Backshift.Arima;
using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Forecasting;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Processes;
using Backshift.Regression;
using Backshift.Reports;
using Backshift.StateSpace;
using Backshift.Tests.Support;
using Backshift.Volatility;

namespace Backshift.Tests.Manners;

/// <summary>The instances that <see cref="PublicSurface"/> cannot come by with its sample arguments alone.</summary>
internal static class Seeds
{
    public static IEnumerable<object> All()
    {
        double[] values = ManySeries.Values(seed: 1, length: 60);
        var series = new Series(values, TimeIndex.Monthly(2020, 1, values.Length));
        return [.. Fits(series), .. Others(series)];
    }

    private static IEnumerable<object> Fits(Series series)
    {
        yield return series;
        yield return series.Time;
        yield return (Table)series;
        yield return Formula.Parse("y");
        yield return new SystemParameter("q", ParameterKind.Variance);
        yield return new ArimaModel(1, 0, 0);
        foreach (Specimen specimen in Specimen.All.Values.Where(specimen => specimen.IsFirstOfItsType))
        {
            yield return specimen.Fit(specimen.TypicalRows());
        }

        ArimaFit integrated = new ArimaModel(1, 1, 0).Fit(series);
        var years = new SumPeriod(CalendarUnit.Year);
        yield return years;
        yield return integrated.ForecastSums(years, horizon: 1);
        yield return integrated.BeveridgeNelson();
        yield return integrated.Derive("2 * ar1");
        yield return integrated.Profile("ar1");
        yield return integrated.Restrict("ar1 = 0");
        yield return new Comparison(integrated, integrated);

        BacktestResult ofVolatility = new Backtest { Model = new GarchModel(), Origins = 3 }.Run(series);
        yield return ofVolatility.RiskAccuracies[0];
        yield return ofVolatility.VarianceAccuracies[0];
    }

    private static IEnumerable<object> Others(Series series)
    {
        yield return new LjungBox();
        yield return new ArmaProcess([0.5]);
        BacktestResult backtest = new Backtest { Model = new ArimaModel(1, 0, 0), Origins = 3 }.Run(series);
        yield return backtest;
        yield return new BacktestComparison([("a", backtest), ("b", backtest)]);
        yield return ForecastScore.Of(new Series(series.Values, series.Time, "value"), series);
        yield return new Batch().Run([new NamedTable("a", series)], item => item.Id).Single();
        yield return new BatchItem("a", series, Future: null, CancellationToken.None);
        yield return new StateSpaceSystem(
            [1],
            new double[,]
            {
                { 1 },
            },
            new double[,]
            {
                { 1 },
            },
            noiseVariance: 1
        );
        yield return new VolatilityPoint("2025", Variance: 1, Median: 1, [new Interval(80, 0.5, 2)]);
        yield return new ArimaModel(0, 1, 1)
        {
            Seasons = [new(0, 1, 1)],
            Fixed = new Dictionary<string, double> { ["ma1"] = 0.5 },
        };
        yield return new RegressionModel("y ~ x")
        {
            ErrorCovariance = new double[,]
            {
                { 1 },
            },
        };
        yield return new Forecaster { Holidays = [new(new DateOnly(2025, 1, 1), "New Year")] };
        yield return RecordFormat.Json();
        yield return new Batch { Future = [], Progress = new Progress<BatchProgress>() };
        yield return default(BatchProgress);
        NamedTable[] shops = [new("a", new Series([.. series])), new("b", new Series([.. series]))];
        yield return new Batch().ForecastWithSubtotals(shops, new Forecaster(), 2).First().Value!.Reconciliation!;
        using var archive = new MemoryStream();
        _ = new Batch { SaveTo = archive }
            .Fit([], new Forecaster())
            .Count();
        yield return ModelArchive.Open(new MemoryStream(archive.ToArray()));
        yield return new ColumnSelectors<string>().Number("y", row => row.Length);

        double[] spiked = [.. series];
        spiked[30] += 50;
        yield return new Forecaster().Fit(spiked).Outliers[0];

        var regression = Specimen.All.Values.First(specimen => specimen.Model is RegressionModel);
        yield return ((RegressionFit)regression.Fit(regression.TypicalRows(), "lag(z,0:1)")).Multipliers[0];

        SampleRows rows = SampleRows.Of([.. series]);
        yield return rows.Dates.ToSeriesBy(_ => "a", date => date, date => date.Month);
    }
}
