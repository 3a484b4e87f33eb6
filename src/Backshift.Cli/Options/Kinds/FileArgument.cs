using System.CommandLine;

namespace Backshift.Cli;

/// <summary>An argument that names a file to read, or with an array for its type, several.</summary>
internal sealed class FileArgument<T> : Argument<T>, IHasTraits
{
    public FileArgument(string name, string description, OptionTraits traits = OptionTraits.None)
        : base(name)
    {
        Description = description;
        Traits = traits | OptionTraits.ReadsFile;
    }

    public OptionTraits Traits { get; }
}
