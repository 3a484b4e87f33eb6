namespace Backshift.Volatility;

/// <summary>
/// A family of recursions level = omega + alpha size + gamma sign + beta level, lagged. The family says what the level
/// is, and what news of size and sign a shock brings.
/// </summary>
internal interface IVariance
{
    /// <summary>Whether there is news of the sign, with gammas to weigh it.</summary>
    bool IsAsymmetric { get; }

    /// <summary>
    /// Whether the level is log h, with news of mean zero; otherwise it is h, with news of size whose mean is h.
    /// </summary>
    bool IsLogarithmic { get; }

    /// <summary>
    /// Sets the news in a shock of the given conditional variance. <paramref name="meanAbsolute"/> is E|z|.
    /// </summary>
    void News(Dual shock, Dual variance, Dual meanAbsolute, Dual size, Dual sign);
}
