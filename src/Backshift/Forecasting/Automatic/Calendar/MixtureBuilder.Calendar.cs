using Backshift.Formulas;

namespace Backshift.Forecasting;

// Calendar effects.
internal sealed partial class MixtureBuilder
{
    /// <summary>
    /// The rows in use, less their calendar effects. A holiday comes once a year, so those are learnt from rows older
    /// than the recent ones too, unless the span in use begins later still.
    /// </summary>
    private Design TakeOutCalendar(Design whole, Design recent, Design used, Forecaster settings)
    {
        int end = used.FirstRow + used.Length - whole.FirstRow;
        Design history = used.FirstRow == recent.FirstRow ? whole.Slice(0, end) : used;
        return TakeOut(CalendarStage.Find(history, used, settings, cancellation), used);
    }
}
