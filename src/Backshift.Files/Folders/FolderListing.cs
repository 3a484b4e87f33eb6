namespace Backshift.Files;

/// <summary>The files of a folder and its subfolders, in a fixed order, with the keys that their paths give.</summary>
internal sealed class FolderListing
{
    /// <summary>What Hive and Spark write for a key that is null.</summary>
    private const string NullValue = "__HIVE_DEFAULT_PARTITION__";

    /// <summary>The name of each file and folder that has been listed, by the place that its links lead to.</summary>
    private readonly Dictionary<string, string> names = new(StringComparer.Ordinal);
    private readonly CancellationToken cancellation;

    private FolderListing(CancellationToken cancellation) => this.cancellation = cancellation;

    /// <summary>The files that are not hidden, empty ones too.</summary>
    public List<FolderFile> Files { get; } = [];

    /// <summary>The folders that are not hidden, with no links left in their paths.</summary>
    public List<string> Folders { get; } = [];

    /// <summary>The names of the hidden files and folders.</summary>
    public List<string> Hidden { get; } = [];

    /// <exception cref="InputException">
    /// The folder cannot be listed, has a file twice through a link, or is a table with a log.
    /// </exception>
    public static FolderListing Of(string folder, CancellationToken cancellation = default)
    {
        var listing = new FolderListing(cancellation);
        try
        {
            string resolved = Path.TrimEndingDirectorySeparator(FilePaths.ResolveAsOpened(folder));
            LoggedTables.RefuseWithin(resolved);
            listing.RequireNew(resolved, name: ".");
            listing.AddFolder(resolved, prefix: "", keys: []);
            return listing;
        }
        catch (Exception error) when (FileErrors.IsFailure(error))
        {
            string cause = Wording.Printable(error.Message);
            throw new InputException($"The folder {FolderFile.Quote(folder)} cannot be read: {cause}", error);
        }
    }

    /// <summary>
    /// Hadoop's rule, which covers _SUCCESS, _temporary and checksums. A key may start with an underscore all the same.
    /// </summary>
    public static bool IsHidden(string name, bool isFolder)
    {
        bool isPartition = isFolder && name.Contains('=');
        return name is ['.', ..]
            || (name is ['_', ..] && !isPartition)
            || name.EndsWith(".crc", StringComparison.Ordinal);
    }

    /// <summary>The keys of a subfolder: those of its parent, and its own if it is named key=value.</summary>
    private static KeyValuePair<string, string>[] KeysOf(string name, KeyValuePair<string, string>[] outer)
    {
        int sign = name.IndexOf('=');
        if (sign < 1)
        {
            return outer;
        }

        string key = Uri.UnescapeDataString(name[..sign]).Trim();
        string written = name[(sign + 1)..];
        string value = written == NullValue ? "" : Uri.UnescapeDataString(written).Trim();
        return [.. outer, KeyValuePair.Create(key, value)];
    }

    private void AddFolder(string folder, string prefix, KeyValuePair<string, string>[] keys)
    {
        cancellation.ThrowIfCancellationRequested();
        LoggedTables.Refuse(folder);
        Folders.Add(folder);
        FileSystemInfo[] entries = new DirectoryInfo(folder).GetFileSystemInfos();
        Array.Sort(entries, (first, second) => NaturalOrder.Compare(first.Name, second.Name));
        foreach (FileSystemInfo entry in entries)
        {
            string name = prefix + entry.Name;
            if (IsHidden(entry.Name, isFolder: entry is DirectoryInfo))
            {
                Hidden.Add(name);
                continue;
            }

            bool isLink = entry.Attributes.HasFlag(FileAttributes.ReparsePoint);
            string path = isLink
                ? Path.TrimEndingDirectorySeparator(FilePaths.Resolve(entry.FullName))
                : entry.FullName;
            RequireNew(path, name);
            if (entry is DirectoryInfo)
            {
                AddFolder(path, name + "/", KeysOf(entry.Name, keys));
            }
            else
            {
                FileInfo file = isLink ? new FileInfo(path) : (FileInfo)entry;
                Files.Add(new FolderFile(path, name, file.Length, keys));
            }
        }
    }

    /// <summary>This also ends a loop of links.</summary>
    private void RequireNew(string path, string name)
    {
        if (!names.TryAdd(path, name))
        {
            throw new InputException(
                $"In the folder, {FolderFile.Quote(names[path])} and {FolderFile.Quote(name)} are the same through a "
                    + "link, so their rows would count twice. Remove the link."
            );
        }
    }
}
