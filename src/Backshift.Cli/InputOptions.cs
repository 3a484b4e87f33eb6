using System.CommandLine;
using System.Globalization;
using Backshift.Data;
using Backshift.Files;

namespace Backshift.Cli;

/// <summary>The FILE argument, and the options that say how to read it and which of its periods to use.</summary>
internal sealed class InputOptions
{
    private readonly Argument<string> file = new("FILE") { Description = "The data: CSV or other delimited text, Excel or Parquet; - is standard input" };
    private readonly Option<string> time = Text("--time", "COLUMN|none", "The time column; none takes the rows as consecutive periods");
    private readonly Option<string> id = Text("--id", "COLUMN", "The column that says which series or unit a row belongs to");
    private readonly Option<string> period = Text("--period", "N", "The length of the season; 1 is no season");
    private readonly Option<string> from = Text("--from", "T", "The first period of the sample, such as 1960-Q1");
    private readonly Option<string> to = Text("--to", "T", "The last period of the sample");
    private readonly Option<bool> wide = new("--wide") { Description = "Each column of numbers is a series, called y in the formula", Arity = ArgumentArity.Zero };
    private readonly Option<bool> ungrouped = new("--ungrouped") { Description = "The rows of an id lie apart in a pipe: sort them on disk first", Arity = ArgumentArity.Zero };
    private readonly Option<string> aggregate = Text("--aggregate", "UNIT[:mean]", "Sum the rows, or average them, to each hour, day, week, month, quarter or year");
    private readonly Option<string> partialPeriods = Text(
        "--partial",
        "drop|keep",
        "What --aggregate does with a period that is only partly covered (default: drop)"
    );
    private readonly Option<string> sheet = Text("--sheet", "NAME|N", "The sheet of a workbook");
    private readonly Option<string> header = Text("--header", "LINE|none", "The line that names the columns");
    private readonly Option<string> separator = Text("--separator", "SIGN", "The sign between cells, or comma, semicolon, tab, space or none");
    private readonly Option<string> decimalMark = Text("--decimal", "point|comma", "The decimal mark");
    private readonly Option<string> dateOrder = Text("--date-order", "dmy|mdy|ymd", "The order in dates such as 01/02/03");
    private readonly Option<string> encoding = Text("--encoding", "NAME", "The encoding of a text file that is not Unicode or Windows-1252");
    private readonly Option<string[]> missing = new("--missing") { HelpName = "TEXT", Description = "A further spelling of a missing value, such as n/a or -999; repeatable" };
    private readonly Option<string> emptyRows = Text("--empty-rows", "missing|skip", "What an empty row is in data with no time column; in weekday data, skip makes it a holiday");

    /// <summary>The order of day and month in FILE, which a short file of future values may be unable to show.</summary>
    private DateOrder? orderFound;

    public void AddTo(Command command)
    {
        command.Arguments.Add(file);
        foreach (Option option in (Option[])[time, id, period, from, to, wide, ungrouped, aggregate, partialPeriods, sheet, header, separator, decimalMark, dateOrder, encoding, missing, emptyRows])
        {
            command.Options.Add(option);
        }
    }

    public DataFile Open(ParseResult parsed, Stream standardInput, IReadOnlyList<string>? columns, CancellationToken cancellation = default)
    {
        string path = parsed.GetRequiredValue(file);
        ReadOptions options = Options(parsed) with { Columns = columns, Cancellation = cancellation };
        DataFile opened = path == "-" ? TableFile.Open(standardInput, options) : TableFile.Open(path, options);
        orderFound = opened.DateOrder;
        return opened;
    }

    /// <summary>Opens a second file with the conventions of the first. --time and --id apply only if it has such a column.</summary>
    public DataFile OpenFuture(ParseResult parsed, string path)
    {
        ReadOptions options = Options(parsed);
        return TableFile.Open(path, options with { Lenient = true, Sheet = null, HeaderRow = null, Wide = false, DateOrder = options.DateOrder ?? orderFound });
    }

    /// <summary>Applies --period, --from and --to.</summary>
    public Table Shape(ParseResult parsed, Table table) => Shaper(parsed)(table);

    /// <summary>What <see cref="Shape"/> does, with the options read once. Safe across threads.</summary>
    public Func<Table, Table> Shaper(ParseResult parsed)
    {
        string? first = parsed.GetValue(from), last = parsed.GetValue(to);
        int? season = parsed.GetValue(period) is { } text ? Whole(text) ?? throw new InputException("--period takes a whole number from 1 up.") : null;
        return table =>
        {
            table = season is { } given ? table.WithPeriod(given) : table;
            return first is null && last is null ? table : table.Between(first, last);
        };
    }

    private static Option<string> Text(string name, string value, string description) => new(name) { HelpName = value, Description = description };

    private static int? Whole(string text) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) && value > 0 ? value : null;

    private static InputException Takes(Option option, string? values = null) => new($"{option.Name} takes {values ?? option.HelpName}.");

    private ReadOptions Options(ParseResult parsed) => new()
    {
        TimeColumn = parsed.GetValue(time),
        IdColumn = parsed.GetValue(id),
        Wide = parsed.GetValue(wide),
        Ungrouped = parsed.GetValue(ungrouped),
        Sheet = parsed.GetValue(sheet),
        Encoding = parsed.GetValue(encoding),
        MissingMarks = parsed.GetValue(missing) ?? [],
        Aggregation = ReadAggregation(parsed),
        HeaderRow = parsed.GetValue(header) switch { null => null, "none" => 0, var line => Whole(line) ?? throw Takes(header, "the number of a line, or none") },
        DecimalMark = parsed.GetValue(decimalMark) switch { null => null, "point" or "." => '.', "comma" or "," => ',', _ => throw Takes(decimalMark) },
        DateOrder = parsed.GetValue(dateOrder) switch { null => null, "dmy" => DateOrder.DayFirst, "mdy" => DateOrder.MonthFirst, "ymd" => DateOrder.YearFirst, _ => throw Takes(dateOrder) },
        EmptyRowsAreMissing = parsed.GetValue(emptyRows) switch { null => null, "missing" => true, "skip" => false, _ => throw Takes(emptyRows) },
        Separator = parsed.GetValue(separator) switch
        {
            null => null,
            "comma" => ',',
            "semicolon" => ';',
            "tab" or @"\t" => '\t',
            "space" => ' ',
            "none" => '\n',
            [var sign] => sign,
            _ => throw Takes(separator, "one sign, or comma, semicolon, tab, space or none"),
        },
    };

    private Aggregation? ReadAggregation(ParseResult parsed)
    {
        if (parsed.GetValue(aggregate) is not { } text)
        {
            parsed.Refuse("needs --aggregate", partialPeriods);
            return null;
        }

        PartialPeriods rule = parsed.GetValue(partialPeriods) switch
        {
            null or "drop" => PartialPeriods.Drop,
            "keep" => PartialPeriods.Keep,
            _ => throw Takes(partialPeriods),
        };
        return Aggregate(text) with { Partial = rule };
    }

    private Aggregation Aggregate(string text)
    {
        string[] parts = text.Split(':');
        int unit = Array.IndexOf(["hour", "day", "week", "month", "quarter", "year"], parts[0]);
        return unit < 0 || parts is not ([_] or [_, "sum" or "mean"]) ? throw Takes(aggregate, "hour, day, week, month, quarter or year, followed by :mean for averages in place of sums")
            : parts is [_, "mean"] ? Aggregation.Mean((CalendarUnit)unit) : Aggregation.Sum((CalendarUnit)unit);
    }
}
