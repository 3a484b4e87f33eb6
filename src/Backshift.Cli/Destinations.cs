using System.CommandLine;
using System.CommandLine.Parsing;

namespace Backshift.Cli;

/// <summary>Checks the files that a run will write before it does any work.</summary>
internal static class Destinations
{
    private static readonly string[] Written = ["--output", "--report", "--plot", "--residuals", "--save"];

    /// <summary>Refuses a missing folder, and a file that would overwrite an input or another output. A saved model may be brought up to date in place.</summary>
    public static void Check(ParseResult parsed)
    {
        IEnumerable<(string Name, string Path)> Given(Func<string, bool> named) => parsed.CommandResult.Children
            .Select(result => (Name: (result as OptionResult)?.Option.Name ?? ((ArgumentResult)result).Argument.Name, result.Tokens))
            .Where(given => named(given.Name)).SelectMany(given => given.Tokens.Select(token => (given.Name, token.Value)));
        (string Name, string Path)[] outputs = [.. Given(Written.Contains)];
        if (outputs.Length == 0)
        {
            return;
        }

        List<(string Name, string Path)> taken = [.. Given(name => name is "FILE" or "MODELS" or "--future" or "--model" or "--system" or "--error-covariance").Where(input => File.Exists(input.Path)).Select(input => (input.Name, Resolve(input.Path)))];
        foreach ((string name, string path) in outputs)
        {
            string full = path.Trim() is "" or "-" || path.Contains('\0') ? throw new InputException($"{name} needs the name of a file.") : Resolve(path);
            string? cause = Directory.Exists(full) ? "it is a folder"
                : !Directory.Exists(Path.GetDirectoryName(full)) ? "its folder does not exist"
                : !full.StartsWith("/dev/", StringComparison.Ordinal) && taken.Find(other => other.Path == full && (other.Name, name) != ("--model", "--save")).Name is { } clash ? $"it is also the file of {clash}"
                : null;
            taken.Add(cause is null ? (name, full) : throw new InputException($"Cannot write '{path}' for {name}: {cause}."));
        }
    }

    private static string Resolve(string path) =>
        new FileInfo(path) is var file && file.LinkTarget is not null && !file.FullName.StartsWith("/dev/", StringComparison.Ordinal) ? file.ResolveLinkTarget(returnFinalTarget: true)!.FullName : file.FullName;
}
