using Backshift.StateSpace;

namespace Backshift.Files;

/// <summary>Reads a state-space system with named free parameters from a JSON file.</summary>
public static class SystemFile
{
    private const long LargestFile = 16L << 20;

    /// <summary>The model that the file describes.</summary>
    /// <exception cref="InputException">The file cannot be read, is larger than 16 MB, or is not a system.</exception>
    public static StateSpaceModel Read(string path)
    {
        string json;
        try
        {
            json = new FileInfo(path).Length <= LargestFile ? File.ReadAllText(path) : throw new InputException($"{Wording.Quote(path)} is past the limit of 16 MB for a system.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"Cannot read the system {Wording.Quote(path)}: {Causes.Of(error)}", error);
        }

        return StateSpaceModel.FromJson(json);
    }
}
