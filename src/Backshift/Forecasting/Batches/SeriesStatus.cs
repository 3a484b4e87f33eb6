namespace Backshift.Forecasting;

/// <summary>How the work on one series ended. Output spells it in lower case with hyphens, as timed-out.</summary>
public enum SeriesStatus
{
    /// <summary>There is a result, perhaps with warnings.</summary>
    Ok,

    /// <summary>There is a result, but from a simpler method than the one asked for.</summary>
    Fallback,

    /// <summary>There is no result: the data does not suit the model, or the estimation failed.</summary>
    Failed,

    /// <summary>There is no result: the time limit ran out.</summary>
    TimedOut,
}
