using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>A maximum of the likelihood in the data's units: ARMA coefficients, the problem's regression coefficients, and the innovation variance.</summary>
internal sealed record ArimaEstimate(double[] Arma, double[] Linear, double Variance, double LogLikelihood)
{
    /// <summary>The inverse of minus the Hessian, over the ARMA coefficients, the regression coefficients and the variance; null where it does not exist.</summary>
    public double[,]? Bread { get; private init; }

    /// <summary>The estimate at an optimum, found with a workspace made for <paramref name="largest"/>.</summary>
    public static ArimaEstimate At(ArimaProblem problem, ArmaStructure largest, ConcentratedLikelihood likelihood, ArmaOptimum optimum)
    {
        likelihood = Precise(problem, largest, likelihood, optimum);
        likelihood.Fill(optimum.Coefficients);
        likelihood.Evaluate(optimum.Structure);
        return Read(problem, largest, likelihood, 0, optimum.Coefficients);
    }

    /// <summary>
    /// The estimate with its covariance. Only the concentrated likelihood is differenced: with V the inverse of its Hessian and J the derivative of all
    /// parameters along it, the full inverse is J V J' plus the covariance that the concentrated parameters would have at known ARMA coefficients.
    /// </summary>
    /// <param name="problem">The data.</param>
    /// <param name="largest">The structure that the workspace was made for.</param>
    /// <param name="likelihood">The workspace.</param>
    /// <param name="optimum">The maximum.</param>
    /// <param name="held">Which ARMA coefficients are fixed. Those at a boundary where the Hessian fails are added to it.</param>
    public static ArimaEstimate WithCovariance(ArimaProblem problem, ArmaStructure largest, ConcentratedLikelihood likelihood, ArmaOptimum optimum, bool[] held)
    {
        ArmaStructure structure = optimum.Structure;
        likelihood = Precise(problem, largest, likelihood, optimum);
        int k = structure.Count, m = problem.Regressors.Length, size = k + m + 1;
        double[] steps = Steps(optimum, problem.Observations, held);

        // The points are the centre, then for each pair i >= j, a step up and a step down in both.
        var values = new double[1 + (k * (k + 1))];
        var slopes = new double[size, k];
        ArimaEstimate center = null!;
        double[,]? known = null;
        for (int first = 0; first < values.Length; first += likelihood.Width)
        {
            int count = Math.Min(likelihood.Width, values.Length - first);
            likelihood.Fill(optimum.Coefficients);
            for (int lane = first == 0 ? 1 : 0; lane < count; lane++)
            {
                (int i, int j, int sign) = Place(first + lane);
                likelihood.Points[(i * likelihood.Width) + lane] += sign * steps[i];
                likelihood.Points[(j * likelihood.Width) + lane] += i == j ? 0 : sign * steps[j];
            }

            likelihood.Evaluate(structure);
            for (int lane = 0; lane < count; lane++)
            {
                values[first + lane] = likelihood.Value(lane);
                if (first + lane == 0)
                {
                    center = Read(problem, largest, likelihood, 0, optimum.Coefficients);
                    known = m == 0 ? new double[0, 0] : problem.InverseCrossProducts(likelihood.CrossProducts(0, problem.Rank));
                }
                else if (Place(first + lane) is var (i, j, sign) && i == j && !held[i])
                {
                    ArimaEstimate moved = Read(problem, largest, likelihood, lane, optimum.Coefficients);
                    for (int c = 0; c <= m; c++)
                    {
                        slopes[k + c, i] += sign * (c < m ? moved.Linear[c] : moved.Variance) / (2 * steps[i]);
                    }

                    slopes[i, i] = 1;
                }
            }
        }

        double Bend(int i, int j) => values[1 + (i * (i + 1)) + (2 * j)] + values[2 + (i * (i + 1)) + (2 * j)] - (2 * values[0]);
        double[,] hessian = Matrices.Create(k, k, (i, j) => (i == j ? Bend(i, i) : (Bend(Math.Max(i, j), Math.Min(i, j)) - Bend(i, i) - Bend(j, j)) / 2) / (steps[i] * steps[j]));
        double[,]? inverse = Matrices.Inverse(hessian, held);
        if (inverse is null && HoldBoundary(optimum, held))
        {
            return WithCovariance(problem, largest, likelihood, optimum, held);
        }

        if (inverse is null || known is null)
        {
            return center;
        }

        double[,] bread = Matrices.Sandwich(slopes, inverse);
        bread[size - 1, size - 1] += 2 * center.Variance * center.Variance / problem.Observations;
        for (int i = 0; i < m * m; i++)
        {
            bread[k + (i / m), k + (i % m)] += center.Variance * known[i / m, i % m];
        }

        return center with { Bread = bread };
    }

    private static ConcentratedLikelihood Precise(ArimaProblem problem, ArmaStructure largest, ConcentratedLikelihood likelihood, ArmaOptimum optimum) =>
        optimum.Conditioning > ConcentratedLikelihood.TrustedConditioning / 10 ? problem.Likelihood(largest, extended: true) : likelihood;

    private static ArimaEstimate Read(ArimaProblem problem, ArmaStructure largest, ConcentratedLikelihood likelihood, int lane, double[] arma) => new(
        arma,
        problem.Regressors.Length == 0 ? [] : problem.Coefficients(likelihood.Slopes(lane, problem.Rank)),
        problem.Scale * problem.Scale * likelihood.SumOfSquares(lane) / problem.Observations,
        problem.LogLikelihood(likelihood.Value(lane), largest));

    private static (int I, int J, int Sign) Place(int point)
    {
        int i = 0;
        while ((i + 1) * (i + 2) < point)
        {
            i++;
        }

        return (i, (point - 1 - (i * (i + 1))) / 2, point % 2 == 1 ? 1 : -1);
    }

    /// <summary>Steps that are small beside the distance over which the surface bends: that to the unit circle, which for an MA root is never under 1 / n.</summary>
    private static double[] Steps(ArmaOptimum optimum, int observations, bool[] held)
    {
        var steps = new double[optimum.Structure.Count];
        foreach (ArmaFactor factor in optimum.Structure.Factors)
        {
            double room = 1 - ArmaStructure.LargestPartial(factor, optimum.Coefficients);
            room = factor.IsAr ? room / Math.Max(1, factor.Order * factor.Order / 4) : Math.Max(room, 1.0 / observations);
            for (int i = factor.Offset; i < factor.Offset + factor.Order; i++)
            {
                steps[i] = held[i] ? 0 : Math.Min(1e-4, 5e-3 * room);
            }
        }

        return steps;
    }

    /// <summary>Holds the first factor that is at the boundary and not yet held, so that the other coefficients still get standard errors.</summary>
    private static bool HoldBoundary(ArmaOptimum optimum, bool[] held)
    {
        foreach (ArmaFactor factor in optimum.Structure.Factors)
        {
            if (held.AsSpan(factor.Range).Contains(false) && ArimaRoots.Of(factor, optimum.Coefficients) is [{ Magnitude: > ArimaRoots.Boundary }, ..])
            {
                held.AsSpan(factor.Range).Fill(true);
                return true;
            }
        }

        return false;
    }
}
