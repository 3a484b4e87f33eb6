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

    public TextOption Through { get; } =
        new(
            "--through",
            "T",
            "Forecast to this time, in place of --horizon; a year or month means through its end",
            OptionTraits.OutsideModel
        );

    public TextOption Future { get; } =
        new(
            "--future",
            "FILE",
            "Future values of the regressors, matched by name and time",
            OptionTraits.ReadsFile | OptionTraits.OutsideModel
        );

    public Option[] All => [Horizon, Through, level, Future, parameterUncertainty];

    /// <summary>The options for forecasts inside the sample, where the regressors are known.</summary>
    public Option[] WithoutFuture => [Horizon, level, parameterUncertainty];

    /// <summary>Refuses the options of a forecast where none is made.</summary>
    public void RefuseWithoutHorizon(ParseResult parsed) =>
        RefuseWithoutHorizon(parsed, level, Future, parameterUncertainty);

    /// <summary>Refuses any of <paramref name="dependents"/> that was given where no forecast is made.</summary>
    public void RefuseWithoutHorizon(ParseResult parsed, params Option[] dependents)
    {
        if (ReadHorizon(parsed) is null)
        {
            parsed.Refuse("needs --horizon or --through", dependents);
        }
    }

    /// <summary>How far to forecast; null where neither option says.</summary>
    public HorizonRequest? ReadHorizon(ParseResult parsed)
    {
        if (parsed.Has(Horizon))
        {
            parsed.Refuse("takes the place of --horizon; give only one of them", Through);
            return new HorizonRequest(parsed.GetValue(Horizon), Through: null);
        }

        return parsed.GetValue(Through) is { } time ? new HorizonRequest(Periods: null, time) : null;
    }

    /// <summary>The options less the future values, which belong to each series.</summary>
    public ForecastOptions Read(ParseResult parsed)
    {
        var options = new ForecastOptions { ParameterUncertainty = parsed.GetValue(parameterUncertainty) };
        double[]? levels = level.ReadNumbers(parsed);
        return levels is null ? options : options with { Levels = levels };
    }
}
