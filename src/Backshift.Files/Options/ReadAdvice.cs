namespace Backshift.Files;

/// <summary>
/// Values of <see cref="ReadOptions"/> that messages recommend, and that an application spells its own way.
/// </summary>
internal static class ReadAdvice
{
    public static Message EmptyRowsMissing =>
        Setting.EmptyRows.Worded("ReadOptions.EmptyRowsAreMissing = true", "missing");

    public static Message EmptyRowsSkipped =>
        Setting.EmptyRows.Worded("ReadOptions.EmptyRowsAreMissing = false", "skip");

    public static Message NoSeparator => Setting.Separator.Worded(@"ReadOptions.Separator = '\n'", "none");

    public static Message CommaSeparator => Setting.Separator.Worded("ReadOptions.Separator = ','", "comma");

    public static Message SpaceSeparator => Setting.Separator.Worded("ReadOptions.Separator = ' '", "space");
}
