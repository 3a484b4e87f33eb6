using System.CommandLine;
using Backshift.Data;
using Backshift.Files;

namespace Backshift.Cli;

/// <summary>The options that say how a file is laid out and spelt, where the reader cannot tell by itself.</summary>
internal sealed class LayoutOptions
{
    private readonly TextOption sheet = new(
        "--sheet",
        "NAME|N",
        "The sheet of a workbook, or the path of a table in JSON"
    );
    private readonly TextOption header = new("--header", "LINE|none", "The line that names the columns");
    private readonly TextOption rows = new(
        "--rows",
        "A:B",
        "The lines that hold the table, header included; A: runs to the end"
    );
    private readonly RepeatableOption where = new(
        "--where",
        "COLUMN=VALUE",
        "Keep only the rows that have this value; repeatable"
    );
    private readonly TextOption separator = new(
        "--separator",
        "SIGN",
        "The sign between cells, or comma, semicolon, tab, space or none"
    );
    private readonly TextOption decimalMark = new("--decimal", "point|comma", "The decimal mark");
    private readonly TextOption dateOrder = new("--date-order", "dmy|mdy|ymd", "The order in dates such as 01/02/03");
    private readonly TextOption timeFormat = new(
        "--time-format",
        "PATTERN",
        "The .NET pattern of times that are not recognised, such as ddMMyy"
    );
    private readonly TextOption encoding = new(
        "--encoding",
        "NAME",
        "The encoding of a text file that is not Unicode or Windows-1252"
    );
    private readonly RepeatableOption missing = new(
        "--missing",
        "TEXT",
        "A further spelling of a missing value, such as ND or -999; repeatable"
    );
    private readonly TextOption emptyRows = new(
        "--empty-rows",
        "missing|skip",
        "What an empty row is in data with no time column; in weekday data, skip makes it a holiday"
    );

    public Option[] All =>
        [sheet, header, rows, where, separator, decimalMark, dateOrder, timeFormat, encoding, missing, emptyRows];

    public ReadOptions Read(ParseResult parsed) =>
        new()
        {
            Sheet = parsed.GetValue(sheet),
            TimeFormat = parsed.GetValue(timeFormat),
            Encoding = parsed.GetValue(encoding),
            MissingMarks = missing.Read(parsed),
            HeaderRow = ReadHeaderRow(parsed),
            Rows = ReadRows(parsed),
            Where = where.Read(parsed),
            DecimalMark = ReadDecimalMark(parsed),
            DateOrder = ReadDateOrder(parsed),
            EmptyRowsAreMissing = ReadEmptyRowsAreMissing(parsed),
            Separator = ReadSeparator(parsed),
        };

    private static InputException Takes(Option option, string? values = null) =>
        new($"{option.Name} takes {values ?? option.HelpName}.");

    /// <summary>Lines count from 1, and 0 says that there is no header.</summary>
    private int? ReadHeaderRow(ParseResult parsed)
    {
        string? text = parsed.GetValue(header);
        if (text is null)
        {
            return null;
        }

        if (text == "none")
        {
            return 0;
        }

        int? line = OptionValues.DigitsOrNull(text);
        if (line is null or 0)
        {
            throw Takes(header, "the number of a line, or none");
        }

        return line;
    }

    private RowRange? ReadRows(ParseResult parsed)
    {
        string? text = parsed.GetValue(rows);
        if (text is null)
        {
            return null;
        }

        const string Forms = "A:B, such as 5:120, or 5: for the lines from 5 on";
        if (text.Split(':') is not [string first, string last] || text == ":")
        {
            throw Takes(rows, Forms);
        }

        long? Number(string digits) =>
            digits == "" ? null : OptionValues.DigitsOrNull(digits) ?? throw Takes(rows, Forms);
        return new RowRange(Number(first) ?? 1, Number(last));
    }

    private char? ReadDecimalMark(ParseResult parsed) =>
        parsed.GetValue(decimalMark) switch
        {
            null => null,
            "point" or "." => '.',
            "comma" or "," => ',',
            _ => throw Takes(decimalMark),
        };

    private DateOrder? ReadDateOrder(ParseResult parsed) =>
        parsed.GetValue(dateOrder) switch
        {
            null => null,
            "dmy" => DateOrder.DayFirst,
            "mdy" => DateOrder.MonthFirst,
            "ymd" => DateOrder.YearFirst,
            _ => throw Takes(dateOrder),
        };

    private bool? ReadEmptyRowsAreMissing(ParseResult parsed) =>
        parsed.GetValue(emptyRows) switch
        {
            null => null,
            "missing" => true,
            "skip" => false,
            _ => throw Takes(emptyRows),
        };

    private char? ReadSeparator(ParseResult parsed) =>
        parsed.GetValue(separator) switch
        {
            null => null,
            "comma" => ',',
            "semicolon" => ';',
            "tab" or @"\t" => '\t',
            "space" => ' ',
            "none" => '\n',
            [char sign] => sign,
            _ => throw Takes(separator, "one sign, or comma, semicolon, tab, space or none"),
        };
}
