using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>
/// White's, the HAC, the clustered and Driscoll and Kraay's covariances: B S B, for the bread B and the variance S of the sum of the scores.
/// The error variance, and trailing coefficients for which the estimator gives no scores, such as rho, keep their classical covariance.
/// </summary>
internal static class RobustCovariances
{
    public static CovarianceResult Compute(Estimation estimation, Covariance covariance, CancellationToken cancellation)
    {
        if (estimation.Bread is not { } wholeBread)
        {
            return new(null, Wording.Kebab(covariance.Kind));
        }

        double[][] all = [.. estimation.Scores!().Take(estimation.Names.Length)];
        int[] free = [.. Enumerable.Range(0, all.Length).Where(i => i >= estimation.Held.Length || !estimation.Held[i])];
        double[,] matrix = Matrices.Create(wholeBread.GetLength(0), wholeBread.GetLength(0), (i, j) => Math.Min(i, j) < all.Length ? 0 : wholeBread[i, j] * estimation.Dispersion);
        if (free.Length == 0)
        {
            return new(matrix, Wording.Kebab(covariance.Kind));
        }

        double[][] scores = Array.ConvertAll(free, i => all[i]);
        double[,] bread = Matrices.Select(wholeBread, free);
        RowIndex rows = estimation.Rows ?? new RowIndex([.. Enumerable.Range(0, scores[0].Length)]);
        int constant = Array.IndexOf(free, Array.IndexOf(estimation.Names, "const"));
        (double[,] block, string choices) = covariance.Kind switch
        {
            CovarianceKind.Hac => Named("HAC", LongRunCovariance.Estimate(scores, rows, covariance, bread, constant, cancellation)),
            CovarianceKind.DriscollKraay => Named("Driscoll-Kraay", ByPeriod(scores, rows, covariance, bread, constant, cancellation)),
            CovarianceKind.Cluster => Clustered(scores, rows, bread, cancellation),
            _ => White(scores, estimation, covariance.Kind, bread, cancellation),
        };
        for (int i = 0; i < free.Length; i++)
        {
            for (int j = 0; j < free.Length; j++)
            {
                matrix[free[i], free[j]] = block[i, j];
            }
        }

        int? degrees = DegreesOfFreedom(covariance.Kind, rows);
        return degrees is null
            ? new(matrix, choices)
            : new(matrix, Invariant($"{choices}, t({degrees})")) { DegreesOfFreedom = degrees };
    }

    /// <summary>G - 1 for G clusters, and T - 1 for T periods: the sums of the scores add up to zero.</summary>
    private static int? DegreesOfFreedom(CovarianceKind kind, RowIndex rows) => kind switch
    {
        CovarianceKind.Cluster => rows.Units!.Distinct().Count() - 1,
        CovarianceKind.DriscollKraay => rows.Periods.Distinct().Count() - 1,
        _ => null,
    };

    private static (double[,], string) Named(string name, (double[,] Matrix, string Choices) estimate) => (estimate.Matrix, $"{name} ({estimate.Choices})");

    private static (double[,], string) White(double[][] scores, Estimation estimation, CovarianceKind kind, double[,] bread, CancellationToken cancellation)
    {
        int n = scores[0].Length;
        if (kind is CovarianceKind.HC2 or CovarianceKind.HC3)
        {
            double[] leverages = estimation.Leverages!(cancellation);
            for (int t = 0; t < n; t++)
            {
                double rest = 1 - leverages[t] > 1e-10 ? 1 - leverages[t]
                    : throw new InputException($"{Wording.Kebab(kind)} standard errors do not exist here: an observation has leverage 1, as one with its own dummy has. Use hc0 or hc1.");
                double weight = kind == CovarianceKind.HC2 ? 1 / Math.Sqrt(rest) : 1 / rest;
                foreach (double[] column in scores)
                {
                    column[t] *= weight;
                }
            }
        }

        double factor = kind == CovarianceKind.HC1 ? n / (estimation.DegreesOfFreedom ?? n - scores.Length) : 1;
        return (Matrices.Scale(Matrices.CrossProducts(LongRunCovariance.Transform(scores, bread, cancellation), cancellation), factor), $"White ({kind})");
    }

    private static (double[,], string) Clustered(double[][] scores, RowIndex rows, double[,] bread, CancellationToken cancellation)
    {
        (double[][] sums, int[] units) = Totals(scores, rows.Units ?? []);
        int n = rows.Count, groups = units.Length;
        double factor = groups > 1 ? groups / (groups - 1.0) * (n - 1.0) / (n - scores.Length) : throw new InputException("Clustered standard errors need at least 2 units.");
        return (Matrices.Scale(Matrices.CrossProducts(LongRunCovariance.Transform(sums, bread, cancellation), cancellation), factor), Invariant($"clustered ({groups} units, factor G/(G-1) (n-1)/(n-k))"));
    }

    private static (double[,], string) ByPeriod(double[][] scores, RowIndex rows, Covariance covariance, double[,] bread, int constant, CancellationToken cancellation)
    {
        (double[][] sums, int[] periods) = Totals(scores, rows.Periods);
        return periods.Length > 2
            ? LongRunCovariance.Estimate(sums, new RowIndex(periods), covariance, bread, constant, cancellation)
            : throw new InputException("Driscoll-Kraay standard errors need at least 3 periods, and are reliable only with many more.");
    }

    /// <summary>The sums of each column over the rows that share a key, and the keys in rising order.</summary>
    private static (double[][] Sums, int[] Keys) Totals(double[][] columns, int[] keys)
    {
        int[] distinct = [.. keys.Distinct().Order()], places = Array.ConvertAll(keys, key => Array.BinarySearch(distinct, key));
        return (Array.ConvertAll(columns, column =>
        {
            var sums = new double[distinct.Length];
            for (int t = 0; t < places.Length; t++)
            {
                sums[places[t]] += column[t];
            }

            return sums;
        }), distinct);
    }
}
