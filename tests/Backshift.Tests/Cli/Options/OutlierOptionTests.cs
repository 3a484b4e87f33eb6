using System.Text;
using Backshift.Tests.Support;

namespace Backshift.Tests.Cli;

public sealed class OutlierOptionTests
{
    [Theory]
    [InlineData("forecast - y --horizon 2")]
    [InlineData("backtest - y --horizon 2 --origins 4")]
    public void A_spike_is_set_aside_unless_the_search_is_turned_off(string line)
    {
        string csv = SeriesWithSpike();
        Tool byDefault = Tool.Pipe(csv, line.Split(' '));
        Tool searched = Tool.Pipe(csv, [.. line.Split(' '), "--outliers", "auto"]);
        Tool unsearched = Tool.Pipe(csv, [.. line.Split(' '), "--outliers", "none"]);

        Assert.Equal([0, 0, 0], [byDefault.Status, searched.Status, unsearched.Status]);
        Assert.Equal(byDefault.Output, searched.Output);
        Assert.NotEqual(byDefault.Output, unsearched.Output);
    }

    [Fact]
    public void The_summary_says_where_no_search_could_be_made()
    {
        Tool run = Tool.Pipe(SeriesWithSpike(), "forecast", "-", "y ~ lag(y,1)", "--outliers", "auto");
        Assert.Contains("Outliers were not looked for", run.Output, StringComparison.Ordinal);
    }

    private static string SeriesWithSpike()
    {
        double[] values = Samples.Arma(60, seed: 3, [0.5], [], mean: 100);
        values[40] = 400;
        var csv = new StringBuilder("t,y\n");
        for (int t = 0; t < values.Length; t++)
        {
            csv.Append(Invariant($"{t + 1},{values[t]:F3}\n"));
        }

        return csv.ToString();
    }
}
