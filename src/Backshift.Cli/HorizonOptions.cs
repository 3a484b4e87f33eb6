using System.CommandLine;
using Backshift.Inference;

namespace Backshift.Cli;

/// <summary>The options of a forecast.</summary>
internal sealed class HorizonOptions
{
    private readonly Option<string> level = new("--level") { HelpName = "80,95", Description = "The coverage of the intervals, in per cent" };
    private readonly Option<bool> parameterUncertainty = new("--parameter-uncertainty") { Description = "Widen the intervals by the uncertainty of the coefficients" };

    public Option<int?> Horizon { get; } = new("--horizon") { HelpName = "H", Description = "The number of periods to forecast" };

    public Option<string> Future { get; } = new("--future") { HelpName = "FILE", Description = "Future values of the regressors, matched by name and time" };

    public void AddTo(Command command) => command.AddOptions(Horizon, level, Future, parameterUncertainty);

    /// <summary>Refuses the options of a forecast where none is made.</summary>
    public void RequireHorizon(ParseResult parsed)
    {
        if (!parsed.Has(Horizon))
        {
            parsed.Refuse("needs --horizon", level, Future, parameterUncertainty);
        }
    }

    /// <summary>The options less the future values, which belong to each series.</summary>
    public ForecastOptions Read(ParseResult parsed)
    {
        var options = new ForecastOptions { ParameterUncertainty = parsed.GetValue(parameterUncertainty) };
        return parsed.Numbers(level) is { } levels ? options with { Levels = levels } : options;
    }
}
