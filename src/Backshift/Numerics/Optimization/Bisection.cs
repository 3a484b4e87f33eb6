namespace Backshift.Numerics;

/// <summary>Minimises a function of one variable whose derivative is known at least in sign.</summary>
internal static class Bisection
{
    /// <summary>
    /// The point at which the derivative turns positive, or the end of the interval where it keeps one sign.
    /// </summary>
    public static double Minimize(Func<double, double> derivative, double low, double high, double tolerance)
    {
        while (high - low > tolerance)
        {
            double middle = (low + high) / 2;
            if (derivative(middle) > 0)
            {
                high = middle;
            }
            else
            {
                low = middle;
            }
        }

        return (low + high) / 2;
    }
}
