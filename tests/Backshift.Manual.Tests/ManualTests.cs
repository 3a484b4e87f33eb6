using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Backshift.Manual.Tests;

/// <summary>The manual is run as its reader would run it.</summary>
public partial class ManualTests
{
    private const string ImplicitUsings = "global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq; global using System.Threading; global using System.Threading.Tasks;";

    private static readonly MetadataReference[] References =
        [.. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator).Select(path => MetadataReference.CreateFromFile(path))];

    public static TheoryData<string> Pages => ["README.md", .. Directory.GetFiles(Path.Combine(Workspace.Root, "docs"), "*.md").Select(path => "docs/" + Path.GetFileName(path)).Order()];

    [Theory]
    [MemberData(nameof(Pages))]
    public void Commands_and_samples_run(string page)
    {
        using var workspace = new Workspace();
        foreach (Match block in CodeBlock().Matches(Read(page)))
        {
            string code = block.Groups["code"].Value;
            if (block.Groups["language"].Value == "csharp")
            {
                RunSample(workspace, code);
            }
            else if (code.StartsWith("backshift ", StringComparison.Ordinal))
            {
                workspace.Shell(code);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Links_lead_somewhere(string page)
    {
        foreach (Match link in Link().Matches(CodeBlock().Replace(Read(page), "")))
        {
            string target = link.Groups["file"].Value is { Length: > 0 } file ? Path.Combine(Path.GetDirectoryName(page)!, file) : page;
            Assert.True(Path.Exists(Path.Combine(Workspace.Root, target)), link.Value);
            if (link.Groups["anchor"].Value is { Length: > 0 } anchor)
            {
                Assert.Contains(anchor, Read(target).Split('\n').Where(line => line.StartsWith('#')).Select(Anchor));
            }
        }
    }

    [Fact]
    public void The_examples_in_the_help_run_and_the_manual_names_every_option()
    {
        using var workspace = new Workspace();
        string manual = string.Concat(Directory.GetFiles(Path.Combine(Workspace.Root, "docs"), "*.md").Select(File.ReadAllText));
        string[] commands = [.. Examples(workspace.Shell("backshift --help")).Select(example => example.Split(' ')[1])];
        Assert.Contains("forecast", commands);
        foreach (string help in commands.Select(command => workspace.Shell($"backshift {command} --help")))
        {
            Assert.NotEmpty(workspace.Shell(string.Join('\n', Examples(help))));
            Assert.All(Option().Matches(help), option => Assert.Matches(option.Groups[1].Value + "(?![a-z-])", manual));
        }
    }

    private static string[] Examples(string help) => help.Split("Examples:")[1].Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static string Anchor(string heading) => string.Concat(heading.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-').Where(c => char.IsLetterOrDigit(c) || c == '-'));

    private static string Read(string page) => File.ReadAllText(Path.Combine(Workspace.Root, page));

    /// <summary>The sample is built beside the libraries, so that it finds them as an application would.</summary>
    private static void RunSample(Workspace workspace, string code)
    {
        string name = $"Sample{Guid.NewGuid():N}", path = Path.Combine(AppContext.BaseDirectory, name + ".dll");
        var options = new CSharpCompilationOptions(OutputKind.ConsoleApplication, nullableContextOptions: NullableContextOptions.Enable);
        try
        {
            Assert.Empty(CSharpCompilation.Create(name, [CSharpSyntaxTree.ParseText(code), CSharpSyntaxTree.ParseText(ImplicitUsings)], References, options)
                .Emit(path).Diagnostics.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning).Select(diagnostic => diagnostic.ToString()).ToArray());
            workspace.Run("dotnet", "exec", "--runtimeconfig", Path.Combine(AppContext.BaseDirectory, "Backshift.Manual.Tests.runtimeconfig.json"), path);
        }
        finally
        {
            File.Delete(path);
        }
    }

    [GeneratedRegex(@"^```(?<language>sh|csharp)\n(?<code>.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    [GeneratedRegex(@"\]\((?!https?:)(?<file>[\w./-]*[a-z/][\w./-]*)?(#(?<anchor>[\w-]+))?\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"^  (--[a-z0-9-]+)", RegexOptions.Multiline)]
    private static partial Regex Option();
}
