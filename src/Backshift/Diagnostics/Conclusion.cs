using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>A model that an <see cref="Identification"/> finds worth trying.</summary>
/// <param name="ModelName">The model in the field's notation.</param>
/// <param name="Command">The command that fits it.</param>
public sealed record Suggestion(string ModelName, string Command);

/// <summary>What an <see cref="Identification"/> comes to: a transform, the differences, and a few models. They are tentative, and a fit's diagnosis has the last word.</summary>
public sealed class Conclusion : IDescribable
{
    private const int FewestObservations = 8;

    private readonly List<string> reasons = [];
    private readonly List<Suggestion> suggestions = [];
    private readonly IReadOnlyList<string> dataArguments;
    private readonly int period;
    private readonly double? lambda;
    private readonly Correlogram? differenced;

    internal Conclusion(Design design, double[] values, IReadOnlyList<string> dataArguments, Coefficient[] memory)
    {
        this.dataArguments = dataArguments;
        period = design.Time.Period;
        lambda = design.Transform == ResponseTransform.None ? BoxCox.Advise(values, period) : null;
        Transform = lambda < 0.25 ? "log" : lambda < 0.75 ? "sqrt" : "none";
        Response = Transform == "none" ? design.ResponseName : $"{Transform}({design.ResponseName})";
        values = Transform == "none" ? values : Array.ConvertAll<double, double>(values, Transform == "log" ? Math.Log : Math.Sqrt);
        reasons.Add(Transform != "none" ? $"Transform: {Transform}. The spread rises with the level, and Guerrero's Box-Cox parameter is {Wording.Number(lambda!.Value, 2)}."
            : design.Transform != ResponseTransform.None ? "Transform: none beyond the one given."
            : values.Any(value => value <= 0) ? "Transform: none. Some values are not positive."
            : "Transform: none. The spread does not clearly rise with the level.");

        double rounding = 4 * Differencing.Rounding(values);
        SeasonalDecomposition? season = SeasonalDecomposition.Of(values, period);
        SeasonalDifferences = Differencing.SeasonalOrder(season);
        values = SeasonalDifferences == 0 ? values : Vectors.Difference(values, period);
        if (period > 1)
        {
            reasons.Add(season is null ? Invariant($"D = 0. There are fewer than two seasons of {period} periods.")
                : Invariant($"D = {SeasonalDifferences}. The season of {period} periods explains {100 * season.Strength:0}% of the variance about the trend; a seasonal difference is taken past 60%, if that is significant."));
        }

        Differences = Differencing.Varies(values, rounding) ? Differencing.Order(values) : 0;
        reasons.Add(Invariant($"d = {Differences}. ") + Differences switch
        {
            0 => $"The KPSS test at 5% does not reject stationarity{(SeasonalDifferences > 0 ? " after the seasonal difference" : "")}.",
            1 => "The KPSS test at 5% rejects stationarity before a difference, and not after it.",
            _ => "The KPSS test at 5% rejects stationarity even after one difference.",
        });

        // The series after each number of differences, up to one more than were chosen.
        List<double[]> stages = [values];
        while (stages.Count <= Differences + 1)
        {
            stages.Add(Vectors.Difference(stages[^1]));
        }

        (differenced, string reading) = Suggest(stages[Differences], Differences, rounding, count: 4);
        reasons.Add(reading);
        AskDickeyFuller(stages, rounding);
        if (Transform == "none" && SeasonalDifferences == 0 && design.Length == Vectors.Observed(values))
        {
            SuggestOtherFamilies(values, memory);
        }

        suggestions.Add(new("the best ARIMA by AICc", Command("arima")));
    }

    /// <summary>The transform to apply: log, sqrt or none.</summary>
    public string Transform { get; }

    /// <summary>The left side of a formula for the transformed series.</summary>
    public string Response { get; }

    /// <summary>The number of plain differences, d.</summary>
    public int Differences { get; }

    /// <summary>The number of seasonal differences, D.</summary>
    public int SeasonalDifferences { get; }

    /// <summary>The reason for each choice, in a sentence or two.</summary>
    public IReadOnlyList<string> Reasons => reasons;

    /// <summary>The models worth trying, the likeliest first, and last the automatic search.</summary>
    public IReadOnlyList<Suggestion> Suggestions => suggestions;

    /// <inheritdoc/>
    public Description Describe()
    {
        bool shown = differenced is not null && Differences + SeasonalDifferences > 0;
        return new("Conclusion",
        [
            shown ? new ChartSection($"Autocorrelations of {Differenced(Differences)}", () => differenced!.AutocorrelationChart(bartlett: true)) : null,
            shown ? new ChartSection($"Partial autocorrelations of {Differenced(Differences)}", differenced!.PartialChart) : null,
            new FieldSection("conclusion", "",
            [
                new("transform", "", Transform),
                new("lambda", "", lambda),
                new("response", "", Response),
                new("differences", "", Differences),
                new("seasonal_differences", "", SeasonalDifferences),
                new("period", "", period),
            ]),
            new NoteSection("reasons", "Conclusion", reasons),
            new TableSection("suggestions", "", suggestions.Count, [new("model", "", i => suggestions[i].ModelName), new("command", "", i => suggestions[i].Command)]),
            new NoteSection("", "Worth trying; the last searches by AICc", [.. suggestions.Select(suggestion => suggestion.Command)]) { IsCode = true },
        ]);
    }

    /// <summary>The conclusion as text.</summary>
    public override string ToString() => Describe().ToString();

    /// <summary>An argument as a shell takes it: bare or in double quotes where that is safe, which suits Windows too, and otherwise in single quotes.</summary>
    private static string Quoted(string argument) =>
        argument.Length > 0 && argument.All(c => char.IsLetterOrDigit(c) || "-_./,:".Contains(c)) ? argument
        : argument.AsSpan().ContainsAny("\"$`!") || argument.Contains(@"\\", StringComparison.Ordinal) || argument.EndsWith('\\') ? $"'{argument.Replace("'", @"'\''", StringComparison.Ordinal)}'"
        : $"\"{argument}\"";

    private string Command(string name, params string[] options) =>
        string.Join(' ', ((string[])["backshift", name, dataArguments[0], Response, .. options, .. dataArguments.Skip(1)]).Select(Quoted));

    private string Differenced(int d) =>
        Enumerable.Range(0, d).Aggregate(SeasonalDifferences > 0 ? Invariant($"diff({Response},{period})") : Response, (inner, _) => $"diff({inner})");

    /// <summary>Adds up to <paramref name="count"/> models for a series that has had <paramref name="d"/> differences, and says what its correlogram shows.</summary>
    private (Correlogram? Correlogram, string Reading) Suggest(double[] values, int d, double rounding, int count)
    {
        int n = Vectors.Observed(values);
        if (n < FewestObservations || !Differencing.Varies(values, rounding))
        {
            return (null, n < FewestObservations ? "There are too few observations to read orders from a correlogram." : $"{Differenced(d)} does not vary, so there is nothing left to model.");
        }

        int season = n >= 2 * period ? period : 1;
        var correlogram = new Correlogram(values, Math.Max(Correlogram.DefaultLags(values.Length, season), Math.Min(SuggestedOrders.LagsNeeded(season), values.Length - 1)));
        var reading = new SuggestedOrders(correlogram, season, d + SeasonalDifferences > 0);
        bool drift = d + SeasonalDifferences == 1 && MeanEstimate.Of(values).ConfidenceInterval() is { Lower: > 0 } or { Upper: < 0 };
        foreach ((int p, int q, int seasonalP, int seasonalQ) in reading.Orders.Take(count))
        {
            string order = Invariant($"{p},{d},{q}"), seasonal = Invariant($"{seasonalP},{SeasonalDifferences},{seasonalQ}");
            bool hasSeason = seasonalP + SeasonalDifferences + seasonalQ > 0;
            suggestions.Add(new(
                $"ARIMA({order}){(hasSeason ? Invariant($"({seasonal})[{period}]") : "")}{(drift ? " with drift" : "")}",
                Command("arima", ["--order", order, .. hasSeason ? (string[])["--seasonal", seasonal] : [], .. drift ? (string[])["--drift"] : []])));
        }

        return (correlogram, $"In {Differenced(d)}, {reading.Reading}.{(drift ? " Its mean is not zero, which calls for a drift." : "")}");
    }

    /// <summary>Long memory where both estimates of d point to it, and GARCH for a long series that is nearly uncorrelated while its squares are not.</summary>
    private void SuggestOtherFamilies(double[] values, Coefficient[] memory)
    {
        if (memory is [{ Statistic: > 1 }, { Estimate: < 0.5, Statistic: > Correlogram.Band } whittle])
        {
            reasons.Add($"The memory may be long but stationary: the local Whittle estimate of d is {Wording.Number(whittle.Estimate, 2)}.");
            suggestions.Add(new("ARFIMA(0,d,0)", Command("arfima", "--order", "0,0")));
        }

        if (Differences == 0 && values.Length >= 200 && differenced?.Autocorrelations.Skip(1).All(r => Math.Abs(r) < 0.2) == true && new ArchLm().Run(values).PValue < 0.01)
        {
            reasons.Add("The series is nearly uncorrelated, but its variance comes in spells: the ARCH test rejects at 1%.");
            suggestions.Add(new("GARCH(1,1)", Command("garch")));
        }
    }

    /// <summary>The two tests have opposite null hypotheses. Where they disagree the data has not settled d, and a model with the other d is offered too.</summary>
    private void AskDickeyFuller(List<double[]> stages, double rounding)
    {
        int stage = Math.Max(0, Differences - 1), other = Differences > 0 ? Differences - 1 : 1;
        if (differenced is null || Observations.RowsWithLags(stages[stage], 1).Length <= DickeyFullerDistribution.FewestRows)
        {
            return;
        }

        if (new AugmentedDickeyFuller().Run(stages[stage]) is { PValue: { } p } test && test.Rejects == Differences > 0)
        {
            reasons.Add($"The Dickey-Fuller test disagrees: it {(test.Rejects ? "rejects" : "does not reject")} a unit root in {Differenced(stage)} (p {(p < 1e-4 ? "< 0.0001" : "= " + Wording.Number(p, 2))}), so d = {Wording.Integer(other)} is worth trying too.");
            Suggest(stages[other], other, rounding, count: 1);
        }
    }
}
