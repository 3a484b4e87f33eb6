using System.CommandLine;
using Backshift.Cli.Commands;
using Backshift.Files;
using Backshift.Inference;
using Backshift.Reports;

namespace Backshift.Cli;

internal enum OutputFormat
{
    Text,
    Json,
    Csv,
    Markdown,
    Latex,
}

/// <summary>The options that say where a result goes, and in what format.</summary>
internal sealed class OutputOptions
{
    private readonly Choice<OutputFormat> format = new("--format", "The format of the result (default: by the extension of --output, or text)");
    private readonly Option<string> table = new("--table") { HelpName = "NAME", Description = "With --format csv, the table to write, by its name in JSON, such as tests" };
    private readonly Option<string> chart = new("--chart") { HelpName = "NAME", Description = "With --plot, the chart to draw, by a word of its heading, such as roots" };

    public Option<string> Report { get; } = new("--report") { HelpName = "FILE.html", Description = "Write a page with every table and chart; with --id, a summary" };

    public Option<string> Plot { get; } = new("--plot") { HelpName = "FILE.svg", Description = "Draw the main chart" };

    public Option<string> Output { get; } = new("--output") { HelpName = "FILE", Description = "Write the result to a file: whole or not at all, or with --id, in whole records" };

    public void AddTo(Command command) => command.AddOptions(format, table, Output, Report, Plot, chart);

    /// <summary>Adds the options for a result that has no charts.</summary>
    public void AddWithoutPlot(Command command) => command.AddOptions(format, table, Output, Report);

    /// <summary>The format asked for, else the one that --output's extension names, else the default.</summary>
    public OutputFormat Format(ParseResult parsed)
    {
        string? path = parsed.GetValue(Output);
        OutputFormat? byExtension = path is null || parsed.Has(format) ? null : OutputExtensions.FormatOf(path);
        return byExtension ?? format.Read(parsed) ?? OutputFormat.Text;
    }

    /// <summary>The path of --output; null where the result goes to standard output, under whatever name.</summary>
    public string? Destination(ParseResult parsed, Terminal terminal)
    {
        string? path = parsed.GetValue(Output);
        return path is not null && terminal.HasProcessStreams && Destinations.IsStandardOutput(path) ? null : path;
    }

    /// <summary>Reads the format, and refuses options whose results it would not show.</summary>
    public Rendering Read(ParseResult parsed, int chartWidth)
    {
        if (!parsed.Has(Plot))
        {
            parsed.Refuse("needs --plot", chart);
        }

        if (Format(parsed) != OutputFormat.Csv)
        {
            parsed.Refuse("needs --format csv", table);
            return new Rendering(Format(parsed) switch
            {
                OutputFormat.Json => RecordFormat.Json(),
                OutputFormat.Markdown => RecordFormat.Markdown(),
                OutputFormat.Latex => RecordFormat.Latex(),
                _ => RecordFormat.Text(chartWidth),
            }, Shown.Description);
        }

        Command command = parsed.CommandResult.Command;
        Option? Named(string flag) => command.Options.FirstOrDefault(option => option.Name == flag);
        bool forecasts = command.Name == "forecast" || (command is FitCommand && Named("--horizon") is { } horizon && parsed.Has(horizon));
        string? name = parsed.GetValue(table);
        if (name is null && !parsed.Has(Report) && !parsed.Has(Plot))
        {
            parsed.Refuse("adds nothing to the main table of --format csv. Name its table with --table, or use another format", FurtherResults.Of(command));
        }

        if (name is null && forecasts)
        {
            double[]? levels = Named("--level") is Option<string> level ? parsed.Numbers(level) : null;
            return new Rendering(RecordFormat.ForecastCsv(levels is null ? null : new ForecastOptions { Levels = levels }), Shown.Forecast);
        }

        return name is null && command is FitCommand ? new Rendering(RecordFormat.CoefficientCsv(), Shown.Fit) : new Rendering(RecordFormat.TableCsv(name), Shown.Description);
    }

    /// <summary>Writes one result. Everything is rendered before anything is written, so that a refusal leaves no files.</summary>
    public void Write(ParseResult parsed, Terminal terminal, Outcome outcome, Action? writeOthers = null)
    {
        string? path = Destination(parsed, terminal);
        var description = new Lazy<Description>(() => outcome.Describe().Reword(AdviceWording.AsOption));
        Rendered record = Read(parsed, path is null ? terminal.Width : 0).Render(null, outcome with { Describe = () => description.Value });
        string text = record.Format.Header(withId: false) + record.Text;
        string? page = parsed.Has(Report) ? description.Value.ToHtml() : null, picture = parsed.Has(Plot) ? description.Value.ToSvg(parsed.GetValue(chart)) : null;
        writeOthers?.Invoke();
        Save(parsed, Report, page);
        Save(parsed, Plot, picture);
        if (path is null)
        {
            terminal.Output.Write(text);
        }
        else
        {
            Save(parsed, Output, terminal.IsScreen(path) ? PrintableWriter.Printable(text) : text);
        }

        // CSV has no place for warnings, and they must not be lost.
        foreach (Warning warning in Format(parsed) == OutputFormat.Csv ? record.Warnings : [])
        {
            terminal.Say($"warning: {warning.Message}");
        }
    }

    private static void Save(ParseResult parsed, Option<string> option, string? text)
    {
        if (text is not null)
        {
            AtomicFile.Write(parsed.GetRequiredValue(option), writer => writer.Write(text));
        }
    }
}
