using System.CommandLine;
using Backshift.Reports;

namespace Backshift.Cli;

/// <summary>The options that say where a result goes, and in what format.</summary>
/// <param name="mainCsv">Gives the table that CSV shows where --table names none.</param>
internal sealed class OutputOptions(Func<ParseResult, Rendering> mainCsv)
{
    private readonly ChoiceOption<OutputFormat> format = new(
        "--format",
        "The format of the result (default: by the extension of --output, or text)"
    );

    public TextOption Table { get; } =
        new("--table", "NAME", "With CSV or Parquet, the table to write, by its name in JSON, such as tests");

    public TextOption File { get; } =
        new(
            "--output",
            "FILE",
            "Write the result to a file: whole or not at all, or with --id, in whole records",
            OptionTraits.WritesFile | OptionTraits.StandardStream
        );

    public TextOption Report { get; } =
        new(
            "--report",
            "FILE.html",
            "Write a page with every table and chart; with --id, a summary",
            OptionTraits.WritesFile
        );

    public TextOption Plot { get; } = new("--plot", "FILE.svg", "Draw the main chart", OptionTraits.WritesFile);

    public TextOption Chart { get; } =
        new("--chart", "NAME", "With --plot, the chart to draw, by a word of its heading, such as roots");

    /// <summary>
    /// Whether the result may be one table that shows every option. If the data makes it another, the command calls
    /// <see cref="RefuseUnshownTables"/> itself.
    /// </summary>
    public Func<ParseResult, bool> MainTableMayShowAll { get; set; } = _ => false;

    public Option[] All => [format, Table, File, Report, Plot, Chart];

    /// <summary>The options for a result that has no charts.</summary>
    public Option[] WithoutPlot => [format, Table, File, Report];

    /// <summary>Makes CSV the default format, in place of text.</summary>
    public void DefaultToCsv()
    {
        format.DefaultValueFactory = _ => "csv";
        format.Description = "The format of the result";
    }

    /// <summary>The format asked for, else the one that --output's extension names, else the default.</summary>
    public OutputFormat Format(ParseResult parsed)
    {
        string? path = parsed.GetValue(File);
        OutputFormat? byExtension = path is null || parsed.Has(format) ? null : FileExtensions.FormatOf(path);
        return byExtension ?? format.Read(parsed) ?? OutputFormat.Text;
    }

    /// <summary>Whether the format has room for one table only, as CSV and Parquet have.</summary>
    public bool WritesTable(ParseResult parsed) => Format(parsed) is OutputFormat.Csv or OutputFormat.Parquet;

    /// <summary>Refuses Parquet that would go to a terminal.</summary>
    public void RefuseUnreadable(ParseResult parsed, Terminal terminal)
    {
        if (Format(parsed) == OutputFormat.Parquet)
        {
            ParquetOutput.RefuseScreen(Destination(parsed, terminal), terminal);
        }
    }

    /// <summary>The path of --output; null where the result goes to standard output, under whatever name.</summary>
    public string? Destination(ParseResult parsed, Terminal terminal)
    {
        string? path = parsed.GetValue(File);
        bool isStandardOutput = path is not null && terminal.HasProcessStreams && Destinations.IsStandardOutput(path);
        return isStandardOutput ? null : path;
    }

    /// <summary>Reads the format, and refuses options whose results it would not show.</summary>
    public Rendering Read(ParseResult parsed, int chartWidth)
    {
        parsed.RefuseWithout(Plot, Chart);
        OutputFormat chosen = Format(parsed);
        if (WritesTable(parsed))
        {
            return ReadCsv(parsed) with { IsParquet = chosen == OutputFormat.Parquet };
        }

        parsed.Refuse("needs --format csv or parquet", Table);
        RecordFormat records = chosen switch
        {
            OutputFormat.Json => RecordFormat.Json(),
            OutputFormat.Markdown => RecordFormat.Markdown(),
            OutputFormat.Latex => RecordFormat.Latex(),
            _ => RecordFormat.Text(chartWidth),
        };
        return new Rendering(records, ShownPart.Description);
    }

    /// <summary>Refuses options that add a table, where only the main table of CSV is written.</summary>
    public void RefuseUnshownTables(ParseResult parsed)
    {
        bool othersAreShown = parsed.Has(Table) || parsed.Has(Report) || parsed.Has(Plot);
        if (WritesTable(parsed) && !othersAreShown)
        {
            string name = Format(parsed) == OutputFormat.Csv ? "csv" : "parquet";
            parsed.Refuse(
                $"adds nothing to the main table of --format {name}. "
                    + "Name its table with --table, or use another format",
                OptionTraits.AddsTable
            );
        }
    }

    private Rendering ReadCsv(ParseResult parsed)
    {
        string? name = parsed.GetValue(Table);
        if (name is not null)
        {
            return Rendering.TableCsv(name);
        }

        if (!MainTableMayShowAll(parsed))
        {
            RefuseUnshownTables(parsed);
        }

        return mainCsv(parsed);
    }
}
