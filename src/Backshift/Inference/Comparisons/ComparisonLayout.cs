using Backshift.Presentation;

namespace Backshift.Inference;

/// <summary>The rows that a comparison shows, under their labels and in their order.</summary>
internal sealed class ComparisonLayout
{
    private const string Yes = "Yes";
    private const string No = "No";

    private readonly Comparison options;
    private readonly LabelledFit[] fits;
    private readonly TermKeys termKeys = new();

    /// <exception cref="InputException">A name in the options matches no row.</exception>
    public ComparisonLayout(Comparison options, LabelledFit[] fits)
    {
        this.options = options;
        this.fits = fits;
        var estimates = new EstimateRows(fits, termKeys);
        ComparisonRow[] all =
        [
            HeadingRow("response", fit => fit.Formula.Response.Text),
            HeadingRow("method", fit => fit.Method),
            .. estimates.Coefficients,
            .. EffectRows(),
            .. estimates.LongRuns(),
            .. estimates.Derived(options.Estimates),
            .. new StatisticRows(fits, options, termKeys).Chosen(),
            .. ChosenTests(),
        ];

        var labeller = new RowLabeller(options.RowLabels, all, termKeys);
        Dropped[] dropped = [.. Patterns(options.Drop).Select(pattern => Drop(pattern, all, labeller))];
        HashSet<ComparisonRow> hidden = [.. dropped.SelectMany(each => each.Rows), .. NotKept(estimates.Coefficients)];
        hidden.UnionWith(LongRunsOfHidden(all, hidden));

        IEnumerable<ComparisonRow> indicated = dropped.Where(each => each.Label != "").SelectMany(each => each.Rows);
        Omitted = [.. estimates.Coefficients.Where(hidden.Contains).Except(indicated).Select(labeller.Label)];

        IEnumerable<ComparisonRow> shown = Ordered(all).Where(row => !hidden.Contains(row)).Select(labeller.Label);
        shown = shown.Select(row => row.Kind == RowRole.Heading ? WithResponseLabels(row, labeller) : row);
        Rows = [.. MergeNamesakes([.. shown]).Concat(Indicators(dropped)).OrderBy(row => row.Kind)];

        // A label of a row that is dropped is no mistake.
        Array.ForEach(all, row => labeller.Label(row));
        labeller.RequireAllUsed(all, fits.Select(column => column.Fit.Formula.Response.Text));
    }

    public ComparisonRow[] Rows { get; }

    /// <summary>The coefficients that neither a row of their own nor an indicator stands for.</summary>
    public ComparisonRow[] Omitted { get; }

    private static ComparisonRow WithResponseLabels(ComparisonRow row, RowLabeller labeller)
    {
        Cell Labelled(Cell cell) => labeller.OfResponse((string)cell.Value!);
        return row.Name == "response" ? row with { Cells = Array.ConvertAll(row.Cells, Labelled) } : row;
    }

    /// <summary>Several coefficients that go at once leave an indicator, and so does one that has a label.</summary>
    private static Dropped Drop(RowPattern pattern, ComparisonRow[] all, RowLabeller labeller)
    {
        (ComparisonRow[] rows, RowMatch match) = pattern.Require(all, "row");
        if (!rows.Any(row => row.Kind == RowRole.Coefficient))
        {
            return new Dropped(rows, Label: "");
        }

        string unlabelled = match >= RowMatch.Term ? pattern.Text : "";
        return new Dropped(rows, labeller.OfDropped(pattern) ?? unlabelled);
    }

    /// <summary>A multiplier goes where all coefficients of its series have gone.</summary>
    private static ComparisonRow[] LongRunsOfHidden(ComparisonRow[] all, HashSet<ComparisonRow> hidden)
    {
        ILookup<string, ComparisonRow> readers = all.Where(row => row.Kind == RowRole.Coefficient)
            .SelectMany(row => row.Terms.SelectMany(term => term.Reads), (row, series) => (row, series))
            .ToLookup(each => each.series, each => each.row);
        bool IsGone(string series) => readers.Contains(series) && readers[series].All(hidden.Contains);
        return Array.FindAll(all, row => row.Kind == RowRole.LongRun && row.Terms[0].Reads.Any(IsGone));
    }

    /// <summary>Estimates that the user gave one label share a row.</summary>
    private static IEnumerable<ComparisonRow> MergeNamesakes(ComparisonRow[] rows)
    {
        HashSet<(RowRole, string)> renamed =
        [
            .. rows.Where(row => row.IsRenamed && row.Estimates.Length > 0).Select(row => (row.Kind, row.Label)),
        ];
        object Identity(ComparisonRow row) => renamed.Contains((row.Kind, row.Label)) ? (row.Kind, row.Label) : row;
        return rows.GroupBy(Identity).Select(like => like.Aggregate(Merge));
    }

    private static ComparisonRow Merge(ComparisonRow first, ComparisonRow second)
    {
        if (first.Estimates.Zip(second.Estimates).Any(pair => pair.First is not null && pair.Second is not null))
        {
            throw new InputException(
                $"{Wording.Quote(first.Name)} and {Wording.Quote(second.Name)} are in one fit, "
                    + $"so they cannot share the row {Wording.Quote(first.Label)}."
            );
        }

        return first with
        {
            Estimates = [.. first.Estimates.Zip(second.Estimates, (own, other) => own ?? other)],
            Warnings = [.. first.Warnings, .. second.Warnings],
            Notes = [.. first.Notes, .. second.Notes],
        };
    }

    private IEnumerable<RowPattern> Patterns(IEnumerable<string> names) =>
        names.Select(name => new RowPattern(name, termKeys));

    private ComparisonRow HeadingRow(string name, Func<Fit, Cell> cell) =>
        new(RowRole.Heading, name) { Cells = Array.ConvertAll(fits, column => cell(column.Fit)) };

    /// <summary>The effects of a panel, which have no coefficients, where any fit has them.</summary>
    private IEnumerable<ComparisonRow> EffectRows()
    {
        static string? TimeEffects(Fit fit) => fit.Facts().Any(fact => fact.Key == "time_effects") ? Yes : null;
        ComparisonRow RowOf(string name, Func<Fit, string?> kind) =>
            new(RowRole.Indicator, name) { Cells = [.. fits.Select(column => (Cell)(kind(column.Fit) ?? No))] };

        ComparisonRow[] rows = [RowOf("unit effects", fit => fit.UnitEffectKind), RowOf("time effects", TimeEffects)];
        return rows.Where(row => row.Cells.Any(cell => cell.Value is not No));
    }

    private IEnumerable<ComparisonRow> ChosenTests()
    {
        ComparisonRow[] tests = TestRows.Of(fits);
        if (options.Tests.Count == 0)
        {
            return tests.Where(row => TestRows.IsShownUnasked(row, fits));
        }

        RowPattern? absent = Patterns(options.Tests).FirstOrDefault(name => name.Find(tests).Match == RowMatch.None);
        if (absent is not null)
        {
            throw new InputException(
                absent.Unknown(tests, "test").Message
                    + " A fit carries only the tests that were run before it was kept."
            );
        }

        return Patterns(options.Tests).SelectMany(pattern => pattern.Find(tests).Rows).Distinct();
    }

    private IEnumerable<ComparisonRow> NotKept(ComparisonRow[] coefficients)
    {
        IEnumerable<ComparisonRow> kept = Patterns(options.Keep)
            .SelectMany(pattern => pattern.Require(coefficients, "coefficient").Rows);
        return options.Keep.Count == 0 ? [] : coefficients.Except(kept);
    }

    /// <summary>A row takes the place of the name that fits it most closely, so "*" stands for all others.</summary>
    private IEnumerable<ComparisonRow> Ordered(ComparisonRow[] all)
    {
        Dictionary<ComparisonRow, int> places = [];
        var closestFirst = Patterns(options.Order)
            .Select((pattern, place) => (Found: pattern.Require(all, "row"), IsRest: pattern.Text == "*", Place: place))
            .OrderBy(name => (name.Found.Match, name.IsRest));
        foreach (var name in closestFirst)
        {
            Array.ForEach(name.Found.Rows, row => places.TryAdd(row, name.Place));
        }

        return all.OrderBy(row => places.GetValueOrDefault(row, int.MaxValue));
    }

    /// <summary>A row for each label of dropped coefficients, which says whether a fit has all that it names.</summary>
    private IEnumerable<ComparisonRow> Indicators(Dropped[] dropped)
    {
        static Cell Presence(IEnumerable<Dropped> groups, int place)
        {
            bool Has(ComparisonRow row) => row.Kind == RowRole.Coefficient && row.Estimates[place] is not null;
            bool[] present = [.. groups.Select(group => group.Rows.Any(Has))];
            if (!present.Contains(true))
            {
                return No;
            }

            return present.Contains(false) ? "Some" : Yes;
        }

        return dropped
            .Where(each => each.Label != "")
            .GroupBy(each => each.Label)
            .Select(like => new ComparisonRow(RowRole.Indicator, like.Key)
            {
                Cells = [.. fits.Select((_, place) => Presence(like, place))],
            });
    }

    /// <summary>The rows that one name drops, and the label of their indicator; empty where they leave none.</summary>
    private sealed record Dropped(ComparisonRow[] Rows, string Label);
}
