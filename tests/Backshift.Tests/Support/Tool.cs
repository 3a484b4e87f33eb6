using System.Text;
using System.Text.Json.Nodes;
using Backshift.Cli;

namespace Backshift.Tests.Support;

/// <summary>One run of the command-line tool, inside the tests' own process.</summary>
internal sealed record Tool(int Status, string Output, string Error)
{
    public static Tool Run(params string[] args) => Pipe("", args);

    /// <summary>Runs the tool with a text on its standard input.</summary>
    public static Tool Pipe(string input, params string[] args)
    {
        using var stream = new MemoryStream(Encoding.UTF8.GetBytes(input));
        using var output = new StringWriter { NewLine = "\n" };
        using var error = new StringWriter { NewLine = "\n" };
        int status = Application.Run(args, new Terminal(stream, output, error));
        return new Tool(status, output.ToString(), error.ToString());
    }

    /// <summary>The result of a run that must succeed.</summary>
    public static JsonNode Json(params string[] args)
    {
        Tool run = Run([.. args, "--format", "json"]);
        Assert.True(run.Status == 0, run.Error);
        return JsonNode.Parse(run.Output)!;
    }

    /// <summary>Asserts that a run is refused as bad input, with <paramref name="cause"/> in the message.</summary>
    public static void Refuses(string cause, params string[] args)
    {
        Tool run = Run(args);
        Assert.Equal(2, run.Status);
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
    }
}
