using System.Diagnostics;
using Backshift.Cli;
using Backshift.Files;
using Backshift.Tests.Support;

namespace Backshift.Tests.Cli;

/// <summary>Signals, pipes and full disks, most of them on the real program.</summary>
public sealed class InterruptionTests : IDisposable
{
    /// <summary>A script that becomes the tool, so that a signal reaches the tool itself.</summary>
    private const string RunTool = "exec \"$@\"";

    private static readonly string[] OneFit = ["arima", Samples.Classic("nile"), "--order", "0,1,1"];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("KILL", 137)]
    [InlineData("TERM", 130, 143)]
    public void A_signal_leaves_whole_records_and_resume_finishes_them(string signal, params int[] statuses)
    {
        string input = Input(seriesCount: 3000);
        string output = scratch.File("out.csv");
        string whole = Tool.Run(ManySeries.Fit(input, "--format", "csv")).Output;

        // Standard input stays open, so the run cannot finish before the signal.
        using Process tool = Start(RunTool, ManySeries.Fit("-", "--format", "csv", "--output", output));
        tool.StandardInput.Write(File.ReadAllText(input));
        tool.StandardInput.Flush();
        bool HasRecords() => File.Exists(output) && new FileInfo(output).Length > 1000;
        Assert.True(SpinWait.SpinUntil(HasRecords, TimeSpan.FromMinutes(2)));
        using Process kill = Start(Invariant($"kill -{signal} {tool.Id}"), []);
        tool.WaitForExit();

        // The header is one line, and a record two. Only a kill may cut a write short.
        string left = File.ReadAllText(output);
        bool endsAtRecord = left[^1] == '\n' && left.Count('\n') % 2 == 1;
        Assert.Contains(tool.ExitCode, statuses);
        Assert.StartsWith(left, whole, StringComparison.Ordinal);
        Assert.True(signal == "KILL" || endsAtRecord, left[^100..]);

        Tool resumed = Tool.Run(ManySeries.Fit(input, "--format", "csv", "--output", output, "--resume"));
        Assert.Equal(ExitStatus.Done, resumed.Status);
        Assert.Equal(whole, File.ReadAllText(output));
    }

    [Fact]
    public void A_closed_pipe_ends_a_batch_quietly()
    {
        using Process tool = Start(RunTool, ManySeries.Fit(Input(seriesCount: 1000), "--format", "json"));
        Assert.StartsWith("{\"schema\":1,\"id\":\"s0\"", tool.StandardOutput.ReadLine(), StringComparison.Ordinal);

        tool.StandardOutput.Close();

        Assert.Equal(new Ending(141, ""), Finish(tool));
    }

    [Fact]
    public void A_named_pipe_is_written_to_and_not_replaced()
    {
        string pipe = scratch.File("pipe");
        string script = $"mkfifo '{pipe}' && {{ \"$@\" & cat '{pipe}'; wait; test -p '{pipe}'; }}";

        using Process tool = Start(script, [.. OneFit, "--format", "csv", "--output", pipe]);

        Assert.StartsWith("name,estimate,", tool.StandardOutput.ReadToEnd(), StringComparison.Ordinal);
        Assert.Equal(new Ending(0, ""), Finish(tool));
    }

    [Fact]
    public void A_full_disk_is_an_error_that_names_the_file()
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "This system has no device that is always full.");
        using Process tool = Start(RunTool + " > /dev/full", OneFit);
        var expected = new Ending(2, "backshift: Cannot write to standard output: No space left on device\n");
        Assert.Equal(expected, Finish(tool));

        const string Cause = "Cannot write '/dev/full': No space";
        Tool.Refuses(Cause, [.. OneFit, "--output", "/dev/full"]);
        Tool.Refuses(Cause, ManySeries.Fit(Input(seriesCount: 3), "--output", "/dev/full"));
    }

    [Fact]
    public void A_disk_that_fills_during_a_batch_leaves_whole_records()
    {
        // A limit on the size of files stops a write part of the way, as a full disk does. The runtime's doubly mapped
        // code would count against it.
        const string Script = "trap '' XFSZ; ulimit -f 101; DOTNET_EnableWriteXorExecute=0 " + RunTool;
        string output = scratch.File("out.csv");
        string[] batch = ManySeries.Fit(Input(seriesCount: 1000), "--format", "csv", "--output", output);

        using Process tool = Start(Script, batch);
        Ending ending = Finish(tool);

        Assert.Contains("Cannot write", ending.Error, StringComparison.Ordinal);
        Assert.Equal(2, ending.Status);
        Assert.Matches("^id,name,.*\n(s[0-9]+,.*,ok\ns[0-9]+,.*,ok\n)+$", File.ReadAllText(output));
    }

    [Fact]
    public void A_file_keeps_its_earlier_contents_until_the_new_ones_are_whole()
    {
        string path = scratch.File("result.json", "earlier");
        void WriteUntilFull(TextWriter writer)
        {
            writer.Write(new string('x', 1 << 20));
            writer.Flush();

            // This is what a kill at this moment would leave.
            Assert.Equal("earlier", File.ReadAllText(path));
            throw new IOException("No space left on device");
        }

        InputException refusal = Assert.Throws<InputException>(() => AtomicFile.Write(path, WriteUntilFull));

        Assert.Contains("No space left", refusal.Message, StringComparison.Ordinal);
        Assert.Equal([path], Directory.GetFiles(scratch.Folder));
        Assert.Equal("earlier", File.ReadAllText(path));
    }

    [Fact]
    public void Ctrl_c_gives_one_line()
    {
        Ending ending = RunInProcess(TextWriter.Null, new CancellationToken(canceled: true));

        Assert.Equal(new Ending(130, "backshift: Interrupted.\n"), ending);
    }

    [Fact]
    public void A_fault_of_the_tool_gives_one_line_and_no_stack_trace()
    {
        var closed = new StringWriter();
        closed.Dispose();

        Ending ending = RunInProcess(closed, CancellationToken.None);

        const string Line =
            "^backshift: This is a fault of the tool, not of your input: Cannot write to a closed .*\n$";
        Assert.Equal(1, ending.Status);
        Assert.Matches(Line, ending.Error);
    }

    /// <summary>Runs a shell script whose arguments are the tool and <paramref name="args"/>.</summary>
    private static Process Start(string script, string[] args)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Signals and limits are those of Unix.");
        string tool = Path.Combine(AppContext.BaseDirectory, "Backshift.Cli");
        var start = new ProcessStartInfo("sh", ["-c", script, "sh", tool, .. args])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        return Process.Start(start)!;
    }

    private static Ending Finish(Process tool)
    {
        string error = tool.StandardError.ReadToEnd();
        tool.WaitForExit();
        return new Ending(tool.ExitCode, error);
    }

    private Ending RunInProcess(TextWriter output, CancellationToken cancellation)
    {
        using var error = new StringWriter { NewLine = "\n" };
        var terminal = new Terminal(Stream.Null, output, error) { Cancellation = cancellation };
        int status = Application.Run(ManySeries.Fit(Input(seriesCount: 3)), terminal);
        return new Ending(status, error.ToString());
    }

    private string Input(int seriesCount) => scratch.File("in.csv", ManySeries.Csv(seriesCount));

    /// <summary>A run's exit status and messages.</summary>
    private sealed record Ending(int Status, string Error);
}
