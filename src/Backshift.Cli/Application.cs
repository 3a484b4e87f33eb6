using System.CommandLine;
using System.CommandLine.Help;
using System.Globalization;

namespace Backshift.Cli;

/// <summary>Parses the arguments, runs a command, and turns errors into messages and exit statuses.</summary>
internal static class Application
{
    private const string Purpose =
        "Time-series econometrics: forecasts, ARIMA, regression with serial correlation, and volatility.";

    /// <summary>Runs one command line, and returns its <see cref="ExitStatus"/>.</summary>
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
            terminal.Say(AdviceWording.MessageOf(error));
            return error is EstimationException ? ExitStatus.EstimationFailed : ExitStatus.BadInput;
        }
        catch (OutOfMemoryException)
        {
            terminal.Say("There is not enough memory for this job.");
            return ExitStatus.EstimationFailed;
        }
        catch (Exception error)
        {
            terminal.Say($"This is a fault of the tool, not of your input: {error.Message}");
            return ExitStatus.EstimationFailed;
        }
    }

    private static int Dispatch(string[] args, Terminal terminal)
    {
        ParseResult parsed = StrictParser.Parse(Root(args[0]), args);
        Command chosen = parsed.CommandResult.Command;
        if (parsed.Action is null && chosen is ToolCommand command)
        {
            command.CheckOutputs(parsed, terminal);
            return command.Run(parsed, terminal);
        }

        if (parsed.Action is HelpAction)
        {
            Help.Write(terminal.Output, chosen);
            return ExitStatus.Done;
        }

        // What is left is the parser's own business, such as --version.
        var configuration = new InvocationConfiguration
        {
            Output = terminal.Output,
            Error = terminal.Error,
            EnableDefaultExceptionHandler = false,
        };
        return parsed.Invoke(configuration);
    }

    /// <summary>The tool with only the command that is named, if one is: building all would slow every start.</summary>
    private static Command Root(string firstArgument)
    {
        var root = new Command("backshift", Purpose) { new HelpOption(), new VersionOption() };
        ToolCommand? named = CommandRegistry.Create(firstArgument);
        ToolCommand[] commands = named is null ? CommandRegistry.CreateAll() : [named];
        foreach (ToolCommand command in commands)
        {
            root.Subcommands.Add(command);
        }

        return root;
    }
}
