using Backshift.Cli.Commands;

namespace Backshift.Cli;

internal static partial class Application
{
    static partial void AddIdentify(List<ToolCommand> commands) => commands.Add(new IdentifyCommand());
}
