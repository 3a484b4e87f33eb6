namespace Backshift.Inference;

/// <summary>Matches the coefficients, long-run multipliers and derived estimates of several fits in rows.</summary>
internal sealed class EstimateRows
{
    public const string LongRunPrefix = "long run of ";

    private readonly LabelledFit[] fits;
    private readonly TermKeys termKeys;
    private readonly FitTerms[] terms;

    public EstimateRows(LabelledFit[] fits, TermKeys termKeys)
    {
        this.fits = fits;
        this.termKeys = termKeys;
        terms = Array.ConvertAll(fits, column => new FitTerms(column.Fit, termKeys));

        IEnumerable<Entry> entries = fits.SelectMany(
            (column, place) =>
                column.Fit.Coefficients.Select((estimate, i) => TermEntry(place, terms[place].Names[i], estimate))
        );

        // The levels that only a later fit has stand with the others of their factor.
        static string Family(ComparisonRow row) => row.Terms[0].HasSubscript ? row.Terms[0].TermKey : row.Name;
        Coefficients = [.. Join(RowRole.Coefficient, entries).GroupBy(Family).SelectMany(family => family)];
    }

    public ComparisonRow[] Coefficients { get; }

    public static Warning Labelled(string label, Warning warning) =>
        new(warning.Code, $"{label}: " + warning.Explanation);

    /// <summary>The long-run multipliers, but for those that only repeat the coefficient of a single lag.</summary>
    public ComparisonRow[] LongRuns()
    {
        IEnumerable<Entry> entries = fits.SelectMany(
            (column, place) => column.Fit.LagMultipliers.Select(multiplier => LongRunEntry(place, multiplier))
        );
        static bool IsRepeat(Coefficient? longRun, LabelledFit column) =>
            longRun is null || column.Fit.Coefficients.Any(own => own.Estimate == longRun.Estimate);
        bool AddsSomething(ComparisonRow row) =>
            row.Warnings.Length > 0 || row.Estimates.Zip(fits, IsRepeat).Contains(false);
        return Array.FindAll(Join(RowRole.LongRun, entries), AddsSomething);
    }

    /// <summary>The estimates that the fits carry, and those of further expressions in the fits that allow.</summary>
    public ComparisonRow[] Derived(IReadOnlyList<string> expressions)
    {
        List<Entry> entries = [];
        for (int place = 0; place < fits.Length; place++)
        {
            Fit fit = fits[place].Fit;
            entries.AddRange(fit.KeptExpressions.Select(expression => DerivedEntry(place, fit.Derive(expression))));
        }

        entries.AddRange(expressions.SelectMany(DerivedWherePossible));
        return Join(RowRole.Derived, entries.DistinctBy(entry => (entry.Place, entry.Meaning)));
    }

    private static Entry DerivedEntry(int place, DerivedEstimates derived)
    {
        // Letter case counts in the name of a level.
        string name = derived[0].Name;
        string key = name.Contains('[', StringComparison.Ordinal) ? name : name.ToUpperInvariant();
        return new Entry(place, name, new TermMeaning(key, ""), derived[0]) { Warnings = derived.Warnings };
    }

    private Entry TermEntry(int place, TermName name, Coefficient? estimate)
    {
        var asTyped = new TermName(name.Text, termKeys);
        return new Entry(place, name.Text, terms[place].MeaningOf(name), estimate)
        {
            Terms = [name, asTyped],
            Definitions = terms[place].DefinitionsIn(asTyped),
        };
    }

    private Entry LongRunEntry(int place, Multiplier multiplier)
    {
        Entry entry = TermEntry(place, terms[place].Read(multiplier.Name), multiplier.LongRun);
        string note = $"In {fits[place].Label}, the long run is the effect on {multiplier.Response}.";
        return entry with
        {
            Name = LongRunPrefix + multiplier.Name,

            // What is undefined of a multiplier is its mean lag, which is not shown.
            Warnings = [.. multiplier.Warnings.Where(warning => warning.Code != WarningCode.Undefined)],
            Note = multiplier.IsOfLevel ? note : null,
        };
    }

    /// <summary>An expression in each fit that has its coefficients. One that suits no fit is refused.</summary>
    private List<Entry> DerivedWherePossible(string expression)
    {
        List<Entry> entries = [];
        InputException? refusal = null;
        for (int place = 0; place < fits.Length; place++)
        {
            try
            {
                entries.Add(DerivedEntry(place, Derive(place, expression)));
            }
            catch (InputException error)
            {
                refusal = error;
            }
        }

        if (entries.Count == 0)
        {
            throw new InputException($"No fit can estimate {Wording.Quote(expression)}. " + refusal!.Explanation);
        }

        return entries;
    }

    /// <summary>Reads the expression in the fit's own names, or else in those that the table shows.</summary>
    private DerivedEstimates Derive(int place, string expression)
    {
        Fit fit = fits[place].Fit;
        try
        {
            return fit.Derive(expression);
        }
        catch (InputException)
        {
            string Shown(Coefficient own) => Coefficients.First(row => row.Estimates[place] == own).Name;
            return new DerivedEstimates(
                fit,
                [CoefficientFunction.Parse(expression, [.. fit.Coefficients.Select(Shown)])]
            );
        }
    }

    private ComparisonRow[] Join(RowRole kind, IEnumerable<Entry> entries)
    {
        // Nothing may be lost, so a second entry of one fit with the same meaning gets a row of its own.
        Entry[][] rows =
        [
            .. entries
                .GroupBy(entry => (entry.Place, entry.Meaning))
                .SelectMany(like => like.Select((entry, repeat) => (entry, repeat)))
                .GroupBy(each => (each.entry.Meaning, each.repeat), each => each.entry)
                .Select(row => row.ToArray()),
        ];
        ILookup<string, Entry[]> byName = rows.ToLookup(row => row[0].Name, StringComparer.OrdinalIgnoreCase);
        ILookup<string?, Entry[]> byKey = rows.ToLookup(row => row[0].Terms.FirstOrDefault()?.Key);
        string QualifierOf(Entry entry)
        {
            bool sharesName = byName[entry.Name].Count() > 1;
            bool sharesKey = byKey[entry.Terms.FirstOrDefault()?.Key].Count() > 1;
            return $"{(sharesKey ? entry.Meaning.Qualifier : "")} {(sharesName ? entry.Definitions : "")}".Trim();
        }

        return Array.ConvertAll(rows, row => RowOf(kind, row) with { Qualifier = QualifierOf(row[0]) });
    }

    private ComparisonRow RowOf(RowRole kind, Entry[] entries)
    {
        var estimates = new Coefficient?[fits.Length];
        List<Warning> warnings = [];
        foreach (Entry entry in entries)
        {
            estimates[entry.Place] = entry.Estimate;
            warnings.AddRange(entry.Warnings.Select(warning => Labelled(fits[entry.Place].Label, warning)));
        }

        return new ComparisonRow(kind, entries[0].Name)
        {
            Aliases = Array.ConvertAll(entries, entry => entry.Name),
            Terms = [.. entries.SelectMany(entry => entry.Terms).DistinctBy(term => (term.Text, term.Key))],
            Estimates = estimates,
            Warnings = [.. warnings],
            Notes = [.. entries.Select(entry => entry.Note).OfType<string>()],
        };
    }

    /// <summary>One estimate of the fit at a place; null for a long run that does not exist.</summary>
    private sealed record Entry(int Place, string Name, TermMeaning Meaning, Coefficient? Estimate)
    {
        /// <summary>Its term with the formula's own names spelt out, and as it was typed.</summary>
        public TermName[] Terms { get; init; } = [];

        public string Definitions { get; init; } = "";

        public IReadOnlyList<Warning> Warnings { get; init; } = [];

        public string? Note { get; init; }
    }
}
