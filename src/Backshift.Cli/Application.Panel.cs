using Backshift.Cli.Commands;

namespace Backshift.Cli;

internal static partial class Application
{
    static partial void AddPanel(List<ToolCommand> commands) => commands.Add(new PanelCommand());
}
