using System.Text.Json.Nodes;
using Backshift.Tests.Support;

namespace Backshift.Tests.Cli;

public sealed class InputOptionTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_reading_options_reach_the_reader()
    {
        // Two rows a month through 2020, with a point between the thousands, and one missing in February.
        const int MissingRow = 3;
        static int Thousands(int row) => (row * row % 7) + 1;
        static string Amount(int row) => row == MissingRow ? "n/v" : Invariant($"{Thousands(row)}.000");
        static string Line(int row) => Invariant($"{(row % 2) + 1:00}/{(row / 2) + 1:00}/2020:{Amount(row)}\n");
        string rows = string.Concat(Enumerable.Range(0, 24).Select(Line));
        string file = scratch.File("sales.txt", "x:y\nsold:amount\n" + rows);

        string[] layout = ["--header", "2", "--separator", ":", "--encoding", "latin1"];
        string[] spelling = ["--decimal", "comma", "--date-order", "dmy", "--missing", "n/v"];
        string[] sample = ["--aggregate", "month:mean", "--from", "2020-02", "--to", "2020-11"];
        string[] fit = ["arima", file, "amount", "--order", "0,0,0", "--horizon", "1"];
        JsonNode next = Tool.Json([.. fit, .. layout, .. spelling, .. sample])["forecast"]![0]!;

        IEnumerable<int> sampleRows = Enumerable.Range(2, 20).Where(row => row != MissingRow);
        double meanOfMonths = sampleRows.GroupBy(row => row / 2).Average(month => 1000 * month.Average(Thousands));
        Assert.Equal("2020-12", (string?)next["time"]);
        Expect.Close(meanOfMonths, (double?)next["value"], 1e-9);
    }

    [Fact]
    public void Future_dates_are_read_in_the_order_of_the_data()
    {
        static string Line(int i) => Invariant($"01/{(i % 12) + 1:00}/{2020 + (i / 12)},{(2 * i) + (i * i % 5)},{i}\n");
        string data = scratch.File("data.csv", "date,y,x\n" + string.Concat(Enumerable.Range(0, 24).Select(Line)));
        string future = scratch.File("future.csv", "date,x\n01/01/2022,24\n01/02/2022,25\n");

        JsonNode fit = Tool.Json("arima", data, "y ~ x", "--order", "0,0,0", "--horizon", "2", "--future", future);

        Assert.Equal("2022-02-01", (string?)fit["forecast"]![1]!["time"]);
    }

    [Fact]
    public void A_suggested_command_repeats_every_missing_mark_as_it_must_be_typed()
    {
        Tool run = Tool.Run("identify", Samples.Classic("nile"), "--missing", "x", "--missing", "y", "--missing=--");

        Assert.Matches("--missing x --missing y [\"']?--missing=--", run.Output);
    }

    [Theory]
    [InlineData("--sheet", "Data")]
    [InlineData("--aggregate", "fortnight")]
    [InlineData("--aggregate", "day")]
    [InlineData("--period", "0")]
    [InlineData("--decimal", ";")]
    [InlineData("--header", "5000")]
    [InlineData("--empty-rows", "skip")]
    public void An_option_that_is_wrong_or_idle_is_refused_by_name(string option, string value) =>
        Tool.Refuses(option, "arima", Samples.Classic("airline"), "--order", "0,1,0", option, value);
}
