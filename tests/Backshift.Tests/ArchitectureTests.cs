using System.Text.RegularExpressions;
using Backshift.Tests.Support;

namespace Backshift.Tests;

public class ArchitectureTests
{
    private static readonly string[] Order =
        ["Numerics", "Data", "Formulas", "Inference", "Diagnostics", "Processes", "StateSpace", "Arima", "LongMemory", "Regression", "Panel", "Volatility", "Forecasting"];

    private static readonly string Library = Path.Combine(Samples.Root, "src", "Backshift");

    [Fact]
    public void A_folder_is_a_namespace_and_uses_only_the_folders_before_it()
    {
        Assert.Equal(Order.Order(), Directory.GetDirectories(Library).Select(Path.GetFileName).Except(["bin", "obj"]).Order());
        for (int place = 0; place < Order.Length; place++)
        {
            // A later folder's type can be reached only through a using directive or by its folder's name.
            string[] later = Order[(place + 1)..];
            IEnumerable<string> qualified = typeof(InputException).Assembly.GetTypes()
                .Where(type => !type.IsNested && later.Contains(type.Namespace?.Replace("Backshift.", "", StringComparison.Ordinal)))
                .Select(type => $@"\b{type.Namespace!["Backshift.".Length..]}\.{Regex.Escape(type.Name.Split('`')[0])}\b");
            var forbidden = new Regex(string.Join('|', [.. later.Select(folder => $@"using Backshift\.{folder};"), .. qualified, "(?!)"]));
            foreach (string file in Directory.GetFiles(Path.Combine(Library, Order[place]), "*.cs", SearchOption.AllDirectories))
            {
                string source = File.ReadAllText(file);
                Assert.Contains($"namespace Backshift.{Order[place]};", source, StringComparison.Ordinal);
                Assert.False(forbidden.IsMatch(source), $"{file} uses {forbidden.Match(source)}");
            }
        }
    }

    [Fact]
    public void The_library_has_no_console_and_depends_only_on_the_framework_and_Math_NET()
    {
        string[] references = [.. typeof(InputException).Assembly.GetReferencedAssemblies().Select(assembly => assembly.Name!)];
        Assert.DoesNotContain("System.Console", references);
        Assert.Equal(["MathNet.Numerics"], references.Where(name => !name.StartsWith("System.", StringComparison.Ordinal)));
    }
}
