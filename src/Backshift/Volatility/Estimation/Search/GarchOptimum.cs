using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>The best maximum that a search found, with the optimiser that reached it.</summary>
internal sealed record GarchOptimum(BoundedMaximum Maximum, GarchOptimizer Optimizer)
{
    /// <summary>The next best maximum, where the search met one that is clearly lower.</summary>
    public BoundedMaximum? SecondMaximum { get; init; }

    /// <summary>The highest value that was passed over because it lay where EGARCH's filter is unstable.</summary>
    public double HighestUnstable { get; init; } = double.NegativeInfinity;

    public ParameterMapping Mapping => Optimizer.Mapping;

    public double LogLikelihood => Maximum.Value;

    public bool Converged => Maximum.Converged;

    public double[] Parameters => Mapping.ToParameters(Maximum.Point);

    public bool IsAtBound(int i) => Mapping.AtBound(Maximum.Point, i);
}
