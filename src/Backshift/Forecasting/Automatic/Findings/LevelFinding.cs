using Backshift.Data;
using Backshift.Presentation;

namespace Backshift.Forecasting;

/// <summary>Says where a series stands, and whether it is rising or falling.</summary>
internal static class LevelFinding
{
    /// <summary>A slope is reported where it is this many standard errors from zero.</summary>
    private const double LeastTRatio = 2;

    /// <summary>A change of less than this share of the level is rounding.</summary>
    private const double Rounding = 1e-9;

    private const double DaysInYear = 365.25;
    private const double WeekdaysInYear = DaysInYear * 5 / 7;

    public static string Sentence(BaselineForecast forecast, string name)
    {
        double level = forecast.Level(0);
        string opening = forecast.HasRegressors ? "With its regressors at their usual values, the" : "The";
        string subject = forecast.IsCounts ? "mean" : "level";
        string size = forecast.IsCounts
            ? RoundNumbers.Significant(level, digits: 2)
            : RoundNumbers.Within(level, forecast.Width(0));
        string owner = name.Equals(subject, StringComparison.OrdinalIgnoreCase) ? "" : $" of {name}";
        return $"{opening} {subject}{owner} is about {size}, {Trend(forecast)}.";
    }

    private static string Trend(BaselineForecast forecast)
    {
        int span = forecast.Span;
        double level = forecast.Level(0);
        double slope = forecast.Slope(horizon: 0);

        // A return to the mean also moves the level, but unlike a trend it fades by the second horizon.
        double laterSlope = forecast.IsHeldDown ? slope : forecast.Slope(horizon: 1);
        double lasting = Math.Min(Math.Abs(slope), Math.Sign(slope) * laterSlope);
        bool isClear = lasting > LeastTRatio * SlopeError(forecast);

        // A slope that is in doubt is still told where it visibly moves the forecast: by the first interval's width.
        bool isLarge = lasting * span > forecast.Width(0);
        if (!(isClear || isLarge) || lasting <= Rounding * Math.Abs(level))
        {
            return "with no clear trend";
        }

        // The count model has no trend, so its mean can only be drifting back.
        if (forecast.IsCounts)
        {
            return $"and is expected to drift {(slope > 0 ? "up" : "down")} toward its longer average";
        }

        string direction = slope > 0 ? "rising" : "falling";
        string rate = Rate(forecast, slope);
        return isClear ? $"and is {direction} by about {rate}" : $"and may be {direction} by about {rate}";
    }

    /// <summary>Such as "39 (8%) a year".</summary>
    private static string Rate(BaselineForecast forecast, double slope)
    {
        double level = forecast.Level(0);
        (double periods, string unit) = RateUnit(forecast.Time);
        double change = Math.Abs(slope) * periods;
        string share = forecast.IsPositive && change < level ? $" ({RoundNumbers.Percent(change / level)})" : "";
        return $"{RoundNumbers.Significant(change, digits: 2)}{share} a {unit}";
    }

    /// <summary>
    /// The standard error of a slope through n values of a random walk plus noise, about sqrt(q / n + 12 v / n^3). The
    /// walk's variance q is what each period adds to the forecast's, and the noise's v is at most the first period's.
    /// </summary>
    private static double SlopeError(BaselineForecast forecast)
    {
        double n = forecast.Observations;
        double first = forecast.Deviation(0);
        double later = forecast.Deviation(forecast.Span);
        double walk = Math.Sqrt(Math.Max(0, later - first)) * Math.Sqrt((later + first) / forecast.Span);
        return double.Hypot(walk / Math.Sqrt(n), first * Math.Sqrt(12 / (n * n * n)));
    }

    /// <summary>The time over which people quote a rate, and the number of periods in it.</summary>
    private static (double Periods, string Unit) RateUnit(TimeIndex time)
    {
        if (time.Grid.MonthStep is { } months)
        {
            return (Months.InYear / (double)months, "year");
        }

        if (time.Frequency == Frequency.TwiceMonthly)
        {
            return (2 * Months.InYear, "year");
        }

        if (time.Frequency == Frequency.Weekday)
        {
            return (WeekdaysInYear / Months.InYear, "month");
        }

        if (time.Grid.ClockStep is not { } step)
        {
            return (1, "period");
        }

        double periodsInDay = (time.PeriodsInWeek / (double)WeekSchedule.DaysInWeek)
            ?? TimeSpan.TicksPerDay / (double)step;
        return time.Frequency switch
        {
            Frequency.Weekly => (periodsInDay * DaysInYear, "year"),
            Frequency.Daily => (periodsInDay * DaysInYear / Months.InYear, "month"),
            _ when step >= TimeSpan.TicksPerMinute => (periodsInDay, "day"),
            _ => (1, "period"),
        };
    }
}
