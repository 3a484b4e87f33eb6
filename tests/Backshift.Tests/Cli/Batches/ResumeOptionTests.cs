using Backshift.Cli;
using Backshift.Reports;
using Backshift.Tests.Support;

namespace Backshift.Tests.Cli;

public sealed class ResumeOptionTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(0)]
    [InlineData(1e4)]
    [InlineData(1e9)]
    public void A_changed_sample_is_noticed_at_any_level(double level)
    {
        string Rows(int seed) => ManySeries.Rows(Invariant($"s{seed}"), ManySeries.Values(seed).Select(y => y + level));
        AssertChangeIsNoticed(Rows(1) + Rows(2) + Rows(3), "--from", "5");
    }

    [Fact]
    public void A_change_that_leaves_the_later_series_as_they_were_is_noticed()
    {
        string longer = ManySeries.Rows("long", ManySeries.Values(1, length: 40));
        string shorter = ManySeries.Rows("a", ManySeries.Values(2)) + ManySeries.Rows("b", ManySeries.Values(3));
        AssertChangeIsNoticed(longer + shorter, "--to", "30");
    }

    [Theory]
    [InlineData("a,61,5000.500001,5000.500001,5000.1,5000.9\n", true)]
    [InlineData("a,61,5000.51,5000.51,5000.11,5000.91\n", false)]
    [InlineData("a,62,5000.5,5000.5,5000.1,5000.9\n", false)]
    public void Rounding_is_allowed_for_on_the_scale_of_the_limits(string now, bool agrees) =>
        Assert.Equal(agrees, RecordComparison.Agree(now, "a,61,5000.5,5000.5,5000.1,5000.9\n"));

    [Fact]
    public void Shards_with_no_series_or_no_result_have_the_header_of_the_others()
    {
        string csv = ManySeries.Csv(1) + ManySeries.Rows("short", [1]);
        string[] fit = ManySeries.Fit("-", "--format", "csv", "--table", "tests");
        string header = Tool.Pipe(csv, fit).Output.Split('\n')[0];
        Assert.StartsWith("id,name,statistic", header, StringComparison.Ordinal);
        for (int shard = 1; shard <= 7; shard++)
        {
            string[] lines = Tool.Pipe(csv, [.. fit, "--shard", Invariant($"{shard}/7")]).Output.Split('\n');
            Assert.Equal(header, lines[0]);
            IEnumerable<string> failures = lines.Where(line => line.EndsWith("failed", StringComparison.Ordinal));
            Assert.All(failures, line => Assert.Equal(header.Count(','), line.Count(',')));
        }
    }

    [Fact]
    public void A_file_that_another_run_wrote_in_the_meantime_is_kept()
    {
        string path = scratch.File("out.json");
        var terminal = new Terminal(Stream.Null, TextWriter.Null, TextWriter.Null);
        using var slow = new RecordWriter(terminal, path, RecordFormat.Json());
        File.WriteAllText(path, "the other run's records\n");
        Assert.Contains("another run", Assert.Throws<InputException>(slow.Finish).Message, StringComparison.Ordinal);
        Assert.Equal("the other run's records\n", File.ReadAllText(path));
    }

    private void AssertChangeIsNoticed(string rows, params string[] change)
    {
        string input = scratch.File("in.csv", ManySeries.Header + rows);
        string output = scratch.File("out.csv");
        string[] batch = ManySeries.Fit(input, "--horizon", "2", "--output", output, "--resume");
        Assert.Equal(0, Tool.Run(batch).Status);
        string whole = File.ReadAllText(output);

        Tool.Refuses("comes out differently", [.. batch, .. change]);
        Assert.Equal(0, Tool.Run(batch).Status);
        Assert.Equal(whole, File.ReadAllText(output));
    }
}
