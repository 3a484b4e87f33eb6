using System.Runtime.CompilerServices;

namespace Backshift.Numerics;

/// <summary>
/// A backtracking line search for a lower value (Nocedal and Wright 2006, chapter 3). A step t is accepted on Armijo's
/// condition f(t) &lt;= f(0) - c t s, where s is the rate at which f falls at 0. Otherwise it is shortened to the
/// minimum of the parabola through f(0), s and f(t). The caller evaluates f, and says when a step is too short to try.
/// </summary>
/// <param name="value">f(0).</param>
/// <param name="rateOfFall">s, which is positive.</param>
/// <param name="firstStep">The first t to try.</param>
/// <param name="leastShare">The least share of a refused step that the next one keeps.</param>
/// <param name="noise">How much of a value may be rounding, which the condition forgives.</param>
internal struct ArmijoSearch(double value, double rateOfFall, double firstStep, double leastShare, double noise = 0)
{
    /// <summary>c, the share of the fall promised by the slope that a step must deliver.</summary>
    private const double SufficientFall = 1e-4;

    /// <summary>The largest share of a refused step that the next one keeps.</summary>
    private const double LargestShare = 0.5;

    /// <summary>The share kept of a step to an infeasible point, which gives no parabola.</summary>
    private const double InfeasibleShare = 0.3;

    /// <summary>The step to try.</summary>
    public double Step { get; private set; } = firstStep;

    /// <summary>How far the step would lower a function that was linear.</summary>
    public readonly double LinearFall => Step * rateOfFall;

    /// <summary>Whether the value at <see cref="Step"/> is low enough.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool Accepts(double trialValue) =>
        double.IsFinite(trialValue) && trialValue <= value - (SufficientFall * Step * rateOfFall) + noise;

    /// <summary>Shortens <see cref="Step"/>, given the value at which it was refused.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Shorten(double trialValue)
    {
        if (!double.IsFinite(trialValue))
        {
            Step *= InfeasibleShare;
            return;
        }

        double vertex = LinearFall / (2 * (trialValue - value + LinearFall));
        Step *= Math.Clamp(vertex, leastShare, LargestShare);
    }
}
