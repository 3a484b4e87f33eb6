using Backshift.Cli;
using Backshift.Inference;
using Backshift.Tests.Support;

namespace Backshift.Tests.Robustness;

/// <summary>No model escapes the tests that are run on every entry of <see cref="ModelFamilies"/>.</summary>
public sealed class FamilyListTests
{
    [Fact]
    public void EveryPublicModelHasASpecimen()
    {
        IEnumerable<Type> models = typeof(Model).Assembly.ExportedTypes.Where(type => type.IsSubclassOf(typeof(Model)));
        IEnumerable<Type> tested = Specimen.All.Values.Select(specimen => specimen.Model.GetType());
        Assert.Empty(models.Where(type => !type.IsAbstract).Except(tested));
    }

    [Fact]
    public void EveryCommandThatFitsHasAFamily()
    {
        IEnumerable<string> commands = CommandRegistry.CreateAll().OfType<FitCommand>().Select(command => command.Name);
        Assert.Empty(commands.Except(ModelFamilies.All.Select(family => family.Name)));
    }
}
