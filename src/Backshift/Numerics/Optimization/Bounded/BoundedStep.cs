using System.Runtime.CompilerServices;

namespace Backshift.Numerics;

/// <summary>
/// An active-set step for the quadratic g'd - d'Bd / 2 inside a box. It moves towards the maximum, pins the first
/// coordinate that meets a bound, and goes on with the others. It allocates nothing.
/// </summary>
internal sealed class BoundedStep(double[] lower, double[] upper)
{
    /// <summary>
    /// B counts as singular where a pivot is below this share of its diagonal entry, whatever the units.
    /// </summary>
    private const double PivotTolerance = 1e-12;

    private const int Unblocked = -1;

    /// <summary>
    /// The coordinates that may still move. <see cref="factor"/> and <see cref="move"/> are in this order.
    /// </summary>
    private readonly int[] free = new int[lower.Length];

    /// <summary>The Cholesky factor of B in the free coordinates, row by row.</summary>
    private readonly double[] factor = new double[lower.Length * lower.Length];
    private readonly double[] move = new double[lower.Length];

    /// <summary>Where the step ends; exactly on a bound, where it meets one.</summary>
    public double[] Target { get; } = new double[lower.Length];

    /// <summary>
    /// Finds the step. Returns g'd, or NaN where B is not positive definite in the coordinates that may move.
    /// </summary>
    /// <param name="point">Where the step starts.</param>
    /// <param name="gradient">g.</param>
    /// <param name="curvature">B.</param>
    /// <param name="holdFirst">How many of the first coordinates stay where they are.</param>
    /// <param name="ridge">The share by which the diagonal of B is raised.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Find(double[] point, double[] gradient, double[,] curvature, int holdFirst, double ridge)
    {
        int count = 0;
        for (int i = 0; i < point.Length; i++)
        {
            Target[i] = point[i];
            bool hasRoomUphill = gradient[i] > 0 ? point[i] < upper[i] : point[i] > lower[i];
            if (i >= holdFirst && hasRoomUphill && curvature[i, i] != 0)
            {
                free[count++] = i;
            }
        }

        while (count > 0)
        {
            if (!Factorize(curvature, count, ridge))
            {
                return double.NaN;
            }

            SolveForMove(point, gradient, curvature, count, ridge);
            int blocked = MoveToFirstBound(count);
            if (blocked == Unblocked)
            {
                break;
            }

            count--;
            free[blocked] = free[count];
        }

        double gain = 0;
        for (int i = 0; i < point.Length; i++)
        {
            if (Target[i] != point[i])
            {
                gain += gradient[i] * (Target[i] - point[i]);
            }
        }

        return gain;
    }

    /// <summary>Fills <see cref="factor"/>; false where the matrix is not positive definite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Factorize(double[,] curvature, int count, double ridge)
    {
        for (int a = 0; a < count; a++)
        {
            int row = a * count;
            double diagonal = curvature[free[a], free[a]];
            double pivot = diagonal + (ridge * diagonal);
            for (int b = 0; b < a; b++)
            {
                double sum = curvature[free[a], free[b]];
                for (int c = 0; c < b; c++)
                {
                    sum -= factor[row + c] * factor[(b * count) + c];
                }

                factor[row + b] = sum / factor[(b * count) + b];
                pivot -= factor[row + b] * factor[row + b];
            }

            if (!(pivot > PivotTolerance * Math.Abs(diagonal)))
            {
                return false;
            }

            factor[row + a] = Math.Sqrt(pivot);
        }

        return true;
    }

    /// <summary>Fills <see cref="move"/> with the way from the target to the maximum in the free coordinates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveForMove(double[] point, double[] gradient, double[,] curvature, int count, double ridge)
    {
        // Forward substitution, of the quadratic's gradient at the target.
        for (int a = 0; a < count; a++)
        {
            int i = free[a];
            double slope = gradient[i] - (ridge * curvature[i, i] * (Target[i] - point[i]));
            for (int j = 0; j < point.Length; j++)
            {
                if (Target[j] != point[j])
                {
                    slope -= curvature[i, j] * (Target[j] - point[j]);
                }
            }

            for (int b = 0; b < a; b++)
            {
                slope -= factor[(a * count) + b] * move[b];
            }

            move[a] = slope / factor[(a * count) + a];
        }

        // Back substitution.
        for (int a = count - 1; a >= 0; a--)
        {
            for (int b = a + 1; b < count; b++)
            {
                move[a] -= factor[(b * count) + a] * move[b];
            }

            move[a] /= factor[(a * count) + a];
        }
    }

    /// <summary>
    /// Moves the target as much of the way as the box allows. Returns the place in <see cref="free"/> of the coordinate
    /// that stopped it, or <see cref="Unblocked"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int MoveToFirstBound(int count)
    {
        double share = 1;
        int blocked = Unblocked;
        for (int a = 0; a < count; a++)
        {
            double room = (BoundAhead(a) - Target[free[a]]) / move[a];
            if (move[a] != 0 && room < share)
            {
                share = room;
                blocked = a;
            }
        }

        for (int a = 0; a < count; a++)
        {
            int i = free[a];
            Target[i] = a == blocked ? BoundAhead(a) : Math.Clamp(Target[i] + (share * move[a]), lower[i], upper[i]);
        }

        return blocked;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double BoundAhead(int place) => move[place] > 0 ? upper[free[place]] : lower[free[place]];
}
