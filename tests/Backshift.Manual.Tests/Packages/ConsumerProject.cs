using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Backshift.Manual.Tests;

/// <summary>
/// A new console project outside the checkout, which has the settings of <c>dotnet new</c> and the packed libraries.
/// </summary>
internal sealed class ConsumerProject(LocalFeed feed, string framework) : IDisposable
{
    private readonly Workspace workspace = new();

    public Workspace Workspace => workspace;

    /// <summary>What the build said, its warnings included.</summary>
    public string Log { get; private set; } = "";

    /// <summary>References to the packages of others that a sample names in its using directives.</summary>
    public static IEnumerable<string> OtherPackages(string sample) =>
        from package in XDocument.Load(Path.Combine(Workspace.Root, "Directory.Packages.props")).Descendants()
        let name = (string?)package.Attribute("Include")
        where sample.Contains($"using {name};", StringComparison.Ordinal)
        select $"<PackageReference Include='{name}' {package.Attribute("Version")} />";

    /// <summary>Publishes C# samples as one program, whose argument is the position of the one to run.</summary>
    public void PublishSamples(IReadOnlyList<string> samples, params string[] options)
    {
        List<string> cases = [];
        foreach ((int position, string sample) in samples.Index())
        {
            string name = $"Sample{position}";
            CompilationUnitSyntax unit = CSharpSyntaxTree.ParseText(sample).GetCompilationUnitRoot();
            workspace.Write(name + ".cs", AsMethod(unit, name));
            cases.Add($"case \"{position}\": {(Awaits(unit) ? "await " : "")}{name}.Program.Run([]); break;");
        }

        workspace.Write("Program.cs", $"switch (args[0]) {{\n{string.Join('\n', cases)}\n}}");
        Publish("App.csproj", string.Concat(samples.SelectMany(OtherPackages).Distinct()), options);
    }

    public void PublishFSharp(string code)
    {
        workspace.Write("Program.fs", code);
        Publish("App.fsproj", "<Compile Include='Program.fs' />", []);
    }

    /// <summary>Runs what was published, and returns what it printed.</summary>
    public string Run(params string[] arguments) =>
        workspace.Run(Path.Combine(workspace.Folder, "published", "App"), arguments);

    public void Dispose() => workspace.Dispose();

    /// <summary>A project has room for one file of top-level statements, so each sample's become a method.</summary>
    private static string AsMethod(CompilationUnitSyntax unit, string name)
    {
        ILookup<bool, string> members = unit.Members.ToLookup(
            member => member is GlobalStatementSyntax,
            member => member.ToFullString()
        );
        return $$"""
            {{unit.Usings.ToFullString()}}
            namespace {{name}};

            static class Program
            {
                public static {{(Awaits(unit) ? "async Task" : "void")}} Run(string[] args)
                {
            {{string.Concat(members[true])}}
                }
            }

            {{string.Concat(members[false])}}
            """;
    }

    /// <summary>Whether a statement awaits, other than inside a function of its own.</summary>
    private static bool Awaits(CompilationUnitSyntax unit) =>
        unit.DescendantTokens(IsTopLevel).Any(token => token.IsKind(SyntaxKind.AwaitKeyword));

    private static bool IsTopLevel(SyntaxNode node) =>
        node is not (AnonymousFunctionExpressionSyntax or LocalFunctionStatementSyntax or TypeDeclarationSyntax);

    private void Publish(string file, string items, string[] options)
    {
        IEnumerable<string> references = LocalFeed.Libraries.Select(name =>
            $"<PackageReference Include='{name}' Version='[{feed.Version}]' />"
        );
        string project = $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>{framework}</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <Nullable>enable</Nullable>
              </PropertyGroup>
              <ItemGroup>{items}{string.Concat(references)}</ItemGroup>
            </Project>
            """;
        string[] arguments =
        [
            "publish",
            workspace.Write(file, project),
            "--self-contained",
            "--use-current-runtime",
            "--disable-build-servers",
            "--output=published",
            $"-p:RestoreAdditionalProjectSources={feed.Folder}",
            .. options,
        ];
        Log = workspace.Run("dotnet", arguments);
    }
}
