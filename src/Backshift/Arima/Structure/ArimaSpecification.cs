using System.Text;
using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>An ARIMA model with its periods settled.</summary>
/// <param name="Structure">The orders and periods of its AR and MA factors.</param>
/// <param name="Differences">The lag of each difference.</param>
/// <param name="HasConstant">Whether it has a mean.</param>
/// <param name="HasDrift">Whether it has a slope per period.</param>
internal sealed record ArimaSpecification(ArmaStructure Structure, int[] Differences, bool HasConstant, bool HasDrift)
{
    public const string ConstantName = "const";

    private const string DriftName = "drift";

    private const int MostSeasons = 4;

    /// <summary>Such as ARIMA(0,1,1)(0,1,1)[12] with drift.</summary>
    public string Name
    {
        get
        {
            var name = new StringBuilder("ARIMA");
            for (int pair = 0; pair < Structure.Periods.Length; pair++)
            {
                Season part = Part(pair);
                bool isSeasonal = pair > 0;
                if (isSeasonal && IsEmpty(part))
                {
                    continue;
                }

                name.Append('(').Append(part.Ar).Append(',').Append(part.Differences).Append(',');
                name.Append(part.Ma).Append(')');
                if (isSeasonal)
                {
                    name.Append('[').Append(Structure.Periods[pair]).Append(']');
                }
            }

            if (HasDrift)
            {
                name.Append(" with drift");
            }

            return name.ToString();
        }
    }

    /// <summary>The number of periods that differencing costs.</summary>
    public int PeriodsLost => Differences.Sum();

    /// <summary>The number of linear terms that come before the formula's regressors.</summary>
    public int DeterministicCount => (HasConstant ? 1 : 0) + (HasDrift ? 1 : 0);

    /// <summary>
    /// Settles the seasons' periods from the data's calendar, and checks the orders against the limits.
    /// </summary>
    public static ArimaSpecification Create(
        int ar,
        int differences,
        int ma,
        IReadOnlyList<Season> seasons,
        bool drift,
        Design design
    )
    {
        List<Season> parts = CheckedParts(new Season(ar, differences, ma, Period: 1), seasons, design.Time);
        RequireStateWithinLimit(parts);

        var orders = new int[2 * parts.Count];
        var periods = new int[parts.Count];
        List<int> lags = [];
        for (int pair = 0; pair < parts.Count; pair++)
        {
            Season part = parts[pair];
            periods[pair] = part.Period!.Value;
            orders[2 * pair] = part.Ar;
            orders[(2 * pair) + 1] = part.Ma;
            for (int difference = 0; difference < part.Differences; difference++)
            {
                lags.Add(periods[pair]);
            }
        }

        RequireTermsSurviveDifferencing(lags.Count, drift, design);
        bool hasConstant = lags.Count == 0 && design.HasConstant;
        return new ArimaSpecification(new ArmaStructure(orders, periods), [.. lags], hasConstant, drift);
    }

    /// <summary>The orders at one of the structure's periods; the first is the non-seasonal (p, d, q).</summary>
    public Season Part(int pair)
    {
        int period = Structure.Periods[pair];
        int differences = Differences.AsSpan().Count(period);
        return new Season(Structure.ArFactor(pair).Order, differences, Structure.MaFactor(pair).Order, period);
    }

    /// <summary>The names of the constant, the drift and the regressors.</summary>
    public string[] LinearNames(Regressor[] regressors)
    {
        List<string> names = [];
        if (HasConstant)
        {
            names.Add(ConstantName);
        }

        if (HasDrift)
        {
            names.Add(DriftName);
        }

        return [.. names, .. Array.ConvertAll(regressors, column => column.Name)];
    }

    /// <summary>
    /// Their values on the periods of <paramref name="time"/>. The drift's column is the formula's trend.
    /// </summary>
    public double[][] LinearColumns(TimeIndex time, Regressor[] regressors)
    {
        List<double[]> columns = [];
        if (HasConstant)
        {
            columns.Add(Vectors.Filled(time.Length, 1));
        }

        if (HasDrift)
        {
            columns.Add(Trend(time));
        }

        return [.. columns, .. Array.ConvertAll(regressors, column => column.Values)];
    }

    private static bool IsEmpty(Season part) => part is { Ar: 0, Differences: 0, Ma: 0 };

    private static double[] Trend(TimeIndex time)
    {
        var trend = new double[time.Length];
        for (int t = 0; t < trend.Length; t++)
        {
            trend[t] = time.Start + 1 + t;
        }

        return trend;
    }

    /// <summary>The non-seasonal part, then each season that has any terms, all with their periods.</summary>
    private static List<Season> CheckedParts(Season nonSeasonal, IReadOnlyList<Season> seasons, TimeIndex time)
    {
        Limits.Check("The number of seasons", seasons.Count, 0, MostSeasons);
        CheckOrders(nonSeasonal);
        List<Season> parts = [nonSeasonal];
        for (int i = 0; i < seasons.Count; i++)
        {
            Season season = seasons[i];
            if (IsEmpty(season))
            {
                continue;
            }

            int period = PeriodOf(season, i, time);
            if (parts.Exists(part => part.Period == period))
            {
                throw new InputException(
                    Invariant($"Two seasons have the period {period}. Give each its own, as P,D,Q,period.")
                );
            }

            CheckOrders(season);
            parts.Add(season with { Period = period });
        }

        return parts;
    }

    private static void CheckOrders(Season part)
    {
        Limits.Check("The AR order", part.Ar, 0, Limits.Order);
        Limits.Check("The MA order", part.Ma, 0, Limits.Order);
        Limits.Check("The number of differences", part.Differences, 0, Limits.Differences);
    }

    private static int PeriodOf(Season season, int index, TimeIndex time)
    {
        int period = season.Period ?? CalendarPeriod(index, time);
        if (period <= 1)
        {
            throw new InputException(
                "A seasonal part needs a period of at least 2, and the data does not give one. "
                    + Message.Of($"Give {Setting.Period}, or write the season as P,D,Q,period.")
            );
        }

        return Limits.Check("The period", period, 2, Limits.Lag);
    }

    /// <summary>The data's own period for the first season, and its longer cycles for the rest; 1 for none.</summary>
    private static int CalendarPeriod(int index, TimeIndex time)
    {
        if (index == 0)
        {
            return time.Period;
        }

        return index < time.Cycles.Length ? (int)Math.Round(time.Cycles[index]) : 1;
    }

    private static void RequireStateWithinLimit(List<Season> parts)
    {
        long arDegree = 0;
        long maDegree = 0;
        long longestPeriod = 1;
        foreach (Season part in parts)
        {
            long period = part.Period!.Value;
            arDegree += period * (part.Ar + part.Differences);
            maDegree += period * part.Ma;
            longestPeriod = Math.Max(longestPeriod, period);
        }

        long reach = Math.Max(arDegree, maDegree);
        if (reach > Limits.StateSize)
        {
            throw new InputException(
                Invariant($"The model reaches back {reach} periods, past the limit of {Limits.StateSize}. ")
                    + Invariant($"Model so long a season with Fourier terms, as in \"y ~ fourier(4,{longestPeriod})\".")
            );
        }
    }

    private static void RequireTermsSurviveDifferencing(int differences, bool drift, Design design)
    {
        if (drift && differences > 1)
        {
            throw new InputException(
                "A drift vanishes when the series is differenced twice or more (d + D > 1), so it cannot be estimated. "
                    + Message.Of($"Leave out {Setting.Drift}, or a difference.")
            );
        }

        if (differences > 0 && design.Formula.Terms.Constant == true)
        {
            throw new InputException(
                "A constant vanishes when the series is differenced. "
                    + Message.Of($"Leave out '+ 1'; for a steady slope, give {Setting.Drift}.")
            );
        }
    }
}
