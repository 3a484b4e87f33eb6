using System.Diagnostics;

namespace Backshift.Tests.Support;

/// <summary>Runs the real program from a Unix shell, for what depends on redirections and links.</summary>
internal static class Shell
{
    /// <summary>Runs a script in a folder. In it, <c>backshift</c> is the tool and <c>$TOOL</c> its path.</summary>
    public static Tool Run(string folder, string script)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The script is for a Unix shell.");
        var start = new ProcessStartInfo("sh", ["-c", "backshift() { \"$TOOL\" \"$@\"; }\n" + script])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["TOOL"] = Path.Combine(AppContext.BaseDirectory, "Backshift.Cli") },
        };
        using Process shell = Process.Start(start)!;
        Task<string> error = shell.StandardError.ReadToEndAsync();
        string output = shell.StandardOutput.ReadToEnd();
        shell.WaitForExit();
        return new Tool(shell.ExitCode, output, error.GetAwaiter().GetResult());
    }
}
