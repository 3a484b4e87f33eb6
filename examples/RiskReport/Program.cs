// Value at risk for a series of returns, checked on days that the model has not seen.
// From the repository root: dotnet run --project examples/RiskReport [FILE COLUMN [REPORT.html]]
using Backshift;
using Backshift.Data;
using Backshift.Files;
using Backshift.Inference;
using Backshift.Reports;
using Backshift.Volatility;

string file = args.ElementAtOrDefault(0) ?? "data/classic/mark-pound.csv";
string column = args.ElementAtOrDefault(1) ?? "return";
string? reportFile = args.ElementAtOrDefault(2);
var model = new GarchModel { Variance = VarianceFamily.Gjr, Distribution = Innovations.SkewedT };

try
{
    Description report = Report(TableFile.Read(file)[column]);
    Console.WriteLine(report);
    if (reportFile is not null)
    {
        AtomicFile.Write(reportFile, writer => writer.Write(report.ToHtml()));
    }

    return 0;
}
catch (BackshiftException error)
{
    Console.Error.WriteLine(error.Message);
    return 2;
}

Description Report(Series returns)
{
    int knownDays = 2 * returns.Count / 3;
    double[] valuesAtRisk = ForecastEachDay(returns, knownDays);
    TestResult coverage = new Kupiec(99).Run(returns.Values[knownDays..], valuesAtRisk);
    TestResult conditionalCoverage = new Christoffersen(99).Run(returns.Values[knownDays..], valuesAtRisk);

    GarchFit fit = model.Fit(returns);
    var comingDays = new RiskOptions { Levels = [97.5, 99], Periods = [1, 10] };
    return fit.Describe().With(coverage, conditionalCoverage, fit.ForecastRisk(comingDays));
}

// Fits on the known days. Then takes each later day in turn: forecasts its risk, and only then shows it to the model.
double[] ForecastEachDay(Series returns, int knownDays)
{
    GarchFit fit = model.Fit(returns.Values[..knownDays]);
    var tomorrow = new RiskOptions { Levels = [99] };
    var valuesAtRisk = new double[returns.Count - knownDays];
    for (int day = 0; day < valuesAtRisk.Length; day++)
    {
        valuesAtRisk[day] = fit.ForecastRisk(tomorrow)[0].ValueAtRisk;
        fit = fit.Append([returns[knownDays + day]]);
    }

    return valuesAtRisk;
}
