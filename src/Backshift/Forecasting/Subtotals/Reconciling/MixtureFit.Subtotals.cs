using Backshift.Arima;
using Backshift.Inference;

namespace Backshift.Forecasting;

// What reconciling needs to know of a fit.
public sealed partial class MixtureFit
{
    /// <summary>The values that its forecasts can take.</summary>
    internal ValueRange Range => ValueRange.Of(stages, facts.NeverNegative);

    /// <summary>The time of the first sale, if the zeros before it are no history; otherwise empty.</summary>
    internal string Launch => stages.Find<SpanStage>()?.Launch ?? "";

    /// <summary>Whether the series is forecast as stopped.</summary>
    internal bool HasStopped => IsStopped;

    /// <summary>Whether the series is a running total, whose forecasts never fall.</summary>
    internal bool NeverFalls => stages.Find<RisingTotalStage>() is { HasFallen: false };

    /// <summary>The forecast, with the paths that its sums over time are read from.</summary>
    internal PathSample ForecastWithPaths(int horizon, ForecastOptions options, PathOptions? paths) =>
        DrawPaths(horizon, options, paths);
}
