using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>Chooses the latest rows of a long series, to which the ARIMA and count models are fitted.</summary>
internal static class FittedWindow
{
    /// <summary>A window in which less than this share of the values is observed has too little to go on.</summary>
    private const double LeastObservedShare = 0.25;

    /// <summary>A window may grow to this many times its length, so that ten weeks reach last year's holiday.</summary>
    private const int MostGrowth = 6;

    /// <summary>The first row of the window, which is observed; 0 where the whole series is used.</summary>
    public static int FirstRow(Design whole)
    {
        int length = CalendarCycles.RowsToFit(whole.Time);
        if (whole.Length <= length)
        {
            return 0;
        }

        int first = whole.Length - length;
        if (Vectors.CountObserved(whole.Response.AsSpan(first)) < (int)(LeastObservedShare * length))
        {
            return 0;
        }

        int longest = Math.Min(MostGrowth * length, CalendarCycles.MostPeriods);
        int earliest = Math.Max(0, whole.Length - longest);
        IEnumerable<int> starts = whole
            .Regressors.Where(UsualRegressors.IsMeasured)
            .Select(column => StartThatShows(column.Values, whole, first, earliest));
        return FirstObserved(whole, starts.Append(first).Min());
    }

    /// <summary>
    /// The start of a window in which a regressor varies. A flag that has not been on of late would have no effect, so
    /// the window takes in the cycle that ends where it last was. One that cannot be reached leaves the window alone.
    /// </summary>
    private static int StartThatShows(double[] regressor, Design whole, int first, int earliest)
    {
        double held = regressor[FirstObserved(whole, first)];
        int cycle = (int)whole.Time.Cycles.LastOrDefault(defaultValue: 1);
        for (int row = whole.Length - 1; row >= earliest; row--)
        {
            if (regressor[row] != held && !double.IsNaN(whole.Response[row]))
            {
                return row >= first ? first : Math.Max(earliest, row - cycle);
            }
        }

        return first;
    }

    private static int FirstObserved(Design whole, int from) =>
        Array.FindIndex(whole.Response, from, value => !double.IsNaN(value));
}
