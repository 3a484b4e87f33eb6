namespace Backshift.Manual.Tests;

/// <summary>The three libraries, packed into a temporary folder. The checkout's own build is left as it is.</summary>
public sealed class LocalFeed : IDisposable
{
    private readonly Workspace workspace = new();
    private readonly Lazy<string> folder;

    public LocalFeed() => folder = new Lazy<string>(Pack);

    public static IReadOnlyList<string> Libraries { get; } = ["Backshift", "Backshift.Files", "Backshift.Reports"];

    /// <summary>A version that no cache has seen, so that an older package cannot stand in for these.</summary>
    public string Version { get; } = $"0.0.0-t{Guid.NewGuid():N}";

    /// <summary>Where the packages are. They are made when this is first read.</summary>
    public string Folder => folder.Value;

    public void Dispose()
    {
        if (folder.IsValueCreated)
        {
            RemoveFromCache();
        }

        workspace.Dispose();
    }

    private string Pack()
    {
        IEnumerable<string> projects = Libraries
            .Select(name => Path.Combine(Workspace.Root, "src", name, name + ".csproj"))
            .Select(path => $"<Project Path='{path}' />");
        string solution = workspace.Write("Libraries.slnx", $"<Solution>{string.Concat(projects)}</Solution>");
        string packages = Path.Combine(workspace.Folder, "packages");
        workspace.Run(
            "dotnet",
            "pack",
            solution,
            "--disable-build-servers",
            "--artifacts-path",
            Path.Combine(workspace.Folder, "build"),
            $"-p:PackageOutputPath={packages}",
            $"-p:PackageVersion={Version}",
            "-p:RunAnalyzers=false"
        );
        return packages;
    }

    private void RemoveFromCache()
    {
        string listing = workspace.Run("dotnet", "nuget", "locals", "global-packages", "--list");
        string cache = listing.Split(": ", count: 2)[1].Trim();
        IEnumerable<string> copies = Libraries.Select(name => Path.Combine(cache, name.ToLowerInvariant(), Version));
        foreach (string copy in copies.Where(Directory.Exists))
        {
            Directory.Delete(copy, recursive: true);
        }
    }
}
