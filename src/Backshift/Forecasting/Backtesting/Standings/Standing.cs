using Backshift.Presentation;
using static Backshift.Forecasting.PageWording;

namespace Backshift.Forecasting;

/// <summary>How one series did against its benchmark: what a page keeps of it.</summary>
/// <param name="Title">Its name.</param>
/// <param name="Overall">The model's accuracy over all horizons.</param>
/// <param name="Measure">The name of the measure of errors.</param>
/// <param name="Benchmark">The name of the benchmark.</param>
/// <param name="Ratio">The model's error over the benchmark's.</param>
internal sealed record Standing(string Title, Accuracy Overall, string Measure, string Benchmark, double Ratio)
{
    /// <summary>A smaller bias, in per cent, is ordinary.</summary>
    private const double LeastBias = 10;

    public static Ranking<Standing>[] Rankings { get; } =
    [
        new(
            "loss",
            "Worst against the benchmark",
            series => series.Ratio > 1 ? Math.Min(series.Ratio, double.MaxValue) : null,
            count => $"{Series(count, "has", "have")} larger errors than the benchmark. The worst come first.",
            series => series.Against()
        ),
        new(
            "bias",
            "Most biased",
            series => Math.Abs(series.Overall.BiasPercent) >= LeastBias ? Math.Abs(series.Overall.Bias) : null,
            count =>
                $"{Series(count, "runs", "run")} high or low by {Percent(LeastBias / 100)} or more. "
                + "The largest amounts come first.",
            series => $"{series.Lean()} {series.Against()}"
        ),
        new(
            "coverage",
            "Limits too narrow",
            series => series.IsTooNarrow ? series.Overall.Intervals.Max(each => each.Level - each.Coverage) : null,
            count => $"{Series(count, "falls", "fall")} outside the limits more often than chance allows.",
            series => $"{series.Inside()} {series.Against()}"
        ),
        new(
            "gain",
            "Best against the benchmark",
            series => series.Ratio < 1 ? -series.Ratio : null,
            count => $"{Series(count, "has", "have")} smaller errors than the benchmark. The best come first.",
            series => series.Against()
        ),
    ];

    /// <summary>For a table of series that may have no benchmarks: the largest errors.</summary>
    public static Ranking<Standing> ByError { get; } =
        new("error", "Largest errors", series => series.Overall.Mae, _ => "", series => series.Lean());

    /// <summary>The p-value of the test that the model is as accurate as the benchmark, if there is one.</summary>
    public double? PValue { get; init; }

    /// <summary>Whether the model's intervals cover too little somewhere.</summary>
    public bool IsTooNarrow { get; private init; }

    public static Standing Of(string title, ScoredSeries series)
    {
        Accuracy[] accuracies = series.ModelAccuracies();
        string measure = AccuracyMeasure.For(series.Loss).Name;
        return new Standing(title, accuracies[0], measure, AccuracySections.Spell(series.Benchmark), series.Ratio)
        {
            IsTooNarrow = CoverageVerdict.IsTooNarrow(accuracies[1..], series.Levels.Length),
        };
    }

    /// <summary>The series, worst against the benchmark first, and then those that failed.</summary>
    public static TableSection Table(IEnumerable<Standing> kept, IReadOnlyList<FailedRow> failed)
    {
        Standing[] rows = [.. kept.OrderByDescending(row => row.Ratio)];
        static string Share(double percent) => Percent(percent / 100);
        TableColumn OrEmpty(TableColumn column) => column with { At = i => i < rows.Length ? column.At(i) : default };
        Cell ReasonOf(FailedRow row) => Cell.Of($"{row.Status}: " + row.Reason);
        TableColumn[] figures =
        [
            new("ratio", "error beside the benchmark's", i => rows[i].Ratio) { Spell = Percent },
            new("dm_p", "p", i => Cell.Probability(rows[i].PValue)),
            new("mae", "MAE", i => rows[i].Overall.Mae) { Spell = Amount },
            new("wape", "WAPE", i => rows[i].Overall.Wape) { Spell = Share },
            new("bias_percent", "bias", i => rows[i].Overall.BiasPercent) { Spell = bias => Change(bias / 100) },
            new("sum_wape", "WAPE of sum", i => rows[i].Overall.SumWape) { Spell = Share },
        ];
        TableColumn[] columns =
        [
            new("id", "series", i => i < rows.Length ? rows[i].Title : failed[i - rows.Length].Title),
            .. figures.Select(OrEmpty),
            new("notes", "notes", i => i < rows.Length ? rows[i].Remarks() : ReasonOf(failed[i - rows.Length])),
        ];
        return new TableSection("series", "", rows.Length + failed.Count, columns)
        {
            IsRanked = true,
            HasFilter = true,
        };
    }

    private Cell Remarks()
    {
        string?[] remarks = [Ratio > 1 ? "loses" : null, IsTooNarrow ? "limits too narrow" : null];
        string text = string.Join("; ", remarks.OfType<string>());
        return text == "" ? default(Cell) : text;
    }

    private string Against()
    {
        if (double.IsPositiveInfinity(Ratio))
        {
            return $"The {Benchmark} forecast is exact, and the model is not.";
        }

        string evidence = PValue is { } pValue ? $" ({AccuracySections.Evidence(pValue)})" : "";
        return $"Its {Measure} is {MoreOrLess(Ratio - 1)} the {Benchmark} forecast's{evidence}.";
    }

    private string Lean() =>
        $"The forecasts run {Percent(Overall.BiasPercent / 100)} {(Overall.Bias > 0 ? "high" : "low")}.";

    private string Inside()
    {
        IntervalAccuracy worst = Overall.Intervals.MaxBy(each => each.Level - each.Coverage);
        return $"The {Wording.Number(worst.Level)}% intervals hold {Percent(worst.Coverage / 100)} of the values.";
    }
}
