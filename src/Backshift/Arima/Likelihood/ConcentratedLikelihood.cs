using System.Runtime.CompilerServices;

namespace Backshift.Arima;

/// <summary>
/// The exact Gaussian likelihood of ARMA coefficients, with the regression coefficients and the variance concentrated
/// out. For errors with covariance sigma2 Omega, and S their generalised residual sum of squares,
/// <code>-log L = (n log(S / n) + log |Omega|) / 2 + n (log 2 pi + 1) / 2</code>
/// One pass over the data evaluates it at <see cref="Width"/> points, each in a lane of its own: set the points, call
/// <see cref="Evaluate(ArmaStructure)"/>, and read the results by lane. An instance is a workspace for one thread.
/// </summary>
internal abstract class ConcentratedLikelihood
{
    /// <summary>
    /// The fast recursion loses as many digits as the variance of the AR part has, and then overstates the likelihood.
    /// Past this variance a point is confirmed in 32 digits.
    /// </summary>
    public const double TrustedConditioning = 1e7;

    // Results holds these slots in turn, each with one value for every lane.
    public const int LogDeterminantSlot = 0;
    public const int DeterminantFactorSlot = 1;
    public const int ConditioningSlot = 2;
    private const int FirstFactorSlot = 3;

    /// <param name="largest">The structure in which every one to be evaluated is nested.</param>
    /// <param name="width">The number of lanes.</param>
    /// <param name="columnCount">The number of regressors, plus one for the response.</param>
    protected ConcentratedLikelihood(ArmaStructure largest, int width, int columnCount)
    {
        Width = width;
        ColumnCount = columnCount;
        Points = new double[Math.Max(1, largest.Count) * width];
        Results = new double[(FirstFactorSlot + (columnCount * columnCount)) * width];
    }

    /// <summary>The number of lanes.</summary>
    public int Width { get; }

    /// <summary>The number of terms in the likelihood, n.</summary>
    public required int Observations { get; init; }

    /// <summary>The variance of the AR part past which a point counts as infeasible.</summary>
    public double MaxConditioning { get; init; } = 1e10;

    /// <summary>Stops an evaluation, of which a single one is long where the state is large.</summary>
    public CancellationToken Cancellation { get; set; }

    /// <summary>The number of columns: the regressors and, last, the response.</summary>
    protected int ColumnCount { get; }

    /// <summary>The input: coefficient i of lane j is at i <see cref="Width"/> + j.</summary>
    public double[] Points { get; }

    /// <summary>
    /// The output: slot i of lane j is at i <see cref="Width"/> + j. The slots are the two parts of the
    /// <see cref="Determinant"/>, the conditioning, and the factors L D L' of the columns' weighted cross-products.
    /// </summary>
    public double[] Results { get; }

    /// <summary>Evaluates the point in every lane, for a structure nested in the largest.</summary>
    public void Evaluate(ArmaStructure structure) => Evaluate(structure, Width);

    /// <summary>The same where only the first so many lanes will be read. Every lane must still hold a point.</summary>
    public abstract void Evaluate(ArmaStructure structure, int lanes);

    /// <summary>Puts the same point in every lane.</summary>
    public virtual void Fill(ReadOnlySpan<double> coefficients)
    {
        for (int i = 0; i < coefficients.Length; i++)
        {
            Points.AsSpan(i * Width, Width).Fill(coefficients[i]);
        }
    }

    /// <summary>Puts a point in one lane, or just its coefficients from <paramref name="first"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int lane, ReadOnlySpan<double> coefficients, int first = 0)
    {
        for (int i = 0; i < coefficients.Length; i++)
        {
            Points[((first + i) * Width) + lane] = coefficients[i];
        }
    }

    /// <summary>Adds a step to one coefficient of the point in one lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Move(int lane, int coefficient, double step) => Points[(coefficient * Width) + lane] += step;

    /// <summary>|Omega|.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SplitProduct Determinant(int lane) =>
        new(Results[(DeterminantFactorSlot * Width) + lane], Results[(LogDeterminantSlot * Width) + lane]);

    /// <summary>The variance of the AR part alone under unit shocks; NaN where it is not stationary.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Conditioning(int lane) => Results[(ConditioningSlot * Width) + lane];

    /// <summary>The generalised residual sum of squares, S.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SumOfSquares(int lane) => Factor(lane, ColumnCount - 1, ColumnCount - 1);

    /// <summary>Minus the log-likelihood, less the constant n (log 2 pi + 1) / 2; NaN at an infeasible point.</summary>
    public double Value(int lane)
    {
        double sumOfSquares = SumOfSquares(lane);
        bool isFeasible = Conditioning(lane) <= MaxConditioning && sumOfSquares > 0;
        if (!isFeasible)
        {
            return double.NaN;
        }

        return 0.5 * ((Observations * Math.Log(sumOfSquares / Observations)) + Determinant(lane).Log());
    }

    /// <summary>The generalised least squares coefficients of the last <paramref name="count"/> regressors.</summary>
    public double[] RegressionCoefficients(int lane, int count)
    {
        int response = ColumnCount - 1;
        int first = response - count;

        // Back substitution in L' b = the response's row of L.
        var coefficients = new double[count];
        for (int i = count - 1; i >= 0; i--)
        {
            coefficients[i] = Factor(lane, response, first + i);
            for (int j = i + 1; j < count; j++)
            {
                coefficients[i] -= Factor(lane, first + j, first + i) * coefficients[j];
            }
        }

        return coefficients;
    }

    /// <summary>
    /// X' Omega^-1 X for the last <paramref name="count"/> regressors, with earlier ones partialled out.
    /// </summary>
    public double[,] CrossProducts(int lane, int count)
    {
        int first = ColumnCount - 1 - count;
        double Lower(int i, int k) => i == k ? 1 : Factor(lane, first + i, first + k);
        double Diagonal(int k) => Factor(lane, first + k, first + k);

        var products = new double[count, count];
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j < count; j++)
            {
                for (int k = 0; k <= Math.Min(i, j); k++)
                {
                    products[i, j] += Lower(i, k) * Diagonal(k) * Lower(j, k);
                }
            }
        }

        return products;
    }

    /// <summary>The slot of an entry of L D L': L's below the diagonal, and D's on it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FactorSlot(int row, int column) => FirstFactorSlot + (row * ColumnCount) + column;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Factor(int lane, int row, int column) => Results[(FactorSlot(row, column) * Width) + lane];
}
