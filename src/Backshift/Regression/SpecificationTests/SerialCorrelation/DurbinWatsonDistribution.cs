using System.Numerics;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// The distribution of d = e'A e / e'e for the residuals of normal white noise on regressors X = Q R. A is tridiagonal,
/// so nothing of size n by n is formed: over the eigenvalues v of A on the residuals' space, the product of (v + s) is
/// det(A + s) det(Q'(A + s)^-1 Q).
/// </summary>
internal sealed class DurbinWatsonDistribution
{
    /// <summary>The saddle point is sought to within about a millionth of either end of its interval.</summary>
    private const double LargestLogit = 14;

    /// <summary>Any line gives the same integral, so the saddle point need only be near.</summary>
    private const double LogitTolerance = 0.02;

    /// <summary>The step of the trapezoid rule in t, where the height on the line goes with sinh t.</summary>
    private const double Step = 0.1;

    /// <summary>The sum ends at a term below this share of it, and at the latest at <see cref="LastT"/>.</summary>
    private const double NegligibleTerm = 1e-13;
    private const double LastT = 60;

    private readonly double[][] regressors;
    private readonly LeastSquares factors;
    private readonly int length;

    /// <summary>The dimension of the residuals' space, n - k.</summary>
    private readonly int dimension;

    /// <summary>Whether each row directly follows the one before it, with one entry more than there are rows.</summary>
    private readonly bool[] hasPredecessor;

    /// <summary>Sets up the distribution, given the rows that have their predecessor.</summary>
    public DurbinWatsonDistribution(
        double[][] regressors,
        int[] pairs,
        int length,
        CancellationToken cancellation = default
    )
    {
        this.regressors = regressors;
        this.length = length;
        double[][] reduced = RowReduction.Of(regressors, cancellation);
        int reducedRows = reduced.Length == 0 ? 0 : reduced[0].Length;
        factors = LeastSquares.Fit(reduced, new double[reducedRows], cancellation);
        dimension = length - factors.Rank;
        hasPredecessor = new bool[length + 1];
        foreach (int row in pairs)
        {
            hasPredecessor[row] = true;
        }
    }

    /// <summary>
    /// P(D &lt; d), by inverting M(w) = the product of (1 + w (v - d))^-1/2 along a vertical line: it is the integral
    /// of M(w) / w over 2 pi i. The line passes through the saddle point, where nothing cancels, so that a far tail
    /// keeps its digits. It needs Q itself, so it is for samples too short to be reduced.
    /// </summary>
    public double Exact(double d)
    {
        if (!(d > 0))
        {
            return 0;
        }

        double[][] basis = [.. factors.Basis.Where(direction => direction.Length > 0)];
        double saddle = SaddlePoint(LogIntegrand, d);
        double logAtSaddle = LogIntegrand(saddle).Real;
        double width = Math.Min(saddle, (1 / d) - saddle) / 2;

        // The two halves of the line are conjugate, so one is summed, from a term of 1 at half weight.
        double sum = 0.5;
        double lastTerm = 1;
        for (double t = Step; lastTerm > NegligibleTerm * Math.Abs(sum) && t < LastT; t += Step)
        {
            var w = new Complex(saddle, -width * Math.Sinh(t));
            Complex term = Complex.Exp(LogIntegrand(w) - logAtSaddle) * Math.Cosh(t);
            sum += term.Real;
            lastTerm = term.Magnitude;
        }

        return Math.Clamp(Math.Exp(logAtSaddle) * sum * width * Step / Math.PI, 0, 1);

        Complex LogIntegrand(Complex w)
        {
            Complex logProduct = (dimension * Complex.Log(w)) + LogEigenvalueProduct(basis, (1 / w) - d);
            return (-0.5 * logProduct) - Complex.Log(w);
        }
    }

    /// <summary>
    /// P(D &lt; d) by the normal distribution with D's exact mean and variance (Durbin and Watson 1971). These come
    /// from the traces of M A and of its square, for M = I - Q Q'.
    /// </summary>
    public double Normal(double d, CancellationToken cancellation = default)
    {
        double trace = 0;
        double traceOfSquare = 0;
        for (int t = 0; t < length; t++)
        {
            trace += Diagonal(t);
            traceOfSquare += Diagonal(t) * (Diagonal(t) + 1);
        }

        // Q takes the trace of Q'A Q from the first trace, and 2 |A Q|^2 - |Q'A Q|^2 from the second.
        double[,] toBasis = Matrices.Transpose(factors.InverseFactor);
        var products = new DurbinWatsonProducts(regressors, factors.InverseFactor, hasPredecessor, cancellation);
        traceOfSquare -= 2 * products.Squares;
        for (int j = 0; j < regressors.Length; j++)
        {
            double[] coordinates = Matrices.Multiply(toBasis, Array.ConvertAll(products.CrossProducts, row => row[j]));
            trace -= coordinates[j];
            traceOfSquare += Vectors.Dot(coordinates, coordinates);
        }

        double mean = trace / dimension;
        double variance = 2 * (traceOfSquare - (trace * mean)) / (dimension * (dimension + 2.0));
        return Tails.Normal((mean - d) / Math.Sqrt(variance));
    }

    /// <summary>
    /// The integrand's minimum on the real axis. It is sought on a logit scale between the pole at 0 and 1 / d, below
    /// which A + s is positive definite.
    /// </summary>
    private static double SaddlePoint(Func<Complex, Complex> logIntegrand, double d)
    {
        return Abscissa(GoldenSection.Minimize(Height, -LargestLogit, LargestLogit, LogitTolerance));

        double Abscissa(double logit) => 1 / (d * (1 + Math.Exp(-logit)));

        double Height(double logit) => logIntegrand(Abscissa(logit)).Real;
    }

    /// <summary>
    /// Adds the log determinant of a symmetric k by k matrix to a sum, by elimination. The matrix is stored by rows,
    /// and its lower triangle is overwritten.
    /// </summary>
    private static Complex AddLogDeterminant(Complex sum, Complex[] matrix, int k)
    {
        for (int m = 0; m < k; m++)
        {
            Complex pivot = matrix[(m * k) + m];
            sum += Complex.Log(pivot);
            for (int i = m + 1; i < k; i++)
            {
                Complex factor = matrix[(i * k) + m] / pivot;
                for (int j = m + 1; j <= i; j++)
                {
                    matrix[(i * k) + j] -= factor * matrix[(j * k) + m];
                }
            }
        }

        return sum;
    }

    /// <summary>The diagonal of A, which counts a row's neighbours. Between two neighbours A has -1.</summary>
    private int Diagonal(int row) => (hasPredecessor[row] ? 1 : 0) + (hasPredecessor[row + 1] ? 1 : 0);

    /// <summary>
    /// The sum of log(v + s). One pass factors A + s as L D L' and gathers Q'(A + s)^-1 Q from the rows of L^-1 Q.
    /// Where s is in the upper half plane, each pivot stays in one half plane, so the principal logarithms add up to
    /// the right branch.
    /// </summary>
    private Complex LogEigenvalueProduct(double[][] basis, Complex s)
    {
        int k = basis.Length;
        var solvedRow = new Complex[k];
        var projectedInverse = new Complex[k * k];
        Complex logDeterminant = 0;
        Complex inversePivot = 0;
        for (int t = 0; t < length; t++)
        {
            Complex multiplier = hasPredecessor[t] ? inversePivot : 0;
            Complex pivot = Diagonal(t) + s - multiplier;
            inversePivot = 1 / pivot;
            logDeterminant += Complex.Log(pivot);
            for (int i = 0; i < k; i++)
            {
                solvedRow[i] = basis[i][t] + (multiplier * solvedRow[i]);
                Complex weighted = solvedRow[i] * inversePivot;
                for (int j = 0; j <= i; j++)
                {
                    projectedInverse[(i * k) + j] += weighted * solvedRow[j];
                }
            }
        }

        return AddLogDeterminant(logDeterminant, projectedInverse, k);
    }
}
