using Backshift.Data;
using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>
/// The rows of a folder's files one after another, each with the keys of its path as further cells. One file is open
/// at a time.
/// </summary>
/// <remarks>A row's number has the place of its file in the high bits, and its own number in the low ones.</remarks>
internal sealed class FolderSource : RowSource
{
    /// <summary>Enough for a million million rows in each of eight million files.</summary>
    private const int RowBits = 40;

    private readonly FolderColumns columns;
    private readonly ReadOptions options;
    private readonly PassedFiles passedFiles;
    private readonly PassedRows passedRows = new();
    private readonly Row row = new();

    /// <summary>The columns that are needed; null until that is known.</summary>
    private Predicate<string>? needed;

    /// <summary>For each file, whether to read it past <see cref="lastSampled"/>; null reads all.</summary>
    private bool[]? chosen;
    private long lastSampled;
    private long bytesToRead;
    private long bytesRead;

    // The file that is being read, its place, the places of its columns, and the values of its keys.
    private FolderPart? part;
    private int current = -1;
    private int[] places = [];
    private string[] keyValues = [];
    private bool isTextInUsualOrder;

    private FolderSource(FolderListing listing, FolderFile first, FolderPart firstPart, ReadOptions given)
    {
        columns = new FolderColumns(first, firstPart);
        RowNoun = firstPart.Source.RowNoun;
        AssumesPoint = firstPart.Source.AssumesPoint;
        TimeZone = firstPart.Source.TimeZone;

        // One separator keeps out a file in other conventions, whose decimal mark would be misread.
        options = given with { Separator = (firstPart.Source as DelimitedSource)?.Separator };
        passedFiles = new PassedFiles(listing);

        List<FolderFile> filled = listing.Files.FindAll(file => file.Length > 0);
        filled.ForEach(columns.RequireSameKeys);
        Files = WithoutUnwantedKeys(filled);
        bytesToRead = Files.Sum(file => file.Length);
    }

    /// <summary>The files that may have rows to give.</summary>
    public List<FolderFile> Files { get; }

    public FileFormat Format => columns.Format;

    /// <summary>The columns that the paths give.</summary>
    public string[] Keys => columns.Keys;

    public override string[] Header => columns.Names;

    public override bool MayHaveNotes => Format == FileFormat.Text;

    public override string RowNoun { get; }

    public override Func<long, string> RowLabel => LabelOf;

    public override bool AssumesPoint { get; }

    public override ZoneOffsets? TimeZone { get; }

    public override double? Progress
    {
        get
        {
            double inPart = part is null ? 0 : Files[current].Length * (part.Source.Progress ?? 0);
            return Math.Min(1, (bytesRead + inPart) / Math.Max(1, bytesToRead));
        }
    }

    public override Message? Choice =>
        ReadingChoices.Join(
            $"took {Wording.Count(Files.Count, "file")} of the folder as one table",
            passedFiles.Describe(),
            passedRows.Describe(this, "titles or notes")
        );

    /// <exception cref="InputException">The folder has no rows, or its paths do not agree.</exception>
    public static FolderSource Open(string folder, ReadOptions options)
    {
        if (options.Rows is not null)
        {
            throw new InputException(Message.Of($"{Setting.Rows} is for one file, and this is a folder."));
        }

        FolderListing listing = FolderListing.Of(folder, options.Cancellation);
        foreach (FolderFile file in listing.Files.Where(file => file.Length > 0))
        {
            using FolderPart? part = Naming(file, () => FolderPart.Open(file, options, usualNames: null, needed: null));
            if (part is not null)
            {
                OptionChecks.RequireEffectOnFormat(options, part.Format);
                OptionChecks.RequireEffectOnSource(options, part.Format, part.Source);
                return new FolderSource(listing, file, part, options);
            }
        }

        throw new InputException(
            $"The folder {FolderFile.Quote(folder)} has no file with rows. "
                + "Names that start with . or _ are passed over."
        );
    }

    /// <summary>The place among <see cref="Files"/> of the file that a row came from.</summary>
    public static int FileOf(long rowNumber) => (int)(rowNumber >> RowBits);

    /// <summary>The number that a row has in its own file.</summary>
    public static long OwnNumber(long rowNumber) => rowNumber & ((1L << RowBits) - 1);

    /// <summary>Notes that the rows so far are held as the sample, and so must come again after a restart.</summary>
    public void EndSample() => lastSampled = row.Number;

    /// <summary>From now on, reads only some of the files, apart from the rows of the sample.</summary>
    public void Choose(bool[] files)
    {
        chosen = files;
        bytesToRead = Files.Where((_, place) => files[place]).Sum(file => file.Length);
    }

    public override Row? Next()
    {
        while (part is not null || OpenNext())
        {
            Row? stored = NextOfPart();
            if (stored is null || !IsWanted(current, stored.Number))
            {
                ClosePart();
            }
            else if (IsLoneText(stored))
            {
                Pass(stored);
            }
            else
            {
                return WithKeys(stored);
            }
        }

        return null;
    }

    /// <remarks>
    /// The rows lack the keys, and have those of the last row. None follow a row that may have had no keys, or come
    /// from a file that is read only for the sample.
    /// </remarks>
    public override PlainRows PeekPlain(int width)
    {
        if (part is null || !isTextInUsualOrder || chosen?[current] == false || row.Width < width)
        {
            return default;
        }

        PlainRows rows = part.PeekPlain(places.Length);
        return rows with { FirstNumber = NumberOf(current, rows.FirstNumber) };
    }

    public override void SkipPlain(int count) => part!.Source.SkipPlain(count);

    public override bool TrySkipSameFirstCell() => places is [0, ..] && part is not null && part.TrySkipSameFirstCell();

    public override void Select(bool[] needed)
    {
        var names = new HashSet<string>(Header.Where((_, column) => needed[column]), StringComparer.OrdinalIgnoreCase);
        this.needed = names.Contains;
        part?.Select(this.needed);
    }

    public override void Restart()
    {
        ClosePart();
        current = -1;
        bytesRead = 0;
    }

    public override void Dispose() => ClosePart();

    private static long NumberOf(int file, long ownNumber) => ((long)file << RowBits) + ownNumber;

    private static bool IsFaultOfFile(Exception error) =>
        error is InputException or InvalidDataException or IOException or UnauthorizedAccessException;

    private static InputException Named(FolderFile file, Exception error)
    {
        Message cause = (error as InputException ?? FileErrors.CannotRead(error)).Explanation;
        return new InputException($"In the folder's file {file.Quoted}: " + cause, error);
    }

    private static FolderPart? Naming(FolderFile file, Func<FolderPart?> open)
    {
        try
        {
            return open();
        }
        catch (Exception error) when (IsFaultOfFile(error))
        {
            throw Named(file, error);
        }
    }

    /// <summary>
    /// Leaves out the files whose keys the conditions on rows exclude. If that is all of them, the filter of rows is
    /// left to say so.
    /// </summary>
    private List<FolderFile> WithoutUnwantedKeys(List<FolderFile> files)
    {
        List<FolderFile> kept = files;
        foreach (string key in Keys)
        {
            Predicate<string> isAllowed = RowFilter.Allows(key, options.Where);
            kept = kept.FindAll(file => isAllowed(file.ValueOf(key)!));
        }

        return kept.Count > 0 ? kept : files;
    }

    private string LabelOf(long rowNumber) =>
        $"{Wording.Integer(OwnNumber(rowNumber))} of {Files[FileOf(rowNumber)].Quoted}";

    private bool IsWanted(int file, long ownNumber) =>
        chosen is null || chosen[file] || NumberOf(file, ownNumber) <= lastSampled;

    /// <summary>Opens the next file that has rows to give; false at the end.</summary>
    private bool OpenNext()
    {
        while (part is null && current + 1 < Files.Count)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            current++;
            if (IsWanted(current, ownNumber: 1))
            {
                OpenPart(Files[current]);
            }
        }

        return part is not null;
    }

    private void OpenPart(FolderFile file)
    {
        part = Naming(file, () => FolderPart.Open(file, options, columns.Stored, needed));
        if (part is null)
        {
            passedFiles.AddEmpty(file);
            return;
        }

        places = columns.PlacesIn(file, part);
        isTextInUsualOrder = Format == FileFormat.Text && places.SequenceEqual(Enumerable.Range(0, places.Length));
        keyValues = Array.ConvertAll(Keys, key => file.ValueOf(key)!);
        part.Titles.ForEach(Pass);
    }

    private void ClosePart()
    {
        if (part is not null && chosen?[current] != false)
        {
            bytesRead += Files[current].Length;
        }

        part?.Dispose();
        part = null;
    }

    private Row? NextOfPart()
    {
        try
        {
            return part!.Next();
        }
        catch (Exception error) when (IsFaultOfFile(error))
        {
            throw Named(Files[current], error);
        }
    }

    /// <summary>A note at the foot of one file would stand amid the data of the folder.</summary>
    private bool IsLoneText(Row stored) =>
        stored.Count == 1 && places.Length > 1 && CellSurvey.KindOf(stored[0]) == CellKind.Text;

    private void Pass(Row stored) => passedRows.Add(new Row { Number = NumberOf(current, stored.Number) });

    private Row WithKeys(Row stored)
    {
        row.Clear(NumberOf(current, stored.Number));
        if (stored.Count < places.Length && stored.Count > 1 && part!.Source.NeedsFullRows)
        {
            throw TableRows.ShortRow(LabelOf(row.Number), stored.Count, places.Length);
        }

        // A blank line gets no keys, unless it is the missing value of a file's only column.
        if (stored.Count < places.Length && stored.Width == 0)
        {
            return row;
        }

        foreach (int place in places)
        {
            row.AddFrom(stored, place);
        }

        // A key that is a number has a decimal point, whatever mark the files use.
        bool isEmpty = MayHaveNotes && places.Length > 1 && stored.Width == 0;
        foreach (string value in keyValues)
        {
            row.Add(isEmpty ? "" : value, isTyped: value.Contains('.') && NumberText.TryPlain(value, '.', out _));
        }

        // Cells to spare are a fault, which the collector names.
        for (int cell = places.Length; cell < stored.Count; cell++)
        {
            row.AddFrom(stored, cell);
        }

        return row;
    }
}
