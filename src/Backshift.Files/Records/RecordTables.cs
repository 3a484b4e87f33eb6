using Backshift.Data;
using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Files;

/// <summary>The rows of a result, in the columns that CSV gives them.</summary>
internal static class RecordTables
{
    /// <summary>The table of a name; with none, a forecast's periods, a fit's coefficients or the main table.</summary>
    public static FlatTable Of(IDescribable result, string? name) =>
        result switch
        {
            Forecast forecast when name is null => new FlatTable(forecast.Count, ColumnsOf(h => (forecast, h))),
            ForecastSet set when name is null => OfForecasts(set),
            Fit fit when name is null => OfCoefficients(fit),
            _ => FlatTable.Of(result.Describe(), name),
        };

    /// <summary>A table for each response of a fit.</summary>
    public static FlatTable[] OfResiduals(Fit fit)
    {
        IReadOnlyList<ResponseResiduals> responses = fit.ResidualsOfEach;
        return [.. responses.Select(each => OfResiduals(each, isNamed: responses.Count > 1))];
    }

    private static FlatTable OfResiduals(ResponseResiduals response, bool isNamed)
    {
        TimeIndex time = response.Errors.Time;

        // The three series need not start at the same period.
        Cell At(Series series, int row)
        {
            int index = time.Start + row - series.Time.Start;
            return index >= 0 && index < series.Count ? series[index] : double.NaN;
        }

        TableColumn[] columns =
        [
            Column("name", _ => response.Name),
            Column("time", row => time.Label(row)),
            Column("residual", row => At(response.Errors, row)),
            Column("standardized", row => At(response.Standardized, row)),
            Column("fitted", row => At(response.Fitted, row)),
        ];
        return new FlatTable(time.Length, isNamed ? columns : columns[1..]);
    }

    /// <summary>The forecasts of several series, one after another, each row with the name of its series.</summary>
    private static FlatTable OfForecasts(ForecastSet set)
    {
        int horizon = set.Forecasts[0].Count;
        TableColumn[] columns =
        [
            Column("name", row => set.Names[row / horizon]),
            .. ColumnsOf(row => (set.Forecasts[row / horizon], row % horizon)),
        ];
        return new FlatTable(set.Forecasts.Count * horizon, columns);
    }

    /// <param name="periodAt">The forecast and the period, from 0, that a row shows.</param>
    private static TableColumn[] ColumnsOf(Func<int, (Forecast Forecast, int Period)> periodAt)
    {
        ForecastPoint PointAt(int row)
        {
            (Forecast forecast, int period) = periodAt(row);
            return forecast[period];
        }

        IEnumerable<TableColumn> Limits(Interval interval, int place) =>
            [
                Column("lo" + Forecast.LevelKey(interval.Level), row => PointAt(row).Intervals[place].Lower),
                Column("hi" + Forecast.LevelKey(interval.Level), row => PointAt(row).Intervals[place].Upper),
            ];

        string model = periodAt(0).Forecast.ModelName;
        return
        [
            Column("time", row => new Cell(TimeOf(PointAt(row)))),
            Column("value", row => PointAt(row).Value),
            Column("mean", row => PointAt(row).Mean),
            .. PointAt(0).Intervals.SelectMany(Limits),
            Column("model", _ => model),
        ];
    }

    /// <summary>A model with no coefficients still has a likelihood and a status, and so one row.</summary>
    private static FlatTable OfCoefficients(Fit fit)
    {
        Coefficient? At(int row) => row < fit.Coefficients.Count ? fit.Coefficients[row] : null;
        TableColumn[] columns =
        [
            Column("name", row => At(row)?.Name),
            Column("estimate", row => At(row)?.Estimate),
            Column("se", row => At(row)?.StandardError),
            Column("statistic", row => At(row)?.Statistic),
            Column("p", row => At(row)?.PValue),
            Column("loglik", _ => fit.LogLikelihood),
        ];
        return new FlatTable(Math.Max(1, fit.Coefficients.Count), columns);
    }

    private static LabelledTime TimeOf(ForecastPoint point) =>
        new(point.Time, point.Timestamp is { } time ? new Moment(time.Ticks, point.Offset) : null);

    private static TableColumn Column(string key, Func<int, Cell> at) => new(key, Label: "", at);
}
