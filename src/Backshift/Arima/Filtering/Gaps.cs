using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// Fills the gaps of a long series for a search among models. The exact likelihood of a series with missing values
/// costs many times that of a whole one, and a few filled values hardly move its maximum. What is to be reported of the
/// errors must come from <see cref="GapFilter"/>, which knows that they were not observed.
/// </summary>
internal static class Gaps
{
    /// <summary>In a shorter series the exact likelihood costs little, and each value counts for more.</summary>
    private const int LongSeries = 200;

    /// <summary>With fewer observed values than this, a criterion would mistake the filling for evidence.</summary>
    private const int FewestObserved = 100;

    /// <summary>Whether a series has missing values, and is long enough to be searched with them filled.</summary>
    public static bool AreWorthFilling(double[] response)
    {
        int observed = Vectors.CountObserved(response);
        return observed < response.Length && response.Length >= LongSeries && observed >= FewestObserved;
    }

    /// <summary>The problem of a regression whose gaps are filled, if they are worth it.</summary>
    /// <param name="response">The levels, with NaN for missing values.</param>
    /// <param name="columns">The levels of the regressors.</param>
    /// <param name="differences">The lag of each difference. The longest is taken for the season.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static ArimaProblem Problem(
        double[] response,
        double[][] columns,
        int[] differences,
        CancellationToken cancellation
    )
    {
        if (!AreWorthFilling(response))
        {
            return new ArimaProblem(response, columns, differences, cancellation);
        }

        int period = differences.Append(1).Max();
        double[][] filled = Array.ConvertAll(columns, column => Fill(column, response, period));
        return new ArimaProblem(Fill(response, response, period), filled, differences, cancellation);
    }

    /// <summary>
    /// A column with new values wherever the response is missing. They take the usual step for each place in the
    /// season, and are tilted to meet the next value. That is exact for a season on a straight line. It is also linear,
    /// so a regression holds in the filled rows as it does in the others.
    /// </summary>
    public static double[] Fill(double[] column, double[] response, int period)
    {
        double[] steps = UsualSteps(column, response, period);
        double[] filled = [.. column];
        int first = Array.FindIndex(response, value => !double.IsNaN(value));
        for (int t = first; t > 0; t--)
        {
            filled[t - 1] = filled[t] - steps[t % period];
        }

        int previous = first;
        for (int t = first + 1; t < filled.Length; t++)
        {
            double expected = filled[t - 1] + steps[t % period];
            if (double.IsNaN(response[t]))
            {
                filled[t] = expected;
                continue;
            }

            double tilt = (filled[t] - expected) / (t - previous);
            for (int row = previous + 1; row < t; row++)
            {
                filled[row] += tilt * (row - previous);
            }

            previous = t;
        }

        return filled;
    }

    /// <summary>The mean change into each place in the season; where none was seen, the mean of the others.</summary>
    private static double[] UsualSteps(double[] column, double[] response, int period)
    {
        var sums = new double[period];
        var counts = new int[period];
        for (int t = 1; t < column.Length; t++)
        {
            if (!double.IsNaN(response[t]) && !double.IsNaN(response[t - 1]))
            {
                sums[t % period] += column[t] - column[t - 1];
                counts[t % period]++;
            }
        }

        double[] steps = [.. sums.Select((sum, place) => sum / counts[place])];
        double overall = counts.Sum() > 0 ? Vectors.Mean(steps) : 0;
        return Array.ConvertAll(steps, step => double.IsNaN(step) ? overall : step);
    }
}
