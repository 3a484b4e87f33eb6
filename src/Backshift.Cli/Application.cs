using System.CommandLine;
using System.Globalization;
using Backshift.Cli.Commands;

namespace Backshift.Cli;

/// <summary>Parses the arguments, runs a command, and turns errors into messages and exit statuses.</summary>
internal static partial class Application
{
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
            terminal.Say(error.Message);
            return error is EstimationException ? ExitStatus.EstimationFailed : ExitStatus.BadInput;
        }
        catch (Exception error)
        {
            terminal.Say(error is OutOfMemoryException ? "There is not enough memory for this job." : $"This is a fault of the tool, not of your input: {error.GetType().Name}: {error.Message}");
            return ExitStatus.EstimationFailed;
        }
    }

    /// <summary>A new instance of every command, in the order of the help.</summary>
    public static List<ToolCommand> Commands()
    {
        List<ToolCommand> commands = [];
        AddForecast(commands);
        AddIdentify(commands);
        AddArima(commands);
        AddArfima(commands);
        AddStateSpace(commands);
        AddRegress(commands);
        AddPanel(commands);
        AddGarch(commands);
        commands.Add(new BacktestCommand());
        commands.Add(new CompareCommand());
        AddProcess(commands);
        return commands;
    }

    /// <summary>Parses arguments, refusing any that are not understood. An argument that starts with @ is not a file of further arguments.</summary>
    public static ParseResult Parse(Command command, IReadOnlyList<string> args)
    {
        ParseResult parsed = command.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        Command chosen = parsed.CommandResult.Command;
        if (parsed.Action is { ClearsParseErrors: true })
        {
            return parsed;
        }

        // The parser takes a mistyped option for the next argument.
        string? unknown = parsed.Tokens.Where(token => token.Type == System.CommandLine.Parsing.TokenType.Argument).Select(token => token.Value).FirstOrDefault(value => value.StartsWith("--", StringComparison.Ordinal));
        if (unknown is not null)
        {
            string name = unknown.Split('=')[0];
            string? nearest = chosen.Options.Select(option => option.Name).MaxBy(known => name.AsSpan().CommonPrefixLength(known) + (name.Intersect(known).Count() / (double)known.Length));
            throw new InputException($"'{name}' is not an option of {(chosen is ToolCommand ? chosen.Name : "backshift")}. The nearest is '{nearest}'; --help lists them all.");
        }

        return parsed.Errors.Count == 0 ? parsed : throw new InputException($"{string.Join(' ', parsed.Errors.Select(error => error.Message))} See 'backshift {(chosen is ToolCommand ? chosen.Name + " " : "")}--help'.");
    }

    private static int Dispatch(string[] args, Terminal terminal)
    {
        var root = new Command("backshift", "Time-series econometrics: forecasts, ARIMA, regression with serial correlation, and volatility.")
        {
            new System.CommandLine.Help.HelpOption(),
            new VersionOption(),
        };
        Commands().ForEach(root.Subcommands.Add);
        ParseResult parsed = Parse(root, args);
        var command = parsed.CommandResult.Command as ToolCommand;
        if (parsed.Action is null && command is not null)
        {
            return command.Run(parsed, terminal);
        }

        int status = parsed.Invoke(new InvocationConfiguration { Output = terminal.Output, Error = terminal.Error, EnableDefaultExceptionHandler = false });
        if (parsed.Action is System.CommandLine.Help.HelpAction)
        {
            terminal.Output.WriteLine("Examples:");
            foreach (string example in command?.Examples ?? root.Subcommands.OfType<ToolCommand>().Select(other => other.Examples[0]))
            {
                terminal.Output.WriteLine($"  backshift {example}");
            }
        }

        return status;
    }

    static partial void AddForecast(List<ToolCommand> commands);
    static partial void AddIdentify(List<ToolCommand> commands);
    static partial void AddArima(List<ToolCommand> commands);
    static partial void AddArfima(List<ToolCommand> commands);
    static partial void AddStateSpace(List<ToolCommand> commands);
    static partial void AddRegress(List<ToolCommand> commands);
    static partial void AddPanel(List<ToolCommand> commands);
    static partial void AddGarch(List<ToolCommand> commands);
    static partial void AddProcess(List<ToolCommand> commands);
}
