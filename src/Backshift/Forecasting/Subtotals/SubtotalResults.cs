using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>Makes the results of a run whose means have been reconciled.</summary>
/// <param name="hierarchy">The series and the subtotals.</param>
/// <param name="sums">The sum behind each subtotal.</param>
/// <param name="setting">What all forecasts share; null if no series could be read.</param>
/// <param name="converged">Whether the means are the best that add up.</param>
internal sealed class SubtotalResults(
    Hierarchy hierarchy,
    DistinctSum?[] sums,
    SubtotalSetting? setting,
    bool converged
)
{
    public IEnumerable<SeriesResult<Forecast>> All(CancellationToken cancellation)
    {
        for (int k = 0; k < hierarchy.Subtotals.Length; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return Labelled(OfSubtotal(k), hierarchy.Subtotals[k].Label);
        }

        foreach (Member member in hierarchy.Members)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return Labelled(OfSeries(member), member.Label);
        }
    }

    private static SeriesResult<Forecast> Labelled(SeriesResult<Forecast> result, SeriesLabel label)
    {
        result.IdParts = label.Parts;
        result.SummedOver = label.SummedOver;
        return result;
    }

    /// <summary>The forecast of the one series that a sum comes down to, if it does.</summary>
    private static BaseForecast? OfOnlySeries(Member[] members)
    {
        Member[] active = Array.FindAll(members, member => member.IsActive);
        return (active.Length > 0 ? active : members) is [var only] ? only.Base : null;
    }

    private SeriesResult<Forecast> OfSeries(Member member)
    {
        if (member.Failure is { } failure)
        {
            return new SeriesResult<Forecast>(
                member.Label.Id,
                failure.Status,
                failure.Cause!,
                failure.Exception!,
                member.Slot
            );
        }

        var forecast = new ReconciledForecast([member], member.Base, setting!);
        Warning[] warnings = [.. member.Slot?.Warnings ?? [], .. SubtotalWarnings.OfSeries(member, setting!.Horizon)];
        return Result(member.Label, forecast, warnings, leftOut: []);
    }

    private SeriesResult<Forecast> OfSubtotal(int place)
    {
        (SeriesLabel label, int[] places) = hierarchy.Subtotals[place];
        Member[] all = Array.ConvertAll(places, i => hierarchy.Members[i]);
        Member[] members = Array.FindAll(all, member => member.Base is not null);
        if (members.Length == 0)
        {
            string reason = SubtotalWarnings.AllFailed(all);
            return new SeriesResult<Forecast>(label.Id, SeriesStatus.Failed, reason, new InputException(reason));
        }

        DistinctSum? sum = sums[place];
        var forecast = new ReconciledForecast(members, sum is null ? OfOnlySeries(members) : sum.Base, setting!);
        IEnumerable<Warning> warnings = SubtotalWarnings
            .OfSum(all, setting!.Horizon)
            .Concat(SubtotalWarnings.OfChanges(all, sum?.HasChanged ?? false));
        string[] leftOut = [.. all.Where(member => member.Base is null).Select(member => member.Label.Id)];
        return Result(label, forecast, sum?.Warning is { } warning ? [.. warnings, warning] : [.. warnings], leftOut);
    }

    private SeriesResult<Forecast> Result(
        SeriesLabel label,
        ReconciledForecast maker,
        Warning[] warnings,
        string[] leftOut
    )
    {
        Forecast forecast = maker.Make(converged ? warnings : [.. warnings, SubtotalWarnings.NotConverged], leftOut);

        // The first fallback is the reason of the status, and a missing series matters more than any other.
        return new SeriesResult<Forecast>(label.Id, forecast, [.. forecast.OwnWarnings.Union(forecast.Warnings)]);
    }
}
