using Backshift.Arima;
using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using BenchmarkDotNet.Attributes;

namespace Backshift.Benchmarks;

/// <summary>
/// The library alone, on the M3 competition's series. BACKSHIFT_M3 names a folder with monthly-train.csv and
/// quarterly-train.csv, in the columns id,t,y. Times are for one series.
/// </summary>
public class ArimaBenchmarks
{
    private const int MonthlyCount = 1428;
    private const int QuarterlyCount = 756;

    /// <summary>The automatic forecast is timed on this many monthly series, evenly spaced.</summary>
    private const int ForecastCount = 102;

    private Table[] monthly = [];
    private Table[] quarterly = [];

    [GlobalSetup]
    public void Load()
    {
        monthly = Read("monthly", period: 12);
        quarterly = Read("quarterly", period: 4);
    }

    [Benchmark(OperationsPerInvoke = MonthlyCount)]
    public double Airline() => SumErrors(new ArimaModel(0, 1, 1) { Seasons = [new(0, 1, 1)] }, monthly);

    [Benchmark(OperationsPerInvoke = QuarterlyCount)]
    public double Mixed() => SumErrors(new ArimaModel(2, 1, 2), quarterly);

    [Benchmark(OperationsPerInvoke = ForecastCount)]
    public double Automatic()
    {
        double sum = 0;
        for (int i = 0; i < MonthlyCount; i += MonthlyCount / ForecastCount)
        {
            sum += new Forecaster().Forecast(monthly[i], horizon: 18)[0].Value;
        }

        return sum;
    }

    private static double SumErrors(ArimaModel model, Table[] series) =>
        series.Sum(table => model.Fit(table).Coefficients[0].StandardError);

    private static Table[] Read(string group, int period)
    {
        string folder = Environment.GetEnvironmentVariable("BACKSHIFT_M3")
            ?? throw new InvalidOperationException("Set BACKSHIFT_M3 to the folder of the M3 series.");
        var options = new ReadOptions { IdColumn = "id", TimeColumn = "t" };
        using DataFile file = TableFile.Open(Path.Combine(folder, $"{group}-train.csv"), options);
        return [.. file.ReadEach().Select(series => series.Load().WithPeriod(period))];
    }
}
