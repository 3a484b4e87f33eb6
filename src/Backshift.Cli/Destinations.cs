using System.CommandLine;
using System.CommandLine.Parsing;
using Backshift.Files;

namespace Backshift.Cli;

/// <summary>Checks the files that a run will write before it does any work.</summary>
internal static class Destinations
{
    public const string StandardInputPath = "/dev/stdin", StandardOutputPath = "/dev/stdout";

    private static readonly string[] Written = ["--output", "--report", "--plot", "--residuals", "--save"];
    private static readonly string[] Read = ["FILE", "MODELS", "--future", "--model", "--system", "--error-covariance"];

    /// <summary>Refuses a missing folder, and a file that would overwrite an input or another output.</summary>
    public static void Check(ParseResult parsed, Terminal terminal)
    {
        List<NamedPath> taken = Inputs(parsed, terminal);
        List<NamedPath> outputs = Given(parsed, Written);
        outputs.ForEach(RequireWritable);
        if (terminal.OutputIsFile && !outputs.Exists(output => output.Name == "--output"))
        {
            outputs.Insert(0, new NamedPath("standard output", StandardOutputPath));
        }

        foreach (NamedPath output in outputs)
        {
            NamedPath? clash = taken.Find(other => Overwrites(output, other));
            if (clash is not null)
            {
                throw Refusal(output, $"it is also the file of {clash.Name}");
            }

            taken.Add(output);
        }
    }

    /// <summary>Whether a path leads to a file, or to a place for one, and not to a device or a pipe.</summary>
    public static bool IsFile(string path) => FilePaths.AreSame(path, path);

    /// <summary>Whether a path is a name for standard output itself, such as /dev/stdout or /dev/fd/1.</summary>
    public static bool IsStandardOutput(string path) =>
        FilePaths.Resolve(path) == FilePaths.Resolve(StandardOutputPath);

    private static List<NamedPath> Given(ParseResult parsed, string[] names)
    {
        List<NamedPath> given = [];
        foreach (SymbolResult result in parsed.CommandResult.Children)
        {
            string name = result is OptionResult option ? option.Option.Name : ((ArgumentResult)result).Argument.Name;
            if (Array.IndexOf(names, name) < 0)
            {
                continue;
            }

            foreach (Token token in result.Tokens)
            {
                given.Add(new NamedPath(name, token.Value));
            }
        }

        return given;
    }

    private static List<NamedPath> Inputs(ParseResult parsed, Terminal terminal)
    {
        List<NamedPath> inputs = [];
        foreach (NamedPath input in Given(parsed, Read))
        {
            if (input is not { Name: "FILE", Path: "-" })
            {
                RequireOneReading(input);
                inputs.AddRange(File.Exists(input.Path) ? [input] : []);
            }
            else if (terminal.HasProcessStreams)
            {
                inputs.Add(new NamedPath("standard input", StandardInputPath));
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

        RequireOneReading(output);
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
    private static void RequireOneReading(NamedPath given)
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
                $"'{given.Path}' for {given.Name} has '..' after a linked folder, " +
                $"so it can mean '{followed}' or '{cancelled}'. Give one of those.");
        }
    }

    private static bool Overwrites(NamedPath output, NamedPath other)
    {
        // A saved model may be brought up to date in place.
        if (output.Name == "--save" && other.Name == "--model")
        {
            return false;
        }

        if (!FilePaths.AreSame(other.Path, output.Path))
        {
            return false;
        }

        // What goes to the process's own streams is added in turn.
        bool isInput = other.Path == StandardInputPath || Read.Contains(other.Name);
        return isInput || !IsStream(output.Path) || !IsStream(other.Path);
    }

    private static bool IsStream(string path) =>
        Path.GetDirectoryName(FilePaths.Resolve(path)) == Path.GetDirectoryName(FilePaths.Resolve(StandardOutputPath));

    private static InputException Refusal(NamedPath output, string cause) =>
        new($"Cannot write '{output.Path}' for {output.Name}: {cause}.");

    /// <summary>A path, and the option or argument that gave it.</summary>
    private sealed record NamedPath(string Name, string Path);
}
