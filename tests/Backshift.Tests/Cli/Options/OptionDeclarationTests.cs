using System.CommandLine;
using Backshift.Cli;
using Backshift.Inference;
using Backshift.Regression;
using Backshift.Volatility;

namespace Backshift.Tests.Cli;

public class OptionDeclarationTests
{
    /// <summary>An undeclared file would escape the check that no output overwrites an input.</summary>
    [Fact]
    public void An_option_that_names_a_file_says_whether_it_is_read_or_written()
    {
        Option[] files = [.. CommandRegistry.CreateAll().SelectMany(command => command.Options).Where(NamesFile)];

        Assert.NotEmpty(files);
        foreach (Option option in files)
        {
            Assert.True(
                option.HasTrait(OptionTraits.ReadsFile) ^ option.HasTrait(OptionTraits.WritesFile),
                option.Name
            );
        }
    }

    [Fact]
    public void Choices_are_spelt_as_the_library_spells_them()
    {
        AssertSpeltAlike<CovarianceKind>();
        AssertSpeltAlike<RegressionMethod>();
        AssertSpeltAlike<VarianceFamily>();
    }

    private static bool NamesFile(Option option)
    {
        string placeholder = option.HelpName ?? "";
        return placeholder.Contains("FILE", StringComparison.Ordinal)
            || placeholder.EndsWith(".json", StringComparison.Ordinal);
    }

    private static void AssertSpeltAlike<T>()
        where T : struct, Enum
    {
        string library = string.Join('|', Enum.GetValues<T>().Select(Wording.Kebab));
        Assert.Equal(library, new ChoiceOption<T>("--choice", "A choice").HelpName);
    }
}
