using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>
/// A parameter of a distribution, with its range and the start of a search. Degrees of freedom are searched as their
/// reciprocal, in which the likelihood is not flat.
/// </summary>
internal sealed record ShapeParameter(string Name, double Least, double Most, double Start, bool Reciprocal = false);

/// <summary>
/// log f(z) at z = e / sqrt(h), with its derivatives in e and in the distribution's first and second parameter.
/// </summary>
internal readonly record struct DensityTerm(double Value, double ByShock, double ByFirst = 0, double BySecond = 0);

/// <summary>A distribution of mean zero and variance one. Other moments come from <see cref="Quadrature"/>.</summary>
internal interface IDensity
{
    /// <summary>
    /// The mode, which is the only point where the density may not be smooth; zero if it is symmetric.
    /// </summary>
    double Mode => 0;

    /// <summary>E z^4; infinite where it does not exist.</summary>
    double Kurtosis { get; }

    /// <summary>Whether E exp(a |z|) exists for every a, as the moments of EGARCH need.</summary>
    bool HasThinTails { get; }

    /// <summary>The log density of a shock's standardised value, where <paramref name="precision"/> is 1 / h.</summary>
    DensityTerm Log(double shock, double precision);

    /// <summary>The z with P(Z &lt; z) = <paramref name="probability"/>.</summary>
    double Quantile(double probability);

    double Draw(SeededRandom random);
}
