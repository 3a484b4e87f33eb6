using Backshift.Files;
using Backshift.Tests.Support;

namespace Backshift.Tests.Cli;

/// <summary>What a person sees: messages, and the real program on a pseudo-terminal.</summary>
public sealed class TerminalTests : IDisposable
{
    private const string Batch = "\"$TOOL\" arima in.csv --id id --order 1,0,0 --format csv";
    private const string HideCursor = "\u001b[?25l";
    private const string ShowCursor = "\u001b[?25h";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("99999999999 is out of range for --length.", "--length", "99999999999")]
    [InlineData("--length takes a whole number, not '1.5'.", "--length", "1.5")]
    [InlineData("--seed takes a whole number, not 'x'.", "--seed", "x")]
    [InlineData("'--lenght' is not an option", "--ar", "--lenght")]
    public void A_bad_value_gets_plain_words(string message, params string[] options) =>
        Tool.Refuses(message, ["simulate", .. options]);

    [Theory]
    [InlineData("", "line 1, position 1")]
    [InlineData("{\"format\":\n nonsense", "line 2")]
    public void A_model_that_is_not_json_is_refused_with_the_place(string contents, string place) =>
        Tool.Refuses(place, "forecast", Samples.Classic("nile"), "--model", scratch.File("m.json", contents));

    [Theory]
    [InlineData("element type System.DateTime is not supported in DELTA_BINARY_PACKED", "its use of 'DELTA_BINARY")]
    [InlineData("Value was either too large or too small for an Int32.", "it is damaged")]
    [InlineData("Invalid file signature.", "Invalid file signature.")]
    public void Another_librarys_message_keeps_its_cause_but_not_its_types(string message, string start) =>
        Assert.StartsWith(start, RowSource.Cause(new NotSupportedException(message)), StringComparison.Ordinal);

    [Fact]
    public void Two_hyphens_can_be_a_value_and_can_end_the_options()
    {
        scratch.File("--odd.csv", "t,y\n1,3\n2,--\n3,4\n4,1\n5,5\n6,9\n7,2\n");
        Tool run = Shell.Run(scratch.Folder, "backshift arima --order 0,0,0 --missing=-- --format json -- --odd.csv");
        Assert.Contains("\"nobs\":6", run.Output + run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("")]
    [InlineData(" --output /dev/tty")]
    public void Csv_keeps_an_ids_control_characters_except_on_a_terminal(string destination)
    {
        const string Id = "a\u001b[2J\a\u009b";
        scratch.File("in.csv", ManySeries.Header + ManySeries.Rows(Id, ManySeries.Values(1)));
        Assert.Contains("a [2J  ,ar1", OnTerminal(Batch + destination), StringComparison.Ordinal);
        Assert.Contains(Id + ",ar1", Shell.Run(scratch.Folder, Batch).Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(" | cat", false)]
    [InlineData(" > out.csv", true)]
    [InlineData(" --output out.csv", true)]
    public void The_bar_shows_only_where_no_record_can_and_leaves_the_cursor_on(string destination, bool shows)
    {
        scratch.File("in.csv", ManySeries.Csv(20));
        string screen = OnTerminal(Batch + destination);
        Assert.Equal(shows, screen.Contains(" series", StringComparison.Ordinal));

        // A kill may come at any moment, so the cursor must be back before the last drawing, not after it.
        string untilLastDrawing = screen[..(screen.LastIndexOf(" series", StringComparison.Ordinal) + 1)];
        int hidden = untilLastDrawing.LastIndexOf(HideCursor, StringComparison.Ordinal);
        Assert.True(hidden <= untilLastDrawing.LastIndexOf(ShowCursor, StringComparison.Ordinal), screen);
    }

    private string OnTerminal(string command)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux() && File.Exists("/usr/bin/script"), "It needs util-linux's script.");

        // Spectre.Console draws no bar where the environment names a build server.
        string script = $"stty cols 100 rows 30; {command}";
        string environment = "env -u GITHUB_ACTIONS -u CI TERM=xterm SHELL=/bin/sh";
        return Shell.Run(scratch.Folder, $"{environment} script -qec '{script}' /dev/null").Output;
    }
}
