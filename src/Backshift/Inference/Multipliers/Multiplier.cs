using Backshift.Presentation;

namespace Backshift.Inference;

/// <summary>
/// How the response moves after a change of one unit in a regressor. Standard errors are by the delta method, under the
/// fit's covariance.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<Multiplier>))]
public sealed class Multiplier : IDescribable
{
    internal Multiplier() { }

    /// <summary>The regressor, from which the lags count.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>
    /// The series that the regressor moves. It is the formula's left side, except in an error-correction model such as
    /// <c>diff(y) ~ lag(y,1) + x</c>, where it is the level, y.
    /// </summary>
    public string Response { get; internal init; } = "";

    /// <summary>The lag of the first entry of <see cref="ByLag"/>: 0, or below it where there are leads.</summary>
    public int FirstLag { get; internal init; }

    /// <summary>
    /// The effect at each lag of a change that lasts one period. An infinite lag is listed until it has died down, for
    /// 12 to 40 periods past its last term.
    /// </summary>
    public IReadOnlyList<Coefficient> ByLag { get; internal init; } = [];

    /// <summary>The running sums of <see cref="ByLag"/>: the effect of a lasting change.</summary>
    public IReadOnlyList<Coefficient> Cumulated { get; internal init; } = [];

    /// <summary>The sum over all lags; null where the effects do not die down.</summary>
    public Coefficient? LongRun { get; internal init; }

    /// <summary>The lags averaged with the multipliers as weights; null where there is no long-run effect.</summary>
    public Coefficient? MeanLag { get; internal init; }

    /// <summary>Reasons to doubt the multipliers.</summary>
    public IReadOnlyList<Warning> Warnings { get; internal init; } = [];

    /// <summary>Whether <see cref="Response"/> is not the left side, so that the title must name it.</summary>
    internal bool IsOfLevel { get; init; }

    /// <inheritdoc/>
    public Description Describe()
    {
        string[] notes = [.. Warnings.Select(warning => warning.Message)];
        Section?[] sections =
        [
            Summary(),
            Table(),
            notes.Length == 0 ? null : new NoteSection("notes", "", notes),
            new ChartSection($"Multipliers of {Name}", () => MakeChart(ByLag, "multiplier")),
            new ChartSection($"Cumulated multipliers of {Name}", () => MakeChart(Cumulated, "cumulated multiplier")),
        ];
        return new Description(IsOfLevel ? $"Effect of {Name} on {Response}" : $"Effect of {Name}", sections);
    }

    /// <summary>The multipliers as a table.</summary>
    public override string ToString() => Describe().ToString();

    private FieldSection Summary()
    {
        Field[] fields =
        [
            new("name", "", Name),
            new("response", "", Response),
            new("long_run", "long run", LongRun?.Estimate),
            new("long_run_se", "std. error of the long run", LongRun?.StandardError),
            new("mean_lag", "mean lag", MeanLag?.Estimate),
            new("mean_lag_se", "std. error of the mean lag", MeanLag?.StandardError),
        ];
        return new FieldSection("", "", fields);
    }

    private TableSection Table()
    {
        TableColumn[] columns =
        [
            new("lag", "lag", i => FirstLag + i),
            new("estimate", "multiplier", i => ByLag[i].Estimate),
            new("se", "std. error", i => ByLag[i].StandardError),
            new("cumulated", "cumulated", i => Cumulated[i].Estimate),
            new("cumulated_se", "its std. error", i => Cumulated[i].StandardError),
        ];
        return new TableSection("lags", "By lag", ByLag.Count, columns);
    }

    private Chart MakeChart(IReadOnlyList<Coefficient> values, string label)
    {
        Interval[] intervals = [.. values.Select(value => value.ConfidenceInterval())];
        double[] lower = Array.ConvertAll(intervals, interval => interval.Lower);
        double[] upper = Array.ConvertAll(intervals, interval => interval.Upper);
        var band = Layer.From(FirstLag, LayerKind.Band, "95% interval", lower, upper);
        var stems = Layer.From(FirstLag, LayerKind.Stems, name: "", [.. values.Select(value => value.Estimate)]);
        return new Chart("lag", label, [band, stems]);
    }
}
