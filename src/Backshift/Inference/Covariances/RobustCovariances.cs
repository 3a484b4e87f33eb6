using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>
/// White's, the HAC, the clustered and Driscoll and Kraay's covariances: B S B, for the bread B and the variance S of
/// the sum of the scores. The error variance, and trailing coefficients for which the estimator gives no scores, such
/// as rho, keep their classical covariance.
/// </summary>
internal sealed class RobustCovariances
{
    /// <summary>A leverage that is this near to 1 is 1 but for rounding.</summary>
    private const double LeverageRounding = 1e-10;

    private const int LeastClusters = 2;
    private const int LeastPeriods = 3;

    private readonly Estimation estimation;
    private readonly CancellationToken cancellation;

    /// <summary>The scores of the coefficients that are not held, which each estimate overwrites.</summary>
    private readonly double[][] scores;

    /// <summary>The bread of the same coefficients.</summary>
    private readonly double[,] bread;

    private readonly RowIndex rows;

    /// <summary>The constant's place among the scores, or -1.</summary>
    private readonly int constant;

    private RobustCovariances(Estimation estimation, double[][] allScores, int[] free, CancellationToken cancellation)
    {
        this.estimation = estimation;
        this.cancellation = cancellation;
        scores = Array.ConvertAll(free, place => allScores[place]);
        bread = Matrices.Select(estimation.Bread!, free);
        rows = estimation.Rows ?? new RowIndex([.. Enumerable.Range(0, scores[0].Length)]);
        constant = Array.IndexOf(free, Array.IndexOf(estimation.Names, "const"));
    }

    public static CovarianceResult Compute(Estimation estimation, Covariance covariance, CancellationToken cancellation)
    {
        if (estimation.Bread is null)
        {
            return new CovarianceResult(Matrix: null, Wording.Kebab(covariance.Kind));
        }

        double[][] scores = [.. estimation.Scores!().Take(estimation.Names.Length)];
        int[] free = [.. Enumerable.Range(0, scores.Length).Where(place => !estimation.IsHeld(place))];
        double[,] matrix = ClassicalBeyond(scores.Length, estimation.Bread, estimation.Dispersion);
        if (free.Length == 0)
        {
            return new CovarianceResult(matrix, Wording.Kebab(covariance.Kind));
        }

        CovarianceResult ofFree = new RobustCovariances(estimation, scores, free, cancellation).Estimate(covariance);
        for (int i = 0; i < free.Length; i++)
        {
            for (int j = 0; j < free.Length; j++)
            {
                matrix[free[i], free[j]] = ofFree.Matrix![i, j];
            }
        }

        return ofFree with
        {
            Matrix = matrix,
        };
    }

    /// <summary>The classical covariance, with zeros in the first <paramref name="count"/> rows and columns.</summary>
    private static double[,] ClassicalBeyond(int count, double[,] bread, double dispersion)
    {
        int size = bread.GetLength(0);
        return Matrices.Create(size, size, (i, j) => i < count || j < count ? 0 : bread[i, j] * dispersion);
    }

    /// <summary>
    /// A covariance made of G sums of the scores has G - 1 degrees of freedom, since they add up to zero.
    /// </summary>
    private static CovarianceResult OfSums(double[,] matrix, string choices, int sums)
    {
        int degrees = sums - 1;
        return new CovarianceResult(matrix, Invariant($"{choices}, t({degrees})")) { DegreesOfFreedom = degrees };
    }

    private CovarianceResult Estimate(Covariance covariance) =>
        covariance.Kind switch
        {
            CovarianceKind.Hac => Hac(covariance),
            CovarianceKind.DriscollKraay => DriscollKraay(covariance),
            CovarianceKind.Cluster => Clustered(covariance.ClusterColumn),
            _ => White(covariance.Kind),
        };

    /// <summary>S is the outer product of the scores (White 1980; MacKinnon and White 1985).</summary>
    private CovarianceResult White(CovarianceKind kind)
    {
        if (kind is CovarianceKind.HC2 or CovarianceKind.HC3)
        {
            CorrectForLeverage(kind);
        }

        int count = scores[0].Length;
        double residualDegrees = estimation.DegreesOfFreedom ?? count - scores.Length;
        double factor = kind == CovarianceKind.HC1 ? count / residualDegrees : 1;
        return new CovarianceResult(Matrices.Scale(Sandwich(scores), factor), $"White ({kind})");
    }

    /// <summary>
    /// Divides each row's scores by sqrt(1 - h) for HC2, and by 1 - h for HC3, where h is its leverage.
    /// </summary>
    private void CorrectForLeverage(CovarianceKind kind)
    {
        double[] leverages = estimation.Leverages!(cancellation);
        for (int t = 0; t < scores[0].Length; t++)
        {
            double complement = 1 - leverages[t];
            if (!(complement > LeverageRounding))
            {
                throw new InputException(
                    $"{Wording.Kebab(kind)} standard errors do not exist here: an observation has leverage 1, "
                        + "as one with its own dummy has. Use hc0 or hc1."
                );
            }

            double weight = kind == CovarianceKind.HC2 ? 1 / Math.Sqrt(complement) : 1 / complement;
            foreach (double[] column in scores)
            {
                column[t] *= weight;
            }
        }
    }

    private CovarianceResult Hac(Covariance covariance)
    {
        (double[,] matrix, string choices) = LongRunCovariance.Estimate(
            scores,
            rows,
            covariance,
            bread,
            constant,
            cancellation
        );
        return new CovarianceResult(matrix, $"HAC ({choices})");
    }

    /// <summary>S is the outer product of each cluster's sum of scores (Liang and Zeger 1986; Arellano 1987).</summary>
    private CovarianceResult Clustered(string? column)
    {
        Clustering clustering = estimation.Clustering!;
        int[] groups = clustering.Of(rows, column);
        (double[][] sums, int[] keys) = GroupSums.Of(scores, groups);
        int clusters = keys.Length;
        string noun = column is null ? "units" : $"values of {Wording.Quote(column)}";
        if (clusters < LeastClusters)
        {
            throw new InputException($"Clustered standard errors need at least 2 {noun}.");
        }

        int parameters = scores.Length + clustering.CountedEffects(rows, groups);
        double factor = clusters / (clusters - 1.0) * (rows.Count - 1.0) / (rows.Count - parameters);
        string choices = Invariant($"clustered ({clusters} {noun}, factor G/(G-1) (n-1)/(n-k))");
        return OfSums(Matrices.Scale(Sandwich(sums), factor), choices, clusters);
    }

    /// <summary>S is the long-run covariance of each period's sum of scores (Driscoll and Kraay 1998).</summary>
    private CovarianceResult DriscollKraay(Covariance covariance)
    {
        (double[][] sums, int[] periods) = GroupSums.Of(scores, rows.Periods);
        if (periods.Length < LeastPeriods)
        {
            throw new InputException(
                "Driscoll-Kraay standard errors need at least 3 periods, and are reliable only with many more."
            );
        }

        var byPeriod = new RowIndex(periods);
        (double[,] matrix, string choices) = LongRunCovariance.Estimate(
            sums,
            byPeriod,
            covariance,
            bread,
            constant,
            cancellation
        );
        return OfSums(matrix, $"Driscoll-Kraay ({choices})", periods.Length);
    }

    /// <summary>B U'U B for some columns U, which are overwritten.</summary>
    private double[,] Sandwich(double[][] columns) =>
        Matrices.CrossProducts(LongRunCovariance.Transform(columns, bread, cancellation), cancellation);
}
