using System.Diagnostics;

namespace Backshift.Tests.Reports;

/// <summary>Headless Chromium, on local files only.</summary>
internal sealed class Chromium(string program)
{
    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(10);

    private static readonly string[] QuietOptions =
    [
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ];

    /// <summary>Tests run side by side, and a second apt-get would find the first one's lock.</summary>
    private static readonly Lazy<string?> Installed = new(FindOrInstall);

    /// <summary>
    /// The browser on PATH. Where there is none it is installed, if this is root on a system with apt-get; otherwise
    /// the test is skipped.
    /// </summary>
    public static Chromium Find()
    {
        string? browser = Installed.Value;
        Assert.SkipWhen(
            browser is null,
            "Chromium is not on PATH, and installing it takes root, apt-get and a package mirror."
        );
        return new Chromium(browser);
    }

    /// <summary>The document after its scripts have run.</summary>
    public string Load(string page, string profile)
    {
        // Chromium will not start as root with its sandbox on.
        bool isRoot = Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows();
        string[] sandbox = isRoot ? ["--no-sandbox"] : [];
        string address = new Uri(page).AbsoluteUri;
        return Run(program, [.. sandbox, .. QuietOptions, $"--user-data-dir={profile}", "--dump-dom", address]);
    }

    private static string? FindOrInstall()
    {
        if (FindBrowser() is null)
        {
            InstallIfAble();
        }

        return FindBrowser();
    }

    private static string? FindBrowser() => OnPath("chromium") ?? OnPath("chromium-browser") ?? OnPath("google-chrome");

    private static void InstallIfAble()
    {
        string? apt = OnPath("apt-get");
        if (Environment.IsPrivilegedProcess && apt is not null)
        {
            Run(apt, ["update", "-qq"]);
            Run(apt, ["install", "-y", "-qq", "--no-install-recommends", "chromium", "fonts-dejavu-core"]);
        }
    }

    private static string? OnPath(string name)
    {
        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        return folders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
    }

    private static string Run(string program, string[] args)
    {
        var start = new ProcessStartInfo(program, args)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["DEBIAN_FRONTEND"] = "noninteractive" },
        };
        using Process process = Process.Start(start)!;
        process.BeginErrorReadLine();
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        if (!process.WaitForExit(TimeLimit))
        {
            process.Kill(entireProcessTree: true);
        }

        return output.Result;
    }
}
