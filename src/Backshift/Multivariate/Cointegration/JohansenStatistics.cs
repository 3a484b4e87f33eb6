namespace Backshift.Multivariate;

/// <summary>Johansen's two tests of the hypothesis that there are at most <see cref="Rank"/> relations.</summary>
[JsonConverter(typeof(BackshiftJsonConverter<JohansenStatistics>))]
public sealed class JohansenStatistics
{
    internal JohansenStatistics() { }

    /// <summary>The number r of cointegrating relations under the null hypothesis.</summary>
    public int Rank { get; internal init; }

    /// <summary>The eigenvalue r + 1, counted from the largest: a squared canonical correlation.</summary>
    public double Eigenvalue { get; internal init; }

    /// <summary>The statistic against any higher rank: -n times the sum of log(1 - eigenvalue) from here on.</summary>
    public double Trace { get; internal init; }

    /// <summary>The asymptotic p-value of <see cref="Trace"/>; null where an exogenous term makes it wrong.</summary>
    public double? TracePValue { get; internal init; }

    /// <summary>The statistic against rank r + 1: -n log(1 - eigenvalue).</summary>
    public double MaxEigenvalue { get; internal init; }

    /// <summary>
    /// The asymptotic p-value of <see cref="MaxEigenvalue"/>; null where <see cref="TracePValue"/> is.
    /// </summary>
    public double? MaxEigenvaluePValue { get; internal init; }

    /// <summary>The rank, and each statistic with its p-value.</summary>
    public override string ToString() =>
        $"rank {Wording.Integer(Rank)}: trace {Spell(Trace, TracePValue)}, "
        + $"largest eigenvalue {Spell(MaxEigenvalue, MaxEigenvaluePValue)}";

    private static string Spell(double statistic, double? pValue) =>
        Wording.Number(statistic) + (pValue is { } p ? $" (p = {Wording.Number(p, digits: 3)})" : "");
}
