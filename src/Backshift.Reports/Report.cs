using Backshift.Forecasting;
using Backshift.Inference;

namespace Backshift.Reports;

/// <summary>Renders any result: a fit, a forecast, a test, or several joined by <see cref="Description.With"/>.</summary>
public static class Report
{
    /// <summary>One JSON object on one line.</summary>
    public static string ToJson(this IDescribable result)
    {
        Description description = result.Describe();
        return JsonReport.Render(description, new SeriesResult(null, description.Warnings));
    }

    /// <summary>CSV with a header: a forecast's periods, a fit's coefficients, or the main table of any other result.</summary>
    /// <param name="result">What to write.</param>
    /// <param name="table">Another table of the result, by its name in JSON, such as tests or states.</param>
    /// <exception cref="InputException">The result has no such table.</exception>
    public static string ToCsv(this IDescribable result, string? table = null)
    {
        RecordFormat format = (result, table) switch
        {
            (Forecast forecast, null) => RecordFormat.ForecastCsv(new ForecastOptions { Levels = [.. forecast[0].Intervals.Select(interval => interval.Level / 100)] }),
            (Fit, null) => RecordFormat.CoefficientCsv(),
            _ => RecordFormat.TableCsv(table).For(result),
        };
        return format.Header(withId: false) + format.Render(new SeriesResult(null, result.Describe().Warnings), result);
    }

    /// <summary>Writes CSV with the columns time, residual, standardized and fitted, on the scale of the formula's left side.</summary>
    /// <exception cref="InputException">The fit was loaded from a file, or is not of one series.</exception>
    public static void WriteResiduals(this Fit fit, TextWriter writer) => CsvReport.WriteResiduals(fit, writer);
}
