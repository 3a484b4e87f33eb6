using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Forecasting;

/// <summary>
/// The series of a batch that a page has room for: a few at the top of each ranking with their charts, and many more as
/// the rows of a table. A row should be small, and hold no fit.
/// </summary>
internal sealed class RankedSeries<TRow>
    where TRow : class
{
    /// <summary>At about 700 bytes a row, these keep a page under a megabyte.</summary>
    private const int MostRows = 800;

    /// <summary>Two lines of two charts.</summary>
    private const int ChartsOfRanking = 4;

    private readonly Leaders[] leaders;

    /// <summary>The first rows, which are all of them in a small batch.</summary>
    private readonly List<TRow> first = [];

    /// <param name="rankings">In the order of the page. A series is drawn under the first that has room for it.</param>
    public RankedSeries(IReadOnlyList<Ranking<TRow>> rankings)
    {
        RowsOfRanking = MostRows / rankings.Count;

        // A ranking may have to pass over all the series that those before it have drawn.
        Leaders LeadersOf(Ranking<TRow> ranking, int place) =>
            new(ranking, new(RowsOfRanking), new((place + 1) * ChartsOfRanking));
        leaders = [.. rankings.Select(LeadersOf)];
    }

    /// <summary>The number of series so far.</summary>
    public int Count { get; private set; }

    /// <summary>How many rows each ranking keeps of a batch that is too large to be shown whole.</summary>
    public int RowsOfRanking { get; }

    /// <summary>Offers a series to every ranking.</summary>
    /// <param name="row">What is kept of it.</param>
    /// <param name="title">Its name.</param>
    /// <param name="draw">Makes its chart. It is called at once or never.</param>
    public void Add(TRow row, string title, Func<Chart> draw)
    {
        Count++;
        if (Count <= MostRows)
        {
            first.Add(row);
        }

        Drawn? drawn = null;
        foreach ((Ranking<TRow> ranking, TopRows<TRow> rows, TopRows<Drawn> charts) in leaders)
        {
            if (ranking.Score(row) is { } score && double.IsFinite(score))
            {
                rows.Offer(score, () => row);
                charts.Offer(score, () => drawn ??= new Drawn(row, title, draw()));
            }
        }
    }

    /// <summary>Every row of a small batch, and the top ones by each ranking of a large one.</summary>
    public TRow[] Rows()
    {
        IEnumerable<TRow> top = leaders.SelectMany(each => each.Rows.Ranked());
        return Count <= MostRows ? [.. first] : [.. top.Distinct<TRow>(ReferenceEqualityComparer.Instance)];
    }

    /// <summary>For each ranking that has any, its first series with their reasons and charts.</summary>
    public List<Description> Galleries()
    {
        List<Description> galleries = [];
        var shown = new HashSet<TRow>(ReferenceEqualityComparer.Instance);
        foreach ((Ranking<TRow> ranking, _, TopRows<Drawn> charts) in leaders)
        {
            Drawn[] fresh = [.. charts.Ranked().Where(each => !shown.Contains(each.Row)).Take(ChartsOfRanking)];
            if (fresh.Length == 0)
            {
                continue;
            }

            shown.UnionWith(fresh.Select(each => each.Row));
            Section[] sections =
            [
                new FieldSection("", "", [new("ranking", "", ranking.Key), new("count", "", charts.Offered)]),
                new NoteSection("", "", [ranking.Rule(charts.Offered)]),
                new GroupSection("series", "", [.. fresh.Select(each => Card(each, ranking))]) { IsGallery = true },
            ];
            galleries.Add(new Description(ranking.Heading, sections));
        }

        return galleries;
    }

    private static Description Card(Drawn series, Ranking<TRow> ranking)
    {
        Section[] sections =
        [
            new FieldSection("", "", [new("id", "", series.Title)]),
            new NoteSection("reasons", "", [ranking.Reason(series.Row)]),
            new ChartSection(series.Title, () => series.Chart),
        ];
        return new Description(series.Title, sections);
    }

    private sealed record Drawn(TRow Row, string Title, Chart Chart);

    private sealed record Leaders(Ranking<TRow> Ranking, TopRows<TRow> Rows, TopRows<Drawn> Charts);
}
