using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// A response and its regressors made ready for the likelihood. After differencing, the regressors are made orthogonal, and the response is
/// replaced by its least squares residuals at unit variance: the search then never sees the data's units, level or collinearity.
/// </summary>
internal sealed class ArimaProblem
{
    /// <summary>Residuals below this share of the data are rounding.</summary>
    private const double ExactShare = 2e-14;

    /// <summary>The standardised regressors and response: differenced, or in levels where there are holes.</summary>
    private readonly double[][] columns;
    private readonly double[] leastSquares;
    private readonly double[,] rotation;

    /// <summary>Sets up the problem. A collinear regressor gets a zero coefficient, and is listed for the caller to refuse or to drop.</summary>
    /// <param name="response">The levels, with NaN for holes.</param>
    /// <param name="regressors">The levels of every column whose coefficient is estimated, the constant and drift included.</param>
    /// <param name="differences">The lag of each difference.</param>
    public ArimaProblem(double[] response, double[][] regressors, int[] differences)
    {
        Response = response;
        Regressors = regressors;
        Differences = differences;
        Holes = response.Length - Vectors.Observed(response);
        double[][] levels = [.. regressors, response], plain = Array.ConvertAll(levels, column => Holes == 0 ? ArimaDynamics.Difference(column, differences) : column);
        if (Holes > 0)
        {
            (plain, WhiteNoiseLogDeterminant) = FilterLikelihood.Whiten(new ArimaDynamics(new ArmaStructure([0, 0], [1]), [], differences), levels)!.Value;
        }

        Observations = plain[^1].Length;
        for (int j = 0; j < regressors.Length; j++)
        {
            // What differencing leaves of a constant or a periodic column is rounding, which would pass for a regressor.
            plain[j] = Vectors.Largest(plain[j]) > 1e-11 * Vectors.Largest(regressors[j]) ? plain[j] : new double[Observations];
        }

        LeastSquares? fit = regressors.Length == 0 ? null : LeastSquares.Fit(plain[..^1], plain[^1]);
        double[] residuals = fit?.Residuals ?? plain[^1];
        double unit = Vectors.Unit(residuals), root = Math.Sqrt(Observations);
        residuals = Vectors.Scaled(residuals, 1 / unit);
        Scale = unit * Math.Sqrt(Vectors.Dot(residuals, residuals)) / root;
        IsExact = !(Scale > ExactShare * Vectors.Largest(response));
        Collinear = fit?.Collinear ?? [];
        leastSquares = fit?.Coefficients ?? [];
        int[] kept = fit is null ? [] : [.. Enumerable.Range(0, regressors.Length).Except(Collinear)];
        rotation = fit is null ? new double[0, 0] : Matrices.Create(regressors.Length, kept.Length, (i, j) => fit.InverseFactor[i, kept[j]] * root);
        columns = new double[kept.Length + 1][];
        for (int j = 0; j < kept.Length; j++)
        {
            columns[j] = Holes == 0 ? Vectors.Scaled(fit!.Basis[kept[j]], root) : Combine(new double[response.Length], [.. Enumerable.Range(0, regressors.Length).Select(i => rotation[i, j])], 1);
        }

        columns[^1] = Holes == 0 ? Vectors.Scaled(residuals, unit / Scale) : Vectors.Scaled(Errors(leastSquares), 1 / Scale);
    }

    public double[] Response { get; }

    public double[][] Regressors { get; }

    public int[] Differences { get; }

    public int Holes { get; }

    /// <summary>The number of terms in the likelihood: the observed values, less those that start the differences off.</summary>
    public int Observations { get; }

    /// <summary>The root mean square of the least squares residuals after differencing.</summary>
    public double Scale { get; }

    /// <summary>Whether differencing and the regressors leave nothing to model.</summary>
    public bool IsExact { get; }

    public IReadOnlyList<int> Collinear { get; }

    /// <summary>The number of regressors that the likelihood estimates.</summary>
    public int Rank => columns.Length - 1;

    /// <summary>The differenced residuals of the regression at unit variance, with holes bridged, for choosing starts.</summary>
    public double[] Standardized => Holes == 0 ? columns[^1] : Bridged[^1];

    private double WhiteNoiseLogDeterminant { get; }

    /// <summary>Orthonormal differenced dummies for the holes, then the differenced columns with any value put in each hole.</summary>
    private double[][] Bridged => field ??= [.. HoleDummies(), .. columns.Select(column => ArimaDynamics.Difference(CarriedForward(column), Differences))];

    /// <summary>A workspace for structures nested in <paramref name="largest"/>. Few holes ride the fast recursion as dummies; many take the general filter.</summary>
    public ConcentratedLikelihood Likelihood(ArmaStructure largest, bool extended = false) =>
        Holes == 0 ? LaneLikelihood.Create(largest, columns, 0, extended)
        : UsesDummies(largest) ? LaneLikelihood.Create(largest, Bridged, Bridged.Length - columns.Length, extended)
        : new FilterLikelihood(largest, Differences, columns) { Observations = Observations };

    /// <summary>The log-likelihood in the data's units, from a value of the workspace that <see cref="Likelihood"/> made for <paramref name="largest"/>.</summary>
    public double LogLikelihood(double value, ArmaStructure largest)
    {
        // Orthonormal dummies have a zero log-determinant under white noise, which fixes the constant that they leave out.
        double constant = Holes > 0 && UsesDummies(largest) ? WhiteNoiseLogDeterminant / 2 : 0;
        return -value - constant - (Observations * (Math.Log(Scale) + (0.5 * (Math.Log(2 * Math.PI) + 1))));
    }

    /// <summary>The regression coefficients in the data's units, from the slopes of the standardised problem; with none, those of least squares.</summary>
    public double[] Coefficients(ReadOnlySpan<double> slopes)
    {
        double[] coefficients = [.. leastSquares];
        Vectors.AddScaled(coefficients, Matrices.Multiply(rotation, slopes), Scale);
        return coefficients;
    }

    /// <summary>(X' Omega^-1 X)^-1 in the data's units, from the cross-products of the standardised problem.</summary>
    public double[,]? InverseCrossProducts(double[,] standardized) => Matrices.Inverse(standardized) is { } inverse ? Matrices.Sandwich(rotation, inverse) : null;

    /// <summary>The response less its regression part, in levels.</summary>
    public double[] Errors(ReadOnlySpan<double> coefficients) => Regressors.Length == 0 ? Response : Combine([.. Response], coefficients, -1);

    private bool UsesDummies(ArmaStructure largest) => Holes <= Math.Min(200, 20 + (2 * (largest.StateSize + Differences.Sum()))) && (long)Holes * Response.Length <= 20_000_000;

    private double[] Combine(double[] target, ReadOnlySpan<double> weights, int sign)
    {
        for (int i = 0; i < Regressors.Length; i++)
        {
            Vectors.AddScaled(target, Regressors[i], sign * weights[i]);
        }

        return target;
    }

    private IEnumerable<double[]> HoleDummies()
    {
        double[][] dummies = [.. Enumerable.Range(0, Response.Length).Where(t => double.IsNaN(Response[t])).Select(hole =>
        {
            var dummy = new double[Response.Length];
            dummy[hole] = 1;
            return ArimaDynamics.Difference(dummy, Differences);
        })];
        return LeastSquares.Fit(dummies, dummies[0]).Basis.Where(column => column.Length > 0);
    }

    private double[] CarriedForward(double[] column)
    {
        double last = column[Array.FindIndex(Response, value => !double.IsNaN(value))];
        return [.. column.Select((value, t) => last = double.IsNaN(Response[t]) ? last : value)];
    }
}
