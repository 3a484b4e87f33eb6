using System.Diagnostics;

namespace Backshift.Manual.Tests;

/// <summary>A temporary folder that looks like the repository's root to the manual's commands: it has the sample data, and the tool on the path.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("backshift-").FullName;

    public Workspace()
    {
        foreach (string source in Directory.GetFiles(Path.Combine(Root, "data"), "*", SearchOption.AllDirectories))
        {
            string target = Path.Combine(folder, Path.GetRelativePath(Root, source));
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            File.Copy(source, target);
        }
    }

    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    /// <summary>Runs shell lines, stopping at the first that fails, and returns what they printed.</summary>
    public string Shell(string lines)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The manual's commands are written for a POSIX shell.");
        return Run("bash", "-c", $"set -eo pipefail; backshift() {{ dotnet \"{AppContext.BaseDirectory}Backshift.Cli.dll\" \"$@\"; }}\n{lines}");
    }

    /// <summary>Runs a program that must succeed, and returns what it printed.</summary>
    public string Run(string program, params string[] arguments)
    {
        using Process process = Process.Start(new ProcessStartInfo(program, arguments) { WorkingDirectory = folder, RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true })!;
        process.StandardInput.Close();
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"{string.Join(' ', arguments)}\n{error.Result}");
        return output;
    }

    public void Dispose() => Directory.Delete(folder, recursive: true);

    private static string FindRoot(string start) => File.Exists(Path.Combine(start, "Backshift.slnx")) ? start : FindRoot(Directory.GetParent(start)!.FullName);
}
