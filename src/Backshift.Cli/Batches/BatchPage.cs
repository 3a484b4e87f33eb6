using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Reports;

namespace Backshift.Cli;

/// <summary>The page that --report writes for a batch.</summary>
/// <param name="Report">What the page shows.</param>
/// <param name="Add">Gives the report one series, with its outcome if it has one.</param>
internal sealed record BatchPage(IDescribable Report, Action<SeriesResult, Outcome?> Add)
{
    /// <summary>The page of forecasts or fits. That of a shard says so, lest its total pass for the whole.</summary>
    public static BatchPage OfResults(Shard? shard)
    {
        var report = new BatchReport { Title = TitleOf(shard) };
        void Add(SeriesResult status, Outcome? outcome) =>
            report.Add(status, (IDescribable?)outcome?.Forecast ?? outcome?.Model, outcome?.Sums);

        return new BatchPage(report, Add);
    }

    /// <summary>The page that ranks the series against their benchmarks.</summary>
    public static BatchPage OfBacktests(Shard? shard)
    {
        var report = new BacktestReport { Subject = TitleOf(shard) };
        return new BatchPage(report, (status, outcome) => report.Add(status, outcome?.Result));
    }

    public void Write(string path)
    {
        string page = Report.Describe().Reword(AdviceWording.AsOption).ToHtml();
        AtomicFile.Write(path, writer => writer.Write(page));
    }

    private static string? TitleOf(Shard? shard) => shard is null ? null : $"Shard {shard} of the series";
}
