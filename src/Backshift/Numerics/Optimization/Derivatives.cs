namespace Backshift.Numerics;

/// <summary>Central differences. The caller gives the steps, since only it knows the units of its parameters.</summary>
internal static class Derivatives
{
    /// <summary>
    /// The derivative of a vector function, as one array for each parameter. A zero step gives zeros; one side serves
    /// where the other is not finite.
    /// </summary>
    public static double[][] Jacobian(Func<double[], double[]> function, double[] point, IReadOnlyList<double> steps)
    {
        double[] center = function(point);
        var columns = new double[point.Length][];
        for (int i = 0; i < point.Length; i++)
        {
            var column = new double[center.Length];
            columns[i] = column;
            double step = steps[i];
            if (step == 0)
            {
                continue;
            }

            double[] up = function(Moved(point, i, step));
            double[] down = function(Moved(point, i, -step));
            for (int t = 0; t < column.Length; t++)
            {
                column[t] = Slope(down[t], center[t], up[t], step);
            }
        }

        return columns;
    }

    public static double[] Gradient(Func<double[], double> function, double[] point, IReadOnlyList<double> steps)
    {
        double[][] jacobian = Jacobian(x => [function(x)], point, steps);
        return Array.ConvertAll(jacobian, column => column[0]);
    }

    /// <summary>
    /// The matrix of second derivatives, from 1 + k + k^2 values. A zero step gives a row and column of zeros.
    /// </summary>
    public static double[,] Hessian(Func<double[], double> function, double[] point, IReadOnlyList<double> steps)
    {
        double center = function(point);
        double SecondDifference(int i, double stepI, int j, double stepJ)
        {
            double up = function(Moved(Moved(point, i, stepI), j, stepJ));
            double down = function(Moved(Moved(point, i, -stepI), j, -stepJ));
            return up + down - (2 * center);
        }

        var hessian = new double[point.Length, point.Length];
        var alongAxis = new double[point.Length];
        for (int i = 0; i < point.Length; i++)
        {
            if (steps[i] == 0)
            {
                continue;
            }

            alongAxis[i] = SecondDifference(i, steps[i], i, 0);
            hessian[i, i] = alongAxis[i] / steps[i] / steps[i];
            for (int j = i - 1; j >= 0; j--)
            {
                if (steps[j] != 0)
                {
                    // The second difference along a diagonal is those along its two axes, plus twice the cross term.
                    double alongDiagonal = SecondDifference(i, steps[i], j, steps[j]);
                    double cross = (alongDiagonal - alongAxis[i] - alongAxis[j]) / 2;
                    hessian[i, j] = cross / steps[i] / steps[j];
                    hessian[j, i] = hessian[i, j];
                }
            }
        }

        return hessian;
    }

    /// <summary>The central difference quotient, or a one-sided one where the other side is not finite.</summary>
    public static double Slope(double down, double center, double up, double step)
    {
        if (!double.IsFinite(up))
        {
            return (center - down) / step;
        }

        if (!double.IsFinite(down))
        {
            return (up - center) / step;
        }

        return (up - down) / (2 * step);
    }

    private static double[] Moved(double[] point, int index, double step)
    {
        double[] moved = [.. point];
        moved[index] += step;
        return moved;
    }
}
