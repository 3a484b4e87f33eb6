using System.Runtime.Intrinsics;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// The exact likelihood of ARMA coefficients, with the regression coefficients and the variance concentrated out, at up to
/// <see cref="Width"/> points in one pass. An instance is a workspace for one thread.
/// </summary>
internal abstract class ConcentratedLikelihood
{
    /// <summary>
    /// The fast recursion loses as many digits as the variance of the AR part has, and then overstates the likelihood.
    /// Past this variance a point is confirmed in 32 digits.
    /// </summary>
    public const double TrustedConditioning = 1e7;

    protected ConcentratedLikelihood(ArmaStructure largest, int width, int columns)
    {
        Width = width;
        ColumnCount = columns;
        Points = new double[Math.Max(1, largest.Count) * width];
        Results = new double[(2 + (columns * columns)) * width];
    }

    public int Width { get; }

    /// <summary>The input: coefficient i of lane j is at i <see cref="Width"/> + j.</summary>
    public double[] Points { get; }

    /// <summary>The number of terms in the likelihood.</summary>
    public required int Observations { get; init; }

    /// <summary>The variance of the AR part past which a point counts as infeasible.</summary>
    public double MaxConditioning { get; init; } = 1e10;

    /// <summary>The regressors and, last, the response.</summary>
    protected int ColumnCount { get; }

    /// <summary>Lane by lane: the log-determinant, the conditioning, and L D L' of the columns' weighted cross-products, row by row with D on the diagonal.</summary>
    protected double[] Results { get; }

    /// <summary>Evaluates every lane of <see cref="Points"/>, for a structure nested in the largest.</summary>
    public abstract void Evaluate(ArmaStructure structure);

    /// <summary>The same point in every lane.</summary>
    public void Fill(ReadOnlySpan<double> coefficients)
    {
        for (int i = 0; i < coefficients.Length; i++)
        {
            Points.AsSpan(i * Width, Width).Fill(coefficients[i]);
        }
    }

    public void Set(int lane, ReadOnlySpan<double> coefficients)
    {
        for (int i = 0; i < coefficients.Length; i++)
        {
            Points[(i * Width) + lane] = coefficients[i];
        }
    }

    /// <summary>log |Omega|, for a covariance sigma2 Omega.</summary>
    public double LogDeterminant(int lane) => Results[lane];

    /// <summary>The variance of the AR part alone under unit shocks; NaN where it is not stationary.</summary>
    public double Conditioning(int lane) => Results[Width + lane];

    /// <summary>The generalised residual sum of squares.</summary>
    public double SumOfSquares(int lane) => Factor(lane, ColumnCount - 1, ColumnCount - 1);

    /// <summary>Minus the log-likelihood, less the constant n (log 2 pi + 1) / 2. NaN where the point is infeasible.</summary>
    public double Value(int lane) => Conditioning(lane) <= MaxConditioning && SumOfSquares(lane) > 0
        ? 0.5 * ((Observations * Math.Log(SumOfSquares(lane) / Observations)) + LogDeterminant(lane))
        : double.NaN;

    /// <summary>The generalised least squares coefficients of the last <paramref name="count"/> regressors.</summary>
    public double[] Slopes(int lane, int count)
    {
        var slopes = new double[count];
        for (int i = count - 1, first = ColumnCount - 1 - count; i >= 0; i--)
        {
            slopes[i] = Factor(lane, ColumnCount - 1, first + i);
            for (int j = i + 1; j < count; j++)
            {
                slopes[i] -= Factor(lane, first + j, first + i) * slopes[j];
            }
        }

        return slopes;
    }

    /// <summary>X' Omega^-1 X for the last <paramref name="count"/> regressors, with any earlier ones partialled out.</summary>
    public double[,] CrossProducts(int lane, int count)
    {
        int first = ColumnCount - 1 - count;
        double Unit(int i, int k) => i == k ? 1 : Factor(lane, first + i, first + k);
        return Matrices.Create(count, count, (i, j) => Enumerable.Range(0, Math.Min(i, j) + 1).Sum(k => Unit(i, k) * Factor(lane, first + k, first + k) * Unit(j, k)));
    }

    private double Factor(int lane, int row, int column) => Results[((2 + (row * ColumnCount) + column) * Width) + lane];
}

/// <summary>The fast recursion, on lanes of any kind.</summary>
internal abstract class LaneLikelihood(ArmaStructure largest, int width, int columns) : ConcentratedLikelihood(largest, width, columns)
{
    /// <summary>The recursion on the widest vectors that the processor has, or in 32 digits.</summary>
    public static LaneLikelihood Create(ArmaStructure largest, double[][] columns, int holeColumns, bool extended)
    {
        int n = columns[0].Length - holeColumns;
        return extended ? new LaneLikelihood<ExtendedLane>(largest, columns, holeColumns) { Observations = n, MaxConditioning = 1e24 }
            : Vector512.IsHardwareAccelerated ? new LaneLikelihood<Lanes512>(largest, columns, holeColumns) { Observations = n }
            : Vector256.IsHardwareAccelerated ? Narrow<Lanes256>(largest, columns, holeColumns)
            : Vector128.IsHardwareAccelerated ? Narrow<Lanes128>(largest, columns, holeColumns)
            : Narrow<ScalarLane>(largest, columns, holeColumns);
    }

    /// <summary>Evaluates one point, and returns the innovations of the response with their variances, and the state after the last.</summary>
    public abstract FilterTrace Trace(ArmaStructure structure, ReadOnlySpan<double> coefficients);

    /// <summary>Pairs narrow vectors, where one cannot hold a value with its gradient.</summary>
    private static LaneLikelihood Narrow<T>(ArmaStructure largest, double[][] columns, int holeColumns)
        where T : unmanaged, ILanes<T> => largest.Count < T.Count
            ? new LaneLikelihood<T>(largest, columns, holeColumns) { Observations = columns[0].Length - holeColumns }
            : new LaneLikelihood<TwinLanes<T>>(largest, columns, holeColumns) { Observations = columns[0].Length - holeColumns };
}

/// <summary>
/// One-step errors with their variances under unit shocks, and the predicted state after the last: its <paramref name="Mean"/>,
/// the first column <paramref name="Gain"/> of its covariance, and the vector <paramref name="Change"/> by which that still falls.
/// </summary>
internal sealed record FilterTrace(double[] Innovations, double[] Variances, double[] Mean, double[] Gain, double[] Change);
