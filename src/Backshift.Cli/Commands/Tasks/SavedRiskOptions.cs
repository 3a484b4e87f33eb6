using System.CommandLine;
using Backshift.Inference;
using Backshift.Volatility;

namespace Backshift.Cli;

/// <summary>The options that ask a saved GARCH model for its value at risk, after its new rows.</summary>
internal sealed class SavedRiskOptions
{
    /// <summary>The key of the table of risk, which is what CSV shows of a run that asks for it.</summary>
    public const string TableName = "risk";

    private const int MostHoldingPeriods = 100;

    private readonly TextOption levels = new(
        "--risk",
        "95,99",
        "With a saved garch model, the confidence levels of value at risk and expected shortfall"
    );
    private readonly TextOption holdingPeriods = new(
        "--risk-periods",
        "1,10",
        "The holding periods of that value at risk (default: 1)"
    );

    public Option[] All => [levels, holdingPeriods];

    /// <summary>An outcome with the risk of its model.</summary>
    public static Outcome AddTo(Outcome outcome, RiskOptions risk, ForecastOptions options)
    {
        if (outcome.Model is not GarchFit fit)
        {
            throw new InputException("--risk needs a model that garch saved, and --model holds one of another kind.");
        }

        return outcome.With([fit.ForecastRisk(risk with { Future = options.Future }, options.Cancellation)]);
    }

    public bool AreGiven(ParseResult parsed) => parsed.Has(levels) || parsed.Has(holdingPeriods);

    /// <summary>What is asked for, or null. The automatic forecast has no risk, so it needs a saved model.</summary>
    public RiskOptions? Read(ParseResult parsed, Option model)
    {
        parsed.RefuseWithout(model, All);
        if (!AreGiven(parsed))
        {
            return null;
        }

        var usual = new RiskOptions();
        return usual with
        {
            Levels = levels.ReadNumbers(parsed) ?? usual.Levels,
            Periods = holdingPeriods.ReadIntegers(parsed, fewest: 1, MostHoldingPeriods) ?? usual.Periods,
        };
    }
}
