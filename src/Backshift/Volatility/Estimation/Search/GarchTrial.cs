namespace Backshift.Volatility;

/// <summary>One model of a search. <paramref name="Fault"/> says why it cannot be chosen, if it cannot.</summary>
internal sealed record GarchTrial(
    GarchSpecification Model,
    string? Fault,
    GarchOptimum? Optimum = null,
    double? Score = null
);
