using System.Globalization;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Reports;

/// <summary>
/// Renders rows of CSV. Those of a fit or a forecast are written without a description, which would cost more than a
/// quick fit does.
/// </summary>
internal static class CsvReport
{
    public const string CoefficientColumns = "name,estimate,se,statistic,p,loglik";

    /// <summary>In characters: enough for the few rows of a small model, and little of the stack.</summary>
    private const int BufferLength = 512;

    private const int RowsAtOnce = 500;

    /// <param name="levels">The levels of the intervals, in percent.</param>
    public static string ForecastColumns(IEnumerable<double> levels)
    {
        IEnumerable<string> limits = levels.Select(Forecast.LevelKey).Select(key => $",lo{key},hi{key}");
        return $"time,value,mean{string.Concat(limits)},model";
    }

    public static string TableColumns(FlatTable table)
    {
        // The last column of every record is the series' status, so a table's own needs another name.
        IEnumerable<string> names = table.Columns.Select(column => column.Key == "status" ? "row_status" : column.Key);
        return string.Join(',', names.Select(CsvText.Encode));
    }

    public static string CoefficientRows(SeriesResult series, Fit fit)
    {
        Span<char> digits = stackalloc char[CsvRows.LongestNumber];
        ReadOnlySpan<char> logLikelihood = CsvRows.Spell(fit.LogLikelihood ?? double.NaN, digits);

        // A model with no coefficients still has a likelihood and a status, and so one row.
        var rows = new CsvRows(series, stackalloc char[BufferLength]);
        for (int i = 0; i < Math.Max(1, fit.Coefficients.Count); i++)
        {
            Coefficient? coefficient = i < fit.Coefficients.Count ? fit.Coefficients[i] : null;
            rows.BeginRow();
            rows.Add(CsvText.Encode(coefficient?.Name ?? ""));
            rows.Add(coefficient?.Estimate ?? double.NaN);
            rows.Add(coefficient?.StandardError ?? double.NaN);
            rows.Add(coefficient?.Statistic ?? double.NaN);
            rows.Add(coefficient?.PValue ?? double.NaN);
            rows.Add(logLikelihood);
            rows.EndRow();
        }

        return rows.Finish();
    }

    /// <summary>The rows of a forecast, each after its <paramref name="name"/> if it is one of several.</summary>
    public static string ForecastRows(SeriesResult series, Forecast forecast, string? name = null)
    {
        var rows = new CsvRows(series, stackalloc char[BufferLength]);
        string model = CsvText.Encode(forecast.ModelName);
        for (int h = 0; h < forecast.Count; h++)
        {
            ForecastPoint point = forecast[h];
            rows.BeginRow();
            if (name is not null)
            {
                rows.Add(CsvText.Encode(name));
            }

            rows.Add(CsvText.Encode(point.Time));
            rows.Add(point.Value);
            rows.Add(point.Mean);
            for (int k = 0; k < point.Intervals.Count; k++)
            {
                rows.Add(point.Intervals[k].Lower);
                rows.Add(point.Intervals[k].Upper);
            }

            rows.Add(model);
            rows.EndRow();
        }

        return rows.Finish();
    }

    /// <summary>The rows of a table. An empty table gets one row, to carry the status.</summary>
    public static string TableRows(SeriesResult series, FlatTable table)
    {
        if (table.RowCount == 0)
        {
            return EmptyRow(series, table.Columns.Length);
        }

        var rows = new CsvRows(series, stackalloc char[BufferLength]);
        for (int row = 0; row < table.RowCount; row++)
        {
            rows.BeginRow();
            foreach (TableColumn column in table.Columns)
            {
                Cell cell = column.At(row);
                if (cell.Value is double number && double.IsFinite(number))
                {
                    rows.Add(number);
                }
                else
                {
                    rows.Add(Spell(cell));
                }
            }

            rows.EndRow();
        }

        return rows.Finish();
    }

    /// <summary>Writes those rows a few at a time, so that a long table is never held as text.</summary>
    public static void WriteTableRows(
        SeriesResult series,
        FlatTable table,
        TextWriter writer,
        CancellationToken cancellation
    )
    {
        for (int first = 0; first < Math.Max(1, table.RowCount); first += RowsAtOnce)
        {
            cancellation.ThrowIfCancellationRequested();
            TableColumn FromFirst(TableColumn column) => column with { At = row => column.At(first + row) };

            int count = Math.Min(RowsAtOnce, table.RowCount - first);
            writer.Write(TableRows(series, new FlatTable(count, Array.ConvertAll(table.Columns, FromFirst))));
        }
    }

    /// <summary>One row with only an id and a status, as for a series with no result.</summary>
    public static string EmptyRow(SeriesResult series, int columnCount)
    {
        string id = series.Id is null ? "" : CsvText.Encode(series.Id) + ",";
        return $"{id}{new string(',', columnCount)}{CsvRows.Ending(series)}\n";
    }

    public static void WriteResiduals(Fit fit, TextWriter writer)
    {
        IReadOnlyList<ResponseResiduals> responses = fit.ResidualsOfEach;
        bool hasNames = responses.Count > 1;
        writer.Write((hasNames ? "name," : "") + "time,residual,standardized,fitted\n");
        foreach (ResponseResiduals each in responses)
        {
            string start = hasNames ? CsvText.Encode(each.Name) + "," : "";
            WriteDatedRows(start, [each.Errors, each.Standardized, each.Fitted], writer);
        }
    }

    /// <summary>A row for each period of the first column, each after the same <paramref name="start"/>.</summary>
    private static void WriteDatedRows(string start, Series[] columns, TextWriter writer)
    {
        TimeIndex time = columns[0].Time;
        for (int t = 0; t < time.Length; t++)
        {
            writer.Write(start);
            writer.Write(CsvText.Encode(time.Label(t)));
            foreach (Series column in columns)
            {
                // The three series need not start at the same period.
                int index = time.Start + t - column.Time.Start;
                bool hasValue = index >= 0 && index < column.Count && double.IsFinite(column[index]);
                writer.Write(hasValue ? Invariant($",{column[index]}") : ",");
            }

            writer.Write('\n');
        }
    }

    private static string Spell(Cell cell) =>
        cell.Value switch
        {
            string text => CsvText.Encode(text),
            bool flag => flag ? "true" : "false",
            IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
            _ => "",
        };
}
