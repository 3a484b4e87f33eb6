using Backshift.Arima;
using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// Keeps the season of weekday data on the days of the week. Seasonal ARIMA terms count periods, so the models run on
/// <see cref="WholeWeeks"/>, where a holiday is a missing value. Where that is impossible or not worth its cost, they
/// run on the open days with no seasonal terms, after an index for each day of the week is taken out.
/// </summary>
internal static class WeekdaySeason
{
    private const int Week = WeekdayGrid.WeekdaysInWeek;

    /// <summary>A weekly pattern with a p-value below this is taken for real.</summary>
    private const double Significance = 0.01;

    /// <summary>
    /// In fewer open days than this a real pattern may fail its test, and missing values cost little.
    /// </summary>
    private const int LongSample = 20 * Week;

    /// <summary>Whether the models of a weekday series are to run on its whole weeks.</summary>
    public static bool NeedsWholeWeeks(Design design, WholeWeeks weeks, bool allowsLogs, CancellationToken cancellation)
    {
        // A lag of the response is the last open day's value, and forecasts are fed back along the same days.
        if (design.HasLaggedResponse)
        {
            return false;
        }

        if (weeks.Holidays == 0 || Vectors.CountObserved(design.Response) < LongSample)
        {
            return true;
        }

        // A long series of prices would get filled values and seasonal terms for nothing.
        return HasPattern(design.Response) || (allowsLogs && HasPattern(Array.ConvertAll(design.Response, Math.Log)));

        bool HasPattern(double[] response) =>
            IsSignificant(Decompose(LevelRegression.Residuals(response, design.Regressors, cancellation), weeks));
    }

    /// <summary>The response less its regressors, and its index for each day of the week, on the open days.</summary>
    public static WeekdayIndices Estimate(Design design, double[] response, CancellationToken cancellation)
    {
        WholeWeeks weeks = WholeWeeks.Of(design.Time);
        double[] errors = LessRegressors(design, response, cancellation);
        SeasonalDecomposition? decomposition = Decompose(errors, weeks);
        SeasonalPattern[] indices = SeasonFinder.Indices(decomposition, weeks.Time);
        SeasonalPattern[] byWeekday = Array.ConvertAll(indices, pattern => pattern with { ByWeekday = true });
        return new WeekdayIndices(errors, byWeekday, IsSignificant(decomposition));
    }

    private static SeasonalDecomposition? Decompose(double[] values, WholeWeeks weeks) =>
        SeasonalDecomposition.Of(weeks.Spread(values), Week);

    private static bool IsSignificant(SeasonalDecomposition? decomposition) =>
        decomposition is { PValue: < Significance };

    /// <summary>
    /// The slopes are estimated beside a dummy for each day, or a lag would take up part of the pattern.
    /// </summary>
    private static double[] LessRegressors(Design design, double[] response, CancellationToken cancellation)
    {
        if (design.Regressors.Length == 0)
        {
            return response;
        }

        int[] days = [.. Enumerable.Range(0, design.Length).Select(t => design.Time.SeasonAt(t, Week))];
        IEnumerable<double[]> dummies = Enumerable
            .Range(1, Week - 1)
            .Select(weekday => Array.ConvertAll(days, day => day == weekday ? 1.0 : 0));
        IEnumerable<double[]> regressors = design.Regressors.Select(column => column.Values);
        double[][] columns = [Vectors.Filled(design.Length, 1), .. regressors, .. dummies];
        var regression = new ArimaProblem(response, columns, differences: [], cancellation);
        double[] coefficients = regression.Coefficients([]);
        coefficients.AsSpan(1 + design.Regressors.Length).Clear();
        return regression.Errors(coefficients);
    }
}

/// <summary>The fixed weekly pattern of a series on its open days.</summary>
/// <param name="Errors">The series less its regressors, with the pattern still in it.</param>
/// <param name="Patterns">The shrunken indices; none where they are only noise.</param>
/// <param name="AreSignificant">Whether the pattern passed its test.</param>
internal sealed record WeekdayIndices(double[] Errors, SeasonalPattern[] Patterns, bool AreSignificant);
