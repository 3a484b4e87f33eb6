using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// A response and its regressors made ready for the likelihood. After differencing, the regressors are made orthogonal,
/// and the response is replaced by its least squares residuals at unit variance. The search then never sees the data's
/// units, level or collinearity.
/// </summary>
internal sealed class ArimaProblem
{
    /// <summary>Residuals below this share of the data are rounding.</summary>
    private const double ExactShare = 2e-14;

    /// <summary>A regressor that differencing cuts to this share of its size was constant or periodic.</summary>
    private const double VanishedShare = 1e-11;

    /// <summary>
    /// The most missing values that get dummies, whose cross-products cost the square of their number.
    /// </summary>
    private const int MostDummies = 200;

    /// <summary>Dummies are quicker than the general filter up to this many, and more for each state.</summary>
    private const int BaseDummies = 20;
    private const int DummiesPerState = 2;

    /// <summary>The most values that the dummies may hold in all, which bounds their memory.</summary>
    private const long MostDummyValues = 20_000_000;

    /// <summary>The standardised regressors, then the response: differenced, or in levels if any are missing.</summary>
    private readonly double[][] columns;

    private readonly double[] leastSquares = [];
    private readonly CancellationToken cancellation;

    /// <summary>The weights of the regressors (rows) in each standardised regressor (columns).</summary>
    private readonly double[,] basisWeights = Matrices.Empty;

    /// <summary>Where values are missing, log |Omega| for a model that has only the differences.</summary>
    private readonly double whiteNoiseLogDeterminant;

    /// <summary>
    /// Sets up the problem. A collinear regressor gets a zero coefficient, and is listed for the caller to refuse or
    /// to drop.
    /// </summary>
    /// <param name="response">The levels, with NaN for missing values.</param>
    /// <param name="regressors">The levels of each column to be estimated, the constant and drift included.</param>
    /// <param name="differences">The lag of each difference.</param>
    /// <param name="cancellation">Stops the setting up, and any evaluation of the problem's likelihoods.</param>
    public ArimaProblem(
        double[] response,
        double[][] regressors,
        int[] differences,
        CancellationToken cancellation = default
    )
    {
        this.cancellation = cancellation;
        Response = response;
        Regressors = regressors;
        Differences = differences;
        MissingCount = response.Length - Vectors.CountObserved(response);

        (double[][] differenced, whiteNoiseLogDeterminant) = DifferencedColumns();
        double[] residuals = differenced[^1];
        Observations = residuals.Length;

        double[][] basis = [];
        if (regressors.Length > 0)
        {
            var regression = LeastSquares.Fit(WithoutRoundingNoise(differenced[..^1]), differenced[^1], cancellation);
            residuals = regression.Residuals;
            leastSquares = regression.Coefficients;
            Collinear = regression.Collinear;
            (basis, basisWeights) = StandardizedRegressors(regression);
        }

        // Dividing by a power of two first keeps the squares in range.
        double unit = Vectors.Unit(residuals);
        double[] inUnits = Vectors.Scaled(residuals, 1 / unit);
        Scale = unit * Math.Sqrt(Vectors.Dot(inUnits, inUnits)) / Math.Sqrt(Observations);
        IsExact = !(Scale > ExactShare * Vectors.Largest(response));

        if (MissingCount == 0)
        {
            Vectors.Multiply(inUnits, unit / Scale);
            columns = [.. basis, inUnits];
        }
        else
        {
            columns = [.. basis, Vectors.Scaled(Errors(leastSquares), 1 / Scale)];
        }
    }

    public double[] Response { get; }

    public double[][] Regressors { get; }

    public int[] Differences { get; }

    /// <summary>The number of missing values in the response.</summary>
    public int MissingCount { get; }

    /// <summary>
    /// The number of terms in the likelihood: the observed values, less those that start the differences.
    /// </summary>
    public int Observations { get; }

    /// <summary>The root mean square of the least squares residuals after differencing.</summary>
    public double Scale { get; }

    /// <summary>Whether differencing and the regressors leave nothing to model.</summary>
    public bool IsExact { get; }

    /// <summary>The regressors that are zero after differencing, or combinations of those before them.</summary>
    public IReadOnlyList<int> Collinear { get; } = [];

    /// <summary>The number of regressors that the likelihood estimates.</summary>
    public int Rank => columns.Length - 1;

    /// <summary>
    /// The differenced residuals at unit variance, with missing values filled in, for choosing starts.
    /// </summary>
    public double[] Standardized => MissingCount == 0 ? columns[^1] : ColumnsWithDummies[^1];

    /// <summary>
    /// Orthonormal differenced dummies for the missing values, then the differenced columns. The dummies absorb
    /// whatever stands in for a missing value, so the last observed one serves.
    /// </summary>
    private double[][] ColumnsWithDummies =>
        field ??= [.. Dummies(), .. Array.ConvertAll(columns, FilledAndDifferenced)];

    /// <summary>
    /// A workspace for structures nested in <paramref name="largest"/>. With few missing values, each gets a dummy
    /// regressor, which keeps the fast recursion usable (Gómez, Maravall and Peña 1999). Many take the general filter.
    /// </summary>
    public ConcentratedLikelihood Likelihood(ArmaStructure largest, bool extended = false)
    {
        ConcentratedLikelihood likelihood;
        if (MissingCount == 0)
        {
            likelihood = LaneLikelihood.Create(largest, columns, dummyCount: 0, extended);
        }
        else if (UsesDummies(largest))
        {
            int dummyCount = ColumnsWithDummies.Length - columns.Length;
            likelihood = LaneLikelihood.Create(largest, ColumnsWithDummies, dummyCount, extended);
        }
        else
        {
            likelihood = new FilterLikelihood(largest, Differences, columns) { Observations = Observations };
        }

        likelihood.Cancellation = cancellation;
        return likelihood;
    }

    /// <summary>A workspace for just the first rows of a sample that has no missing values.</summary>
    public ConcentratedLikelihood LikelihoodOfFirst(int rows, ArmaStructure largest)
    {
        double[][] first = Array.ConvertAll(columns, column => column[..rows]);
        var likelihood = LaneLikelihood.Create(largest, first, dummyCount: 0, extended: false);
        likelihood.Cancellation = cancellation;
        return likelihood;
    }

    /// <summary>The same for a caller that evaluates one point at a time, and may get only one lane.</summary>
    public ConcentratedLikelihood PointLikelihood(ArmaStructure largest)
    {
        if (MissingCount > 0 || columns.Length < ColumnwiseLikelihood.ColumnsPerState * largest.StateSize)
        {
            return Likelihood(largest);
        }

        return new ColumnwiseLikelihood(largest, columns) { Observations = Observations, Cancellation = cancellation };
    }

    /// <summary>
    /// The log-likelihood in the data's units, from a value of the workspace that <see cref="Likelihood"/> made for
    /// <paramref name="largest"/>.
    /// </summary>
    public double LogLikelihood(double value, ArmaStructure largest)
    {
        // Orthonormal dummies have a zero log-determinant under white noise, which fixes the constant they leave out.
        double leftOut = MissingCount > 0 && UsesDummies(largest) ? whiteNoiseLogDeterminant / 2 : 0;
        double perObservation = Math.Log(Scale) + (0.5 * (Math.Log(2 * Math.PI) + 1));
        return -value - leftOut - (Observations * perObservation);
    }

    /// <summary>
    /// The regression coefficients in the data's units, from those of the standardised problem; given none, the
    /// coefficients of least squares.
    /// </summary>
    public double[] Coefficients(ReadOnlySpan<double> standardized)
    {
        double[] coefficients = [.. leastSquares];
        Vectors.AddScaled(coefficients, Matrices.Multiply(basisWeights, standardized), Scale);
        return coefficients;
    }

    /// <summary>(X' Omega^-1 X)^-1 in the data's units, from the cross-products of the standardised problem.</summary>
    public double[,]? InverseCrossProducts(double[,] standardized)
    {
        double[,]? inverse = Matrices.Inverse(standardized);
        return inverse is null ? null : Matrices.Sandwich(basisWeights, inverse);
    }

    /// <summary>The response less its regression part, in levels.</summary>
    public double[] Errors(ReadOnlySpan<double> coefficients) =>
        Regressors.Length == 0 ? Response : LinearCombination.Residuals(Response, Regressors, coefficients);

    /// <summary>
    /// The regressors and then the response, differenced. Across missing values that takes the filter of a model with
    /// only the differences, whose log-determinant comes too.
    /// </summary>
    private (double[][] Columns, double LogDeterminant) DifferencedColumns()
    {
        double[][] levels = [.. Regressors, Response];
        if (MissingCount == 0)
        {
            return (Array.ConvertAll(levels, column => ArimaDynamics.Difference(column, Differences)), 0);
        }

        var whiteNoise = new ArmaStructure(orders: [0, 0], periods: [1]);
        var onlyDifferences = new ArimaDynamics(whiteNoise, coefficients: [], Differences);
        return FilterLikelihood.Whiten(onlyDifferences, levels, cancellation)
            ?? throw new EstimationException("The differences of the series are too large for a double.");
    }

    /// <summary>
    /// What differencing leaves of a constant or periodic column is rounding, which would pass for data.
    /// </summary>
    private double[][] WithoutRoundingNoise(double[][] differenced)
    {
        var cleaned = new double[differenced.Length][];
        for (int j = 0; j < differenced.Length; j++)
        {
            bool survives = Vectors.Largest(differenced[j]) > VanishedShare * Vectors.Largest(Regressors[j]);
            cleaned[j] = survives ? differenced[j] : new double[Observations];
        }

        return cleaned;
    }

    /// <summary>
    /// Combinations of the regressors that are orthogonal after differencing, with a mean square of one.
    /// </summary>
    private (double[][] Columns, double[,] Weights) StandardizedRegressors(LeastSquares regression)
    {
        double length = Math.Sqrt(Observations);
        int[] kept = [.. Enumerable.Range(0, Regressors.Length).Except(regression.Collinear)];
        double Weight(int regressor, int column) => regression.InverseFactor[regressor, kept[column]] * length;

        var basis = new double[kept.Length][];
        for (int j = 0; j < kept.Length; j++)
        {
            if (MissingCount == 0)
            {
                basis[j] = Vectors.Scaled(regression.Basis[kept[j]], length);
            }
            else
            {
                double[] weights = [.. Enumerable.Range(0, Regressors.Length).Select(i => Weight(i, j))];
                basis[j] = new double[Response.Length];
                LinearCombination.Add(basis[j], Regressors, weights);
            }
        }

        return (basis, Matrices.Create(Regressors.Length, kept.Length, Weight));
    }

    private bool UsesDummies(ArmaStructure largest)
    {
        // The general filter's cost grows with the square of its state, so a larger state pays for more dummies.
        int generalStateSize = largest.StateSize + Differences.Sum();
        int worthwhile = Math.Min(MostDummies, BaseDummies + (DummiesPerState * generalStateSize));
        return MissingCount <= worthwhile && (long)MissingCount * Response.Length <= MostDummyValues;
    }

    private IEnumerable<double[]> Dummies()
    {
        List<double[]> dummies = [];
        for (int t = 0; t < Response.Length; t++)
        {
            if (double.IsNaN(Response[t]))
            {
                var dummy = new double[Response.Length];
                dummy[t] = 1;
                dummies.Add(ArimaDynamics.Difference(dummy, Differences));
            }
        }

        // Only the regression's orthonormal basis is wanted, so any response will do. A collinear dummy has no column.
        return LeastSquares.Fit([.. dummies], dummies[0], cancellation).Basis.Where(column => column.Length > 0);
    }

    private double[] FilledAndDifferenced(double[] column)
    {
        var filled = new double[column.Length];
        double last = column[Array.FindIndex(Response, value => !double.IsNaN(value))];
        for (int t = 0; t < filled.Length; t++)
        {
            if (!double.IsNaN(Response[t]))
            {
                last = column[t];
            }

            filled[t] = last;
        }

        return ArimaDynamics.Difference(filled, Differences);
    }
}
