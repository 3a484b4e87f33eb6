using Backshift.Tests.Support;

namespace Backshift.Tests.Cli;

public sealed class ResumeTests : IDisposable
{
    /// <summary>The exit status of a batch in which some series failed, as two do here.</summary>
    private const int SomeFailed = 3;

    private readonly Scratch scratch = new();
    private readonly string input;
    private readonly string output;

    public ResumeTests()
    {
        // Ids that CSV must quote or guard, among two series of one value each.
        string[] ids = ["short", "\"a,\"\"b\"\"\"", "=1+1", "'=1+1", "\"two\nlines\"", "tiny", "Zürich"];
        static string Rows(string id, int seed)
        {
            int length = id is "short" or "tiny" ? 1 : 30;
            return ManySeries.Rows(id, ManySeries.Values(seed, length));
        }

        input = scratch.File("in.csv", ManySeries.Header + string.Concat(ids.Select(Rows)));
        output = scratch.File("out");
    }

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(97, "--format", "csv")]
    [InlineData(211, "--format", "csv", "--table", "tests")]
    [InlineData(997, "--format", "json")]
    public void Output_cut_at_any_byte_resumes_to_that_of_an_unbroken_run(int stride, params string[] format)
    {
        Assert.Equal(SomeFailed, Run(format).Status);
        byte[] whole = File.ReadAllBytes(output);
        bool IsTried(int cut) => cut % stride == 0 || cut < 3 || whole[cut - 1] == '\n';
        foreach (int cut in Enumerable.Range(0, whole.Length + 1).Where(IsTried))
        {
            File.WriteAllBytes(output, whole[..cut]);
            Tool run = Run([.. format, "--resume"]);
            Assert.True(run.Status == SomeFailed, Invariant($"At {cut}: {run.Error}"));
            Assert.Contains("7 series: 5 ok, 2 failed.", run.Error, StringComparison.Ordinal);
            Assert.Equal(whole, File.ReadAllBytes(output));
        }
    }

    [Fact]
    public void Earlier_records_are_kept_and_not_computed_again()
    {
        Run("--format", "csv");
        string marked = File.ReadAllText(output).Replace("'=1+1,ar1,", "'=1+1,kept,", StringComparison.Ordinal);
        Assert.Contains(",kept,", marked, StringComparison.Ordinal);
        File.WriteAllText(output, marked[..^5]);
        Run("--format", "csv", "--resume");
        Assert.Equal(marked, File.ReadAllText(output));
    }

    [Fact]
    public void With_no_earlier_file_the_run_starts_from_the_beginning()
    {
        Run("--format", "json", "--resume");
        Assert.Equal(7, File.ReadAllLines(output).Length);
    }

    [Theory]
    [InlineData("comes out differently", "--format", "csv", "--horizon", "3")]
    [InlineData("comes out differently", "--format", "csv", "--horizon", "2", "--fix", "ar1=-0.9")]
    [InlineData("with these columns", "--format", "csv", "--horizon", "2", "--level", "50")]
    [InlineData("in this format", "--format", "json", "--horizon", "2")]
    [InlineData("the input", "--format", "csv", "--horizon", "2", "--shard", "1/3")]
    public void Changed_options_are_refused_and_the_file_is_untouched(string cause, params string[] options)
    {
        Run("--format", "csv", "--horizon", "2");
        string before = File.ReadAllText(output);
        Tool.Refuses(cause, ManySeries.Fit(input, ["--output", output, "--resume", .. options]));
        Assert.Equal(before, File.ReadAllText(output));
    }

    [Theory]
    [InlineData("notes without a line end")]
    [InlineData("notes\nof mine\n")]
    public void A_file_of_another_kind_is_not_overwritten(string contents)
    {
        File.WriteAllText(output, contents);
        Tool.Refuses("--resume cannot go on", ManySeries.Fit(input, "--output", output, "--resume", "--format", "csv"));
        Assert.Equal(contents, File.ReadAllText(output));
    }

    private Tool Run(params string[] options) =>
        Tool.Run(ManySeries.Fit(input, ["--output", output, "--threads", "2", .. options]));
}
