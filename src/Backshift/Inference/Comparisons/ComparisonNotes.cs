namespace Backshift.Inference;

/// <summary>The notes under a comparison: what its signs mean, how each fit was made, and what is not shown.</summary>
internal static class ComparisonNotes
{
    /// <summary>Of more coefficients that are not shown, the rest are counted.</summary>
    private const int MostListed = 12;

    public static List<string> Of(Comparison options, LabelledFit[] fits, ComparisonLayout layout)
    {
        ComparisonRow[] rows = layout.Rows;
        List<string> notes = [$"{MeaningOfBrackets(options.Uncertainty)} {new NumberSpelling(options).Legend}".Trim()];
        IEnumerable<IGrouping<string, string>> alike = fits.Index()
            .GroupBy(each => NoteOn(each.Item.Fit) + Caveats(rows, each.Index), each => each.Item.Label);
        notes.AddRange(alike.Select(like => $"{string.Join(", ", like)}: {like.Key}"));
        if (layout.Omitted.Length > 0)
        {
            notes.Add($"Estimated but not shown: {Listed(layout.Omitted)}.");
        }

        notes.AddRange(rows.Where(row => row.Kind != RowRole.Test).SelectMany(row => row.Notes).Distinct());
        ComparisonRow[] tests = Array.FindAll(rows, row => row.Kind == RowRole.Test);
        if (tests.Length > 0)
        {
            IEnumerable<string> settings = tests.SelectMany(row => row.Notes.Select(note => $" {row.Label}: {note}."));
            notes.Add("The p-values of tests are in brackets." + string.Concat(settings));
        }

        if (rows.Any(StatisticRows.IsCriterion) && !AreLikelihoodsComparable(fits))
        {
            notes.Add(
                "The fits differ in their response or sample, so their likelihoods and criteria cannot all be compared."
            );
        }

        return [.. notes, .. options.Notes];
    }

    private static string MeaningOfBrackets(UncertaintyMeasure measure) =>
        measure switch
        {
            UncertaintyMeasure.StandardError => "Standard errors are in parentheses.",
            UncertaintyMeasure.Statistic => "Ratios of estimates to their standard errors are in parentheses.",
            UncertaintyMeasure.PValue => "P-values are in parentheses.",
            _ => "95% confidence intervals are in brackets.",
        };

    private static string NoteOn(Fit fit)
    {
        List<string> parts = [fit.ModelName, fit.Summary.Sample()];

        // What follows the bar in a model of the variance is no instrument, and has coefficients of its own.
        if (fit.Formula.Instruments is { } instruments && fit.Family is "regress" or "panel")
        {
            parts.Add($"instruments: {instruments}");
        }

        if (Array.Find(fit.Facts(), fact => fact.Key == "weights") is { } weights)
        {
            parts.Add($"weights: {weights.Value}");
        }

        parts.Add($"standard errors: {fit.CovarianceChoices}");
        return Wording.Printable(string.Join("; ", parts)) + ".";
    }

    /// <summary>The caveats of those estimates of one fit that are shown.</summary>
    private static string Caveats(ComparisonRow[] rows, int place)
    {
        string CaveatOf(ComparisonRow row) =>
            row.Estimates.ElementAtOrDefault(place) is { IsFixed: false, Caveat: { } caveat }
                ? $" {row.Label}: {caveat}."
                : "";
        return string.Concat(rows.Select(CaveatOf));
    }

    private static string Listed(ComparisonRow[] rows)
    {
        IEnumerable<string> labels = rows.Take(MostListed).Select(row => row.Label);
        return Wording.List(
            rows.Length > MostListed ? labels.Append(Invariant($"{rows.Length - MostListed} more")) : labels
        );
    }

    private static bool AreLikelihoodsComparable(LabelledFit[] fits)
    {
        var termKeys = new TermKeys();
        int samples = fits.Select(column => column.Fit)
            .Where(fit => fit.LogLikelihood is not null)
            .DistinctBy(fit =>
                (fit.ObservationCount, termKeys.KeyOfProduct([fit.Formula.Response]), fit.Summary.Sample())
            )
            .Count();
        return samples <= 1;
    }
}
