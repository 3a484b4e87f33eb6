namespace Backshift.Files;

/// <summary>The stated limits on what is read. Each is checked before the memory is taken.</summary>
internal static class FileLimits
{
    /// <summary>The characters in a line of text, with any line breaks within its quotes.</summary>
    public const int LineLength = 4_000_000;

    public const int Columns = 100_000;

    /// <summary>The rows above a header that is searched for.</summary>
    public const int TitleRows = 1_000;

    /// <summary>The rows above a header whose line is given.</summary>
    public const int TitleRowsWithHeader = 10_000;

    /// <summary>The rows times the columns of a sheet, which one far cell can make vast.</summary>
    public const long SheetCells = 200_000_000;

    /// <summary>The unpacked size of what must be held at once: a workbook, or a row group of a Parquet file.</summary>
    public const long UnpackedBytes = 2L << 30;

    /// <summary>
    /// Past <see cref="SmallBytes"/>, packed data may unpack to this many times its size. Tables of numbers reach about
    /// 20.
    /// </summary>
    public const int PackingRatio = 200;

    /// <summary>Data that unpacks to no more than this is harmless, however well it was packed.</summary>
    public const long SmallBytes = 32L << 20;

    /// <summary>The characters of a JSON document, which is held whole. JSON Lines may have any length.</summary>
    public const int JsonLength = 200_000_000;

    /// <summary>The objects and arrays that may lie within one another.</summary>
    public const int JsonDepth = 32;

    /// <summary>The characters in the names that lead to a value in JSON.</summary>
    public const int JsonPathLength = 1_000;

    /// <summary>
    /// The lists that may stand side by side in a JSON document, each of which is compared with the others.
    /// </summary>
    public const int JsonLists = 2_000;

    public static void CheckJsonLists(int count)
    {
        if (count > JsonLists)
        {
            throw new InputException(
                Invariant($"The JSON file has more lists side by side than the limit of {JsonLists}.")
            );
        }
    }

    /// <summary>This runs for every line, so its message is built elsewhere, which lets it be inlined.</summary>
    public static void CheckColumns(int count)
    {
        if (count > Columns)
        {
            throw TooManyColumns();
        }
    }

    public static void CheckRatio(long unpacked, long packed)
    {
        if (unpacked > SmallBytes && unpacked / PackingRatio > packed)
        {
            throw new InputException(
                Invariant($"The file unpacks to more than the limit of {PackingRatio} times its size.")
            );
        }
    }

    public static void CheckUnpacked(string what, long unpacked)
    {
        if (unpacked is > UnpackedBytes or < 0)
        {
            throw new InputException(Invariant($"{what} unpacks to more than the limit of {UnpackedBytes >> 30} GiB."));
        }
    }

    private static InputException TooManyColumns() =>
        new(Invariant($"The file has more columns than the limit of {Columns}."));
}
