using System.Collections;
using Backshift.Presentation;

namespace Backshift.Inference;

/// <summary>The sum of each week, month, quarter or year that a horizon reaches, oldest first.</summary>
public sealed class ForecastSums : IReadOnlyList<PeriodSum>, IDescribable
{
    private readonly SumPeriod period;
    private readonly PeriodSum[] sums;
    private readonly string[] notes;

    internal ForecastSums(
        SumPeriod period,
        PeriodSum[] sums,
        int horizon,
        string[] notes,
        IReadOnlyList<Warning> warnings
    )
    {
        this.period = period;
        this.sums = sums;
        Horizon = horizon;
        this.notes = notes;
        Warnings = warnings;
    }

    /// <summary>The number of sums.</summary>
    public int Count => sums.Length;

    /// <summary>
    /// The number of periods that were forecast for them. It passes the horizon that was asked for where that ends
    /// within a sum.
    /// </summary>
    public int Horizon { get; }

    /// <summary>Reasons to doubt the sums: those of the forecast, and then their own.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>One sum.</summary>
    public PeriodSum this[int index] => sums[index];

    /// <summary>What each sum is of, such as "year".</summary>
    internal string Noun => period.Noun;

    private string Title => $"Sums by {period.Name}";

    /// <inheritdoc/>
    public Description Describe() =>
        new(Title, [Table(), new NoteSection("sum_notes", "", notes) { IsLeading = true }], Warnings);

    /// <inheritdoc/>
    public IEnumerator<PeriodSum> GetEnumerator() => sums.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The sums as a table.</summary>
    public override string ToString() => Describe().ToString();

    private TableSection Table()
    {
        bool lacksValues = Array.Exists(sums, sum => sum.Missing > 0);
        TableColumn[] columns =
        [
            new("time", period.Noun, i => sums[i].Time),
            new("actual", "so far", i => sums[i].Actual),
            new("value", "median", i => sums[i].Value),
            new("mean", "mean", i => sums[i].Mean),
            .. sums[0].Intervals.SelectMany(LimitColumns),
            new("missing", lacksValues ? "missing" : "", i => sums[i].Missing),
        ];
        return new TableSection("sums", Title, Count, columns) { IsShownWhole = true, IsLeading = true };
    }

    private TableColumn[] LimitColumns(Interval first, int place)
    {
        string key = Forecast.LevelKey(first.Level);
        string percent = Wording.Number(first.Level);
        return
        [
            new($"lo{key}", $"lower {percent}%", i => sums[i].Intervals[place].Lower),
            new($"hi{key}", $"upper {percent}%", i => sums[i].Intervals[place].Upper),
        ];
    }
}
