using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Inference;

namespace Backshift.Reports;

/// <summary>Renders rows of CSV. Those of a fit or a forecast are written without a description, which would cost more than a quick fit does.</summary>
internal static class CsvReport
{
    public const string CoefficientColumns = "name,estimate,se,statistic,p,loglik";

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\";\t\r\n");

    public static string ForecastColumns(IEnumerable<double> levels) =>
        $"time,value,mean{string.Concat(levels.Select(Forecast.LevelKey).Select(key => $",lo{key},hi{key}"))},model";

    /// <summary>A text cell. One that a spreadsheet would take for a formula gets an apostrophe in front; a plain number such as -5 is safe.</summary>
    public static string Text(string text)
    {
        text = IsFormula(text) ? "'" + text : text;
        return text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }

    /// <summary>The text that a row's first cell was written from.</summary>
    public static string FirstText(string row)
    {
        int end = 0;
        for (bool quoted = false; end < row.Length && (quoted || row[end] != ','); end++)
        {
            quoted ^= row[end] == '"';
        }

        string text = row[..end] is ['"', .. var inner, '"'] ? inner.Replace("\"\"", "\"", StringComparison.Ordinal) : row[..end];
        return text is ['\'', .. var rest] && IsFormula(rest) ? rest : text;
    }

    public static string Coefficients(SeriesResult series, Fit fit)
    {
        Span<char> ending = stackalloc char[48];
        int length = 0;
        if (fit.LogLikelihood is { } loglik && double.IsFinite(loglik))
        {
            loglik.TryFormat(ending, out length, provider: CultureInfo.InvariantCulture);
        }

        // A model with no coefficients still has a likelihood and a status, and so one row.
        var rows = new Rows(series, stackalloc char[512]);
        for (int i = 0; i < Math.Max(1, fit.Coefficients.Count); i++)
        {
            Coefficient? coefficient = i < fit.Coefficients.Count ? fit.Coefficients[i] : null;
            rows.Begin();
            rows.Add(Text(coefficient?.Name ?? ""));
            rows.Add(coefficient?.Estimate ?? double.NaN);
            rows.Add(coefficient?.StandardError ?? double.NaN);
            rows.Add(coefficient?.Statistic ?? double.NaN);
            rows.Add(coefficient?.PValue ?? double.NaN);
            rows.Add(ending[..length]);
            rows.End();
        }

        return rows.Finish();
    }

    public static string Forecasts(SeriesResult series, Forecast forecast)
    {
        var rows = new Rows(series, stackalloc char[512]);
        string model = Text(forecast.ModelName);
        for (int h = 0; h < forecast.Count; h++)
        {
            ForecastPoint point = forecast[h];
            rows.Begin();
            rows.Add(Text(point.Time));
            rows.Add(point.Value);
            rows.Add(point.Mean);
            for (int k = 0; k < point.Intervals.Count; k++)
            {
                rows.Add(point.Intervals[k].Lower);
                rows.Add(point.Intervals[k].Upper);
            }

            rows.Add(model);
            rows.End();
        }

        return rows.Finish();
    }

    public static string Table(SeriesResult series, FlatTable table)
    {
        var rows = new Rows(series, stackalloc char[512]);
        for (int row = 0; row < Math.Max(1, table.RowCount); row++)
        {
            rows.Begin();
            foreach (TableColumn column in table.Columns)
            {
                rows.Add(row >= table.RowCount ? "" : column.At(row).Value switch
                {
                    string text => Text(text),
                    bool flag => flag ? "true" : "false",
                    IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
                    _ => "",
                });
            }

            rows.End();
        }

        return rows.Finish();
    }

    /// <summary>The one row of a series with no result, under <paramref name="columns"/> that are left empty.</summary>
    public static string Empty(SeriesResult series, int columns) => $"{(series.Id is null ? "" : Text(series.Id) + ",")}{new string(',', columns)}{series.StatusName}\n";

    public static void WriteResiduals(Fit fit, TextWriter writer)
    {
        Series[] columns = [fit.Residuals, fit.StandardizedResiduals, fit.FittedValues];
        TimeIndex time = columns[0].Time;
        writer.Write("time,residual,standardized,fitted\n");
        for (int t = 0; t < time.Length; t++)
        {
            writer.Write(Text(time.Label(t)));
            foreach (Series column in columns)
            {
                int at = time.Start + t - column.Time.Start;
                writer.Write(at >= 0 && at < column.Count && double.IsFinite(column[at]) ? Invariant($",{column[at]}") : ",");
            }

            writer.Write('\n');
        }
    }

    /// <summary>Apostrophes that are there already are looked past, so that two texts never become one.</summary>
    private static bool IsFormula(ReadOnlySpan<char> text)
    {
        text = text.TrimStart('\'');
        return text is ['\t' or '\r' or '\n', ..]
            || (text.TrimStart() is ['=' or '+' or '-' or '@', ..] && !(double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)));
    }

    /// <summary>Rows that each start with the series' id and end with its status.</summary>
    private ref struct Rows(SeriesResult series, Span<char> buffer)
    {
        private readonly string? id = series.Id is null ? null : Text(series.Id);
        private readonly string status = series.StatusName;
        private DefaultInterpolatedStringHandler text = new(0, 0, CultureInfo.InvariantCulture, buffer);

        public void Begin()
        {
            if (id is not null)
            {
                Add(id);
            }
        }

        public void Add(scoped ReadOnlySpan<char> cell)
        {
            text.AppendFormatted(cell);
            text.AppendLiteral(",");
        }

        public void Add(double number)
        {
            Span<char> digits = stackalloc char[32];
            Add(double.IsFinite(number) && number.TryFormat(digits, out int length, provider: NumberFormatInfo.InvariantInfo) ? digits[..length] : []);
        }

        public void End()
        {
            text.AppendLiteral(status);
            text.AppendLiteral("\n");
        }

        public string Finish() => text.ToStringAndClear();
    }
}
