using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>An earlier forecast of one series, set against its actual values by time.</summary>
/// <param name="Scored">The forecasts that have a value.</param>
/// <param name="UnmatchedTimes">The times of those that have none.</param>
/// <param name="LaterTimes">The times, from the first forecast on, that have a value and no forecast.</param>
internal sealed record MatchedForecast(ScoredSeries Scored, string[] UnmatchedTimes, string[] LaterTimes)
{
    /// <summary>Fewer periods do not show how far apart those of a calendar are.</summary>
    private const int FewestForSpacing = 3;

    /// <summary>Whether the actual values include enough of the history to make the benchmarks from.</summary>
    public bool HasBenchmarks => Scored.Points.All(point => !double.IsNaN(point.Naive.Value));

    /// <summary>
    /// Whether one written date was matched to the period that starts then, though it may stand for a longer or a
    /// shorter one. Months, quarters and years are told by their spelling.
    /// </summary>
    public bool AssumesCalendar { get; private init; }

    /// <exception cref="InputException">The table lacks the response, or has periods of another length.</exception>
    public static MatchedForecast Of(WrittenForecast forecast, Table table, Formula? formula)
    {
        Series actual = Response(table, formula);
        RequireSameSpacing(forecast, actual.Time);
        List<PlacedForecast> placed = [];
        List<string> unmatched = [];
        for (int i = 0; i < forecast.Points.Length; i++)
        {
            if (forecast.Points[i] is not { } point)
            {
                continue;
            }

            int row = RowOf(forecast.Time, i, actual.Time);
            if (row >= table.Sample.Start && row < table.Sample.End && !double.IsNaN(actual[row]))
            {
                placed.Add(new PlacedForecast(row, Horizon: placed.Count + unmatched.Count + 1, point));
            }
            else
            {
                unmatched.Add(point.Time);
            }
        }

        bool hasSeason = actual.Time.Period > 1;
        if (placed.Count == 0)
        {
            return new MatchedForecast(new ScoredSeries([], forecast.Levels, hasSeason), [.. unmatched], []);
        }

        int origin = Origin(forecast.Time, actual.Time, table.Sample.Start, placed[0].Row);
        BacktestPoint[] points = Score(actual, forecast.Levels, table.Sample.Start, origin, placed);
        IEnumerable<int> observed = Enumerable.Range(origin, table.Sample.End - origin);
        IEnumerable<int> later = observed
            .Except(placed.Select(each => each.Row))
            .Where(row => !double.IsNaN(actual[row]));
        var scored = new ScoredSeries(points, forecast.Levels, hasSeason);
        return new MatchedForecast(scored, [.. unmatched], [.. later.Select(actual.Time.Label)])
        {
            AssumesCalendar =
                forecast is { HasOwnCalendar: false, Points.Length: 1 }
                && actual.Time.Grid is { MonthStep: null, CountStep: null },
        };
    }

    /// <summary>The left side of a formula on the scale of forecasts.</summary>
    private static Series Response(Table table, Formula? formula)
    {
        if (table.Units is not null)
        {
            throw new InputException("The actual values are a panel; give each series by itself.");
        }

        (Formula bound, Table data) = RowProducts.Bind(formula ?? Formula.OfColumn(table.OnlySeries()), table);
        Expression response = ResponseTransform.Inside(bound.Response);
        return new Series(response.Text.Trim('`'), data.Time, new Evaluator(data, data.Sample).Evaluate(response));
    }

    /// <summary>The row that has a forecast's time, which may lie outside the data; -1 if none has.</summary>
    private static int RowOf(TimeIndex forecast, int index, TimeIndex actual)
    {
        if (actual.Locate(forecast, index) is not { IsOnCalendar: true, Position: >= 0 and < int.MaxValue } found)
        {
            return -1;
        }

        // January is not the first of January, though the two start together.
        int row = (int)found.Position;
        bool areSameMonths = forecast.Grid.MonthStep is { } months && months == actual.Grid.MonthStep;
        bool areInstants = forecast.Grid.IsFinerThanDays || actual.Grid.IsFinerThanDays;
        bool isSamePeriod = row < actual.Length && (areSameMonths || actual.Label(row) == forecast.Label(index));
        bool hasClock = forecast.Label(index).Contains(':') && row < actual.Length && actual.Label(row).Contains(':');
        return isSamePeriod || (areInstants && hasClock) ? row : -1;
    }

    /// <summary>A forecast of weeks has the dates of days, and must not be scored against those days' values.</summary>
    private static void RequireSameSpacing(WrittenForecast forecast, TimeIndex actual)
    {
        TimeGrid own = forecast.Time.Grid;
        bool SkipsPeriods() =>
            actual.Locate(forecast.Time, 1)?.Position - actual.Locate(forecast.Time, 0)?.Position > 1;

        // Two written days may lie across a weekend, so a longer step than the actual values' proves nothing.
        bool differ = forecast switch
        {
            { HasOwnCalendar: false, Points.Length: 1 } => false,
            { HasOwnCalendar: false, Points.Length: 2 } => SkipsPeriods() || own.ClockStep < actual.Grid.ClockStep,
            _ => own.MonthStep != actual.Grid.MonthStep || own.ClockStep != actual.Grid.ClockStep,
        };

        // Two actual values show only that their periods are no longer than the step between them.
        bool areActualsFiner =
            actual.Length == 2 && forecast.Points.Length > 2 && actual.Grid.ClockStep < own.ClockStep;
        if ((differ && actual.Length >= FewestForSpacing) || areActualsFiner)
        {
            throw new InputException(
                $"The forecasts are on another calendar ({own.Spacing}) than the actual values ({actual.Grid.Spacing})."
            );
        }
    }

    /// <summary>The number of rows before the first forecast's time, which are all that a benchmark may see.</summary>
    private static int Origin(TimeIndex forecast, TimeIndex actual, int start, int firstMatched)
    {
        Placement first = actual.Locate(forecast, 0)!.Value;
        return (int)Math.Clamp(first.Position + (first.IsOnCalendar ? 0 : 1), start, firstMatched);
    }

    private static BacktestPoint[] Score(
        Series actual,
        double[] levels,
        int start,
        int origin,
        List<PlacedForecast> placed
    )
    {
        // One value gives the naive forecast no step to size its limits by.
        if (Vectors.CountObserved(actual.Array.AsSpan(start..origin)) > 1)
        {
            return new Benchmarks(actual, levels, start, (origin, origin)).Score(start, origin, placed);
        }

        var absent = new ForecastPoint
        {
            Value = double.NaN,
            Mean = double.NaN,
            Intervals = [.. levels.Select(level => new Interval(level, double.NaN, double.NaN))],
        };
        BacktestPoint Alone(PlacedForecast each) =>
            new(origin: "", each.Horizon, actual[each.Row], [each.Forecast, absent, absent]) { Row = each.Row };

        return [.. placed.Select(Alone)];
    }
}
