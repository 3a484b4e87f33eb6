using System.Diagnostics;

namespace Backshift.Manual.Tests;

/// <summary>
/// A temporary folder that looks like the repository's root to the manual's commands: it has the sample data, and the
/// tool on the path.
/// </summary>
internal sealed class Workspace : IDisposable
{
    public Workspace() => Copy("data");

    /// <summary>The root folder of the repository.</summary>
    public static string Root { get; } = FindRoot();

    public string Folder { get; } = Directory.CreateTempSubdirectory("backshift-").FullName;

    /// <summary>Copies a folder of the repository to the same place here.</summary>
    public void Copy(string path)
    {
        foreach (string source in Directory.GetFiles(Path.Combine(Root, path), "*", SearchOption.AllDirectories))
        {
            string target = Path.Combine(Folder, Path.GetRelativePath(Root, source));
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            File.Copy(source, target);
        }
    }

    /// <summary>Writes a file, and returns its full path.</summary>
    public string Write(string name, string text)
    {
        string path = Path.Combine(Folder, name);
        File.WriteAllText(path, text);
        return path;
    }

    /// <summary>Runs shell lines, stopping at the first that fails, and returns what they printed.</summary>
    public string RunCommands(string lines)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The manual's commands are written for a POSIX shell.");
        string script = $$"""
            set -eo pipefail
            backshift() { dotnet "{{BuiltFile("Backshift.Cli.dll")}}" "$@"; }
            {{lines}}
            """;
        return Run("bash", "-c", script);
    }

    /// <summary>Compiles and runs a C# program, and returns what it printed.</summary>
    public string RunSample(string code)
    {
        // The sample is built beside the libraries, so that it finds them as an application would.
        string program = BuiltFile($"Sample{Guid.NewGuid():N}.dll");
        try
        {
            SampleCompiler.Compile(code, program);
            return Run(
                "dotnet",
                "exec",
                "--runtimeconfig",
                BuiltFile("Backshift.Manual.Tests.runtimeconfig.json"),
                program
            );
        }
        finally
        {
            File.Delete(program);
        }
    }

    /// <summary>Runs a program that must succeed, and returns what it printed.</summary>
    public string Run(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process process = Process.Start(start)!;
        process.StandardInput.Close();
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"{string.Join(' ', arguments)}\n{error.Result}\n{output}");
        return output;
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    private static string BuiltFile(string name) => Path.Combine(AppContext.BaseDirectory, name);

    private static string FindRoot()
    {
        string root = AppContext.BaseDirectory;
        while (!File.Exists(Path.Combine(root, "Backshift.slnx")))
        {
            root = Directory.GetParent(root)!.FullName;
        }

        return root;
    }
}
