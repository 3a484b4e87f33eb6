using Backshift.Presentation;

namespace Backshift.Inference;

/// <summary>The rows of single values at the foot of a comparison, which are named as they are in JSON.</summary>
internal sealed class StatisticRows(LabelledFit[] fits, Comparison options, TermKeys termKeys)
{
    private const int CriterionDecimals = 2;

    private static readonly string[] Usual =
    [
        "nobs",
        "units",
        "r2",
        "adjusted_r2",
        "persistence",
        "loglik",
        "aic",
        "bic",
    ];

    private static readonly string[] Criteria = ["loglik", "aic", "aicc", "bic"];

    /// <summary>Numbers near 1, which keep their decimals however small they are.</summary>
    private static readonly string[] Shares = ["r2", "adjusted_r2", "persistence"];

    private readonly Field[][] facts = Array.ConvertAll(fits, column => column.Fit.Facts());

    /// <summary>Whether a row is of a likelihood, which only fits of the same data can be compared by.</summary>
    public static bool IsCriterion(ComparisonRow row) => row.Kind == RowRole.Statistic && Criteria.Contains(row.Name);

    /// <summary>Those that the options name, or else the usual ones that any fit has.</summary>
    public IEnumerable<ComparisonRow> Chosen()
    {
        ComparisonRow[] all =
        [
            .. facts
                .SelectMany(ofFit => ofFit)
                .Where(fact => fact.Key != "" && fact.Value.Value is not null)
                .DistinctBy(fact => fact.Key)
                .Select(RowOf),
        ];
        if (options.Statistics.Count == 0)
        {
            return Usual.SelectMany(key => all.Where(row => row.Name == key));
        }

        return options
            .Statistics.SelectMany(name => new RowPattern(name, termKeys).Require(all, "statistic").Rows)
            .Distinct();
    }

    private ComparisonRow RowOf(Field fact)
    {
        string label = fact.Key switch
        {
            "r2" => "R2",
            "f_p" => "p of that F",
            _ => fact.Label == "" ? fact.Key : fact.Label,
        };
        Field?[] fields = Array.ConvertAll(facts, ofFit => Array.Find(ofFit, other => other.Key == fact.Key));

        // A panel's R2 is not that of the response as it stands, and its own label says so.
        IEnumerable<string> notes = fields
            .Zip(fits, (field, column) => (field?.Label, Fit: column.Label))
            .Where(each => fact.Key == "r2" && each.Label is not null && each.Label != label)
            .GroupBy(each => each.Label, each => each.Fit)
            .Select(like => $"In {Wording.List(like)}, R2 is the {like.Key}.");
        return new ComparisonRow(RowRole.Statistic, fact.Key)
        {
            Label = label,
            Aliases = [label, fact.Key.Replace('_', '-')],
            Cells = Array.ConvertAll(fields, Spell),
            Notes = [.. notes],
        };
    }

    private Cell Spell(Field? fact)
    {
        if (fact?.Value is not { Value: double number, IsProbability: false })
        {
            return fact?.Value ?? default;
        }

        var numbers = new NumberSpelling(options);
        string text = fact.Key switch
        {
            "units" => NumberSpelling.WithDecimals(number, 0),
            _ when Criteria.Contains(fact.Key) => NumberSpelling.WithDecimals(number, CriterionDecimals),
            _ when Shares.Contains(fact.Key) => NumberSpelling.WithDecimals(number, options.Decimals ?? options.Digits),
            _ => numbers.Spell(number, scale: Math.Abs(number)),
        };
        return new Cell(new SpeltNumber(text));
    }
}
