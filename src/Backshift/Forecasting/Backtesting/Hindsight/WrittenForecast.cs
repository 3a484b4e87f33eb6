using System.Globalization;
using Backshift.Data;
using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>A forecast that was made earlier.</summary>
/// <param name="Time">The periods from its first on.</param>
/// <param name="Points">The forecast of each; null for a period that it passes over.</param>
/// <param name="Levels">The levels of its intervals, rising.</param>
internal sealed record WrittenForecast(TimeIndex Time, ForecastPoint?[] Points, double[] Levels)
{
    /// <summary>Whether the calendar is the model's own, and not inferred from the times that were written.</summary>
    public bool HasOwnCalendar { get; private init; }

    public static WrittenForecast Of(Forecast forecast) =>
        new(forecast.Time, [.. forecast], [.. forecast[0].Intervals.Select(interval => interval.Level)])
        {
            HasOwnCalendar = true,
        };

    /// <summary>Reads the columns value, mean, and each pair such as lo95 and hi95.</summary>
    /// <exception cref="InputException">The table is a panel, has no forecast, or has a faulty number.</exception>
    public static WrittenForecast Of(Table table)
    {
        if (table.Units is not null)
        {
            throw new InputException("The forecasts are a panel; give each series by itself.");
        }

        double[] values = table.Numbers("value");
        double[] means = table.Has("mean") ? table.Numbers("mean") : values;
        int first = values.AsSpan().IndexOfAnyExcept(double.NaN);
        if (first < 0)
        {
            throw new InputException("It has no forecast.");
        }

        LimitColumns[] limits = [.. table.ColumnNames.Select(name => LimitsOf(table, name)).OfType<LimitColumns>()];
        limits = [.. limits.OrderBy(pair => pair.Level)];
        ForecastPoint? PointAt(int row)
        {
            if (double.IsNaN(values[row]))
            {
                return null;
            }

            if (Array.Exists(limits, pair => pair.Lower[row] > pair.Upper[row]))
            {
                throw new InputException($"The forecast of {table.Time.Label(row)} has a lower limit above its upper.");
            }

            var point = new ForecastPoint
            {
                Value = values[row],
                Mean = means[row],
                Intervals = [.. limits.Select(pair => new Interval(pair.Level, pair.Lower[row], pair.Upper[row]))],
            };
            return point.At(table.Time.Label(row), table.Time.DatedAt(row));
        }

        int count = values.Length - first;
        ForecastPoint?[] points = [.. Enumerable.Range(first, count).Select(PointAt)];
        return new WrittenForecast(table.Time.Slice(first, count), points, [.. limits.Select(pair => pair.Level)]);
    }

    /// <summary>The limits whose lower column has this name, as lo97_5; null for any other column.</summary>
    private static LimitColumns? LimitsOf(Table table, string name)
    {
        if (!name.StartsWith("lo", StringComparison.OrdinalIgnoreCase) || !table.Has("hi" + name[2..]))
        {
            return null;
        }

        string digits = name[2..].Replace('_', '.');
        bool isLevel = double.TryParse(
            digits,
            NumberStyles.AllowDecimalPoint,
            CultureInfo.InvariantCulture,
            out double level
        );
        return isLevel && level is > 0 and < 100
            ? new LimitColumns(level, table.Numbers(name), table.Numbers("hi" + name[2..]))
            : null;
    }

    private sealed record LimitColumns(double Level, double[] Lower, double[] Upper);
}
