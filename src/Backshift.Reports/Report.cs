using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Reports;

/// <summary>
/// Renders any result: a fit, a forecast, a test, or several joined by
/// <see cref="Description.With(IEnumerable{IDescribable})"/>.
/// </summary>
/// <example>
/// <code>
/// Forecast next = new Forecaster().Forecast(sales, horizon: 12);
/// File.WriteAllText("forecast.html", next.ToHtml());
/// </code>
/// </example>
public static class Report
{
    /// <summary>One JSON object on one line.</summary>
    public static string ToJson(this IDescribable result)
    {
        ArgumentNullException.ThrowIfNull(result);
        Description description = result.Describe();
        return JsonReport.Render(description, StatusOf(description));
    }

    /// <summary>
    /// CSV with a header: a forecast's periods, a fit's coefficients, or the main table of any other result.
    /// </summary>
    /// <param name="result">What to write.</param>
    /// <param name="table">Another table of the result, by its name in JSON, such as tests or states.</param>
    /// <exception cref="InputException">The result has no such table.</exception>
    public static string ToCsv(this IDescribable result, string? table = null)
    {
        ArgumentNullException.ThrowIfNull(result);
        RecordFormat format = CsvFormatFor(result, table);
        return format.Header(withId: false) + format.Render(StatusOf(result.Describe()), result);
    }

    /// <summary>Writes what <see cref="ToJson"/> gives, a little at a time, as a large simulation needs.</summary>
    public static void WriteJson(this IDescribable result, TextWriter writer, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(result);
        ArgumentNullException.ThrowIfNull(writer);
        Description description = result.Describe();
        JsonReport.Write(description, StatusOf(description), new TextForwarder(writer, cancellation));
    }

    /// <summary>Writes what <see cref="ToCsv"/> gives, a few rows at a time, as a large simulation needs.</summary>
    /// <param name="result">What to write.</param>
    /// <param name="writer">Where to write it.</param>
    /// <param name="table">Another table of the result, by its name in JSON, such as tests or states.</param>
    /// <param name="cancellation">Stops the writing.</param>
    /// <exception cref="InputException">The result has no such table. Nothing has then been written.</exception>
    public static void WriteCsv(
        this IDescribable result,
        TextWriter writer,
        string? table = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(result);
        ArgumentNullException.ThrowIfNull(writer);
        cancellation.ThrowIfCancellationRequested();
        if (table is null && result is Fit or Forecast or ForecastSet)
        {
            writer.Write(result.ToCsv());
            return;
        }

        Description description = result.Describe();
        FlatTable flat = FlatTable.Of(description, table);
        writer.Write(RecordFormat.TableCsv(table).For(description).Header(withId: false));
        CsvReport.WriteTableRows(StatusOf(description), flat, writer, cancellation);
    }

    /// <summary>Markdown with pipe tables, and without the charts.</summary>
    public static string ToMarkdown(this IDescribable result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return new MarkdownReport().Render(result.Describe());
    }

    /// <summary>A LaTeX fragment that needs no package, without the charts.</summary>
    public static string ToLatex(this IDescribable result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return new LatexReport().Render(result.Describe());
    }

    /// <summary>
    /// One HTML page with every table and chart, which needs no network or script, and suits a phone, print and dark
    /// mode.
    /// </summary>
    public static string ToHtml(this IDescribable result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return new HtmlReport().Render(result.Describe());
    }

    /// <summary>One chart of the result as an SVG document.</summary>
    /// <param name="result">What to draw.</param>
    /// <param name="chart">
    /// The chart's heading in the HTML page, or a part of it, in any letter case; null takes the main chart.
    /// </param>
    /// <exception cref="InputException">The result has no such chart; the message lists those that it has.</exception>
    public static string ToSvg(this IDescribable result, string? chart = null)
    {
        ArgumentNullException.ThrowIfNull(result);
        return SvgReport.Render(result.Describe(), chart);
    }

    /// <summary>
    /// Writes CSV with the columns time, residual, standardized and fitted, on the scale of the formula's left side.
    /// A fit of several series has them one after another, with their name in a first column.
    /// </summary>
    /// <exception cref="InputException">The fit was loaded from a file, or is not of one series.</exception>
    public static void WriteResiduals(this Fit fit, TextWriter writer)
    {
        ArgumentNullException.ThrowIfNull(fit);
        ArgumentNullException.ThrowIfNull(writer);
        CsvReport.WriteResiduals(fit, writer);
    }

    /// <summary>The status of a result that stands alone, outside a batch.</summary>
    private static SeriesResult StatusOf(Description description) => new(id: null, description.Warnings);

    private static RecordFormat CsvFormatFor(IDescribable result, string? table)
    {
        if (table is null && (result as Forecast ?? (result as ForecastSet)?.Forecasts[0]) is { } forecast)
        {
            double[] levels = [.. forecast[0].Intervals.Select(interval => interval.Level / 100)];
            return RecordFormat.ForecastCsv(new ForecastOptions { Levels = levels }).For(result);
        }

        if (table is null && result is Fit)
        {
            return RecordFormat.CoefficientCsv();
        }

        return RecordFormat.TableCsv(table).For(result);
    }
}
