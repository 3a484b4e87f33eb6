using Backshift.Arima;
using Backshift.Inference;

namespace Backshift.Cli;

/// <summary>What a command made of one series.</summary>
internal sealed record Outcome
{
    /// <param name="describe">Makes the description, with its tests. It is called only if a format needs it.</param>
    public Outcome(Func<Description> describe) => MakeDescription = describe;

    public FittedModel? Model { get; init; }

    /// <summary>The forecast of the model's one series, or the <see cref="ForecastSet"/> of its several.</summary>
    public IDescribable? Forecasts { get; init; }

    /// <summary>The forecast, where it is of one series.</summary>
    public Forecast? Forecast
    {
        get => Forecasts as Forecast;
        init => Forecasts = value;
    }

    /// <summary>The forecast's sum over its horizon, where that was asked for.</summary>
    public ForecastTotal? Total { get; init; }

    /// <summary>Its sums by week, month, quarter or year, where those were asked for.</summary>
    public ForecastSums? Sums { get; init; }

    /// <summary>A result that is neither a model nor a forecast, for a command that pools its series.</summary>
    public IDescribable? Result { get; init; }

    private Func<Description> MakeDescription { get; init; }

    /// <summary>What <see cref="Forecasts"/> holds for a fit.</summary>
    public static IDescribable ForecastsOf(FittedModel fit, int horizon, ForecastOptions options)
    {
        ForecastSet each = fit.ForecastEach(horizon, options);
        return each.Forecasts is [Forecast only] ? only : each;
    }

    /// <summary>The description in the tool's terms. Every format, page and picture is made from this.</summary>
    public Description Describe() => MakeDescription().Reword(AdviceWording.AsOption);

    /// <summary>This outcome with further results at the end of its description.</summary>
    public Outcome With(IEnumerable<IDescribable?> parts) =>
        this with
        {
            MakeDescription = () => MakeDescription().With(parts),
        };

    /// <summary>This outcome for several readers, who then share the work of describing it.</summary>
    public Outcome DescribedOnce()
    {
        Description? description = null;
        return this with { MakeDescription = () => description ??= MakeDescription() };
    }
}
