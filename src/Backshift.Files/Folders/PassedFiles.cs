namespace Backshift.Files;

/// <summary>The files of a folder that give no rows, which the reader tells of.</summary>
internal sealed class PassedFiles(FolderListing listing)
{
    private const int MostNamed = 3;

    private readonly SortedSet<string> empty = new(
        listing.Files.Where(file => file.Length == 0).Select(file => file.Name),
        Comparer<string>.Create(NaturalOrder.Compare)
    );

    /// <summary>A file that comes again, in a second reading, counts once.</summary>
    public void AddEmpty(FolderFile file) => empty.Add(file.Name);

    /// <summary>Such as "passed over '_SUCCESS' (hidden)"; null if there are no such files.</summary>
    public Message? Describe()
    {
        // Spark's many checksums are named last, so that they do not hide a file that its owner meant to be read.
        string[] hidden = [.. listing.Hidden.OrderBy(name => name.EndsWith(".crc", StringComparison.Ordinal))];
        return ReadingChoices.Join(Clause(hidden, "hidden"), Clause([.. empty], "no rows"));
    }

    private static Message? Clause(string[] names, string reason)
    {
        if (names.Length == 0)
        {
            return null;
        }

        IEnumerable<string> shown = names.Take(MostNamed).Select(FolderFile.Quote);
        if (names.Length > MostNamed)
        {
            shown = shown.Append($"{Wording.Integer(names.Length - MostNamed)} more");
        }

        return $"passed over {Wording.List(shown)} ({reason})";
    }
}
