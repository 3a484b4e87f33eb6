using Backshift.StateSpace;

namespace Backshift.Files;

/// <summary>Reads a state-space system with named free parameters from a JSON file.</summary>
public static class SystemFile
{
    private const int MostMegabytes = 16;

    /// <summary>The model that the file describes.</summary>
    /// <exception cref="InputException">The file cannot be read, is larger than 16 MB, or is not a system.</exception>
    public static StateSpaceModel Read(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return StateSpaceModel.FromJson(SmallFile.ReadText(path, "system", MostMegabytes));
    }
}
