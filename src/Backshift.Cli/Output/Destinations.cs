using System.CommandLine;
using System.CommandLine.Parsing;
using Backshift.Files;

namespace Backshift.Cli;

/// <summary>Checks the files that a run will write before it does any work.</summary>
internal static class Destinations
{
    public const string StandardOutputPath = "/dev/stdout";

    private const string StandardInputPath = "/dev/stdin";

    /// <summary>Refuses a missing folder, and a file that would overwrite another or join an input.</summary>
    public static void Check(ParseResult parsed, Terminal terminal)
    {
        List<NamedPath> taken = Inputs(parsed, terminal);
        List<NamedPath> outputs = Given(parsed, OptionTraits.WritesFile);
        outputs.ForEach(RequireWritable);
        bool usesStandardOutput = !outputs.Exists(output => output.Has(OptionTraits.StandardStream));
        if (usesStandardOutput && terminal.OutputIsFile)
        {
            outputs.Insert(0, new NamedPath("standard output", StandardOutputPath, OptionTraits.WritesFile));
        }

        List<NamedPath> folders = taken.FindAll(input => Directory.Exists(input.Path));
        foreach (NamedPath output in outputs)
        {
            if (folders.Find(input => FilePaths.IsPartOf(output.Path, input.Path)) is { } folder)
            {
                throw Refusal(
                    output,
                    $"it would be read as data, with the folder of {folder.Name}. "
                        + "Write it elsewhere, or start its name with _"
                );
            }

            NamedPath? clash = taken.Find(other => Overwrites(output, other));
            if (clash is not null)
            {
                throw Refusal(output, $"it is also the file of {clash.Name}");
            }

            taken.Add(output);
        }
    }

    /// <summary>Whether a path leads to a file, or to a place for one, and not to a device or a pipe.</summary>
    /// <remarks><see cref="FilePaths.AreSame"/> is false for a device or a pipe, even against itself.</remarks>
    public static bool IsFile(string path) => FilePaths.AreSame(path, path);

    /// <summary>Whether a path is a name for standard output itself, such as /dev/stdout or /dev/fd/1.</summary>
    public static bool IsStandardOutput(string path) =>
        FilePaths.Resolve(path) == FilePaths.Resolve(StandardOutputPath);

    /// <summary>The paths that were given to the options and arguments with a trait.</summary>
    private static List<NamedPath> Given(ParseResult parsed, OptionTraits trait)
    {
        List<NamedPath> given = [];
        foreach (SymbolResult result in parsed.CommandResult.Children)
        {
            Symbol symbol = result is OptionResult option ? option.Option : ((ArgumentResult)result).Argument;
            if (!symbol.HasTrait(trait))
            {
                continue;
            }

            OptionTraits traits = ((IHasTraits)symbol).Traits;
            foreach (Token token in result.Tokens)
            {
                given.Add(new NamedPath(symbol.Name, token.Value, traits));
            }
        }

        return given;
    }

    /// <summary>The files that will be read. Standard input is among them, since it may be a file.</summary>
    private static List<NamedPath> Inputs(ParseResult parsed, Terminal terminal)
    {
        List<NamedPath> inputs = [];
        foreach (NamedPath input in Given(parsed, OptionTraits.ReadsFile))
        {
            if (input.Has(OptionTraits.StandardStream) && input.Path == InputOptions.StandardInput)
            {
                if (terminal.HasProcessStreams)
                {
                    inputs.Add(new NamedPath("standard input", StandardInputPath, OptionTraits.ReadsFile));
                }

                continue;
            }

            RequireUnambiguous(input);
            if (Path.Exists(input.Path))
            {
                inputs.Add(input);
            }
        }

        return inputs;
    }

    private static void RequireWritable(NamedPath output)
    {
        if (output.Path.Trim() is "" or "-" || output.Path.Contains('\0'))
        {
            throw new InputException($"{output.Name} needs the name of a file.");
        }

        RequireUnambiguous(output);
        string resolved = FilePaths.Resolve(output.Path);
        if (Directory.Exists(resolved))
        {
            throw Refusal(output, "it is a folder");
        }

        string? folder = Path.GetDirectoryName(resolved);
        if (folder is not null && !Directory.Exists(folder))
        {
            throw Refusal(output, "its folder does not exist");
        }
    }

    /// <summary>.NET cancels ".." against the name before it; a shell follows that name if it is a link.</summary>
    private static void RequireUnambiguous(NamedPath given)
    {
        if (!given.Path.Contains("..", StringComparison.Ordinal))
        {
            return;
        }

        string followed = FilePaths.Resolve(given.Path);
        string cancelled = FilePaths.Resolve(Path.GetFullPath(given.Path));
        if (followed != cancelled)
        {
            throw new InputException(
                $"'{given.Path}' for {given.Name} has '..' after a linked folder, "
                    + $"so it can mean '{followed}' or '{cancelled}'. Give one of those."
            );
        }
    }

    private static bool Overwrites(NamedPath output, NamedPath other)
    {
        // A saved model may be brought up to date in place.
        if (output.Has(OptionTraits.SavedModel) && other.Has(OptionTraits.SavedModel))
        {
            return false;
        }

        if (!FilePaths.AreSame(other.Path, output.Path))
        {
            return false;
        }

        // Outputs to the process's own streams are added in turn, and so lose nothing.
        bool bothAppend = other.Has(OptionTraits.WritesFile) && IsStream(output.Path) && IsStream(other.Path);
        return !bothAppend;
    }

    /// <summary>Whether a path names one of the process's open streams, which lie beside standard output.</summary>
    private static bool IsStream(string path) =>
        Path.GetDirectoryName(FilePaths.Resolve(path)) == Path.GetDirectoryName(FilePaths.Resolve(StandardOutputPath));

    private static InputException Refusal(NamedPath output, string cause) =>
        new($"Cannot write '{output.Path}' for {output.Name}: {cause}.");

    /// <summary>A path, and the option or argument that gave it.</summary>
    private sealed record NamedPath(string Name, string Path, OptionTraits Traits)
    {
        public bool Has(OptionTraits trait) => (Traits & trait) == trait;
    }
}
