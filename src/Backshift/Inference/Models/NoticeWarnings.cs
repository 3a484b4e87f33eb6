using Backshift.Data;

namespace Backshift.Inference;

/// <summary>Turns the notices of a table into the warnings of a result.</summary>
internal static class NoticeWarnings
{
    public static Warning[] Of(IReadOnlyList<Notice> notices) =>
        notices.Count == 0 ? [] : [.. notices.Select(notice => new Warning(Code(notice.Kind), notice.Message))];

    /// <summary>Whether a warning tells of one file's rows, which later rows will make untrue.</summary>
    public static bool IsTransient(Warning warning) =>
        warning.Code
            is WarningCode.PartialPeriod
                or WarningCode.EarlyEnd
                or WarningCode.NewSeries
                or WarningCode.VanishedSeries
                or WarningCode.FailedBefore;

    private static WarningCode Code(NoticeKind kind) =>
        kind switch
        {
            NoticeKind.MissingValues => WarningCode.MissingValues,
            NoticeKind.SuspectData => WarningCode.SuspectData,
            NoticeKind.PartialPeriod => WarningCode.PartialPeriod,
            NoticeKind.Layout => WarningCode.Layout,
            NoticeKind.EarlyEnd => WarningCode.EarlyEnd,
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };
}
