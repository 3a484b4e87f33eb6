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
            + "The last three take constant, trend or none",
        OptionTraits.AddsTable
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
        this.AddOptions(lags, hacLags, test, spectrum, halfWidth, bartlett);
    }

    public override string[] Examples =>
        [
            "identify data/classic/airline.csv",
            "identify data/classic/us-macro.csv \"log(gdp)\" --test adf:trend --test kpss:4",
            "identify data/classic/sales.csv \"diff(sales) ~ diff(indicator)\" --lags 6",
        ];

    protected override Func<Job, Outcome> Prepare(ParseResult parsed, Formula? formula)
    {
        if (!parsed.GetValue(spectrum))
        {
            parsed.Refuse("needs --spectrum", halfWidth);
        }

        SeriesTest[] named = Array.ConvertAll(test.Read(parsed), text => (SeriesTest)Tests.Resolve(text));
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
        return job =>
        {
            // Described at once, so that an option that the series cannot meet fails that series and not the writing.
            Description description = Identification.Of(job.Data, options, job.Cancellation).Describe();
            return new Outcome(() => description);
        };
    }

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
}
