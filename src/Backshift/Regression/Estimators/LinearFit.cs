using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// A parameter that is estimated apart from a regression's coefficients, such as rho or the variance.
/// </summary>
/// <param name="Name">Its name among the coefficients.</param>
/// <param name="Value">The estimate.</param>
/// <param name="Variance">The estimate's variance under every kind of covariance; zero for a fixed parameter.</param>
internal readonly record struct SeparateParameter(string Name, double Value, double Variance);

/// <summary>
/// Least squares, b = (X'X)^-1 X'y, on named columns of which some may be held at given coefficients. It hands the
/// result to the inference layer.
/// </summary>
internal sealed class LinearFit
{
    /// <summary>Residuals below about 1e-14 of the response are rounding. This is that share squared.</summary>
    private const double ExactShareOfSquares = 1e-28;

    /// <summary>Rounding errors add up, so the share grows in proportion to the sample beyond this length.</summary>
    private const int ShortSampleRows = 100;

    private readonly double[] response;
    private readonly bool[] held;
    private bool? isExact;

    /// <summary>Refuses a collinear column by name, and a sample that leaves no degree of freedom.</summary>
    /// <param name="names">The name of each column; the constant's is "const".</param>
    /// <param name="columns">The regressors and any constant, with no missing values. They are not copied.</param>
    /// <param name="response">The left side.</param>
    /// <param name="rows">The period and unit of each row.</param>
    /// <param name="fixedValues">The value at which each coefficient is held, or NaN where it is free.</param>
    /// <param name="absorbed">
    /// Parameters that were removed beforehand, such as fixed effects, and cost degrees of freedom.
    /// </param>
    /// <param name="context">Words to follow "is collinear" in a refusal.</param>
    /// <param name="cancellation">Stops the factorisation.</param>
    public LinearFit(
        string[] names,
        double[][] columns,
        double[] response,
        RowIndex rows,
        double[]? fixedValues = null,
        int absorbed = 0,
        string context = "",
        CancellationToken cancellation = default
    )
    {
        Names = names;
        Columns = columns;
        Rows = rows;
        this.response = response;
        fixedValues ??= Vectors.Filled(names.Length, double.NaN);
        held = Array.ConvertAll(fixedValues, value => !double.IsNaN(value));
        int[] free = [.. Enumerable.Range(0, names.Length).Where(i => !held[i])];
        DegreesOfFreedom = RequireDegreesOfFreedom(response.Length, parameters: free.Length + absorbed);

        // Held terms go over to the left side.
        Coefficients = Array.ConvertAll(fixedValues, value => double.IsNaN(value) ? 0 : value);
        double[] leftSide = free.Length == names.Length ? response : ResidualsAtCoefficients();
        double[][] reduced = RowReduction.Of([.. columns.At(free), leftSide], cancellation);
        LeastSquares solution = LeastSquares.Fit(reduced[..^1], reduced[^1], cancellation);
        solution.RequireFullRank(names.At(free), context);

        InverseFactor = new double[names.Length, names.Length];
        for (int i = 0; i < free.Length; i++)
        {
            Coefficients[free[i]] = solution.Coefficients[i];
            for (int j = 0; j < free.Length; j++)
            {
                InverseFactor[free[i], free[j]] = solution.InverseFactor[i, j];
            }
        }

        // A long sample was reduced to a few rows, whose residuals are not the observations'.
        Residuals = RowReduction.Pays(response.Length) ? ResidualsAtCoefficients() : solution.Residuals;
        SumOfSquares = Vectors.Dot(Residuals, Residuals);
    }

    /// <summary>The covariances that suit least squares on one series.</summary>
    public static CovarianceKind[] CovarianceKinds =>
        [
            CovarianceKind.Classical,
            CovarianceKind.HC0,
            CovarianceKind.HC1,
            CovarianceKind.HC2,
            CovarianceKind.HC3,
            CovarianceKind.Hac,
        ];

    public string[] Names { get; }

    public double[][] Columns { get; }

    public RowIndex Rows { get; }

    public double[] Coefficients { get; }

    public double[] Residuals { get; }

    public double SumOfSquares { get; }

    public int DegreesOfFreedom { get; }

    /// <summary>s^2, the sum of squares over the degrees of freedom.</summary>
    public double Variance => SumOfSquares / DegreesOfFreedom;

    /// <summary>
    /// The data before any transform, whose columns have the first coefficients. Where it is given, its rounding counts
    /// towards <see cref="IsExact"/>.
    /// </summary>
    public RegressionData? Source { get; init; }

    /// <summary>Whether the residuals are only rounding.</summary>
    public bool IsExact => isExact ??= LeavesOnlyOwnRounding() || Source?.LeavesOnlyRounding(Coefficients) == true;

    /// <summary>The Gaussian log-likelihood at its maximum, -n (log(2 pi e'e / n) + 1) / 2; null if exact.</summary>
    public double? LogLikelihood =>
        IsExact ? null : -0.5 * response.Length * (Math.Log(2 * Math.PI * SumOfSquares / response.Length) + 1);

    /// <summary>The Gaussian likelihood at any coefficients and error variance.</summary>
    public ILikelihood Likelihood => new LinearLikelihood(Columns, response);

    /// <summary>The inverse of R in X = Q R, with zeros for held columns.</summary>
    public double[,] InverseFactor { get; }

    /// <summary>(X'X)^-1, with zeros for held columns.</summary>
    public double[,] InverseCrossProducts => Matrices.Multiply(InverseFactor, Matrices.Transpose(InverseFactor));

    /// <summary>The estimation with no likelihood, and any separate parameters after the coefficients.</summary>
    public Estimation ToEstimation(CovarianceKind[] offered, params SeparateParameter[] separate)
    {
        string[] names = [.. Names, .. separate.Select(parameter => parameter.Name)];
        double[] values = [.. Coefficients, .. separate.Select(parameter => parameter.Value)];
        double[,] inverse = InverseCrossProducts;
        return new Estimation(names, values)
        {
            Offered = offered,
            Bread = Bread(inverse, separate),
            Dispersion = Variance,
            DegreesOfFreedom = DegreesOfFreedom,
            Scores = () => Columns.EachWeightedBy(Residuals),
            Leverages = Leverages,
            Regressors = () => [new RegressorBlock(0, Columns) { InverseCrossProducts = inverse }],
            Rows = Rows,
            VarianceInflation = VarianceInflation.Of(InverseFactor, Slopes()),
            Fixed = [.. held, .. separate.Select(parameter => parameter.Variance == 0)],
        };
    }

    /// <summary>The estimation with its likelihood, and the error variance as a trailing nuisance parameter.</summary>
    public Estimation ToLikelihoodEstimation(CovarianceKind[] offered) =>
        ToEstimation(offered, ErrorVariance(Rows.Count)) with
        {
            Names = Names,
            Likelihood = IsExact ? null : Likelihood,
        };

    /// <summary>The maximum-likelihood error variance e'e / n, whose own variance is 2 sigma^4 / n.</summary>
    /// <param name="dimensions">n, the number of independent errors.</param>
    public SeparateParameter ErrorVariance(int dimensions)
    {
        double sigma2 = SumOfSquares / dimensions;
        return new SeparateParameter(Name: "", sigma2, Variance: 2 * sigma2 * sigma2 / dimensions);
    }

    private static int RequireDegreesOfFreedom(int observations, int parameters)
    {
        if (observations <= parameters)
        {
            throw new InputException(
                Invariant($"The regression needs at least {parameters + 1} observations, and has {observations}.")
            );
        }

        return observations - parameters;
    }

    /// <summary>The places of the estimated coefficients other than the constant, which comes first.</summary>
    private int[] Slopes()
    {
        int first = Names is [RegressionData.ConstantName, ..] ? 1 : 0;
        return [.. Enumerable.Range(0, Names.Length).Where(i => i >= first && !held[i])];
    }

    private bool LeavesOnlyOwnRounding()
    {
        double share = ExactShareOfSquares * Math.Max(1, response.Length / ShortSampleRows);
        return SumOfSquares <= share * Vectors.Dot(response, response);
    }

    private double[] ResidualsAtCoefficients() => LinearCombination.Residuals(response, Columns, Coefficients);

    /// <summary>(X'X)^-1, and further down the diagonal the separate parameters' variances in units of s^2.</summary>
    private double[,] Bread(double[,] inverseCrossProducts, SeparateParameter[] separate)
    {
        int k = Names.Length;
        int size = k + separate.Length;
        double[,] bread = Matrices.Create(size, size, (i, j) => i < k && j < k ? inverseCrossProducts[i, j] : 0);
        if (Variance > 0)
        {
            for (int i = k; i < size; i++)
            {
                bread[i, i] = separate[i - k].Variance / Variance;
            }
        }

        return bread;
    }

    private double[] Leverages(CancellationToken cancellation)
    {
        double[][] free = [.. Columns.Where((_, i) => !held[i])];
        return LeastSquares.Fit(free, Residuals, cancellation).Leverages();
    }
}
