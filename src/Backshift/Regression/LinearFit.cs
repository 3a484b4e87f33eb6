using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// A least-squares regression on named columns, some perhaps held at given coefficients, as the inference layer needs it.
/// It is also its own Gaussian likelihood, whose parameters are the coefficients and then the error variance.
/// </summary>
internal sealed class LinearFit : ILikelihood
{
    private readonly double[] response;
    private readonly bool[] held;

    /// <summary>Fits the regression, refusing a collinear column by name and a sample that leaves no degree of freedom.</summary>
    /// <param name="names">The name of each column; the constant's is "const".</param>
    /// <param name="columns">The regressors, with the constant and no missing values. They are kept, not copied.</param>
    /// <param name="response">The left side.</param>
    /// <param name="rows">The period and unit of each row.</param>
    /// <param name="fixedValues">The value at which each coefficient is held, or NaN where it is free.</param>
    /// <param name="absorbed">Parameters that were removed beforehand, such as fixed effects, and cost degrees of freedom.</param>
    /// <param name="context">Words to follow "is collinear" in a refusal.</param>
    /// <param name="cancellation">Stops the factorisation.</param>
    public LinearFit(string[] names, double[][] columns, double[] response, RowIndex rows, double[]? fixedValues = null, int absorbed = 0, string context = "", CancellationToken cancellation = default)
    {
        (Names, Columns, this.response, Rows) = (names, columns, response, rows);
        held = [.. names.Select((_, i) => fixedValues is not null && !double.IsNaN(fixedValues[i]))];
        int[] free = [.. Enumerable.Range(0, names.Length).Where(i => !held[i])];
        DegreesOfFreedom = response.Length - free.Length - absorbed;
        if (DegreesOfFreedom < 1)
        {
            throw new InputException(Invariant($"The regression needs at least {free.Length + absorbed + 1} observations, and has {response.Length}."));
        }

        Coefficients = [.. held.Select((isHeld, i) => isHeld ? fixedValues![i] : 0)];
        double[][] reduced = RowReduction.Of([.. free.Select(i => columns[i]), free.Length == names.Length ? response : Errors(columns, response, Coefficients)], cancellation);
        LeastSquares solution = LeastSquares.Fit(reduced[..^1], reduced[^1], cancellation).RequireFullRank(Array.ConvertAll(free, i => names[i]), context);
        InverseFactor = new double[names.Length, names.Length];
        for (int i = 0; i < free.Length; i++)
        {
            Coefficients[free[i]] = solution.Coefficients[i];
            for (int j = 0; j < free.Length; j++)
            {
                InverseFactor[free[i], free[j]] = solution.InverseFactor[i, j];
            }
        }

        Residuals = RowReduction.Pays(response.Length) ? Errors(columns, response, Coefficients) : solution.Residuals;
        SumOfSquares = Vectors.Dot(Residuals, Residuals);
    }

    /// <summary>The covariances that suit least squares on one series.</summary>
    public static CovarianceKind[] Kinds => [CovarianceKind.Classical, CovarianceKind.HC0, CovarianceKind.HC1, CovarianceKind.HC2, CovarianceKind.HC3, CovarianceKind.Hac];

    public string[] Names { get; }

    public double[][] Columns { get; }

    public RowIndex Rows { get; }

    public double[] Coefficients { get; }

    public double[] Residuals { get; }

    public double SumOfSquares { get; }

    public int DegreesOfFreedom { get; }

    /// <summary>s^2, the sum of squares over the degrees of freedom.</summary>
    public double Variance => SumOfSquares / DegreesOfFreedom;

    /// <summary>Whether the residuals are only rounding.</summary>
    public bool IsExact => SumOfSquares <= 1e-28 * Math.Max(1, response.Length / 100) * Vectors.Dot(response, response);

    /// <summary>The Gaussian log-likelihood at its maximum; null for an exact fit.</summary>
    public double? LogLikelihood => IsExact ? null : -0.5 * response.Length * (Math.Log(2 * Math.PI * SumOfSquares / response.Length) + 1);

    /// <summary>The inverse of R in X = Q R, with zeros for held columns.</summary>
    public double[,] InverseFactor { get; }

    /// <summary>(X'X)^-1, with zeros for held columns.</summary>
    public double[,] InverseCrossProducts => Matrices.Multiply(InverseFactor, Matrices.Transpose(InverseFactor));

    /// <summary>y - X b, for as many coefficients as there are columns.</summary>
    public static double[] Errors(double[][] columns, double[] response, ReadOnlySpan<double> coefficients)
    {
        double[] errors = [.. response];
        for (int j = 0; j < columns.Length; j++)
        {
            Vectors.AddScaled(errors, columns[j], -coefficients[j]);
        }

        return errors;
    }

    /// <summary>Each column times the weights, row by row.</summary>
    public static double[][] Products(double[][] columns, double[] weights) => Array.ConvertAll(columns, column =>
    {
        double[] product = GC.AllocateUninitializedArray<double>(weights.Length);
        for (int t = 0; t < product.Length; t++)
        {
            product[t] = column[t] * weights[t];
        }

        return product;
    });

    /// <summary>The estimation with its likelihood, and the error variance e'e / n as a trailing nuisance parameter.</summary>
    public Estimation ToEstimation(CovarianceKind[] offered)
    {
        double sigma2 = SumOfSquares / response.Length;
        return ToEstimation(offered, [("", sigma2, 2 * sigma2 * sigma2 / response.Length)]) with { Names = Names, Likelihood = IsExact ? null : this };
    }

    /// <summary>
    /// The estimation with no likelihood, followed by coefficients that were estimated apart, such as rho. These keep the given variance
    /// under every kind of covariance, and one whose variance is zero counts as fixed.
    /// </summary>
    public Estimation ToEstimation(CovarianceKind[] offered, (string Name, double Value, double Variance)[] further)
    {
        int k = Names.Length;
        double[,] inverse = InverseCrossProducts;
        double dispersion = Variance;
        return new Estimation([.. Names, .. further.Select(extra => extra.Name)], [.. Coefficients, .. further.Select(extra => extra.Value)])
        {
            Offered = offered,
            Bread = Matrices.Create(k + further.Length, k + further.Length, (i, j) => i < k && j < k ? inverse[i, j] : i == j && dispersion > 0 ? further[i - k].Variance / dispersion : 0),
            Dispersion = dispersion,
            DegreesOfFreedom = DegreesOfFreedom,
            Scores = () => Products(Columns, Residuals),
            Leverages = Leverages,
            Regressors = () => [new RegressorBlock(0, Columns) { InverseCrossProducts = inverse }],
            Rows = Rows,
            Fixed = [.. held, .. further.Select(extra => extra.Variance == 0)],
        };
    }

    double ILikelihood.Value(double[] parameters)
    {
        double[] errors = Errors(Columns, response, parameters);
        return -0.5 * ((errors.Length * Math.Log(2 * Math.PI * parameters[^1])) + (Vectors.Dot(errors, errors) / parameters[^1]));
    }

    double[][] ILikelihood.Scores(double[] parameters)
    {
        double[] weights = Vectors.Scaled(Errors(Columns, response, parameters), 1 / parameters[^1]);
        return [.. Products(Columns, weights), Array.ConvertAll(weights, weight => 0.5 * ((weight * weight) - (1 / parameters[^1])))];
    }

    double[,] ILikelihood.ExpectedInformation(double[] parameters)
    {
        int k = Columns.Length;
        double sigma2 = parameters[^1];
        double[,] products = Matrices.CrossProducts(Columns);
        return Matrices.Create(k + 1, k + 1, (i, j) => i < k && j < k ? products[i, j] / sigma2 : i == j ? response.Length / (2 * sigma2 * sigma2) : 0);
    }

    private double[] Leverages(CancellationToken cancellation) => LeastSquares.Fit([.. Columns.Where((_, i) => !held[i])], Residuals, cancellation).Leverages();
}
