using System.Runtime.CompilerServices;

namespace Backshift.Volatility;

/// <summary>Climbs the quadratic g'd - d'Bd / 2 inside a box: towards its peak, pinning each coordinate that meets a wall. It allocates nothing.</summary>
internal sealed class BoxedStep(double[] lower, double[] upper)
{
    private readonly int[] free = new int[lower.Length];
    private readonly double[] factor = new double[lower.Length * lower.Length], move = new double[lower.Length];

    /// <summary>Where the step ends; exactly on a wall, where it meets one.</summary>
    public double[] Target { get; } = new double[lower.Length];

    /// <summary>
    /// Finds the step, leaving the first <paramref name="frozen"/> coordinates alone and with the diagonal of B raised by the share <paramref name="ridge"/>.
    /// Returns g'd, or NaN where B is not positive definite in the coordinates that may move.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Find(double[] point, double[] gradient, double[,] curvature, int frozen, double ridge)
    {
        int count = 0;
        for (int i = 0; i < point.Length; i++)
        {
            Target[i] = point[i];
            if (i >= frozen && (gradient[i] > 0 ? point[i] < upper[i] : point[i] > lower[i]) && curvature[i, i] != 0)
            {
                free[count++] = i;
            }
        }

        for (int blocked = 0; blocked >= 0 && count > 0;)
        {
            if (!Solve(point, gradient, curvature, count, ridge))
            {
                return double.NaN;
            }

            double share = 1;
            blocked = -1;
            for (int a = 0; a < count; a++)
            {
                double room = ((move[a] > 0 ? upper[free[a]] : lower[free[a]]) - Target[free[a]]) / move[a];
                (share, blocked) = move[a] != 0 && room < share ? (room, a) : (share, blocked);
            }

            for (int a = 0; a < count; a++)
            {
                int i = free[a];
                Target[i] = a == blocked ? (move[a] > 0 ? upper[i] : lower[i]) : Math.Clamp(Target[i] + (share * move[a]), lower[i], upper[i]);
            }

            if (blocked >= 0)
            {
                free[blocked] = free[--count];
            }
        }

        double gain = 0;
        for (int i = 0; i < point.Length; i++)
        {
            gain += Target[i] == point[i] ? 0 : gradient[i] * (Target[i] - point[i]);
        }

        return gain;
    }

    /// <summary>The move from the target to the peak in the free coordinates, by Cholesky's factor, whose test of definiteness is free of units.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Solve(double[] point, double[] gradient, double[,] curvature, int count, double ridge)
    {
        for (int a = 0; a < count; a++)
        {
            int i = free[a];
            double diagonal = curvature[i, i], slope = gradient[i] - (ridge * diagonal * (Target[i] - point[i]));
            for (int j = 0; j < point.Length; j++)
            {
                slope -= Target[j] == point[j] ? 0 : curvature[i, j] * (Target[j] - point[j]);
            }

            for (int b = 0; b <= a; b++)
            {
                double sum = curvature[i, free[b]] + (a == b ? ridge * diagonal : 0);
                for (int c = 0; c < b; c++)
                {
                    sum -= factor[(a * count) + c] * factor[(b * count) + c];
                }

                if (a == b && !(sum > 1e-12 * Math.Abs(diagonal)))
                {
                    return false;
                }

                factor[(a * count) + b] = a == b ? Math.Sqrt(sum) : sum / factor[(b * count) + b];
                slope -= a == b ? 0 : factor[(a * count) + b] * move[b];
            }

            move[a] = slope / factor[(a * count) + a];
        }

        for (int a = count - 1; a >= 0; a--)
        {
            for (int b = a + 1; b < count; b++)
            {
                move[a] -= factor[(b * count) + a] * move[b];
            }

            move[a] /= factor[(a * count) + a];
        }

        return true;
    }
}
