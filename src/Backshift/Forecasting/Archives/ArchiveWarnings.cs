using Backshift.Data;
using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>What a series must say of how it stands to the saved models.</summary>
internal static class ArchiveWarnings
{
    public static Warning New { get; } =
        new(WarningCode.NewSeries, "The series is new: it has no saved model, and only these rows to be fitted to.");

    public static Warning Vanished { get; } =
        new(WarningCode.VanishedSeries, "The series has vanished: it was saved, and the data has no rows of it.");

    public static Warning FailedBefore(Message reason) =>
        new(WarningCode.FailedBefore, Message.Of($"The series failed in the run that saved the models: {reason}"));

    /// <summary>The warning for new rows that leave periods out, as when a month's file was skipped.</summary>
    /// <param name="next">The periods after a saved model's last.</param>
    /// <param name="later">The new rows.</param>
    public static Warning? Gap(TimeIndex next, Table later)
    {
        // Among weekdays and opening times, a gap may be a holiday.
        bool mayBeClosed = next.Frequency == Frequency.Weekday || next.Grid.IsSchedule;
        if (mayBeClosed || later.Time.IsImplied || later.RowCount == 0)
        {
            return null;
        }

        if (next.Locate(later.Time, 0) is not { IsOnCalendar: true, Position: > 0 })
        {
            return null;
        }

        string remedy = later.Source is null ? "" : " If they are zeros, give the whole history.";
        return new Warning(
            WarningCode.MissingValues,
            $"The saved model ends at {next.Label(-1)}, and the new rows start at {later.Time.Label(0)}. "
                + $"The periods between count as missing.{remedy}"
        );
    }
}
