using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Backshift.Manual.Tests;

/// <summary>Compiles a sample as a new console project would.</summary>
internal static class SampleCompiler
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    private static readonly MetadataReference[] References = LoadReferences();

    /// <summary>Writes a program to a file. It must compile with no warning.</summary>
    public static void Compile(string code, string path)
    {
        SyntaxTree[] sources = [CSharpSyntaxTree.ParseText(code), CSharpSyntaxTree.ParseText(ImplicitUsings)];
        var options = new CSharpCompilationOptions(
            OutputKind.ConsoleApplication,
            nullableContextOptions: NullableContextOptions.Enable
        );
        var compilation = CSharpCompilation.Create(
            Path.GetFileNameWithoutExtension(path),
            sources,
            References,
            options
        );
        IEnumerable<Diagnostic> diagnostics = compilation.Emit(path).Diagnostics;
        Diagnostic[] faults = [.. diagnostics.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning)];
        Assert.True(faults.Length == 0, string.Join<Diagnostic>('\n', faults));
    }

    /// <summary>The runtime's assemblies, and those that this project refers to.</summary>
    private static MetadataReference[] LoadReferences()
    {
        string paths = (string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!;
        return [.. paths.Split(Path.PathSeparator).Select(path => MetadataReference.CreateFromFile(path))];
    }
}
