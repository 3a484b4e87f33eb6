using Backshift.Formulas;

namespace Backshift.Forecasting;

/// <summary>The response as one set of models sees it: as it is or, if <paramref name="InLogs"/>, in logs.</summary>
internal sealed record ResponseScale(double[] Values, bool InLogs)
{
    /// <summary>The response as it is, and then its logarithm if that is allowed.</summary>
    public static ResponseScale[] Of(double[] response, bool allowsLogs)
    {
        var plain = new ResponseScale(response, InLogs: false);
        return allowsLogs ? [plain, new(Array.ConvertAll(response, Math.Log), InLogs: true)] : [plain];
    }

    /// <summary>
    /// Whether the values are logarithms, the mixture's own or the formula's, that forecasts could compound without
    /// end. A lagged response feeds its forecasts back, and is left as its formula has it.
    /// </summary>
    public bool IsLogarithm(Design design) =>
        InLogs || (design.Transform == ResponseTransform.Log && !design.HasLaggedResponse);
}
