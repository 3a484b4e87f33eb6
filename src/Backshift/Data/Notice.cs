namespace Backshift.Data;

/// <summary>What a notice is about. Each kind becomes the warning code of the same name.</summary>
internal enum NoticeKind
{
    MissingValues,
    SuspectData,
    PartialPeriod,
    EarlyEnd,
    Layout,
}

/// <summary>
/// Something that reading a table found or did, and that its user should know. Every result that is made from the
/// table has it among its warnings.
/// </summary>
internal sealed record Notice(NoticeKind Kind, Message Message);
