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

    public void Add(SeriesResult status, Outcome? outcome) =>
        report.Add(status, (IDescribable?)outcome?.Forecast ?? outcome?.Model, outcome?.Sums);

    public void Write()
    {
        string page = report.Describe().Reword(AdviceWording.AsOption).ToHtml();
        AtomicFile.Write(path, writer => writer.Write(page));
    }
}
