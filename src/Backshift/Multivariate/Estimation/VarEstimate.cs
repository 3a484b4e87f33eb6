using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Multivariate;

/// <summary>The estimates of a vector autoregression or an error-correction model.</summary>
/// <param name="Estimation">The coefficients, for the inference layer.</param>
/// <param name="System">The model in levels.</param>
/// <param name="Responses">The left side of each equation: a series, or with a rank, its difference.</param>
/// <param name="Residuals">The residuals of each equation.</param>
/// <param name="Rank">The number of cointegrating relations; null where the levels are unrestricted.</param>
internal sealed record VarEstimate(
    Estimation Estimation,
    VarSystem System,
    double[][] Responses,
    double[][] Residuals,
    int? Rank
)
{
    private static readonly CovarianceKind[] OfLeastSquares =
    [
        CovarianceKind.Classical,
        CovarianceKind.HC0,
        CovarianceKind.HC1,
        CovarianceKind.HC2,
        CovarianceKind.HC3,
        CovarianceKind.Hac,
    ];

    /// <summary>The estimator's own reasons for doubt.</summary>
    public Warning[] Warnings { get; init; } = [];

    /// <summary>The estimated coefficients, and the distinct entries of the covariance of the shocks.</summary>
    public int ParameterCount => Estimation.Names.Length - (Rank * Rank ?? 0) + CovarianceCount(System.Width);

    public static int CovarianceCount(int width) => width * (width + 1) / 2;

    public static string NameOf(int lags, int? rank) =>
        rank is null ? Invariant($"VAR({lags})") : Invariant($"VECM({lags}) of rank {rank}");

    /// <summary>The name of a regressor's coefficient in one series' equation.</summary>
    public static string CoefficientName(string series, string regressor) => $"{series}~{regressor}";

    /// <summary>
    /// Least squares, whose classical covariance is the Kronecker product of S and (X'X)^-1, with S = U'U / (n - m) for
    /// m regressors (Lütkepohl 2005, section 3.2).
    /// </summary>
    public static VarEstimate InLevels(VarDesign design, CancellationToken cancellation)
    {
        VarSample sample = design.Sample;
        var regression = new LevelsRegression(design, cancellation);
        regression.Reach(sample.Lags);
        double[][] regressors = regression.Regressors;
        double[][] residuals = regression.Residuals;
        double[][] coefficients = regression.Coefficients();
        double[][] responses = Each(sample, series => sample.Level(series, lag: 0));
        int degrees = sample.Count - regressors.Length;
        double[,] covariance = VarLikelihood.Covariance(residuals, degrees);
        double[,] inverse = regression.Factors.InverseCrossProducts;

        // S cancels between this bread and scores that are weighted by S^-1, so every sandwich is least squares' own.
        double[][] Scores() =>
            [
                .. VarLikelihood
                    .Weigh(residuals, Matrices.Inverse(covariance)!)
                    .SelectMany(weighted => regressors.EachWeightedBy(weighted)),
            ];
        RegressorBlock Block(int equation) =>
            new(equation * regressors.Length, regressors) { InverseCrossProducts = inverse };

        string[] names = [.. design.SeriesNames.SelectMany(_ => design.RegressorNames(), CoefficientName)];
        var estimation = new Estimation(names, [.. coefficients.SelectMany(ofEquation => ofEquation)])
        {
            Offered = OfLeastSquares,
            Bread = Kronecker(covariance, inverse),
            DegreesOfFreedom = degrees,
            Scores = Scores,
            Leverages = _ => regression.Factors.Leverages(),
            Regressors = () => Each(sample, Block),
            Likelihood = new VarLikelihood(responses, regressors, levels: [], rank: 0),
        };
        return new VarEstimate(
            estimation,
            SystemOf(sample, coefficients, covariance),
            responses,
            residuals,
            Rank: null
        );
    }

    /// <summary>
    /// Johansen's estimates. The relations converge faster than the other coefficients, and so are uncorrelated with
    /// them in large samples (Lütkepohl 2005, section 7.2).
    /// </summary>
    public static VarEstimate WithRank(VarDesign design, int rank, CancellationToken cancellation)
    {
        VarSample sample = design.Sample;
        var fit = ErrorCorrection.Estimate(sample, rank, design.SeriesNames, cancellation);
        int width = sample.Width;
        int inRelations = rank * width;
        double[] values =
        [
            .. Enumerable.Range(0, inRelations).Select(place => fit.Beta[place % width, place / width]),
            .. fit.Coefficients.SelectMany(ofEquation => ofEquation),
        ];
        bool[] isNormalized = [.. values.Select((_, place) => place < inRelations && place % width < rank)];
        double[,] ofEquations = Kronecker(fit.System.Covariance, fit.InverseCrossProducts);
        int AmongFree(int place) => place - (((place / width) + 1) * rank);
        double Covariance(int i, int j)
        {
            if (isNormalized[i] || isNormalized[j] || (i < inRelations) != (j < inRelations))
            {
                return 0;
            }

            return i < inRelations
                ? fit.BetaCovariance[AmongFree(i), AmongFree(j)]
                : ofEquations[i - inRelations, j - inRelations];
        }

        double[][] changes = Each(sample, series => sample.Difference(series, lag: 0));
        double[][] levels = Each(sample, series => sample.Level(series, lag: 1));
        var estimation = new Estimation(ErrorCorrectionNames(design, rank), values)
        {
            Offered = [CovarianceKind.Classical],
            Bread = Matrices.Create(values.Length, values.Length, Covariance),
            Fixed = isNormalized,
            Likelihood = new VarLikelihood(changes, fit.Regressors[rank..], levels, rank),
        };
        return new VarEstimate(estimation, fit.System, changes, fit.Residuals, rank) { Warnings = fit.Warnings };
    }

    private static T[] Each<T>(VarSample sample, Func<int, T> ofSeries) =>
        [.. Enumerable.Range(0, sample.Width).Select(ofSeries)];

    private static string[] ErrorCorrectionNames(VarDesign design, int rank)
    {
        string[] series = design.SeriesNames;
        string[] relations = [.. Enumerable.Range(1, rank).Select(relation => Invariant($"ec{relation}"))];
        IEnumerable<string> differences = Enumerable
            .Range(1, design.Lags - 1)
            .SelectMany(_ => series, (lag, name) => VarDesign.LagName($"diff({name})", lag));
        string[] regressors = [.. relations, .. design.ExogenousNames, .. differences];
        return
        [
            .. relations.SelectMany(_ => series, (relation, name) => $"{relation}[{name}]"),
            .. series.SelectMany(_ => regressors, CoefficientName),
        ];
    }

    private static VarSystem SystemOf(VarSample sample, double[][] coefficients, double[,] covariance)
    {
        int width = sample.Width;
        int exogenous = sample.Exogenous.Length;
        double[,] Block(int first, int count) => Matrices.Create(width, count, (i, j) => coefficients[i][first + j]);

        double[][,] lagMatrices =
        [
            .. Enumerable.Range(0, sample.Lags).Select(k => Block(exogenous + (k * width), width)),
        ];
        return new VarSystem(lagMatrices, Block(first: 0, exogenous), covariance);
    }

    private static double[,] Kronecker(double[,] outer, double[,] inner)
    {
        int length = inner.GetLength(0);
        int size = outer.GetLength(0) * length;
        return Matrices.Create(size, size, (i, j) => outer[i / length, j / length] * inner[i % length, j % length]);
    }
}
