using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>
/// The columns of a folder: those of its first file with rows, and then the keys of that file's path. Every other file
/// must have the same, in any order.
/// </summary>
internal sealed class FolderColumns
{
    private const string Advice = "Move it out of the folder, or start its name with _ to have it passed over.";

    private readonly FolderFile first;
    private readonly string? zone;

    public FolderColumns(FolderFile file, FolderPart part)
    {
        first = file;
        zone = part.Source.TimeZone?.Name;
        Format = part.Format;
        Stored = part.Names;

        // Some writers keep a key in the files too. That column has its type, and so is the one that is read.
        Keys = [.. file.Keys.Select(key => key.Key).Where(key => !Words.IsAmong(key, Stored))];
        Names = [.. Stored, .. Keys];
        RequireDistinctKeys(file);
    }

    public FileFormat Format { get; }

    /// <summary>The columns that the files hold.</summary>
    public string[] Stored { get; }

    /// <summary>The columns that the paths give.</summary>
    public string[] Keys { get; }

    public string[] Names { get; }

    /// <summary>Refuses a file whose path has other keys than the first.</summary>
    public void RequireSameKeys(FolderFile file)
    {
        static string KeysOf(FolderFile own) =>
            own.Keys.Length == 0 ? "no key" : Wording.List(own.Keys.Select(key => Wording.Quote(key.Key)));

        if (file.Keys.Length != first.Keys.Length || Array.Exists(first.Keys, key => file.ValueOf(key.Key) is null))
        {
            throw Disagreement(file, $"its path has {KeysOf(file)}, and the other's has {KeysOf(first)}");
        }
    }

    /// <summary>The place in a file of each of the <see cref="Stored"/> columns.</summary>
    /// <exception cref="InputException">The file has another format, other columns or another time zone.</exception>
    public int[] PlacesIn(FolderFile file, FolderPart part)
    {
        if (part.Format != Format)
        {
            throw Disagreement(file, "one is Parquet and the other is text");
        }

        // A separator at the end of each line makes a column with no name. Any cell in it is refused with its row.
        string[] names = part.Names is [.. var named, ""] && named.Length == Stored.Length ? named : part.Names;
        if (Format == FileFormat.Text && names.Length == 1 && Stored.Length > 1)
        {
            throw Disagreement(file, "it has another separator, or is no table");
        }

        int[] places = names.SequenceEqual(Stored) ? [.. Enumerable.Range(0, Stored.Length)] : MatchByName(file, names);
        string? ownZone = part.Source.TimeZone?.Name;
        if (ownZone != zone)
        {
            throw Disagreement(file, $"its time zone is {ownZone ?? "none"}, and the other's is {zone ?? "none"}");
        }

        return places;
    }

    private static void RequireDistinctKeys(FolderFile file)
    {
        if (file.Keys.DistinctBy(key => key.Key, StringComparer.OrdinalIgnoreCase).Count() < file.Keys.Length)
        {
            throw new InputException($"In the folder, the path of {file.Quoted} has a key twice.");
        }
    }

    /// <summary>A name matches in any letter case, as it does in Spark and DuckDB.</summary>
    private int[] MatchByName(FolderFile file, string[] names)
    {
        if (Array.Find(Stored, name => !Words.IsAmong(name, names)) is { } absent)
        {
            throw Disagreement(file, $"it lacks the column {Wording.Quote(absent)}");
        }

        if (Array.Find(names, name => !Words.IsAmong(name, Stored)) is { } extra)
        {
            throw Disagreement(file, $"it has a further column, {Wording.Quote(extra)}");
        }

        int PlaceOf(string name) => Array.FindIndex(names, own => own.Equals(name, StringComparison.OrdinalIgnoreCase));
        int[] places = Array.ConvertAll(Stored, PlaceOf);
        if (names.Length != Stored.Length || places.Distinct().Count() < places.Length)
        {
            throw Disagreement(file, "their columns differ, and cannot be matched since some share a name");
        }

        return places;
    }

    private InputException Disagreement(FolderFile file, string cause) =>
        new($"In the folder, {file.Quoted} does not agree with {first.Quoted}: {cause}. {Advice}");
}
