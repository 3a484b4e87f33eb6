using System.CommandLine;
using Backshift.Inference;

namespace Backshift.Cli;

/// <summary>The options of a forecast.</summary>
internal sealed class HorizonOptions
{
    private readonly TextOption level = new("--level", "80,95", "The coverage of the intervals, in per cent");
    private readonly FlagOption parameterUncertainty = new(
        "--parameter-uncertainty",
        "Widen the intervals by the uncertainty of the coefficients"
    );

    public IntegerOption Horizon { get; } = new("--horizon", "H", "The number of periods to forecast");

    public TextOption Future { get; } =
        new(
            "--future",
            "FILE",
            "Future values of the regressors, matched by name and time",
            OptionTraits.ReadsFile | OptionTraits.OutsideModel
        );

    public Option[] All => [Horizon, level, Future, parameterUncertainty];

    /// <summary>The options for forecasts inside the sample, where the regressors are known.</summary>
    public Option[] WithoutFuture => [Horizon, level, parameterUncertainty];

    /// <summary>Refuses the options of a forecast where none is made.</summary>
    public void RefuseWithoutHorizon(ParseResult parsed) =>
        parsed.RefuseWithout(Horizon, level, Future, parameterUncertainty);

    /// <summary>The options less the future values, which belong to each series.</summary>
    public ForecastOptions Read(ParseResult parsed)
    {
        var options = new ForecastOptions { ParameterUncertainty = parsed.GetValue(parameterUncertainty) };
        double[]? levels = level.ReadNumbers(parsed);
        return levels is null ? options : options with { Levels = levels };
    }
}
