namespace Backshift.Numerics;

/// <summary>Central differences. The caller gives the steps, since only it knows the units of its parameters.</summary>
internal static class Derivatives
{
    /// <summary>The derivative of a vector function, as one array for each parameter. A zero step gives zeros; one side serves where the other is not finite.</summary>
    public static double[][] Jacobian(Func<double[], double[]> function, double[] point, IReadOnlyList<double> steps)
    {
        double[] center = function(point);
        double[][] columns = new double[point.Length][];
        for (int i = 0; i < point.Length; i++)
        {
            double[] column = columns[i] = new double[center.Length];
            if (steps[i] != 0)
            {
                double[] up = function(Moved(point, i, steps[i])), down = function(Moved(point, i, -steps[i]));
                for (int t = 0; t < column.Length; t++)
                {
                    column[t] = Slope(down[t], center[t], up[t], steps[i]);
                }
            }
        }

        return columns;
    }

    public static double[] Gradient(Func<double[], double> function, double[] point, IReadOnlyList<double> steps) =>
        Array.ConvertAll(Jacobian(x => [function(x)], point, steps), column => column[0]);

    /// <summary>The matrix of second derivatives, from 1 + k + k^2 values. A zero step gives a row and column of zeros.</summary>
    public static double[,] Hessian(Func<double[], double> function, double[] point, IReadOnlyList<double> steps)
    {
        int k = point.Length;
        double center = function(point);
        var hessian = new double[k, k];
        var bends = new double[k];
        for (int i = 0; i < k; i++)
        {
            for (int j = i; j >= 0 && steps[i] != 0; j--)
            {
                if (steps[j] != 0)
                {
                    double other = i == j ? 0 : steps[j];
                    double bend = function(Moved(Moved(point, i, steps[i]), j, other)) + function(Moved(Moved(point, i, -steps[i]), j, -other)) - (2 * center);
                    bends[i] = i == j ? bend : bends[i];
                    hessian[i, j] = hessian[j, i] = (i == j ? bend : (bend - bends[i] - bends[j]) / 2) / steps[i] / steps[j];
                }
            }
        }

        return hessian;
    }

    public static double Slope(double down, double center, double up, double step) =>
        !double.IsFinite(up) ? (center - down) / step : !double.IsFinite(down) ? (up - center) / step : (up - down) / (2 * step);

    private static double[] Moved(double[] point, int index, double step)
    {
        double[] moved = [.. point];
        moved[index] += step;
        return moved;
    }
}
