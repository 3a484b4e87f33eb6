using System.Text.Json.Nodes;
using Backshift.Tests.Support;

namespace Backshift.Tests.Files;

public sealed class InputOptionTests
{
    [Fact]
    public void The_reading_options_reach_the_reader()
    {
        using var scratch = new Scratch();
        string rows = string.Concat(Enumerable.Range(0, 24).Select(i => Invariant($"{(i % 2) + 1:00}/{(i / 2) + 1:00}/2020:{(i == 3 ? "n/a" : Invariant($"{(i * i % 7) + 1}.000"))}\n")));
        JsonNode fit = Tool.Json(
            "arima", scratch.File("sales.txt", "x:y\nsold:amount\n" + rows), "amount", "--order", "0,0,0", "--horizon", "1", "--header", "2", "--separator", ":",
            "--decimal", "comma", "--date-order", "dmy", "--missing", "n/a", "--aggregate", "month:mean", "--encoding", "latin1", "--from", "2020-02", "--to", "2020-11");
        double[] means = [.. Enumerable.Range(2, 20).Where(i => i != 3).GroupBy(i => i / 2).Select(month => month.Average(i => 1000.0 * ((i * i % 7) + 1)))];
        Assert.Equal("2020-12", (string?)fit["forecast"]![0]!["time"]);
        Expect.Close(means.Average(), (double?)fit["forecast"]![0]!["value"], 1e-9);
    }

    [Fact]
    public void Future_dates_are_read_in_the_order_of_the_data()
    {
        using var scratch = new Scratch();
        string data = scratch.File("data.csv", "date,y,x\n" + string.Concat(Enumerable.Range(0, 24).Select(i => Invariant($"01/{(i % 12) + 1:00}/{2020 + (i / 12)},{(2 * i) + (i * i % 5)},{i}\n"))));
        JsonNode fit = Tool.Json("arima", data, "y ~ x", "--order", "0,0,0", "--horizon", "2", "--future", scratch.File("future.csv", "date,x\n01/01/2022,24\n01/02/2022,25\n"));
        Assert.Equal("2022-02-01", (string?)fit["forecast"]![1]!["time"]);
    }

    [Theory]
    [InlineData("--sheet", "Data")]
    [InlineData("--aggregate", "fortnight")]
    [InlineData("--aggregate", "day")]
    [InlineData("--period", "0")]
    [InlineData("--decimal", ";")]
    [InlineData("--header", "5000")]
    [InlineData("--empty-rows", "skip")]
    public void An_option_that_is_wrong_or_idle_is_refused_by_name(string option, string value) => Tool.Refuses(option, "arima", Samples.Classic("airline"), "--order", "0,1,0", option, value);
}
