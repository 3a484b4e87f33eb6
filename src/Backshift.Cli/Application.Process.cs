using Backshift.Cli.Commands;

namespace Backshift.Cli;

internal static partial class Application
{
    static partial void AddProcess(List<ToolCommand> commands) => commands.AddRange(new ProcessCommand(), new SimulateCommand());
}
