namespace Backshift.Files;

/// <summary>One file of a folder that is read as a table.</summary>
/// <param name="Path">Where it is.</param>
/// <param name="Name">Its path below the folder, with a slash after each subfolder.</param>
/// <param name="Length">Its bytes.</param>
/// <param name="Keys">The keys and values that its subfolders' names give, from the outermost in.</param>
internal sealed record FolderFile(string Path, string Name, long Length, KeyValuePair<string, string>[] Keys)
{
    /// <summary>The name for a message. It is never cut short, for the names of parts differ only at the end.</summary>
    public string Quoted => Quote(Name);

    public static string Quote(string name) => $"'{Wording.Printable(name)}'";

    /// <summary>The value of a key, in any letter case; null if the path has no such key.</summary>
    public string? ValueOf(string key) =>
        Array.Find(Keys, own => own.Key.Equals(key, StringComparison.OrdinalIgnoreCase)).Value;
}
