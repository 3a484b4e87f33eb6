namespace Backshift.Regression;

/// <summary>A panel's fit, as the tests of instruments see it.</summary>
internal interface IInstrumentedPanel
{
    /// <summary>The fit's two stages; null where its formula has no instruments.</summary>
    TwoStageLeastSquares? TwoStage { get; }

    /// <summary>Whether the residuals are only rounding.</summary>
    bool IsExact { get; }
}
