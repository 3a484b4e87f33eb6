using System.CommandLine;
using System.Globalization;
using Backshift.Data;
using Backshift.Files;

namespace Backshift.Cli;

/// <summary>The FILE argument, and the options that say how to read it and which of its periods to use.</summary>
internal sealed class InputOptions
{
    private readonly Argument<string> file = new("FILE") { Description = "The data: CSV or other delimited text, Excel or Parquet; - is standard input" };
    private readonly Option<string> time = new("--time") { HelpName = "COLUMN|none", Description = "The time column; none takes the rows as consecutive periods" };
    private readonly Option<string> id = new("--id") { HelpName = "COLUMN", Description = "The column that says which series or unit a row belongs to" };
    private readonly Option<string> period = new("--period") { HelpName = "N", Description = "The length of the season; 1 is no season" };
    private readonly Option<string> from = new("--from") { HelpName = "T", Description = "The first period of the sample, such as 1960-Q1" };
    private readonly Option<string> to = new("--to") { HelpName = "T", Description = "The last period of the sample" };

    public void AddTo(Command command)
    {
        command.Arguments.Add(file);
        foreach (Option option in (Option[])[time, id, period, from, to])
        {
            command.Options.Add(option);
        }
    }

    public DataFile Open(ParseResult parsed, Stream standardInput, IReadOnlyList<string>? columns)
    {
        string path = parsed.GetRequiredValue(file);
        var options = new ReadOptions { TimeColumn = parsed.GetValue(time), IdColumn = parsed.GetValue(id), Columns = columns };
        return path == "-" ? TableFile.Open(standardInput, options) : TableFile.Open(path, options);
    }

    /// <summary>Opens a second file with the same conventions. --time and --id apply only if it has such a column.</summary>
    public DataFile OpenFuture(ParseResult parsed, string path)
    {
        using DataFile header = TableFile.Open(path, new ReadOptions { TimeColumn = "none" });
        string? Present(string? name) => name == "none" || header.ColumnNames.Contains(name, StringComparer.OrdinalIgnoreCase) ? name : null;
        return TableFile.Open(path, new ReadOptions { TimeColumn = Present(parsed.GetValue(time)), IdColumn = Present(parsed.GetValue(id)) });
    }

    /// <summary>Applies --period, --from and --to.</summary>
    public Table Shape(ParseResult parsed, Table table) => Shaper(parsed)(table);

    /// <summary>What <see cref="Shape"/> does, with the options read once. Safe across threads.</summary>
    public Func<Table, Table> Shaper(ParseResult parsed)
    {
        string? first = parsed.GetValue(from), last = parsed.GetValue(to);
        int? season = parsed.GetValue(period) is not { } text ? null
            : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int length) && length > 0 ? length
            : throw new InputException("--period takes a whole number from 1 up.");
        return table =>
        {
            table = season is { } given ? table.WithPeriod(given) : table;
            return first is null && last is null ? table : table.Between(first, last);
        };
    }
}
