using Backshift.Files;
using Backshift.Tests.Support;

namespace Backshift.Tests.Cli;

/// <summary>No way of naming an output costs the user another file.</summary>
public sealed class DestinationTests : IDisposable
{
    private const string Fit = "backshift arima in.csv --order 1,0,0";
    private const string Data = "y\n3\n1\n4\n1\n5\n9\n2\n6\n5\n3\n5\n8\n";

    private readonly Scratch scratch = new();
    private readonly string input;

    public DestinationTests() => input = scratch.File("in.csv", Data);

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("--output", "ln -s . here", "here/in.csv")]
    [InlineData("--save", "ln in.csv hard.json", "hard.json")]
    [InlineData("--report", "mkdir -p a/b; ln -s a/b c; ln -s ../../in.csv a/b/page.html", "c/page.html")]
    [InlineData("--plot", "ln -s in.csv one; ln -s one two.svg", "two.svg")]
    [InlineData("--residuals", "ln in.csv hard.csv", "hard.csv")]
    public void The_input_is_known_under_any_name(string option, string links, string name)
    {
        Shell.Run(scratch.Folder, links);
        Tool.Refuses("also the file of FILE", "arima", input, "--order", "1,0,0", option, scratch.File(name));
        Assert.Equal(Data, File.ReadAllText(input));
    }

    [Theory]
    [InlineData("--future", "forecast")]
    [InlineData("--model", "forecast")]
    [InlineData("--system", "statespace")]
    [InlineData("--error-covariance", "regress")]
    public void Every_other_file_that_is_read_is_known_too(string option, string command)
    {
        Shell.Run(scratch.Folder, "echo kept > read; ln read written");
        string[] paths = [option, scratch.File("read"), "--output", scratch.File("written")];
        Tool.Refuses($"also the file of {option}", [command, input, .. paths]);
    }

    [Fact]
    public void Two_outputs_that_do_not_exist_yet_cannot_share_a_place()
    {
        Shell.Run(scratch.Folder, "ln -s . here; ln -s new dangling");
        string[] paths = ["--report", scratch.File("here/new"), "--plot", scratch.File("dangling")];
        Tool.Refuses("also the file of --report", ["forecast", input, .. paths]);
    }

    [Fact]
    public void Letter_case_counts_as_the_file_system_has_it()
    {
        string upper = scratch.File("IN.CSV");
        Assert.Equal(File.Exists(upper), FilePaths.AreSame(input, upper));
    }

    [Theory]
    [InlineData("backshift forecast - --output in.csv < in.csv", "also the file of standard input")]
    [InlineData("backshift forecast /dev/stdin --save in.csv < in.csv", "also the file of FILE")]
    [InlineData(Fit + " >> in.csv", "also the file of FILE")]
    [InlineData(Fit + " --report page > page", "also the file of standard output")]
    [InlineData("ln -s loop loop; " + Fit + " --output loop", "form a loop")]
    [InlineData("mkdir -p a/b; ln -s a/b c; " + Fit + " --output c/../out", "after a linked folder")]
    public void Redirections_and_odd_links_are_seen_through(string script, string cause)
    {
        Tool run = Shell.Run(scratch.Folder, script);
        Assert.Equal(2, run.Status);
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
        Assert.Equal(Data, File.ReadAllText(input));
    }

    [Fact]
    public void A_relative_link_is_followed_from_the_folder_in_which_it_lies()
    {
        Shell.Run(scratch.Folder, "mkdir -p a/b/c; ln -s a/b/c current; ln -s ../result a/b/c/out");
        string unrelated = scratch.File("result", "unrelated");
        AtomicFile.Write(scratch.File("current/out"), writer => writer.Write("new"));
        Assert.Equal("new", File.ReadAllText(scratch.File("a/b/result")));
        Assert.Equal("unrelated", File.ReadAllText(unrelated));
    }

    [Theory]
    [InlineData(Fit + " --output /dev/stdout", "ARIMA")]
    [InlineData(Fit + " --save /dev/stdout --residuals /dev/stdout", "backshift-model")]
    [InlineData("backshift arima many.csv --id id --order 1,0,0 --output /dev/fd/3 3>&1", "s1: ARIMA")]
    public void An_open_stream_is_added_to_where_it_stands(string command, string result)
    {
        scratch.File("many.csv", ManySeries.Csv(2));
        Tool run = Shell.Run(scratch.Folder, $"{{ echo before; {command}; echo after; }} > log; cat log");
        Assert.Matches($"(?s)^before\n.*{result}.*\nafter\n$", run.Output);
    }

    [Fact]
    public void A_file_of_records_has_one_writer_at_a_time()
    {
        string path = scratch.File("records", "an earlier and longer text\n");
        using (RecordFile first = RecordFile.Open(path))
        {
            first.Append("one\n");
            Expect.Refused(() => RecordFile.Open(path), "another run");
            Assert.Throws<InputException>(() => AtomicFile.Write(path, writer => writer.Write("other")));
            first.Append("two\n");
        }

        Assert.Equal("one\ntwo\n", File.ReadAllText(path));
        Expect.Refused(() => RecordFile.Open(path, keep: 9), "shorter");
        RecordFile.Open(path, keep: 4).Dispose();
        Assert.Equal("one\n", File.ReadAllText(path));
    }

    [Theory]
    [InlineData("out.csv", "csv")]
    [InlineData("OUT.JSONL", "json")]
    [InlineData("out.md", "markdown")]
    [InlineData("out.tex", "latex")]
    [InlineData("out.log", "text")]
    [InlineData("out.csv", "json", "--format", "json")]
    public void The_extension_chooses_the_format_unless_one_is_given(string name, string format, params string[] more)
    {
        string[] fit = ["arima", input, "--order", "1,0,0"];
        Tool.Run([.. fit, "--output", scratch.File(name), .. more]);
        Assert.Equal(Tool.Run([.. fit, "--format", format]).Output, File.ReadAllText(scratch.File(name)));
    }

    [Theory]
    [InlineData("out.json", "{")]
    [InlineData("out.txt", "time,")]
    public void The_extension_outranks_the_default_of_simulate(string name, string start)
    {
        Tool.Run("simulate", "--ar", "0.5", "--output", scratch.File(name));
        Assert.StartsWith(start, File.ReadAllText(scratch.File(name)), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("out.xlsx", "a workbook")]
    [InlineData("out.html", "--report")]
    [InlineData("out.csv.gz", "a packed file")]
    public void An_extension_that_cannot_be_written_is_refused(string name, string cause)
    {
        Tool.Refuses(cause, "forecast", input, "--output", scratch.File(name));
        Assert.False(File.Exists(scratch.File(name)));
    }
}
