using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// Uniform draws that cover the unit interval evenly, however many are taken: steps of the golden ratio from a random
/// start. Where a path takes one of two distant courses, as many paths then take each as should, and the ranks of a
/// period move few of them from one to the other.
/// </summary>
internal sealed class EvenDraws
{
    private const double GoldenRatio = 0.6180339887498949;

    private double? last;

    public double Next(SeededRandom random)
    {
        last = last is { } before ? (before + GoldenRatio) % 1 : random.Uniform();
        return last.Value;
    }
}
