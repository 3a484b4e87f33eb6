using Backshift.Cli;
using Backshift.Tests.Support;

namespace Backshift.Tests.Cli;

public class CommandRegistryTests
{
    [Fact]
    public void Every_command_is_registered_under_its_own_name()
    {
        IEnumerable<Type> commands = typeof(ToolCommand).Assembly.GetTypes().Where(IsCommand);
        ToolCommand[] registered = CommandRegistry.CreateAll();

        Assert.Equal(commands.ToHashSet(), [.. registered.Select(command => command.GetType())]);
        Assert.All(registered, command => Assert.IsType(command.GetType(), CommandRegistry.Create(command.Name)));
    }

    [Fact]
    public void The_help_has_an_example_of_every_command()
    {
        string help = Tool.Run("--help").Output;
        foreach (ToolCommand command in CommandRegistry.CreateAll())
        {
            Assert.Contains($"\n  backshift {command.Name} ", help, StringComparison.Ordinal);
        }
    }

    private static bool IsCommand(Type type) => type.IsSubclassOf(typeof(ToolCommand)) && !type.IsAbstract;
}
