namespace Backshift.Data;

/// <summary>The way out that every refusal of a source's times offers.</summary>
internal static class TimeAdvice
{
    /// <summary>Given in place of a time column's name, this takes the rows as consecutive periods.</summary>
    public const string NoTimeColumn = "none";

    public static Message NoTime => Setting.TimeColumn.Worded($"\"{NoTimeColumn}\" as the time column", NoTimeColumn);
}
