// Value at risk for a series of returns, checked on days that the model has not seen.
// From the repository root: dotnet run --project examples/RiskReport [FILE COLUMN [REPORT.html]]
using Backshift;
using Backshift.Data;
using Backshift.Files;
using Backshift.Inference;
using Backshift.Reports;
using Backshift.Volatility;

try
{
    Series returns = TableFile.Read(args.Length > 0 ? args[0] : "data/classic/mark-pound.csv")[args.Length > 1 ? args[1] : "return"];
    var model = new GarchModel { Variance = VarianceFamily.Gjr, Distribution = Innovations.SkewedT };

    // Fit on the first two thirds. Then take each later day in turn: forecast its risk, and only then show it to the model.
    int known = 2 * returns.Count / 3;
    GarchFit rolling = model.Fit(returns.Values[..known]);
    var tomorrow = new RiskOptions { Levels = [99] };
    var limits = new double[returns.Count - known];
    for (int day = 0; day < limits.Length; day++)
    {
        limits[day] = rolling.ForecastRisk(tomorrow)[0].ValueAtRisk;
        rolling = rolling.Append([returns[known + day]]);
    }

    GarchFit fit = model.Fit(returns);
    Description report = fit.Describe().With(
        new Kupiec(99).Run(returns.Values[known..], limits),
        new Christoffersen(99).Run(returns.Values[known..], limits),
        fit.ForecastRisk(new RiskOptions { Levels = [97.5, 99], Periods = [1, 10] }));
    Console.WriteLine(report);
    if (args.Length > 2)
    {
        AtomicFile.Write(args[2], writer => writer.Write(report.ToHtml()));
    }

    return 0;
}
catch (BackshiftException error)
{
    Console.Error.WriteLine(error.Message);
    return 2;
}
