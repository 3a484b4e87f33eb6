namespace Backshift.Files;

/// <summary>Reads a file that is parsed whole, and whose size therefore bounds the memory that it takes.</summary>
internal static class SmallFile
{
    private const long Megabyte = 1 << 20;

    /// <param name="path">The file.</param>
    /// <param name="kind">What messages call it.</param>
    /// <param name="mostMegabytes">The limit on its size.</param>
    /// <exception cref="InputException">The file cannot be read, or is past the limit.</exception>
    public static string ReadText(string path, string kind, int mostMegabytes) =>
        Read(path, kind, mostMegabytes, File.ReadAllText);

    /// <inheritdoc cref="ReadText"/>
    public static byte[] ReadBytes(string path, string kind, int mostMegabytes) =>
        Read(path, kind, mostMegabytes, File.ReadAllBytes);

    private static T Read<T>(string path, string kind, int mostMegabytes, Func<string, T> read)
    {
        try
        {
            if (new FileInfo(path).Length > mostMegabytes * Megabyte)
            {
                string limit = Wording.Integer(mostMegabytes);
                throw new InputException($"{Wording.Quote(path)} is past the limit of {limit} MB for a {kind}.");
            }

            return read(path);
        }
        catch (Exception error) when (FileErrors.IsFailure(error))
        {
            throw new InputException($"Cannot read the {kind} {Wording.Quote(path)}: {Causes.Of(error)}", error);
        }
    }
}
