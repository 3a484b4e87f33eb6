using System.CommandLine;
using Backshift.Diagnostics;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Cli;

/// <summary>The identify command: a series' correlogram, mean and tests, and the models that they suggest.</summary>
internal sealed class IdentifyCommand : DataCommand
{
    public const string CommandName = "identify";

    private const string Purpose =
        "Look at a series before modelling it: correlogram, unit-root tests, the mean, and orders worth trying";

    /// <summary>The unit-root and stationarity tests suit a series, but not a fit's residuals.</summary>
    private static readonly TestTable Tests = new(TestTable.OfSeries())
    {
        ["adf"] = spec => new AugmentedDickeyFuller(spec.Lags()) { Terms = UnitRootTerms(spec) },
        ["phillips-perron"] = spec => new PhillipsPerron(spec.Lags()) { Terms = UnitRootTerms(spec) },
        ["kpss"] = spec => new Kpss(spec.Lags()) { Terms = StationarityTerms(spec) },
        ["df-gls"] = spec => new DickeyFullerGls(spec.Lags()) { Terms = DetrendingTerms(spec) },
        ["zivot-andrews"] = spec => new ZivotAndrews(spec.Lags()) { Break = BreakKind(spec) },
    };

    private readonly IntegerOption lags = new("--lags", "K", "The highest lag of the correlogram");
    private readonly IntegerOption hacLags = new(
        "--hac-lags",
        "L",
        "The lags of the long-run variance behind the mean's standard error"
    );
    private readonly RepeatableOption test = new(
        "--test",
        "NAME[:K][:TERMS]",
        $"A test to run in place of the usual ones; repeatable: {Tests.Names}. "
            + "TERMS is constant, trend or none, and for zivot-andrews level, slope or both",
        OptionTraits.AddsTable
    );
    private readonly FlagOption unitRoots = new(
        "--unit-roots",
        "Give only a table of unit-root tests, a row a series, as a FORMULA such as \"gdp, cpi\" does; "
            + "with --id, one table for all"
    );
    private readonly FlagOption spectrum = new(
        "--spectrum",
        "Add the table of the periodogram and the smoothed spectrum",
        OptionTraits.AddsTable
    );
    private readonly IntegerOption halfWidth = new(
        "--half-width",
        "M",
        "How many frequencies on each side the smoothed spectrum averages"
    );
    private readonly FlagOption bartlett = new(
        "--bartlett-covariance",
        "Add Bartlett's covariance matrix of the autocorrelations",
        OptionTraits.AddsTable
    );

    public IdentifyCommand()
        : base(CommandName, Purpose)
    {
        this.AddOptions(lags, hacLags, test, unitRoots, spectrum, halfWidth, bartlett);
        Output.MainTableMayShowAll = MayGiveTable;
    }

    public override string[] Examples =>
        [
            "identify data/classic/airline.csv",
            "identify data/classic/us-macro.csv \"log(gdp)\" --test adf:trend --test kpss:4",
            "identify data/classic/us-macro.csv \"log(gdp), log(cpi), tbill\"",
            "identify data/classic/sales.csv \"diff(sales) ~ diff(indicator)\" --lags 6",
        ];

    protected override bool TakesSeriesList => true;

    protected override bool PoolNeedsManySeries => false;

    protected override Pool? Pooling(ParseResult parsed)
    {
        if (!parsed.GetValue(unitRoots))
        {
            return null;
        }

        var joined = new JoinedTables();
        return new Pool(outcome => joined.Tables.Add((UnitRootTable)outcome.Result!), joined);
    }

    protected override Func<Job, Outcome> Prepare(ParseResult parsed, Formula? formula)
    {
        if (!parsed.GetValue(spectrum))
        {
            parsed.Refuse("needs --spectrum", halfWidth);
        }

        SeriesTest[] named = Array.ConvertAll(test.Read(parsed), text => (SeriesTest)Tests.Resolve(text));
        Formula[]? listed = SeriesList.Read(FormulaText(parsed), formula);
        if (listed is not null || parsed.GetValue(unitRoots))
        {
            return PrepareTable(parsed, listed ?? (formula is null ? null : [formula]), named);
        }

        var options = new IdentificationOptions
        {
            Formula = formula,
            Lags = parsed.GetValue(lags),
            HacLags = parsed.GetValue(hacLags),
            Tests = named.Length > 0 ? named : null,
            ShowSpectrum = parsed.GetValue(spectrum),
            SpectrumHalfWidth = parsed.GetValue(halfWidth),
            ShowBartlettCovariance = parsed.GetValue(bartlett),
            DataArguments = Input.AsTyped(parsed),
        };
        bool mayGiveTable = MayGiveTable(parsed);
        return job =>
        {
            if (formula is null && job.Data.SeriesNames.Count > 1)
            {
                return PrepareTable(parsed, series: null, named)(job);
            }

            if (mayGiveTable)
            {
                Output.RefuseUnshownTables(parsed);
            }

            // Described at once, so that an option that the series cannot meet fails that series and not the writing.
            Description description = Identification.Of(job.Data, options, job.Cancellation).Describe();
            return new Outcome(() => description);
        };
    }

    /// <summary>Whether the result may be a table of unit-root tests, as far as the command line tells.</summary>
    private bool MayGiveTable(ParseResult parsed)
    {
        string? text = FormulaText(parsed);
        bool mayListSeries = text is null ? parsed.GetResult("--id") is null : SeriesList.IsList(text);
        return mayListSeries || parsed.GetValue(unitRoots);
    }

    private Func<Job, Outcome> PrepareTable(ParseResult parsed, Formula[]? series, SeriesTest[] named)
    {
        const string ForOneSeries = "has no place in a table of unit-root tests. Name one series, without --unit-roots";
        parsed.Refuse(ForOneSeries, lags, hacLags, spectrum, bartlett, Output.Plot);
        int other = Array.FindIndex(named, each => each is not UnitRootTest);
        if (other >= 0)
        {
            throw new InputException($"--test {test.Read(parsed)[other]} {ForOneSeries}.");
        }

        var options = new UnitRootOptions
        {
            Series = series,
            Tests = named.Length > 0 ? [.. named.Cast<UnitRootTest>()] : null,
        };
        bool isPooled = parsed.GetValue(unitRoots);
        return job =>
        {
            // The record of a series has its id already, and a row of the pool needs it.
            UnitRootTable table = UnitRootTable.Of(job.Data, options, job.Cancellation);
            UnitRootTable result = isPooled && job.Id is not null ? table.WithId(job.Id) : table;
            return new Outcome(result.Describe) { Result = result };
        };
    }

    private static DeterministicTerms DetrendingTerms(TestSpec spec) =>
        spec.Variant(("constant", DeterministicTerms.Constant), ("trend", DeterministicTerms.Trend));

    private static TrendBreak BreakKind(TestSpec spec) =>
        spec.Variant(
            ("level", TrendBreak.Level),
            ("slope", TrendBreak.Slope),
            ("trend", TrendBreak.Slope),
            ("both", TrendBreak.Both)
        );

    private static DeterministicTerms UnitRootTerms(TestSpec spec) =>
        spec.Variant(
            ("constant", DeterministicTerms.Constant),
            ("trend", DeterministicTerms.Trend),
            ("none", DeterministicTerms.None)
        );

    private static DeterministicTerms StationarityTerms(TestSpec spec) =>
        spec.Variant(
            ("level", DeterministicTerms.Constant),
            ("constant", DeterministicTerms.Constant),
            ("trend", DeterministicTerms.Trend)
        );

    /// <summary>The tables of a batch's series, as one.</summary>
    private sealed class JoinedTables : IDescribable
    {
        public List<UnitRootTable> Tables { get; } = [];

        public Description Describe() => UnitRootTable.Join(Tables).Describe();
    }
}
