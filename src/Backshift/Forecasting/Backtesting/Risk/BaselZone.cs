namespace Backshift.Forecasting;

/// <summary>
/// The Basel Committee's traffic light for a value at risk, by the binomial probability that a correct one is breached
/// no more often than this was. Over 250 days at 99%, yellow starts at 5 breaches and red at 10.
/// </summary>
public enum BaselZone
{
    /// <summary>That probability is below 95%.</summary>
    Green,

    /// <summary>It is at least 95%, and below 99.99%.</summary>
    Yellow,

    /// <summary>It is at least 99.99%.</summary>
    Red,
}
