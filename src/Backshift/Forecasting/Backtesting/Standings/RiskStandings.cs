using Backshift.Inference;
using Backshift.Presentation;
using static Backshift.Forecasting.PageWording;

namespace Backshift.Forecasting;

/// <summary>
/// The series of a batch under a volatility model, ranked by its risk and its variance. Their means tell nothing, since
/// any model beats the last return. The benchmark is the exponentially weighted average.
/// </summary>
internal sealed class RiskStandings
{
    private static readonly Ranking<Row>[] Rankings =
    [
        new(
            "risk",
            "Rejected by the tests of risk",
            row => row.Fails ? row.Breaches / row.Expected : null,
            count => $"{Series(count, "fails", "fail")}. Those that are breached most often come first.",
            row => $"{row.Verdict} {row.Record}"
        ),
        new(
            "variance_loss",
            "Worst variance against the benchmark",
            row => row.Gap > 0 ? row.Gap : null,
            count => $"{Series(count, "has", "have")} a larger QLIKE than the benchmark. The worst come first.",
            row => $"Its QLIKE is larger by {Wording.Number(row.Gap, digits: 2)}. {row.Record}"
        ),
        new(
            "variance_gain",
            "Best variance against the benchmark",
            row => row.Gap <= 0 ? -row.Gap : null,
            count => $"{Series(count, "does", "do")} at least as well as the benchmark. The best come first.",
            row => $"Its QLIKE is smaller by {Wording.Number(Math.Abs(row.Gap), digits: 2)}. {row.Record}"
        ),
    ];

    private readonly RankedSeries<Row> ranked = new(Rankings);
    private int loserCount;

    public int Count => ranked.Count;

    public string Finding =>
        $"The model's variance loses to the benchmark, an exponentially weighted average, on {Whole(loserCount)} of "
        + $"{Whole(Count)} series.";

    /// <summary>The model's QLIKE less the benchmark's.</summary>
    public static double Gap(RiskBacktest risk) => risk.Variances[0].Qlike - Benchmark(risk).Qlike;

    public void Add(string title, RiskBacktest risk)
    {
        RiskAccuracy highest = risk.Levels[^1];
        var row = new Row(title, Gap(risk), highest.Level, highest.Breaches, highest.Expected, highest.Zone)
        {
            PValue = Benchmark(risk).DieboldMariano?.PValue,
            Fails = RiskVerdict.Fails(risk),
            Verdict = RiskVerdict.Headline(risk),
        };
        loserCount += row.Gap > 0 ? 1 : 0;
        ranked.Add(row, title, () => RiskSections.BreachChart(risk));
    }

    public List<Description> Galleries() => ranked.Galleries();

    /// <summary>The table of the series after its note: those that fail first, and then the worst variances.</summary>
    public Section[] Table()
    {
        Row[] rows = [.. ranked.Rows().OrderByDescending(row => (row.Fails, row.Gap))];
        TableColumn[] columns =
        [
            new("id", "series", i => rows[i].Title),
            new("qlike_difference", "QLIKE less the benchmark's", i => rows[i].Gap)
            {
                Spell = gap => Wording.Number(gap, digits: 3),
            },
            new("dm_p", "p", i => Cell.Probability(rows[i].PValue)),
            new("level", "level %", i => rows[i].Level),
            new("breaches", "breaches", i => rows[i].Breaches),
            new("expected", "expected", i => rows[i].Expected),
            new("zone", "zone", i => Wording.Kebab(rows[i].Zone)),
            new("notes", "notes", i => rows[i].Fails ? "fails" : default(Cell)),
        ];
        string share =
            rows.Length < Count ? $"The table has the top {Whole(rows.Length)} series by the rankings. " : "";
        string note =
            $"{share}Breaches are of the value at risk of the highest level. A negative difference in QLIKE "
            + "favours the model.";
        return
        [
            new NoteSection("risk_notes", "Risk of each series", [note]),
            new TableSection("risk_series", "", rows.Length, columns)
            {
                IsRanked = true,
                HasFilter = true,
                IsShownWhole = true,
                IsEssential = true,
            },
        ];
    }

    private static VarianceAccuracy Benchmark(RiskBacktest risk) => risk.Variances[(int)VarianceMethod.Ewma];

    private sealed record Row(string Title, double Gap, double Level, int Breaches, double Expected, BaselZone Zone)
    {
        public double? PValue { get; init; }

        public bool Fails { get; init; }

        public required string Verdict { get; init; }

        public string Record =>
            Invariant($"The {Level}% value at risk was breached {Wording.Count(Breaches, "time")}, ")
            + Invariant($"with {Expected:0.#} expected.");
    }
}
