namespace Backshift.Tests.Support;

/// <summary>A temporary folder that is deleted with its contents.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("backshift-").FullName;

    /// <summary>The path of a file in the folder, written first where contents are given.</summary>
    public string File(string name, string? contents = null)
    {
        string path = Path.Combine(Folder, name);
        if (contents is not null)
        {
            System.IO.File.WriteAllText(path, contents);
        }

        return path;
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
