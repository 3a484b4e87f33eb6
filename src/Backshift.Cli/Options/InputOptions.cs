using System.CommandLine;
using System.CommandLine.Parsing;
using Backshift.Data;
using Backshift.Files;

namespace Backshift.Cli;

/// <summary>The FILE argument, and the options that say which of its series and periods to use.</summary>
internal sealed class InputOptions
{
    /// <summary>The FILE that means standard input.</summary>
    public const string StandardInput = "-";

    private readonly TextOption time = new(
        "--time",
        "COLUMN|none",
        "The time column; none takes the rows as consecutive periods"
    );
    private readonly TextOption timeZone = new(
        "--time-zone",
        "NAME",
        "The zone of local times, such as Europe/Berlin, for changes of the clocks"
    );
    private readonly TextOption id = new(
        "--id",
        "COLUMN[,COLUMN]",
        "The columns that say which series or unit a row belongs to"
    );
    private readonly TextOption to = new("--to", "T", "The last period of the sample");
    private readonly FlagOption wide = new("--wide", "Each column of numbers is a series, called y in the formula")
    {
        Arity = ArgumentArity.Zero,
    };
    private readonly FlagOption ungrouped = new(
        "--ungrouped",
        "The rows of an id lie apart in a pipe: sort them on disk first"
    )
    {
        Arity = ArgumentArity.Zero,
    };
    private readonly AggregationOptions aggregation = new();
    private readonly LayoutOptions layout = new();

    public FileArgument<string> File { get; init; } =
        new(
            "FILE",
            "The data: CSV or other delimited text, Excel, Parquet, Stata, JSON or a folder; - is standard input",
            OptionTraits.StandardStream
        );

    public TextOption Period { get; } = new("--period", "N", "The length of the season; 1 is no season");

    public TextOption From { get; } = new("--from", "T", "The first period of the sample, such as 1960-Q1");

    public Option[] All => [time, timeZone, id, Period, From, to, wide, ungrouped, .. aggregation.All, .. layout.All];

    /// <summary>Reads a file's rows, and then says what the reader chose, which may also explain a refusal.</summary>
    public static T TellingChoices<T>(DataFile file, Terminal terminal, Func<T> read)
    {
        void Tell()
        {
            if (file.Choices is { } choices)
            {
                terminal.Say(AdviceWording.MessageOf(choices));
            }
        }

        try
        {
            T result = read();
            Tell();
            return result;
        }
        catch (InputException)
        {
            Tell();
            throw;
        }
    }

    public bool IsFolder(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(File);
        return path != StandardInput && Directory.Exists(path);
    }

    /// <summary>Reads FILE through, as far as it can be read.</summary>
    public TableSummary Summarize(ParseResult parsed, Terminal terminal)
    {
        string path = parsed.GetRequiredValue(File);
        ReadOptions options = Read(parsed) with { Cancellation = terminal.Cancellation };
        SampleSelection sample = ReadSample(parsed);
        return path == StandardInput
            ? TableSummary.Read(terminal.Input, options, sample.Apply)
            : TableSummary.Read(path, options, sample.Apply);
    }

    /// <summary>
    /// Opens FILE, to load the given <paramref name="columns"/>, or with null, all; or the
    /// <paramref name="alternative"/> ones if it has those.
    /// </summary>
    public DataFile Open(
        ParseResult parsed,
        Terminal terminal,
        IReadOnlyList<string>? columns,
        IReadOnlyList<string>? alternative = null
    )
    {
        string path = parsed.GetRequiredValue(File);
        ReadOptions options = Read(parsed) with
        {
            Columns = columns,
            AlternativeColumns = alternative,
            Cancellation = terminal.Cancellation,
        };
        return path == StandardInput ? TableFile.Open(terminal.Input, options) : TableFile.Open(path, options);
    }

    /// <summary>
    /// Opens a file of future values with the conventions of <paramref name="data"/>. --time and --id apply only if it
    /// has such a column.
    /// </summary>
    public DataFile OpenFuture(ParseResult parsed, string path, DataFile data)
    {
        ReadOptions given = Read(parsed);
        ReadOptions options = given with
        {
            Lenient = true,
            Sheet = null,
            HeaderRow = null,
            Rows = null,
            Wide = false,

            // A short file may be unable to show the order of day and month.
            DateOrder = given.DateOrder ?? data.DateOrder,
        };
        return TableFile.Open(path, options);
    }

    /// <summary>Reads --period, --from and --to.</summary>
    public SampleSelection ReadSample(ParseResult parsed)
    {
        string? periodText = parsed.GetValue(Period);
        int? period = periodText is null ? null : ParsePeriod(periodText);
        return new SampleSelection(period, parsed.GetValue(From), parsed.GetValue(to));
    }

    /// <summary>FILE and these options as they were given, which another command needs to see the same data.</summary>
    public List<string> AsTyped(ParseResult parsed)
    {
        Option[] own = All;
        List<string> words = [parsed.GetRequiredValue(File)];
        foreach (OptionResult result in parsed.CommandResult.Children.OfType<OptionResult>())
        {
            if (!result.Implicit && own.Contains(result.Option))
            {
                words.AddRange(Words(result));
            }
        }

        return words;
    }

    private static int ParsePeriod(string text)
    {
        int period = OptionValues.DigitsOrNull(text) ?? 0;
        if (period < 1)
        {
            throw new InputException("--period takes a whole number from 1 up.");
        }

        return period;
    }

    /// <summary>A flag alone, or the option once for each of its values.</summary>
    private static IEnumerable<string> Words(OptionResult result)
    {
        string name = result.Option.Name;
        if (result.Tokens.Count == 0)
        {
            return [name];
        }

        return result.Tokens.SelectMany(token => WithValue(name, token.Value));
    }

    /// <summary>A value that starts with two hyphens is read as one only after an equals sign.</summary>
    private static string[] WithValue(string name, string value) =>
        value.StartsWith("--", StringComparison.Ordinal) ? [$"{name}={value}"] : [name, value];

    private ReadOptions Read(ParseResult parsed)
    {
        Aggregation? aggregate = aggregation.Read(parsed);
        return layout.Read(parsed) with
        {
            TimeColumn = parsed.GetValue(time),
            TimeZone = parsed.GetValue(timeZone),
            IdColumn = parsed.GetValue(id),
            Wide = parsed.GetValue(wide),
            Ungrouped = parsed.GetValue(ungrouped),
            Aggregation = aggregate,
        };
    }
}
