using System.Globalization;

namespace Backshift.Files;

/// <summary>Tells where paths lead, so that a program can refuse to write over its own input.</summary>
public static class FilePaths
{
    /// <summary>Linux's own limit, past which links are taken to form a loop.</summary>
    private const int MostLinks = 40;

    /// <summary>The usual rule of this system's file systems on letter case.</summary>
    private static StringComparison Case =>
        OperatingSystem.IsWindows() || OperatingSystem.IsMacOS()
            ? StringComparison.OrdinalIgnoreCase
            : StringComparison.Ordinal;

    /// <summary>Whether two paths lead to one file, or would once it is made.</summary>
    /// <remarks>
    /// Symbolic links, hard links and the file system's rule on letter case are all seen through. On every system,
    /// <c>/dev/stdin</c> and <c>/dev/stdout</c> stand for the files that those streams are redirected to.
    /// A device or a pipe holds nothing that could be overwritten, and is the same as nothing, not even itself.
    /// </remarks>
    /// <exception cref="InputException">A path is malformed, or its links form a loop.</exception>
    public static bool AreSame(string first, string second)
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        FileStatus? firstStatus = FileStatus.Of(first);
        if (firstStatus is { IsRegular: false })
        {
            return false;
        }

        FileStatus? secondStatus = FileStatus.Of(second);
        if (firstStatus is not null && secondStatus is not null)
        {
            return firstStatus == secondStatus;
        }

        string place = ResolveAsOpened(first);
        return !IsDevice(place) && place.Equals(ResolveAsOpened(second), Case);
    }

    /// <summary>Whether reading a folder as a table takes in a file, or would once the file is made.</summary>
    /// <remarks>
    /// Links are seen through, as in <see cref="AreSame"/>. A file is not taken in if its name, or that of a subfolder
    /// above it, starts with a dot or an underscore.
    /// </remarks>
    /// <exception cref="InputException">A path is malformed, or the folder cannot be read as a table.</exception>
    public static bool IsPartOf(string path, string folder)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(folder);
        FolderListing listing = FolderListing.Of(folder);
        string place = ResolveAsOpened(path);
        bool isVisible = !FolderListing.IsHidden(Path.GetFileName(place), isFolder: false);
        if (isVisible && listing.Folders.Contains(Path.GetDirectoryName(place), StringComparer.FromComparison(Case)))
        {
            return true;
        }

        bool mayBeLinked = FileStatus.Of(path) is { IsRegular: true } || File.Exists(place);
        return mayBeLinked && listing.Files.Exists(file => AreSame(path, file.Path));
    }

    /// <summary>The absolute path with every link followed, each from the folder in which it really lies.</summary>
    /// <remarks>
    /// The file need not exist. The name of an open descriptor, such as <c>/dev/fd/1</c>, is followed no further.
    /// On Unix, <c>..</c> after a linked folder leads to the parent of the link's target, as it does in a shell.
    /// </remarks>
    /// <exception cref="InputException">The path is malformed, or its links form a loop.</exception>
    public static string Resolve(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        try
        {
            int linksLeft = MostLinks;
            string resolved = Follow(Absolute(path), ref linksLeft);
            bool lostSeparator = Path.EndsInDirectorySeparator(path) && !Path.EndsInDirectorySeparator(resolved);
            return lostSeparator ? resolved + Path.DirectorySeparatorChar : resolved;
        }
        catch (Exception error) when (FileErrors.IsFailure(error))
        {
            throw new InputException($"Cannot follow the path {Wording.Quote(path)}: {Causes.Of(error)}", error);
        }
    }

    /// <summary>Where .NET opens a path: it cancels each <c>..</c> against the name before it, link or not.</summary>
    internal static string ResolveAsOpened(string path) =>
        Resolve(path.Contains("..", StringComparison.Ordinal) ? Path.GetFullPath(path) : path);

    /// <summary>Whether a resolved path names a device or an open descriptor, which cannot be replaced.</summary>
    internal static bool IsDevice(string resolved)
    {
        if (OperatingSystem.IsWindows())
        {
            return resolved.StartsWith(@"\\.\", StringComparison.Ordinal);
        }

        bool isUnderDev = resolved.StartsWith("/dev/", StringComparison.Ordinal);
        bool isInMemoryDisk = resolved.StartsWith("/dev/shm/", StringComparison.Ordinal);
        return (isUnderDev && !isInMemoryDisk) || Descriptor(resolved) is not null;
    }

    /// <summary>The descriptor of this process that a resolved path names, if it names one.</summary>
    internal static int? Descriptor(string resolved)
    {
        string? folder = Path.GetDirectoryName(resolved);
        if (folder != "/dev/fd" && folder != Invariant($"/proc/{Environment.ProcessId}/fd"))
        {
            return null;
        }

        string name = Path.GetFileName(resolved);
        return int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;
    }

    private static string Absolute(string path)
    {
        if (OperatingSystem.IsWindows())
        {
            return Path.GetFullPath(path);
        }

        return Path.IsPathRooted(path) ? path : Path.Join(Environment.CurrentDirectory, path);
    }

    private static string Follow(string path, ref int linksLeft)
    {
        string? parent = Path.GetDirectoryName(path);
        if (parent is null)
        {
            return path;
        }

        // The folder has no links left in it, so a name of ".." can now be cancelled against it.
        string folder = Follow(parent, ref linksLeft);
        var file = new FileInfo(Path.Join(folder, Path.GetFileName(path)));
        string? target = file.LinkTarget;
        if (target is null || Descriptor(file.FullName) is not null)
        {
            return file.FullName;
        }

        linksLeft--;
        if (linksLeft < 0)
        {
            throw new IOException("its links form a loop.");
        }

        return Follow(Path.Combine(folder, target), ref linksLeft);
    }
}
