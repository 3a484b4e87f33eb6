using Backshift.Cli.Commands;

namespace Backshift.Cli;

internal static partial class Application
{
    static partial void AddArfima(List<ToolCommand> commands) => commands.AddRange([new ArfimaCommand(), new FracdiffCommand()]);
}
