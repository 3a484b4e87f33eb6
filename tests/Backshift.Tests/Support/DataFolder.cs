namespace Backshift.Tests.Support;

/// <summary>A temporary folder of data files, with room beside it for outputs.</summary>
internal sealed class DataFolder : IDisposable
{
    private readonly Scratch scratch = new();

    public DataFolder() => Path = Directory.CreateDirectory(scratch.File("data")).FullName;

    public string Path { get; }

    /// <summary>Writes a file below the folder, and returns its path.</summary>
    public string Add(string name, string contents)
    {
        string path = Place(name);
        File.WriteAllText(path, contents);
        return path;
    }

    /// <summary>The path of a file below the folder, whose subfolders are made.</summary>
    public string Place(string name)
    {
        string path = System.IO.Path.Combine(Path, name);
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(path)!);
        return path;
    }

    public string Beside(string name, string? contents = null) => scratch.File(name, contents);

    public void Dispose() => scratch.Dispose();
}
