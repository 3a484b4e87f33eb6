using Backshift.Data;
using Backshift.Forecasting;

namespace Backshift.Cli;

/// <summary>The records of work on all the series together, none of which comes until all are forecast.</summary>
internal sealed class JointRecords(BatchPlan plan, ProgressBar.Advance? advance) : IProgress<BatchProgress>
{
    public IEnumerable<(SeriesResult, Rendered?)> Of(Batch batch, BatchInput input, CancellationToken cancellation)
    {
        Batch joint = batch with { Future = input.Futures?.Own(), Progress = this };
        var results = plan.Joint!(joint, input.Series.Own().Select(InSample), input.CommonFuture, cancellation);
        return results.Select(result => Record(result.Status, result.Outcome));
    }

    public void Report(BatchProgress value) => advance?.Invoke(value.Completed, (double)value.Completed / value.Total);

    private NamedTable InSample(NamedTable series) =>
        new(series.Id, () => plan.Sample.Apply(series.Load()))
        {
            IdParts = series.IdParts,
            IdColumn = series.IdColumn,
            IsThreadSafe = series.IsThreadSafe,
        };

    private (SeriesResult, Rendered?) Record(SeriesResult result, Outcome? outcome)
    {
        if (outcome is null)
        {
            return (result, null);
        }

        try
        {
            Rendered record = plan.Rendering.Render(result.Reword(AdviceWording.AsOption), outcome);
            return (result, record with { Outcome = outcome });
        }
        catch (InputException error)
        {
            // As in any batch, a result that lacks the table that was asked for fails alone.
            var failure = new SeriesResult(result.Id, SeriesStatus.Failed, AdviceWording.MessageOf(error));
            return (failure.WithIdParts(result.IdParts), null);
        }
    }
}
