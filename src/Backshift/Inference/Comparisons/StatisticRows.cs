using Backshift.Presentation;

namespace Backshift.Inference;

/// <summary>The rows of single values at the foot of a comparison, which are named as they are in JSON.</summary>
internal sealed class StatisticRows(LabelledFit[] fits, Comparison options, TermKeys termKeys)
{
    private const int CriterionDecimals = 2;
    private const string Persistence = "persistence";
    private const string ArPersistence = FurtherStatistics.ArPersistenceKey;

    /// <summary>A sum of one coefficient differs from it by less than this.</summary>
    private const double Rounding = 1e-12;

    private static readonly string[] Usual =
    [
        "nobs",
        "units",
        "r2",
        "adjusted_r2",
        ArPersistence,
        Persistence,
        "loglik",
        "aic",
        "bic",
    ];

    private static readonly string[] Criteria = ["loglik", "aic", "aicc", "bic"];

    /// <summary>Numbers near 1, which keep their decimals however small they are.</summary>
    private static readonly string[] Shares = ["r2", "adjusted_r2", ArPersistence, Persistence];

    private readonly Field[][] facts = Array.ConvertAll(fits, FactsOf);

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
            return Usual.SelectMany(key => all.Where(row => row.Name == key)).Where(AddsSomething);
        }

        return options
            .Statistics.SelectMany(name => new RowPattern(name, termKeys).Require(all, "statistic").Rows)
            .Distinct();
    }

    private static Field[] FactsOf(LabelledFit column) => [.. column.Fit.Facts(), .. FurtherStatistics.Of(column.Fit)];

    /// <summary>AR persistence adds nothing where each fit that has it has a single AR coefficient.</summary>
    private bool AddsSomething(ComparisonRow row)
    {
        static bool IsNew(Field? fact, LabelledFit column) =>
            fact?.Value.Value is double sum
            && !column.Fit.Coefficients.Any(own => Math.Abs(own.Estimate - sum) < Rounding);
        return row.Name != ArPersistence || FieldsOf(ArPersistence).Zip(fits, IsNew).Contains(true);
    }

    private Field?[] FieldsOf(string key) =>
        Array.ConvertAll(facts, ofFit => Array.Find(ofFit, fact => fact.Key == key));

    private ComparisonRow RowOf(Field fact)
    {
        string label = fact.Key switch
        {
            "r2" => "R2",
            "f_p" => "p of that F",
            _ => fact.Label == "" ? fact.Key : fact.Label,
        };

        // Where no variance has a persistence, the word can only mean the mean's.
        bool isOnlyPersistence = fact.Key == ArPersistence && FieldsOf(Persistence).All(field => field is null);
        return new ComparisonRow(RowRole.Statistic, fact.Key)
        {
            Label = label,
            Aliases = [label, fact.Key.Replace('_', '-'), .. isOnlyPersistence ? [Persistence] : Array.Empty<string>()],
            Cells = Array.ConvertAll(FieldsOf(fact.Key), Spell),
            Notes = [.. NotesOn(fact.Key)],
        };
    }

    private IEnumerable<string> NotesOn(string key) =>
        key switch
        {
            "r2" or "adjusted_r2" => NotesOnRSquared(),
            ArPersistence => ["AR persistence is the sum of the autoregressive coefficients."],
            _ => [],
        };

    /// <summary>A panel's R2 is not that of the response as it stands, and its own label says so.</summary>
    private IEnumerable<string> NotesOnRSquared() =>
        FieldsOf("r2")
            .Zip(fits, (field, column) => (field?.Label, Fit: column.Label))
            .Where(each => each.Label is not (null or "R2"))
            .GroupBy(each => each.Label, each => each.Fit)
            .Select(like => $"In {Wording.List(like)}, R2 is the {like.Key}.");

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
