using System.CommandLine;
using System.CommandLine.Parsing;
using Backshift.Diagnostics;
using Backshift.Formulas;

namespace Backshift.Cli.Commands;

/// <summary>The identify command: a series' correlogram, mean and tests, and the models that they suggest.</summary>
internal sealed class IdentifyCommand : DataCommand
{
    private readonly Option<int?> lags = new("--lags") { HelpName = "K", Description = "The highest lag of the correlogram" };
    private readonly Option<int?> hacLags = new("--hac-lags") { HelpName = "L", Description = "The lags of the long-run variance behind the mean's standard error" };
    private readonly Option<bool> spectrum = new("--spectrum") { Description = "Add the table of the periodogram and the smoothed spectrum" };
    private readonly Option<int?> halfWidth = new("--half-width") { HelpName = "M", Description = "How many frequencies on each side the smoothed spectrum averages" };
    private readonly Option<bool> bartlett = new("--bartlett-covariance") { Description = "Add Bartlett's covariance matrix of the autocorrelations" };
    private readonly Option<string[]> test = new("--test")
    {
        HelpName = "NAME[:K][:TERMS]",
        Description = $"A test to run in place of the usual ones; repeatable: {string.Join(", ", TestNames.WithUnitRoots().Keys)}. The last three take constant, trend or none",
    };

    public IdentifyCommand()
        : base(
            "identify",
            "Look at a series before modelling it: correlogram, unit-root tests, the mean, and orders worth trying",
            "identify data/classic/airline.csv",
            "identify data/classic/us-macro.csv \"log(gdp)\" --test adf:trend --test kpss:4",
            "identify data/classic/sales.csv \"diff(sales) ~ diff(indicator)\" --lags 6") =>
        this.AddOptions(lags, hacLags, test, spectrum, halfWidth, bartlett);

    protected override Func<Job, Outcome> Prepare(ParseResult parsed, Formula? formula)
    {
        if (!parsed.GetValue(spectrum))
        {
            parsed.Refuse("needs --spectrum", halfWidth);
        }

        var options = new IdentificationOptions
        {
            Formula = formula,
            Lags = parsed.GetValue(lags),
            HacLags = parsed.GetValue(hacLags),
            Tests = parsed.GetValue(test) is [_, ..] named ? Array.ConvertAll(named, text => (SeriesTest)new TestSpec(text).Resolve(TestNames.WithUnitRoots())) : null,
            ShowSpectrum = parsed.GetValue(spectrum),
            SpectrumHalfWidth = parsed.GetValue(halfWidth),
            ShowBartlettCovariance = parsed.GetValue(bartlett),
            DataArguments = DataArguments(parsed),
        };
        return job =>
        {
            // Described at once, so that an option that the series cannot meet fails that series and not the writing.
            var description = Identification.Of(job.Data, options, job.Cancellation).Describe();
            return new Outcome(() => description);
        };
    }

    /// <summary>The file and the options that it was read with, which a suggested command must repeat to see the same series.</summary>
    private string[] DataArguments(ParseResult parsed)
    {
        var reading = new Command("reading");
        new InputOptions().AddTo(reading);
        IEnumerable<OptionResult> given = parsed.CommandResult.Children.OfType<OptionResult>().Where(result => !result.Implicit && reading.Options.Any(option => option.Name == result.Option.Name));
        return [parsed.GetResult(Arguments[0])!.Tokens[0].Value, .. given.SelectMany(result => result.Tokens.Select(token => token.Value).Prepend(result.Option.Name))];
    }
}
