using System.Numerics;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// The distribution of d = e'A e / e'e for the residuals of normal white noise. A is tridiagonal, so nothing of size n by n is formed:
/// over the eigenvalues v of A on the residuals' space, the product of (v + s) is det(A + s) det(Q'(A + s)^-1 Q).
/// </summary>
internal sealed class DurbinWatsonDistribution
{
    private readonly double[][] columns;
    private readonly LeastSquares factored;
    private readonly int length, dimension;

    /// <summary>Whether each row directly follows the one before it, with one entry more than there are rows.</summary>
    private readonly bool[] linked;

    /// <summary>Sets up the distribution for regressors X = Q R, and the rows that follow their predecessor.</summary>
    public DurbinWatsonDistribution(double[][] columns, int[] pairs, int length, CancellationToken cancellation = default)
    {
        double[][] reduced = RowReduction.Of(columns, cancellation);
        factored = LeastSquares.Fit(reduced, new double[reduced.FirstOrDefault()?.Length ?? 0], cancellation);
        (this.columns, this.length, dimension) = (columns, length, length - factored.Rank);
        linked = new bool[length + 1];
        Array.ForEach(pairs, row => linked[row] = true);
    }

    /// <summary>
    /// P(D &lt; d), by inverting M(w) = the product of (1 + w (v - d))^-1/2 along a vertical line: it is the integral of M(w) / w over 2 pi i.
    /// The line passes through the saddle point, where nothing cancels, so that a far tail keeps its digits. It is for samples too short to be reduced.
    /// </summary>
    public double Exact(double d)
    {
        if (!(d > 0))
        {
            return 0;
        }

        double[][] basis = [.. factored.Basis.Where(direction => direction.Length > 0)];
        Complex LogIntegrand(Complex w) => (-0.5 * ((dimension * Complex.Log(w)) + LogProduct(basis, (1 / w) - d))) - Complex.Log(w);

        // The abscissa is searched on a logit scale between the pole at 0 and 1 / d, below which A + s is positive definite.
        double Abscissa(double logit) => 1 / (d * (1 + Math.Exp(-logit)));
        double c = Abscissa(GoldenSection.Minimize(logit => LogIntegrand(Abscissa(logit)).Real, -14, 14, 0.02));
        const double Step = 0.1;
        double peak = LogIntegrand(c).Real, width = Math.Min(c, (1 / d) - c) / 2, sum = 0.5;
        for (double t = Step, size = 1; size > 1e-13 * Math.Abs(sum) && t < 60; t += Step)
        {
            Complex term = Complex.Exp(LogIntegrand(new Complex(c, -width * Math.Sinh(t))) - peak) * Math.Cosh(t);
            (sum, size) = (sum + term.Real, term.Magnitude);
        }

        return Math.Clamp(Math.Exp(peak) * sum * width * Step / Math.PI, 0, 1);
    }

    /// <summary>P(D &lt; d) by the normal distribution with D's exact mean and variance (Durbin and Watson 1971).</summary>
    public double Normal(double d, CancellationToken cancellation = default)
    {
        double first = 0, second = 0;
        double[] q = new double[length], product = new double[length];
        double[,] toBasis = Matrices.Transpose(factored.InverseFactor);
        for (int t = 0; t < length; t++)
        {
            first += Diagonal(t);
            second += Diagonal(t) * (Diagonal(t) + 1);
        }

        for (int j = 0; j < columns.Length; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            Array.Clear(q);
            for (int i = 0; i <= j; i++)
            {
                Vectors.AddScaled(q, columns[i], toBasis[j, i]);
            }

            for (int t = 0; t < length; t++)
            {
                product[t] = (linked[t] ? q[t] - q[t - 1] : 0) + (linked[t + 1] ? q[t] - q[t + 1] : 0);
            }

            first -= Vectors.Dot(q, product);
            second += Matrices.Multiply(toBasis, InstrumentalVariables.Coordinates(columns, product)).Sum(value => value * value) - (2 * Vectors.Dot(product, product));
        }

        double mean = first / dimension, variance = 2 * (second - (first * mean)) / (dimension * (dimension + 2.0));
        return Tails.Normal((mean - d) / Math.Sqrt(variance));
    }

    private int Diagonal(int row) => (linked[row] ? 1 : 0) + (linked[row + 1] ? 1 : 0);

    /// <summary>The sum of log(v + s). Where s is in the upper half plane, each pivot stays in one half plane, so the principal logarithms add up to the right branch.</summary>
    private Complex LogProduct(double[][] basis, Complex s)
    {
        int k = basis.Length;
        Complex[] row = new Complex[k], inner = new Complex[k * k];
        Complex sum = 0, reciprocal = 0;
        for (int t = 0; t < length; t++)
        {
            Complex carried = linked[t] ? reciprocal : 0, pivot = Diagonal(t) + s - carried;
            reciprocal = 1 / pivot;
            sum += Complex.Log(pivot);
            for (int i = 0; i < k; i++)
            {
                row[i] = basis[i][t] + (carried * row[i]);
                Complex weighted = row[i] * reciprocal;
                for (int j = 0; j <= i; j++)
                {
                    inner[(i * k) + j] += weighted * row[j];
                }
            }
        }

        for (int m = 0; m < k; m++)
        {
            sum += Complex.Log(inner[(m * k) + m]);
            for (int i = m + 1; i < k; i++)
            {
                Complex factor = inner[(i * k) + m] / inner[(m * k) + m];
                for (int j = m + 1; j <= i; j++)
                {
                    inner[(i * k) + j] -= factor * inner[(j * k) + m];
                }
            }
        }

        return sum;
    }
}
