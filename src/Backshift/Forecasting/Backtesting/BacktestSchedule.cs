namespace Backshift.Forecasting;

/// <summary>
/// Where a backtest forecasts from, and how far, with the defaults that <see cref="Backtest"/> gives.
/// </summary>
/// <param name="FirstRow">The first row of the sample that has a value.</param>
/// <param name="Horizon">The periods forecast from each origin.</param>
/// <param name="Origins">The number of rows that are past at each origin, rising.</param>
internal sealed record BacktestSchedule(int FirstRow, int Horizon, int[] Origins)
{
    /// <summary>Every forecast is kept in memory.</summary>
    private const long MostPoints = 2_000_000;

    /// <summary>The fewest periods to fit on, which give the naive forecast one step to size its limits by.</summary>
    private const int ShortestWindow = 2;

    /// <summary>Enough for ten breaches of a 99% value at risk.</summary>
    private const int RiskOrigins = 1000;

    /// <exception cref="InputException">The sample is too short, or the forecasts would be too many.</exception>
    public static BacktestSchedule Of(Backtest settings, double[] actual, (int Start, int End) sample, int period)
    {
        ReadOnlySpan<double> values = actual.AsSpan(sample.Start..sample.End);
        int first = sample.Start + Math.Max(0, values.IndexOfAnyExcept(double.NaN));
        int end = sample.Start + values.LastIndexOfAnyExcept(double.NaN) + 1;
        int horizon = settings.Horizon ?? (settings.RiskLevels is null ? DefaultHorizon(end - first, period) : 1);
        int count = settings.Origins ?? DefaultOriginCount(settings, end - first, horizon);
        Check(settings, end - first, horizon, count);

        int firstOrigin = end - horizon - ((count - 1) * settings.Step);
        int[] origins = [.. Enumerable.Range(0, count).Select(i => firstOrigin + (i * settings.Step))];
        return new BacktestSchedule(first, horizon, origins);
    }

    private static int DefaultHorizon(int length, int period)
    {
        const int LongestSeason = 24;
        const int WithoutSeason = 6;
        int usual = period > 1 ? Math.Min(period, LongestSeason) : WithoutSeason;
        int fifthOfSample = length / 5;
        return Math.Clamp(fifthOfSample, 1, usual);
    }

    private static int DefaultOriginCount(Backtest settings, int length, int horizon)
    {
        // The Diebold-Mariano test needs more than two origins for each period of the horizon.
        int wanted = settings.RiskLevels is null ? Math.Clamp(3 * horizon, 40, 100) : RiskOrigins;
        int firstWindow = settings.Window ?? (length / 2);
        int available = 1 + ((length - horizon - firstWindow) / settings.Step);
        return Math.Clamp(available, 1, wanted);
    }

    private static void Check(Backtest settings, int length, int horizon, int count)
    {
        int window = settings.Window ?? ShortestWindow;
        long needed = window + ((count - 1L) * settings.Step) + horizon;
        if (needed > length)
        {
            throw new InputException(
                Invariant($"The backtest needs {needed} periods and the sample has {length}: {window} to fit on, ")
                    + Invariant($"{Wording.Count(count, "origin")} {settings.Step} apart, and a horizon of {horizon}.")
            );
        }

        if ((long)count * horizon > MostPoints)
        {
            throw new InputException(
                Invariant($"{count} origins times a horizon of {horizon} is past the limit of {MostPoints} forecasts.")
            );
        }
    }
}
