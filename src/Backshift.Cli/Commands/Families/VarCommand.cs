using System.CommandLine;
using Backshift.Inference;
using Backshift.Multivariate;

namespace Backshift.Cli;

/// <summary>The var command: vector autoregressions and error-correction models.</summary>
internal sealed class VarCommand : FitCommand
{
    public const string CommandName = "var";

    private const string Purpose = "Fit a vector autoregression or an error-correction model to several series";

    private readonly IntegerOption lags = new("--lags", "P", "The order in levels (default: chosen by --criterion)");
    private readonly IntegerOption maxLags = new(
        "--max-lags",
        "P",
        "The highest order of the search (default: 8, or one past the season; fewer in a short sample)"
    );
    private readonly ChoiceOption<InformationCriterion> criterion = new(
        "--criterion",
        "How the search compares orders (default: aic)"
    );
    private readonly FlagOption candidates = new(
        "--candidates",
        "List every order that the search compared",
        OptionTraits.AddsTable
    );
    private readonly IntegerOption rank = new(
        "--rank",
        "R",
        "Fit an error-correction model with this many cointegrating relations"
    );
    private readonly IntegerOption steps = new(
        "--steps",
        "K",
        "Give the impulse responses and variance shares up to this many periods after a shock",
        OptionTraits.AddsTable
    );
    private readonly IntegerOption draws = new(
        "--draws",
        "N",
        "The bootstrap draws behind the bands of the responses; 0 leaves the bands out (default: 1000)",
        OptionTraits.AddsTable
    );
    private readonly TextOption bandLevel = new(
        "--band-level",
        "95",
        "The coverage of those bands, in per cent",
        OptionTraits.AddsTable
    );
    private readonly SeedOption seed = new("The seed of the bootstrap (default: 1)", OptionTraits.AddsTable);

    public VarCommand()
        : base(CommandName, Purpose, Tests())
    {
        Argument formula = Arguments[^1];
        formula.Description = "The series, as \"a + b + c\", or with exogenous terms \"a + b + c ~ term + term\"";
        this.AddOptions(lags, maxLags, criterion, candidates, rank);
        AddGroup("Impulse responses", steps, draws, bandLevel, seed);
    }

    public override string[] Examples =>
        [
            "var data/classic/us-macro.csv \"inflation + unemp + tbill\" --horizon 4",
            "var data/classic/us-macro.csv \"inflation + unemp + tbill\" --lags 3 --steps 12",
            "var data/classic/us-macro.csv \"log(consumption) + log(dpi)\" --lags 2 --rank 1 --test johansen",
        ];

    public override bool TakesSeveralSeries => true;

    protected override ParametricModel Specify(ParseResult parsed)
    {
        if (parsed.Has(lags))
        {
            parsed.Refuse("is for a search, and --lags names the order", maxLags, criterion, candidates);
        }

        return new VarModel
        {
            Lags = parsed.GetValue(lags),
            MaxLags = parsed.GetValue(maxLags),
            Criterion = criterion.Read(parsed),
            Rank = parsed.GetValue(rank),
        };
    }

    protected override FurtherResults? ReadFurtherResults(ParseResult parsed)
    {
        bool listsCandidates = parsed.GetValue(candidates);
        int? stepCount = parsed.GetValue(steps);
        ImpulseResponseOptions bands = ReadBands(parsed);
        IEnumerable<IDescribable?> Results(Fit fit, ForecastOptions options)
        {
            var system = (VarFit)fit;
            yield return listsCandidates ? system.Search : null;
            if (stepCount is { } count)
            {
                yield return system.ImpulseResponses(count, bands with { Cancellation = options.Cancellation });
            }
        }

        return Results;
    }

    private static TestTable Tests() =>
        new()
        {
            ["portmanteau"] = spec => new VarPortmanteau(spec.Lags()),
            Inquiries =
            {
                ["granger"] = ReadGranger,
                ["johansen"] = _ => (fit, cancellation) => [((VarFit)fit).TestCointegration(cancellation)],
            },
        };

    /// <summary>granger tests every pair, and granger:b tests the lags of b in each other equation.</summary>
    private static Inquiry ReadGranger(TestSpec spec)
    {
        string? named = spec.OptionalArgument();
        return (fit, cancellation) =>
        {
            IReadOnlyList<string> names = ((VarFit)fit).SeriesNames;
            IReadOnlyList<string> causes = named is null ? names : [named];
            return from effect in names
                from cause in causes
                where !IsSameSeries(cause, effect, isTyped: named is not null)
                select (IDescribable)fit.Test(new VarGranger(cause, effect), cancellation);
        };
    }

    private static bool IsSameSeries(string cause, string effect, bool isTyped)
    {
        static string Plain(string name) => string.Concat(name.Where(character => character is not (' ' or '`')));
        return isTyped ? Plain(cause).Equals(Plain(effect), StringComparison.OrdinalIgnoreCase) : cause == effect;
    }

    private ImpulseResponseOptions ReadBands(ParseResult parsed)
    {
        parsed.RefuseWithout(steps, draws, bandLevel, seed);
        if (parsed.GetValue(draws) == 0)
        {
            parsed.Refuse("is for the bands, which --draws 0 leaves out", bandLevel, seed);
        }

        var usual = new ImpulseResponseOptions();
        string? level = parsed.GetValue(bandLevel);
        return usual with
        {
            Draws = parsed.GetValue(draws) ?? usual.Draws,
            Level = level is null ? usual.Level : OptionValues.Number(bandLevel, level),
            Seed = seed.Read(parsed),
        };
    }
}
