using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Forecasting;

/// <summary>The largest subtotals by each single part of the id, such as the regions and the products.</summary>
internal sealed class MainSubtotals
{
    private const int MostRows = 20;

    /// <summary>A table has room for this many sums over time beside its other columns.</summary>
    private const int MostSums = 4;

    private const string Gaps = "Last year is what was recorded, so a series that is new or has gaps adds to a change.";

    private readonly List<Breakdown> breakdowns = [];

    /// <summary>Offers a subtotal. One by several parts is passed over.</summary>
    public void Add(SeriesResult series, Forecast forecast)
    {
        if (series.IdParts.Where(part => !series.SummedOver.Contains(part.Key)).ToArray() is not [var by])
        {
            return;
        }

        Breakdown? breakdown = breakdowns.Find(each => each.Part == by.Key);
        if (breakdown is null)
        {
            breakdown = new Breakdown(by.Key, new(MostRows));
            breakdowns.Add(breakdown);
        }

        SeriesFigures Figures() =>
            new(series, forecast, ForecastPath.Of(forecast), addsUp: true)
            {
                Title = PageWording.Shortened(by.Value),
                LeftOut = forecast.Reconciliation?.LeftOut.Count ?? 0,
                Sums = forecast.Reconciliation?.Sums is { Count: <= MostSums } sums ? sums : null,
            };
        breakdown.Rows.Offer(Math.Abs(forecast.Sum(point => point.Mean)), Figures);
    }

    public GroupSection Describe(BatchTotal? total) =>
        new("subtotals", "", [.. breakdowns.Select(breakdown => Describe(breakdown, total))]);

    private static Description Describe(Breakdown breakdown, BatchTotal? total)
    {
        (string part, TopRows<SeriesFigures> top) = breakdown;
        SeriesFigures[] rows = top.Ranked();
        string omission = Invariant($"These are the largest {rows.Length} of {PageWording.Whole(top.Offered)}.");
        Section?[] sections =
        [
            new FieldSection("", "", [new("by", "", part), new("count", "", top.Offered)]),
            top.Offered > rows.Length ? new NoteSection("", "", [omission]) : null,
            FigureTables.OfSubtotals(part, rows, total),
            total is { LacksPartOfLastYear: true } ? new NoteSection("caution", "", [Gaps]) : null,
        ];
        return new Description($"By {part}", sections);
    }

    private sealed record Breakdown(string Part, TopRows<SeriesFigures> Rows);
}
