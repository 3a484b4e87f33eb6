using Backshift.Cli.Commands;

namespace Backshift.Cli;

internal static partial class Application
{
    static partial void AddGarch(List<ToolCommand> commands) => commands.Add(new GarchCommand());
}
