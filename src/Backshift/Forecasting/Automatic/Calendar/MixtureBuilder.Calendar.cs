using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Forecasting;

// Calendar effects.
internal sealed partial class MixtureBuilder
{
    /// <summary>
    /// The rows in use, less their calendar effects. A holiday comes once a year, so those are learnt from rows older
    /// than the recent ones too, unless the span in use begins later still.
    /// </summary>
    private Design TakeOutCalendar(Design whole, Design recent, Design used, Forecaster settings, bool isCounts)
    {
        if (WhyNoCalendar(used, isCounts) is { } cause)
        {
            if (settings.Holidays.Count > 0)
            {
                warnings.Add(new Warning(WarningCode.DroppedTerm, $"The given holidays are left out, since {cause}."));
            }

            return used;
        }

        int end = used.FirstRow + used.Length - whole.FirstRow;
        Design history = used.FirstRow == recent.FirstRow ? whole.Slice(0, end) : used;
        CalendarPattern? pattern = CalendarPattern.Find(history, settings, cancellation);
        return pattern is null ? used : TakeOut(new CalendarStage(pattern, isCounts).Append(used, cancellation), used);
    }

    /// <summary>Why some rows can have no calendar effects; null if they can.</summary>
    private static string? WhyNoCalendar(Design rows, bool isCounts)
    {
        if (rows.HasLaggedResponse)
        {
            // The lags would keep the effects that the response had lost.
            return "the response is among its own regressors";
        }

        if (DayFinder.Suits(rows.Time))
        {
            return null;
        }

        if (!PeriodDays.Suits(rows.Time))
        {
            return $"periods that are {rows.Time.Grid.Spacing} have no calendar effects";
        }

        return isCounts ? "small counts have calendar effects only by the day or less" : null;
    }
}
