using System.Runtime.CompilerServices;

namespace Backshift.Arima;

/// <summary>
/// Minus the concentrated log-likelihood of one structure, as a function of an optimiser's point. The gradient is by
/// forward differences, taken in the other lanes of the pass that gives the value.
/// </summary>
internal sealed class ArmaObjective(
    ConcentratedLikelihood likelihood,
    ArmaStructure structure,
    ArmaParameterMapping mapping
)
{
    /// <summary>Rounding grows with the AR variance, so the step is this multiple of that variance's root.</summary>
    private const double StepPerDeviation = 4e-9;

    /// <summary>The smallest step, as a multiple of the fourth root of the number of observations.</summary>
    private const double SmallestStep = 1e-7;

    private const double LargestStep = 1e-4;

    private readonly double smallestStep = SmallestStep * Math.Sqrt(Math.Sqrt(likelihood.Observations));

    /// <summary>The variance of the AR part at the point last evaluated.</summary>
    public double Conditioning { get; private set; }

    /// <summary>The value and the gradient at a point; NaN where it or a neighbour is infeasible.</summary>
    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        double arVariance = mapping.MoveTo(point);
        double step = Math.Clamp(StepPerDeviation * Math.Sqrt(arVariance), smallestStep, LargestStep);
        double value = 0;
        double sumOfSquares = 0;
        SplitProduct determinant = default;

        // Evaluation 0 is the point itself, and evaluation j + 1 its neighbour along axis j.
        int evaluations = mapping.Size + 1;
        for (int first = 0; first < evaluations; first += likelihood.Width)
        {
            int lanes = Math.Min(likelihood.Width, evaluations - first);
            int firstNeighbor = first == 0 ? 1 : 0;
            likelihood.Fill(mapping.Coefficients());
            for (int lane = firstNeighbor; lane < lanes; lane++)
            {
                mapping.StepInLane(likelihood, lane, axis: first + lane - 1, step);
            }

            likelihood.Evaluate(structure, lanes);
            if (first == 0)
            {
                value = likelihood.Value(0);
                sumOfSquares = likelihood.SumOfSquares(0);
                determinant = likelihood.Determinant(0);
                Conditioning = likelihood.Conditioning(0);
            }

            for (int lane = firstNeighbor; lane < lanes; lane++)
            {
                double derivative = Rise(lane, sumOfSquares, determinant) / step;
                gradient[first + lane - 1] = derivative;
                if (double.IsNaN(derivative + likelihood.Conditioning(lane)))
                {
                    value = double.NaN;
                }
            }
        }

        return value;
    }

    /// <summary>
    /// The values at many vectors of coefficients, a pass for each lane's worth of them; infinite where one is
    /// infeasible. Any fixed coefficients are written into them.
    /// </summary>
    public double[] Screen(IReadOnlyList<double[]> candidates)
    {
        var values = new double[candidates.Count];
        for (int first = 0; first < values.Length; first += likelihood.Width)
        {
            for (int lane = 0; lane < likelihood.Width; lane++)
            {
                // Spare lanes in the last pass repeat the last candidate.
                double[] candidate = candidates[Math.Min(first + lane, values.Length - 1)];
                mapping.ImposeFixed(candidate);
                likelihood.Set(lane, candidate);
            }

            int lanes = Math.Min(likelihood.Width, values.Length - first);
            likelihood.Evaluate(structure, lanes);
            for (int lane = 0; lane < lanes; lane++)
            {
                double value = likelihood.Value(lane);
                values[first + lane] = double.IsNaN(value) ? double.PositiveInfinity : value;
            }
        }

        return values;
    }

    /// <summary>How much higher the value is in a lane than at a point with these two parts of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Rise(int lane, double sumOfSquares, SplitProduct determinant)
    {
        double fromSquares =
            likelihood.Observations * SplitProduct.LogRatio(likelihood.SumOfSquares(lane), sumOfSquares);
        return 0.5 * (fromSquares + likelihood.Determinant(lane).LogRatioTo(determinant));
    }
}
