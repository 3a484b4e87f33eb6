using System.Diagnostics;

namespace Backshift.Manual.Tests;

/// <summary>The example service in a process of its own, on a free port of the loopback interface.</summary>
internal sealed class RunningService : IDisposable
{
    private const string Listening = "Now listening on: ";

    private readonly Process process;
    private readonly List<string> log = [];

    /// <param name="database">The SQLite file, which the service makes if there is none.</param>
    public RunningService(string database)
    {
        // The example is built in the same configuration and for the same framework as these tests.
        string project = Path.Combine(Workspace.Root, "tests", "Backshift.Manual.Tests");
        string output = Path.GetRelativePath(project, AppContext.BaseDirectory);
        string folder = Path.Combine(Workspace.Root, "examples", "ForecastService", output);
        string[] arguments =
        [
            Path.Combine(folder, "ForecastService.dll"),
            "--urls=http://127.0.0.1:0",
            $"--ConnectionStrings:Shop=Data Source={database}",
        ];
        var start = new ProcessStartInfo("dotnet", arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
        };
        process = Process.Start(start)!;
    }

    public HttpClient Client { get; } = new(new SocketsHttpHandler { UseProxy = false });

    /// <summary>Waits until the service listens and its job has run once, and gives the job's last line.</summary>
    public async Task<string> ReadyAsync(CancellationToken cancellation)
    {
        string listening = await LineWithAsync(Listening, cancellation);
        Client.BaseAddress = new Uri(listening.Split(Listening)[1]);
        string outcome = await LineWithAsync(" series: ", cancellation);

        // A full pipe would stop the service.
        _ = process.StandardOutput.ReadToEndAsync(CancellationToken.None);
        return outcome.Trim();
    }

    public void Dispose()
    {
        Client.Dispose();
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    private async Task<string> LineWithAsync(string text, CancellationToken cancellation)
    {
        while (!log.Exists(line => line.Contains(text, StringComparison.Ordinal)))
        {
            string? line = await process.StandardOutput.ReadLineAsync(cancellation);
            bool hasFailed = line is null || line.StartsWith("fail:", StringComparison.Ordinal);
            Assert.False(hasFailed, $"The service failed after:\n{string.Join('\n', log)}\n{line}");
            log.Add(line!);
        }

        return log.First(line => line.Contains(text, StringComparison.Ordinal));
    }
}
