using System.Diagnostics;

namespace Backshift.Tests.Reports;

/// <summary>Headless Chromium, on local files only.</summary>
internal sealed class Chromium(string program)
{
    /// <summary>The browser on PATH. Where there is none it is installed, if this is root on a system with apt-get; otherwise the test is skipped.</summary>
    public static Chromium Find()
    {
        string? Browser() => OnPath("chromium") ?? OnPath("chromium-browser") ?? OnPath("google-chrome");
        if (Browser() is null && Environment.IsPrivilegedProcess && OnPath("apt-get") is { } apt)
        {
            Run(apt, ["update", "-qq"]);
            Run(apt, ["install", "-y", "-qq", "--no-install-recommends", "chromium", "fonts-dejavu-core"]);
        }

        Assert.SkipWhen(Browser() is null, "Chromium is not on PATH, and installing it takes root, apt-get and a package mirror.");
        return new Chromium(Browser()!);
    }

    /// <summary>The document after its scripts have run.</summary>
    public string Load(string page, string profile) => Run(program,
    [
        .. Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows() ? ["--no-sandbox"] : Array.Empty<string>(),
        "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync",
        $"--user-data-dir={profile}", "--dump-dom", new Uri(page).AbsoluteUri,
    ]);

    private static string? OnPath(string name) => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);

    private static string Run(string program, string[] args)
    {
        using Process process = Process.Start(new ProcessStartInfo(program, args) { RedirectStandardOutput = true, RedirectStandardError = true, Environment = { ["DEBIAN_FRONTEND"] = "noninteractive" } })!;
        process.BeginErrorReadLine();
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        if (!process.WaitForExit(TimeSpan.FromMinutes(10)))
        {
            process.Kill(entireProcessTree: true);
        }

        return output.Result;
    }
}
