using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Reports;

namespace Backshift.Cli;

/// <summary>The page that --report writes for a batch.</summary>
/// <param name="path">Where it goes.</param>
/// <param name="shard">
/// The share of the series that the batch is, if any. Its total must not pass for the whole.
/// </param>
internal sealed class BatchPage(string path, Shard? shard)
{
    private readonly BatchReport report = new() { Title = shard is null ? null : $"Shard {shard} of the series" };
    private readonly BacktestReport backtests = new()
    {
        Subject = shard is null ? null : $"Shard {shard} of the series",
    };

    /// <summary>Whether the series are backtested, and so ranked against their benchmarks.</summary>
    public bool IsOfBacktests { get; init; }

    public void Add(SeriesResult status, Outcome? outcome)
    {
        if (IsOfBacktests)
        {
            backtests.Add(status, outcome?.Result);
        }
        else
        {
            report.Add(status, (IDescribable?)outcome?.Forecast ?? outcome?.Model, outcome?.Sums);
        }
    }

    public void Write()
    {
        IDescribable shown = IsOfBacktests ? backtests : report;
        string page = shown.Describe().Reword(AdviceWording.AsOption).ToHtml();
        AtomicFile.Write(path, writer => writer.Write(page));
    }
}
