using System.CommandLine;
using System.Globalization;
using Backshift.Cli.Commands;

namespace Backshift.Cli;

/// <summary>Parses the arguments, runs a command, and turns errors into messages and exit statuses.</summary>
internal static class Application
{
    private static readonly Entry[] Table =
    [
        new("forecast", () => new ForecastCommand()),
        new("identify", () => new IdentifyCommand()),
        new("arima", () => new ArimaCommand()),
        new("arfima", () => new ArfimaCommand()),
        new("statespace", () => new StateSpaceCommand()),
        new("regress", () => new RegressCommand()),
        new("panel", () => new PanelCommand()),
        new("garch", () => new GarchCommand()),
        new("backtest", () => new BacktestCommand()),
        new("compare", () => new CompareCommand()),
        new("process", () => new ProcessCommand()),
        new("simulate", () => new SimulateCommand()),
        new("fracdiff", () => new FracdiffCommand()),
    ];

    public static int Run(string[] args, Terminal terminal)
    {
        // The parser reads numbers in the current culture, where 0.05 could mean 5.
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            int status = Dispatch(args.Length == 0 ? ["--help"] : args, terminal);
            terminal.Output.Flush();
            return status;
        }
        catch (ClosedPipeException)
        {
            return ExitStatus.ClosedPipe;
        }
        catch (OperationCanceledException) when (terminal.Cancellation.IsCancellationRequested)
        {
            terminal.Say("Interrupted.");
            return ExitStatus.Interrupted;
        }
        catch (Exception error) when (error is BackshiftException or IOException)
        {
            terminal.Say(error is BackshiftException known ? known.Reword(AdviceWording.AsOption) : error.Message);
            return error is EstimationException ? ExitStatus.EstimationFailed : ExitStatus.BadInput;
        }
        catch (Exception error)
        {
            terminal.Say(error is OutOfMemoryException ? "There is not enough memory for this job." : $"This is a fault of the tool, not of your input: {error.Message}");
            return ExitStatus.EstimationFailed;
        }
    }

    /// <summary>New instances of the commands, in the order of the help: the one of that name, or all where there is none. Building all would slow every start.</summary>
    public static IEnumerable<ToolCommand> Commands(string? name = null) =>
        (Array.FindAll(Table, entry => entry.Name == name) is [_] named ? named : Table).Select(entry => entry.Make());

    /// <summary>Parses arguments, refusing any that are not understood. An argument that starts with @ is not a file of further arguments.</summary>
    public static ParseResult Parse(Command command, IReadOnlyList<string> args)
    {
        ParseResult parsed = command.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        Command chosen = parsed.CommandResult.Command;
        if (parsed.Action is { ClearsParseErrors: true })
        {
            return parsed;
        }

        string? unknown = UsageErrors.UnknownOption(parsed, args);
        if (unknown is not null)
        {
            string name = unknown.Split('=')[0];
            string? nearest = chosen.Options.Select(option => option.Name).MaxBy(known => name.AsSpan().CommonPrefixLength(known) + (name.Intersect(known).Count() / (double)known.Length));
            throw new InputException($"'{name}' is not an option of {(chosen is ToolCommand ? chosen.Name : "backshift")}. The nearest is '{nearest}'; --help lists them all.");
        }

        return parsed.Errors.Count == 0 ? parsed : throw new InputException($"{string.Join(' ', parsed.Errors.Select(UsageErrors.Describe))} See 'backshift {(chosen is ToolCommand ? chosen.Name + " " : "")}--help'.");
    }

    private static int Dispatch(string[] args, Terminal terminal)
    {
        var root = new Command("backshift", "Time-series econometrics: forecasts, ARIMA, regression with serial correlation, and volatility.")
        {
            new System.CommandLine.Help.HelpOption(),
            new VersionOption(),
        };
        foreach (ToolCommand known in Commands(args[0]))
        {
            root.Subcommands.Add(known);
        }

        ParseResult parsed = Parse(root, args);
        if (parsed.Action is null && parsed.CommandResult.Command is ToolCommand command)
        {
            Destinations.Check(parsed, terminal);
            return command.Run(parsed, terminal);
        }

        if (parsed.Action is System.CommandLine.Help.HelpAction)
        {
            Help.Write(terminal.Output, parsed.CommandResult.Command);
            return ExitStatus.Done;
        }

        return parsed.Invoke(new InvocationConfiguration { Output = terminal.Output, Error = terminal.Error, EnableDefaultExceptionHandler = false });
    }

    private sealed record Entry(string Name, Func<ToolCommand> Make);
}
