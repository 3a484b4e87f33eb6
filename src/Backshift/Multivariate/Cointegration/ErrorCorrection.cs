using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Multivariate;

/// <summary>
/// Johansen's maximum-likelihood estimates of diff y(t) = alpha beta' y(t-1) + B x(t) + G1 diff y(t-1) + ... + u(t),
/// with the first r rows of beta normalised to the identity. Given beta, the rest is least squares. Every covariance
/// divides by n. At rank 0 this is a VAR in differences, and at rank K the VAR in levels.
/// </summary>
internal sealed class ErrorCorrection
{
    /// <summary>
    /// Normalising may magnify the relations this much, in units of each series' own variation. Beyond it, half of the
    /// digits are gone, and the first series have no real part in some relation.
    /// </summary>
    private const double LargestMagnification = 1e8;

    /// <summary>
    /// The weakest relation is firm where its largest-eigenvalue statistic is this many times its critical value at 5%.
    /// Intervals of 95% for beta then cover about 90% of the time or more, and otherwise as little as 40%.
    /// </summary>
    private const double LeastFirmness = 3;

    private ErrorCorrection(VarSample sample, int rank, IReadOnlyList<string> names, CancellationToken cancellation)
    {
        var layout = ErrorCorrectionLayout.Of(sample);
        var regression = ReducedRankRegression.Of(sample, cancellation);
        double[][] relations = NormalizedRelations(regression, rank, names);
        Beta = Matrices.Create(sample.Width, rank, (series, relation) => relations[relation][series]);

        double[][] columns = layout.Columns(sample);
        double[][] levels = columns[layout.FirstLevel..layout.RegressorCount];
        double[][] changes = columns[layout.RegressorCount..];
        Regressors = [.. relations.Select(relation => Combine(levels, relation)), .. columns[..layout.FirstLevel]];
        var leastSquares = LeastSquares.Fit(Regressors, changes[0], cancellation);
        if (leastSquares.Collinear.Count > 0)
        {
            throw new EstimationException(
                "The cointegrating relations are collinear with the other terms. Try a lower rank, or fewer series."
            );
        }

        InverseCrossProducts = leastSquares.InverseCrossProducts;
        Residuals = changes;
        Coefficients = Array.ConvertAll(Residuals, change => Regress(change, leastSquares));

        double[,] covariance = Matrices.Scale(Matrices.CrossProducts(Residuals, cancellation), 1.0 / sample.Count);
        double[] WithLevels(double[] equation) =>
            [.. equation[rank..], .. Matrices.Multiply(Beta, equation.AsSpan(0, rank))];
        System = layout.InLevels(Array.ConvertAll(Coefficients, WithLevels), covariance);
        BetaCovariance = CovarianceOfBeta(regression, rank);
        Warnings = IsWeak(regression, rank, sample) ? [WeakRelations()] : [];
    }

    /// <summary>The cointegrating vectors, with a row for each series and a column for each relation.</summary>
    public double[,] Beta { get; }

    /// <summary>
    /// The covariance of beta's free entries, at relation (K - r) + (series - r). In the limit they are uncorrelated
    /// with the other estimates.
    /// </summary>
    public double[,] BetaCovariance { get; }

    /// <summary>The relations, the exogenous terms, and the differences of every series at each lag in turn.</summary>
    public double[][] Regressors { get; }

    /// <summary>Each equation's coefficients of the <see cref="Regressors"/>.</summary>
    public double[][] Coefficients { get; }

    /// <summary>(Z'Z)^-1 of the <see cref="Regressors"/>.</summary>
    public double[,] InverseCrossProducts { get; }

    public double[][] Residuals { get; }

    /// <summary>The model as a VAR in levels.</summary>
    public VarSystem System { get; }

    /// <summary>Reasons to doubt the standard errors.</summary>
    public Warning[] Warnings { get; }

    /// <param name="sample">A sample whose VAR in levels has full rank.</param>
    /// <param name="rank">From 0 to the number of series.</param>
    /// <param name="names">The names of the series.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static ErrorCorrection Estimate(
        VarSample sample,
        int rank,
        IReadOnlyList<string> names,
        CancellationToken cancellation
    ) => new(sample, rank, names, cancellation);

    private static bool IsWeak(ReducedRankRegression regression, int rank, VarSample sample)
    {
        if (rank == 0 || rank == sample.Width)
        {
            return false;
        }

        double statistic = sample.Count * Math.Log(1 + regression.Odds[rank - 1]);
        return JohansenDistribution.Largest(statistic / LeastFirmness, trends: sample.Width - rank + 1) > 0.05;
    }

    private static Warning WeakRelations() =>
        new(
            WarningCode.SmallSample,
            "The series return to a cointegrating relation slowly for the length of the sample, so the standard errors "
                + "of the relations' weights are too small."
        );

    private static double[][] NormalizedRelations(
        ReducedRankRegression regression,
        int rank,
        IReadOnlyList<string> names
    )
    {
        // In units of each series' variation, and made orthonormal, the relations show how singular their top block is.
        double[] units = [.. names.Select((_, i) => OrthonormalBasis.Length(regression.LevelCoordinates(i)))];
        double[] InUnits(int relation) => [.. regression.Relation(relation).Select((weight, i) => weight * units[i])];
        double[][] basis = new OrthonormalBasis(Enumerable.Range(0, rank).Select(InUnits), default).Columns;
        double[][] top = Array.ConvertAll(basis, column => column[..rank]);

        var relations = new double[rank][];
        for (int r = 0; r < rank; r++)
        {
            var unitVector = new double[rank];
            unitVector[r] = 1;
            var solution = LeastSquares.Fit(top, unitVector);
            if (solution.Rank < rank || Vectors.Largest(solution.Coefficients) > LargestMagnification)
            {
                throw SingularNormalization(names, rank);
            }

            relations[r] =
            [
                .. Combine(basis, solution.Coefficients).Select((weight, i) => weight * units[r] / units[i]),
            ];
            unitVector.CopyTo(relations[r], 0);
        }

        return relations;
    }

    private static EstimationException SingularNormalization(IReadOnlyList<string> names, int rank)
    {
        string first = Wording.List(names.Take(rank).Select(Wording.Quote));
        string cause =
            rank == 1
                ? $"The cointegrating relation cannot be normalised on {first}, which has no part in it."
                : $"The cointegrating relations cannot be normalised on {first}: one relation holds without them.";
        return new EstimationException($"{cause} Put the series in another order.");
    }

    private static double[] Combine(double[][] columns, double[] weights)
    {
        var sum = new double[columns[0].Length];
        for (int j = 0; j < columns.Length; j++)
        {
            Vectors.AddScaled(sum, columns[j], weights[j]);
        }

        return sum;
    }

    /// <summary>The coefficients of a response on factored regressors. The response becomes its residuals.</summary>
    private static double[] Regress(double[] response, LeastSquares factored)
    {
        var coordinates = new double[factored.Basis.Length];
        for (int j = 0; j < coordinates.Length; j++)
        {
            coordinates[j] = Vectors.Dot(factored.Basis[j], response);
            Vectors.AddScaled(response, factored.Basis[j], -coordinates[j]);
        }

        return Matrices.Multiply(factored.InverseFactor, coordinates);
    }

    /// <summary>
    /// The Kronecker product of (alpha' Sigma^-1 alpha)^-1 and (R'R)^-1, where R is the last K - r lagged levels less
    /// what the exogenous terms and the lagged differences explain of them. NaN where it does not exist.
    /// </summary>
    private double[,] CovarianceOfBeta(ReducedRankRegression regression, int rank)
    {
        int width = System.Width;
        int free = width - rank;
        double[,] loadings = Matrices.Create(rank, width, (relation, equation) => Coefficients[equation][relation]);
        double[,]? precision = Matrices.Inverse(System.Covariance);
        double[,]? ofRelations = precision is null ? null : Matrices.Inverse(Matrices.Sandwich(loadings, precision));

        double[][] levels = [.. Enumerable.Range(rank, free).Select(regression.LevelCoordinates)];
        double[,] ofLevels = LeastSquares.Fit(levels, new double[width]).InverseCrossProducts;
        double Entry(int i, int j) => (ofRelations?[i / free, j / free] ?? double.NaN) * ofLevels[i % free, j % free];
        return Matrices.Create(rank * free, rank * free, Entry);
    }
}
