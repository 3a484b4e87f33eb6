using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Reports;

/// <summary>
/// A format in which results follow one another, each as a record of whole lines with its id and status. It is
/// immutable and safe across threads.
/// </summary>
public sealed class RecordFormat
{
    private readonly Func<SeriesResult, IDescribable, string> renderResult;
    private readonly Func<SeriesResult, string> renderFailure;

    private RecordFormat(
        Func<SeriesResult, IDescribable, string> renderResult,
        Func<SeriesResult, string> renderFailure
    )
    {
        this.renderResult = renderResult;
        this.renderFailure = renderFailure;
    }

    /// <summary>
    /// Whether the columns are known. Those of <see cref="TableCsv"/> are known only after <see cref="For"/>.
    /// </summary>
    public bool IsSettled => Settle is null;

    private string Kind { get; init; } = "CSV";

    /// <summary>The names between id and status, with commas between them; null where the format is not CSV.</summary>
    private string? Columns { get; init; }

    /// <summary>Gives the format with the columns of a result; null where they do not depend on it.</summary>
    private Func<IDescribable, RecordFormat>? Settle { get; init; }

    /// <summary>Gives the format for the forecasts of several series; null where this one serves.</summary>
    private Func<RecordFormat>? OfForecastSet { get; init; }

    /// <summary>The columns of an id that has several, which follow the status in CSV.</summary>
    internal string[] IdColumns { get; private init; } = [];

    /// <summary>One JSON object a line.</summary>
    public static RecordFormat Json() =>
        new(
            renderResult: (series, result) => JsonReport.Render(result.Describe(), series) + "\n",
            renderFailure: series => JsonReport.Render(description: null, series) + "\n"
        )
        {
            Kind = "JSON",
        };

    /// <summary>Aligned text, with a chart in characters where <paramref name="chartWidth"/> is not 0.</summary>
    public static RecordFormat Text(int chartWidth = 0) =>
        ForPeople("Text", description => description.ToString(chartWidth));

    /// <summary>Markdown with pipe tables.</summary>
    public static RecordFormat Markdown() => ForPeople("Markdown", Report.ToMarkdown);

    /// <summary>LaTeX fragments.</summary>
    public static RecordFormat Latex() => ForPeople("LaTeX", Report.ToLatex);

    /// <summary>
    /// CSV with a row for each period of a <see cref="Forecast"/>, whose intervals have the levels of
    /// <paramref name="options"/>.
    /// </summary>
    public static RecordFormat ForecastCsv(ForecastOptions? options = null)
    {
        double[] levels = (options ?? new ForecastOptions()).Percents();
        string Rows(SeriesResult series, IDescribable result)
        {
            if (result is not Forecast forecast || !HasLevels(forecast, levels))
            {
                throw new InputException("The result is not a forecast at the levels of these columns.");
            }

            return CsvReport.ForecastRows(series, forecast);
        }

        return Csv(CsvReport.ForecastColumns(levels), Rows, ofForecastSet: () => ForecastSetCsv(options));
    }

    /// <summary>
    /// CSV with a row for each series and period of a <see cref="ForecastSet"/>: the name of the series, and then the
    /// columns of <see cref="ForecastCsv"/>.
    /// </summary>
    public static RecordFormat ForecastSetCsv(ForecastOptions? options = null)
    {
        double[] levels = (options ?? new ForecastOptions()).Percents();
        string Rows(SeriesResult series, IDescribable result)
        {
            if (result is not ForecastSet set || !HasLevels(set.Forecasts[0], levels))
            {
                throw new InputException("The result is not a set of forecasts at the levels of these columns.");
            }

            return string.Concat(
                set.Forecasts.Zip(set.Names, (each, name) => CsvReport.ForecastRows(series, each, name))
            );
        }

        return Csv("name," + CsvReport.ForecastColumns(levels), Rows);
    }

    /// <summary>CSV with a row for each coefficient of a <see cref="Fit"/>.</summary>
    public static RecordFormat CoefficientCsv()
    {
        static string Rows(SeriesResult series, IDescribable result)
        {
            if (result is not Fit fit)
            {
                throw new InputException("The result has no coefficients.");
            }

            return CsvReport.CoefficientRows(series, fit);
        }

        return Csv(CsvReport.CoefficientColumns, Rows);
    }

    /// <summary>
    /// CSV of any table of a result, by its name in JSON, such as tests or states; null takes the main one.
    /// </summary>
    public static RecordFormat TableCsv(string? name = null)
    {
        FlatTable TableOf(IDescribable result) => FlatTable.Of(result.Describe(), name);
        string Rows(SeriesResult series, IDescribable result) => CsvReport.TableRows(series, TableOf(result));

        return new RecordFormat(Rows, series => CsvReport.EmptyRow(series, columnCount: 0))
        {
            Columns = "",
            Settle = result => Csv(CsvReport.TableColumns(TableOf(result)), Rows),
        };
    }

    /// <summary>This format with the columns that <paramref name="result"/> has, where they depend on it.</summary>
    /// <exception cref="InputException">The result has no such table.</exception>
    public RecordFormat For(IDescribable result)
    {
        ArgumentNullException.ThrowIfNull(result);
        RecordFormat? settled = Settle?.Invoke(result) ?? (result is ForecastSet ? OfForecastSet?.Invoke() : null);
        return settled?.WithIdColumns(IdColumns) ?? this;
    }

    /// <summary>
    /// This format for series whose ids have parts. In CSV each part gets a column after the others; JSON has them in
    /// any case.
    /// </summary>
    /// <param name="names">The names of the parts, in their order.</param>
    public RecordFormat WithIdColumns(IReadOnlyList<string> names)
    {
        names = Guard.NoNulls(names);
        if (names.Count == 0 && IdColumns.Length == 0)
        {
            return this;
        }

        return new RecordFormat(renderResult, renderFailure)
        {
            Kind = Kind,
            Columns = Columns,
            Settle = Settle,
            OfForecastSet = OfForecastSet,
            IdColumns = [.. names],
        };
    }

    /// <summary>The line that comes before all records, with its line end; empty where the format has none.</summary>
    /// <param name="withId">Whether the records have ids.</param>
    public string Header(bool withId)
    {
        if (Columns is null)
        {
            return "";
        }

        string id = withId ? "id," : "";
        string columns = Columns == "" ? "" : Columns + ",";
        string parts = string.Concat(
            IdColumns.Select(name => "," + CsvText.Encode(IdPartNames.Of(name, Columns.Split(','))))
        );
        return $"{id}{columns}status{parts}\n";
    }

    /// <summary>The record of one series.</summary>
    /// <param name="series">Its id and status.</param>
    /// <param name="result">Its result; null where it has none.</param>
    /// <exception cref="InputException">The result is not of the kind that the format takes.</exception>
    public string Render(SeriesResult series, IDescribable? result)
    {
        ArgumentNullException.ThrowIfNull(series);
        // Every row of CSV must fit the header.
        if (Columns is not null && series.IdParts.Count != IdColumns.Length)
        {
            series = series.WithIdParts([.. IdColumns.Select(name => KeyValuePair.Create(name, ""))]);
        }

        return result is null ? renderFailure(series) : renderResult(series, result);
    }

    /// <summary>The kind of records, and any columns.</summary>
    public override string ToString() =>
        string.IsNullOrEmpty(Columns) ? $"{Kind} records" : $"{Kind} records of {Columns.TrimEnd()}";

    private static bool HasLevels(Forecast forecast, double[] levels) =>
        forecast[0].Intervals.Select(interval => interval.Level).SequenceEqual(levels);

    private static RecordFormat Csv(
        string columns,
        Func<SeriesResult, IDescribable, string> rows,
        Func<RecordFormat>? ofForecastSet = null
    )
    {
        int columnCount = CsvText.CellStarts(columns).Count;
        return new RecordFormat(rows, series => CsvReport.EmptyRow(series, columnCount))
        {
            Columns = columns,
            OfForecastSet = ofForecastSet,
        };
    }

    /// <summary>In a batch, each record has its id in its title and an empty line after it.</summary>
    private static RecordFormat ForPeople(string kind, Func<Description, string> write)
    {
        string Result(SeriesResult series, IDescribable result)
        {
            Description description = result.Describe();
            if (series.Id is null)
            {
                return write(description) + "\n";
            }

            string title = $"{series.Title}: {description.Title}";
            return write(new Description(title, description.Sections, description.Warnings)) + "\n\n";
        }

        string Failure(SeriesResult series)
        {
            var reason = new NoteSection("", "", [series.Reason ?? ""]);
            return write(new Description($"{series.Title}: {series.StatusName}", [reason])) + "\n\n";
        }

        return new RecordFormat(Result, Failure) { Kind = kind };
    }
}
