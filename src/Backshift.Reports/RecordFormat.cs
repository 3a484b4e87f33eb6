using Backshift.Forecasting;
using Backshift.Inference;

namespace Backshift.Reports;

/// <summary>A format in which results follow one another, each as a record of whole lines with its id and status. It is immutable and safe across threads.</summary>
public sealed class RecordFormat
{
    private readonly Func<SeriesResult, IDescribable, string> render;
    private readonly Func<SeriesResult, string> renderFailure;
    private readonly Func<IDescribable, RecordFormat>? settle;
    private readonly string? columns;

    private RecordFormat(Func<SeriesResult, IDescribable, string> render, Func<SeriesResult, string> renderFailure, string? columns = null, Func<IDescribable, RecordFormat>? settle = null) =>
        (this.render, this.renderFailure, this.columns, this.settle) = (render, renderFailure, columns, settle);

    /// <summary>Whether the columns are known. Those of <see cref="TableCsv"/> are known only after <see cref="For"/>.</summary>
    public bool IsSettled => settle is null;

    /// <summary>One JSON object a line.</summary>
    public static RecordFormat Json() => new((series, result) => JsonReport.Render(result.Describe(), series) + "\n", series => JsonReport.Render(null, series) + "\n");

    /// <summary>Aligned text, with a chart in characters where <paramref name="chartWidth"/> is not 0.</summary>
    public static RecordFormat Text(int chartWidth = 0) => ForPeople(description => description.ToString(chartWidth));

    /// <summary>Markdown with pipe tables.</summary>
    public static RecordFormat Markdown() => ForPeople(Report.ToMarkdown);

    /// <summary>LaTeX fragments.</summary>
    public static RecordFormat Latex() => ForPeople(Report.ToLatex);

    /// <summary>CSV with a row for each period of a <see cref="Forecast"/>, whose intervals have the levels of <paramref name="options"/>.</summary>
    public static RecordFormat ForecastCsv(ForecastOptions? options = null)
    {
        double[] levels = (options ?? new ForecastOptions()).Percents();
        return Csv(CsvReport.ForecastColumns(levels), (series, result) => result is Forecast forecast && forecast[0].Intervals.Select(interval => interval.Level).SequenceEqual(levels)
            ? CsvReport.Forecasts(series, forecast)
            : throw new InputException("The result is not a forecast at the levels of these columns."));
    }

    /// <summary>CSV with a row for each coefficient of a <see cref="Fit"/>.</summary>
    public static RecordFormat CoefficientCsv() =>
        Csv(CsvReport.CoefficientColumns, (series, result) => CsvReport.Coefficients(series, result as Fit ?? throw new InputException("The result has no coefficients.")));

    /// <summary>CSV of any table of a result, by its name in JSON, such as tests or states; null takes the main one.</summary>
    public static RecordFormat TableCsv(string? name = null)
    {
        string Rows(SeriesResult series, IDescribable result) => CsvReport.Table(series, FlatTable.Of(result.Describe(), name));
        return new(Rows, series => CsvReport.Empty(series, 0), "", result => Csv(string.Join(',', FlatTable.Of(result.Describe(), name).Columns.Select(column => CsvReport.Text(column.Key == "status" ? "row_status" : column.Key))), Rows));
    }

    /// <summary>This format with the columns that <paramref name="result"/> has, where they depend on it.</summary>
    /// <exception cref="InputException">The result has no such table.</exception>
    public RecordFormat For(IDescribable result) => settle?.Invoke(result) ?? this;

    /// <summary>The line that comes before all records, with its line end; empty where the format has none.</summary>
    /// <param name="withId">Whether the records have ids.</param>
    public string Header(bool withId) => columns is null ? "" : $"{(withId ? "id," : "")}{columns}{(columns == "" ? "" : ",")}status\n";

    /// <summary>The record of one series.</summary>
    /// <param name="series">Its id and status.</param>
    /// <param name="result">Its result; null where it has none.</param>
    /// <exception cref="InputException">The result is not of the kind that the format takes.</exception>
    public string Render(SeriesResult series, IDescribable? result) => result is null ? renderFailure(series) : render(series, result);

    private static RecordFormat Csv(string columns, Func<SeriesResult, IDescribable, string> render) =>
        new(render, series => CsvReport.Empty(series, columns.Count(',') + 1), columns);

    private static RecordFormat ForPeople(Func<Description, string> write) => new(
        (series, result) => series.Id is null ? write(result.Describe()) + "\n" : write(Titled(series.Id, result.Describe())) + "\n\n",
        series => write(new Description($"{series.Id}: {series.StatusName}", [new NoteSection("", "", [series.Reason ?? ""])])) + "\n\n");

    private static Description Titled(string id, Description description) => new($"{id}: {description.Title}", description.Sections, description.Warnings);
}
