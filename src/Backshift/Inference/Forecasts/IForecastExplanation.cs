using Backshift.Presentation;

namespace Backshift.Inference;

/// <summary>
/// What a model can say of its forecast beyond the numbers. Nothing is worked out until it is asked for.
/// </summary>
internal interface IForecastExplanation
{
    /// <summary>Whether the model has any part but the level.</summary>
    bool HasSeveralParts { get; }

    /// <summary>The parts of each period.</summary>
    IReadOnlyList<ForecastParts> Parts { get; }

    /// <summary>What was set aside in the history, for its chart.</summary>
    IEnumerable<HistoryMark> Marks { get; }
}

/// <summary>Periods of the history that a chart picks out.</summary>
/// <param name="Kind">How they are drawn: as a mark, a shade or a boundary.</param>
/// <param name="Name">Their name in the legend.</param>
/// <param name="First">The label of the first period.</param>
/// <param name="Last">The label of the last.</param>
internal sealed record HistoryMark(LayerKind Kind, string Name, string First, string Last);
