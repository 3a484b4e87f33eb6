namespace Backshift.Files;

/// <summary>
/// Refuses read options that are invalid, and those that could have no effect on the file at hand, since their user
/// expects one. Lenient options were made for another file, and need have none.
/// </summary>
internal static class OptionChecks
{
    /// <summary>The checks that need no file.</summary>
    public static void RequireValid(ReadOptions options)
    {
        int rowsAboveHeader = options.HeaderRow is null or 0 ? 0 : options.HeaderRow.Value - 1;
        Limits.Check("The number of rows above the header", rowsAboveHeader, 0, FileLimits.TitleRowsWithHeader);
        if (options.DecimalMark is not (null or '.' or ','))
        {
            throw new InputException("The decimal mark must be a point or a comma.");
        }

        if (options.Separator is char separator && !CanSeparate(separator))
        {
            throw new InputException("The separator must be a tab, a space, or an ASCII sign other than a quote.");
        }

        if (options.Rows is { } rows && (rows.First < 1 || rows.Last < rows.First))
        {
            throw new InputException(
                Message.Of($"{Setting.Rows} counts from 1, and its last row cannot come before its first.")
            );
        }

        if (options.Where.FirstOrDefault(condition => condition.IndexOf('=') < 1) is { } malformed)
        {
            throw new InputException(
                Message.Of($"{Setting.Where} takes COLUMN=VALUE, not {Wording.Quote(malformed)}.")
            );
        }

        if (options.Wide && options.IdColumn is not null)
        {
            throw new InputException(
                Message.Of($"{Setting.Wide} and {Setting.IdColumn} cannot be given together: ")
                    + "in a wide file the names of the columns are the ids."
            );
        }
    }

    public static void RequireEffectOnFormat(ReadOptions options, FileFormat format)
    {
        if (options.Lenient)
        {
            return;
        }

        if (options.Sheet is not null && format is not (FileFormat.Workbook or FileFormat.Json))
        {
            throw NoEffect(Setting.Sheet, format);
        }

        if (options.Separator is not null && format != FileFormat.Text)
        {
            throw NoEffect(Setting.Separator, format);
        }

        if (options.Encoding is not null && format is not (FileFormat.Text or FileFormat.Json))
        {
            throw NoEffect(Setting.Encoding, format);
        }
    }

    /// <summary>A source that names its own columns has no line for a header.</summary>
    public static void RequireEffectOnSource(ReadOptions options, FileFormat format, RowSource source)
    {
        if (!options.Lenient && options.HeaderRow is not null && source.Header is not null)
        {
            throw NoEffect(Setting.HeaderRow, format);
        }
    }

    /// <summary>The checks that must wait until the time and id columns have been found.</summary>
    public static void RequireEffectOnRows(ReadOptions options, FileFormat format, bool hasTime, bool hasId)
    {
        if (options.Lenient)
        {
            return;
        }

        if (options.Ungrouped && !hasId)
        {
            throw new InputException(Message.Of($"{Setting.Ungrouped} has no effect without {Setting.IdColumn}."));
        }

        if (options.TimeZone is not null && !hasTime)
        {
            throw NoEffect(Setting.TimeZone.Named(), "where the rows have no time");
        }

        // Among rows with times, only skipping empty ones does something: it makes holidays of them.
        if (hasTime && options.EmptyRowsAreMissing == true)
        {
            throw NoEffect(ReadAdvice.EmptyRowsMissing, "where the rows have a time");
        }

        if (hasTime || options.EmptyRowsAreMissing is null)
        {
            return;
        }

        if (hasId)
        {
            throw NoEffect(Setting.EmptyRows.Named(), "where the rows have an id but no time");
        }

        if (format is not (FileFormat.Text or FileFormat.Workbook))
        {
            throw NoEffect(Setting.EmptyRows.Named(), $"on {Describe(format)} with no time column");
        }
    }

    private static bool CanSeparate(char sign) => sign is not ('"' or '\r' or > '~') && !char.IsLetterOrDigit(sign);

    private static InputException NoEffect(Setting setting, FileFormat format) =>
        NoEffect(setting.Named(), $"on {Describe(format)}");

    private static string Describe(FileFormat format) =>
        format switch
        {
            FileFormat.Workbook => "a workbook",
            FileFormat.Parquet => "a Parquet file",
            FileFormat.Stata => "a Stata file",
            FileFormat.Json => "a JSON file",
            _ => "a text file",
        };

    private static InputException NoEffect(Message setting, string where) =>
        new(Message.Of($"{setting} has no effect {where}."));
}
