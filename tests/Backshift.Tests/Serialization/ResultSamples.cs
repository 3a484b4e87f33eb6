using System.Collections;
using Backshift.Arima;
using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.LongMemory;
using Backshift.Multivariate;
using Backshift.Panel;
using Backshift.Processes;
using Backshift.Regression;
using Backshift.Seasonality;
using Backshift.StateSpace;
using Backshift.Tests.Support;
using Backshift.Volatility;

namespace Backshift.Tests.Serialization;

/// <summary>One of every fit and result.</summary>
internal static class ResultSamples
{
    private const int Length = 120;

    private static readonly double[] Y = Samples.Arma(Length, seed: 1, [0.5], [], mean: 20);
    private static readonly double[] X = Samples.Arma(Length, seed: 2, [0.3], []);
    private static readonly double[] Z = Samples.Arma(Length, seed: 3, [], []);

    public static Table Data { get; } = new(TimeIndex.Monthly(2010, 1, Length), ("y", Y), ("x", X), ("z", Z));

    /// <summary>A fit of each family that can forecast with no future values.</summary>
    public static FittedModel[] FitsOn(Table data) =>
        [
            new Forecaster { Formula = "y" }.Fit(data),
            new ArimaSearch { Formula = "y", MaxOrder = 1 }.Fit(data),
            new ArfimaModel(0, 0) { Formula = "y" }.Fit(data),
            (StateSpaceModel.LocalLevel() with { Formula = "y" }).Fit(data),
            new RegressionModel("y ~ lag(x,3:4)").Fit(data),
            new GarchModel("y") { Paths = 200 }.Fit(data),
        ];

    /// <summary>The results, and all of the library's objects that their properties lead to.</summary>
    public static HashSet<object> All()
    {
        FittedModel[] fits = FitsOn(Data);
        HashSet<object> found = new(ReferenceEqualityComparer.Instance);
        object[] roots = [fits, OfFits(fits), OfData(), OfProcess(), OfBatches(), OfPanel(), OfSystem()];
        Collect(roots, found);
        return found;
    }

    private static object[] OfFits(FittedModel[] fits)
    {
        var state = (StateSpaceFit)fits[3];
        var regression = (RegressionFit)fits[4];
        var garch = (GarchFit)fits[5];
        ArimaFit arima = new ArimaModel(1, 1, 0).Fit(Data["y"]);
        return
        [
            fits[0].Forecast(2).ToSummary(),
            fits[0].Forecast(2),
            arima.ForecastSums(new SumPeriod(CalendarUnit.Quarter), horizon: 2),
            new object[] { arima.Backcast(2), arima.BeveridgeNelson(), arima.Diagnose(), arima.Describe() },
            new object[] { arima.Simulate(2, paths: new() { Paths = 20 }), arima.Profile("ar1") },
            new object[] { arima.Derive("2 * ar1"), arima.Restrict("ar1 = 0"), new Comparison(arima, regression) },
            new object[] { state.Smooth(), state.CreateFilter(), state.System.CreateFilter() },
            new object[] { garch.ForecastRisk(), garch.ForecastVolatility(2), garch.NewsImpact(), garch.Simulate(2) },
            new RegressionModel("y ~ x | z").Fit(Data),
            new Forecaster().Fit(Y.Select((value, t) => t == 50 ? 90 : value).ToArray()),
            new RegressorEffect("x", 1, double.NaN, double.PositiveInfinity),
            new CalendarEffect("Easter", double.NaN, 3),
        ];
    }

    private static object[] OfData() =>
        [
            Data,
            Identification.Of(Data, new() { Formula = "y ~ x" }),
            UnitRootTable.Of(Data),
            Spectrum.Of(Y),
            FractionalDifference.Of(Data["y"], 0.2),
            new SeasonalAdjustment().Adjust(Data["y"]),
            TableSummary.Of(Data),
            new Suggestion("AR(1)", "arima"),
            new Advice(Setting.Period),
            new Warning(WarningCode.SmallSample, "Few values."),
            new Holiday(new DateOnly(2025, 5, 1), "May"),
            new ArmaErrors(1),
            new SumPeriod(CalendarUnit.Week) { FirstDay = DayOfWeek.Sunday },
            new RowRange(1),
            new BatchProgress { Completed = 1 },
        ];

    private static object[] OfProcess()
    {
        var process = new ArmaProcess([0.5], [0.2]);
        return [process, new ArmaProcess([1]), process.BeveridgeNelson(), process.Predictors(2), process.Simulate(3)];
    }

    private static object[] OfBatches()
    {
        var model = new ArimaModel(1, 0, 0);
        BacktestResult backtest = new Backtest
        {
            Model = model,
            Horizon = 2,
            Origins = 3,
        }.Run(Data["y"]);
        BacktestResult ofRisk = new Backtest
        {
            Model = new GarchModel(),
            RiskLevels = [90],
            Origins = 12,
            RefitEvery = 0,
        }.Run(Data["y"]);
        var pool = new BacktestPool();
        pool.Add(backtest);
        var standings = new BacktestReport();
        standings.Add(new SeriesResult("a", []), backtest);
        SeriesResult<Forecast>[] results = [.. new Batch().Forecast([new("a", Data["y"]), new("b", Data)], model, 2)];
        var summary = new BatchSummary();
        Array.ForEach(results, result => summary.Add(result));
        var report = new BatchReport();
        Array.ForEach(results, result => report.Add(result));
        NamedTable[] shops = [new("a", Data["y"]), new("b", Data["x"])];
        Forecast total = new Batch().ForecastWithSubtotals(shops, new Forecaster(), 2).First().Value!;
        return
        [
            backtest,
            ofRisk,
            pool,
            standings,
            new BacktestComparison([("a", backtest), ("b", backtest)]),
            ForecastScore.Of(
                model.Fit(Data["y"]).Forecast(2),
                new Series([.. Y, 20, 21], TimeIndex.Monthly(2010, 1, Length + 2))
            ),
            results,
            summary,
            report,
            total.Reconciliation!,
            new SeriesResult("c", SeriesStatus.Fallback, "Too short."),
        ];
    }

    private static PanelFit OfPanel()
    {
        string[] units = [.. Enumerable.Range(0, Length).Select(row => $"unit{row / 20}")];
        int[] times = [.. Enumerable.Range(0, Length).Select(row => 1 + (row % 20))];
        return new PanelModel { Formula = "y ~ x" }.Fit(Table.FromPanel(units, times, ("y", Y), ("x", X)));
    }

    private static object[] OfSystem()
    {
        VarFit fit = new VarModel { Formula = "y + x", MaxLags = 2 }.Fit(Data);
        return [fit, fit.ForecastEach(2), fit.TestCointegration(), fit.ImpulseResponses(2, new() { Draws = 100 })];
    }

    private static void Collect(object? value, HashSet<object> found)
    {
        if (value is null or string or Exception)
        {
            return;
        }

        Type type = value.GetType();
        bool isOwn = type.IsPublic && !type.IsEnum && !type.IsArray && type.Namespace!.Split('.')[0] == "Backshift";
        if (isOwn && !found.Add(value))
        {
            return;
        }

        foreach (object? item in value as IEnumerable ?? Array.Empty<object>())
        {
            Collect(item, found);
        }

        foreach (var property in isOwn ? PublicTypes.Properties(type) : [])
        {
            object? member = null;
            _ = property.PropertyType.IsByRefLike ? null : Record.Exception(() => member = property.GetValue(value));
            Collect(member, found);
        }
    }
}
