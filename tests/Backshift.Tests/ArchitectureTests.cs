using System.Text.RegularExpressions;
using Backshift.Tests.Support;

namespace Backshift.Tests;

/// <summary>Holds the source to the layout that docs/architecture.md describes.</summary>
public class ArchitectureTests
{
    /// <summary>About a dozen files can be taken in at a glance.</summary>
    private const int MostFilesInFolder = 15;

    private const int WidestLine = 120;

    /// <summary>The library's folders, each after all those that it uses. The files at its top come first.</summary>
    private static readonly string[] Order =
    [
        SourceFile.Top,
        "Numerics",
        "Persistence",
        "Data",
        "Parsing",
        "Formulas",
        "Presentation",
        "Inference",
        "Diagnostics",
        "Processes",
        "StateSpace",
        "Arima",
        "LongMemory",
        "Regression",
        "Panel",
        "Volatility",
        "Multivariate",
        "Forecasting",
        "Seasonality",
        "SavedModels",
        "Serialization",
    ];

    private static readonly SourceFile[] Library = SourceFile.Under("src/Backshift");

    [Fact]
    public void Every_folder_has_a_place_in_the_order() =>
        Assert.Equal(Order.Order(), Library.Select(file => file.TopFolder).Distinct().Order());

    [Fact]
    public void A_top_folder_is_a_namespace_but_for_types_that_were_released_in_another()
    {
        static string NameWithoutArity(Type type) => type.FullName!.Split('`')[0];

        HashSet<string> exported = [.. typeof(InputException).Assembly.ExportedTypes.Select(NameWithoutArity)];
        bool IsInPlace(SourceFile file) =>
            file.Namespace == $"Backshift.{file.TopFolder}".TrimEnd('.')
            || file.Types.All(type => exported.Contains($"{file.Namespace}.{type}"));

        Assert.Empty(Library.Where(file => !IsInPlace(file)).Select(file => file.Path));
    }

    [Fact]
    public void A_folder_uses_only_the_types_of_the_folders_before_it()
    {
        // A partial type belongs to the first folder that has a part of it.
        (string Type, SourceFile Home)[] declarations =
        [
            .. Library
                .OrderBy(Place)
                .SelectMany(file => file.Types.Select(type => (Type: type, Home: file)))
                .DistinctBy(declared => (declared.Home.Namespace, declared.Type)),
        ];

        IEnumerable<string> breaches =
            from file in Library
            from declared in declarations
            where Place(declared.Home) > Place(file) && file.Uses(declared.Home.Namespace, declared.Type)
            select $"{file.Path} uses {declared.Type} of {declared.Home.TopFolder}";

        Assert.Empty(breaches);
    }

    [Theory]
    [InlineData("src")]
    [InlineData("tests")]
    [InlineData("benchmarks")]
    [InlineData("examples")]
    public void Folders_are_small_and_lines_are_short(string root)
    {
        SourceFile[] files = SourceFile.Under(root);
        IEnumerable<string?> crowded = files
            .CountBy(file => Path.GetDirectoryName(file.Path)!)
            .Where(folder => folder.Value > MostFilesInFolder)
            .Select(folder => folder.Key);
        IEnumerable<string> wide = files
            .Where(file => file.Text.Split('\n').Any(line => line.Length > WidestLine))
            .Select(file => file.Path);

        Assert.NotEmpty(files);
        Assert.Empty(crowded);
        Assert.Empty(wide);
    }

    [Fact]
    public void The_libraries_name_no_option_of_the_tool_but_in_the_commands_that_they_suggest()
    {
        SourceFile[] files = [.. Library, .. SourceFile.Under("src/Backshift.Files")];
        IEnumerable<string> naming = files
            .Where(file => Regex.IsMatch(file.Text, "[ \"(]--[a-z]{2}"))
            .Select(file => Path.GetFileName(file.Path));

        Assert.Equal(["SuggestedCommands.cs"], naming);
    }

    [Fact]
    public void The_library_has_no_console_and_depends_only_on_the_framework_and_Math_NET()
    {
        string[] references = [.. typeof(InputException).Assembly.GetReferencedAssemblies().Select(one => one.Name!)];
        IEnumerable<string> packages = references.Where(name => !name.StartsWith("System.", StringComparison.Ordinal));

        Assert.DoesNotContain("System.Console", references);
        Assert.Equal(["MathNet.Numerics"], packages);
    }

    private static int Place(SourceFile file) => Array.IndexOf(Order, file.TopFolder);
}
