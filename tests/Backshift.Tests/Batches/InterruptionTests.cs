using System.Diagnostics;
using Backshift.Cli;
using Backshift.Files;
using Backshift.Tests.Support;

namespace Backshift.Tests.Batches;

/// <summary>Signals, pipes and full disks, most of them on the real program.</summary>
public sealed class InterruptionTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("KILL", 137)]
    [InlineData("TERM", 130, 143)]
    public void A_signal_leaves_whole_records_and_resume_finishes_them(string signal, params int[] statuses)
    {
        string input = scratch.File("in.csv", ManySeries.Csv(3000)), output = scratch.File("out.csv");
        string whole = Tool.Run(ManySeries.Fit(input, "--format", "csv")).Output;

        // Standard input stays open, so the run cannot finish before the signal.
        using Process tool = Start("exec \"$@\"", ManySeries.Fit("-", "--format", "csv", "--output", output));
        tool.StandardInput.Write(File.ReadAllText(input));
        tool.StandardInput.Flush();
        Assert.True(SpinWait.SpinUntil(() => File.Exists(output) && new FileInfo(output).Length > 1000, TimeSpan.FromMinutes(2)));
        using Process kill = Start(Invariant($"kill -{signal} {tool.Id}"), []);
        tool.WaitForExit();

        string left = File.ReadAllText(output);
        Assert.Contains(tool.ExitCode, statuses);
        Assert.StartsWith(left, whole, StringComparison.Ordinal);
        Assert.True(signal == "KILL" || (left[^1] == '\n' && left.Count('\n') % 2 == 1), left[^100..]);
        Assert.Equal(0, Tool.Run(ManySeries.Fit(input, "--format", "csv", "--output", output, "--resume")).Status);
        Assert.Equal(whole, File.ReadAllText(output));
    }

    [Fact]
    public void A_closed_pipe_ends_a_batch_quietly()
    {
        using Process tool = Start("exec \"$@\"", ManySeries.Fit(scratch.File("in.csv", ManySeries.Csv(1000)), "--format", "json"));
        Assert.StartsWith("{\"schema\":1,\"id\":\"s0\"", tool.StandardOutput.ReadLine(), StringComparison.Ordinal);
        tool.StandardOutput.Close();
        Assert.Equal((141, ""), Finish(tool));
    }

    [Fact]
    public void A_named_pipe_is_written_to_and_not_replaced()
    {
        string pipe = scratch.File("pipe");
        using Process tool = Start($"mkfifo '{pipe}' && {{ \"$@\" & cat '{pipe}'; wait; test -p '{pipe}'; }}", ["arima", Samples.Classic("nile"), "--order", "0,1,1", "--format", "csv", "--output", pipe]);
        Assert.StartsWith("name,estimate,", tool.StandardOutput.ReadToEnd(), StringComparison.Ordinal);
        Assert.Equal((0, ""), Finish(tool));
    }

    [Fact]
    public void A_full_disk_is_an_error_that_names_the_file()
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "This system has no device that is always full.");
        using Process tool = Start("exec \"$@\" > /dev/full", ["arima", Samples.Classic("nile"), "--order", "0,1,1"]);
        Assert.Equal((2, "backshift: Cannot write to standard output: No space left on device\n"), Finish(tool));
        Tool.Refuses("Cannot write '/dev/full': No space", "arima", Samples.Classic("nile"), "--order", "0,1,1", "--output", "/dev/full");
        Tool.Refuses("Cannot write '/dev/full': No space", ManySeries.Fit(scratch.File("in.csv", ManySeries.Csv(3)), "--output", "/dev/full"));
    }

    [Fact]
    public void A_disk_that_fills_during_a_batch_leaves_whole_records()
    {
        // A limit on the size of files stops a write part of the way, as a full disk does. The runtime's doubly mapped code would count against it.
        string output = scratch.File("out.csv");
        using Process tool = Start("trap '' XFSZ; ulimit -f 101; DOTNET_EnableWriteXorExecute=0 exec \"$@\"", ManySeries.Fit(scratch.File("in.csv", ManySeries.Csv(1000)), "--format", "csv", "--output", output));
        (int status, string message) = Finish(tool);
        Assert.True(status == 2 && message.Contains("Cannot write", StringComparison.Ordinal), message);
        Assert.Matches("^id,name,.*\n(s[0-9]+,.*,ok\ns[0-9]+,.*,ok\n)+$", File.ReadAllText(output));
    }

    [Fact]
    public void A_file_keeps_its_earlier_contents_until_the_new_ones_are_whole()
    {
        string path = scratch.File("result.json", "earlier");
        Assert.Throws<InputException>(() => AtomicFile.Write(path, writer =>
        {
            writer.Write(new string('x', 1 << 20));
            writer.Flush();

            // This is what a kill at this moment would leave.
            Assert.Equal("earlier", File.ReadAllText(path));
            throw new IOException("No space left on device");
        }));
        Assert.Equal([path], Directory.GetFiles(scratch.Folder));
        Assert.Equal("earlier", File.ReadAllText(path));
    }

    [Fact]
    public void Ctrl_c_and_a_fault_of_the_tool_give_one_line_and_no_stack_trace()
    {
        (int, string) Run(TextWriter output, CancellationToken cancellation)
        {
            using var error = new StringWriter { NewLine = "\n" };
            return (Application.Run(ManySeries.Fit(scratch.File("in.csv", ManySeries.Csv(3))), new Terminal(Stream.Null, output, error) { Cancellation = cancellation }), error.ToString());
        }

        Assert.Equal((130, "backshift: Interrupted.\n"), Run(TextWriter.Null, new CancellationToken(canceled: true)));
        var closed = new StringWriter();
        closed.Dispose();
        (int status, string message) = Run(closed, CancellationToken.None);
        Assert.Equal(1, status);
        Assert.Matches("^backshift: This is a fault of the tool, not of your input: Cannot write to a closed .*\n$", message);
    }

    /// <summary>Runs a shell script whose arguments are the tool and <paramref name="args"/>.</summary>
    private static Process Start(string script, string[] args)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Signals and limits are those of Unix.");
        return Process.Start(new ProcessStartInfo("sh", ["-c", script, "sh", Path.Combine(AppContext.BaseDirectory, "Backshift.Cli"), .. args])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
    }

    private static (int Status, string Error) Finish(Process tool)
    {
        string error = tool.StandardError.ReadToEnd();
        tool.WaitForExit();
        return (tool.ExitCode, error);
    }
}
