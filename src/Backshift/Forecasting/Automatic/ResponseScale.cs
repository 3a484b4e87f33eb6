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
}
