using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Regression;

namespace Backshift.Panel;

/// <summary>
/// Baltagi and Li's (1995) LM test of AR(1) errors beside random effects, at the maximum-likelihood fit with white-noise errors. The score and the
/// information are summed unit by unit, which carries their test for balanced panels over to unbalanced ones and to gaps.
/// </summary>
public sealed record BaltagiLi : PanelTest
{
    private protected override string Name => "baltagi-li";

    private protected override TestResult Run(PanelRows rows, Fit fit, CancellationToken cancellation)
    {
        int total = CountPairs(rows).Pairs;
        if (new WithinRegression(rows, cancellation).IsExact)
        {
            return TestResult.Undefined(Name, "the within regression is exact");
        }

        // The ratio of the variances is that of the rows as they stand, in which an effect is the same in every row of its unit.
        rows = rows with { Ones = Vectors.Filled(rows.Count, 1) };
        (double ratio, LeastSquares gls) = MaximumLikelihood(rows, cancellation);
        double[] errors = Vectors.Scaled(LinearFit.Errors(rows.Columns, rows.Response, gls.Coefficients), Math.Sqrt(rows.Count / gls.SumOfSquares));

        // A unit's inverse covariance is I - c J, for J all ones. The covariance's derivatives are G (ones beside the diagonal), J and I.
        double score = 0;
        var information = new double[3, 3];
        foreach (Range unit in rows.Units)
        {
            (int start, int length) = unit.GetOffsetAndLength(rows.Count);
            double c = ratio / (1 + (length * ratio)), rest = 1 - (c * length), shift = c * length * Vectors.Mean(errors.AsSpan(unit)), pairs = 0, runs = 0;
            for (int row = start; row < start + length; row++)
            {
                if (rows.Follows(row))
                {
                    score += c + ((errors[row] - shift) * (errors[row - 1] - shift));
                    (pairs, runs) = (pairs + 1, runs + (rows.Follows(row - 1) ? 1 : 0));
                }
            }

            information[0, 0] += pairs - (2 * c * (pairs + runs)) + (2 * c * c * pairs * pairs);
            information[0, 1] = information[1, 0] += rest * rest * pairs;
            information[0, 2] = information[2, 0] += -c * (1 + rest) * pairs;
            information[1, 1] += rest * rest * length * length / 2;
            information[1, 2] = information[2, 1] += rest * rest * length / 2;
            information[2, 2] += (length - 1 + (rest * rest)) / 2;
        }

        return Matrices.Inverse(information) is { } inverse
            ? TestResult.ChiSquare(Name, score * score * inverse[0, 0], 1, "serial correlation", Wording.Count(total, "pair"))
            : TestResult.Undefined(Name, "the panel cannot tell serial correlation from a unit effect");
    }

    /// <summary>The ratio of the effects' variance to the errors' that maximises the concentrated likelihood, and the GLS fit there.</summary>
    private static (double Ratio, LeastSquares Fit) MaximumLikelihood(PanelRows rows, CancellationToken cancellation)
    {
        // The within variation enters only through its triangular factor, so each trial costs one row a unit and not one an observation.
        PanelRows within = rows.Within();
        double[][] deviations = [.. rows.HasConstant ? (double[][])[[]] : [], .. within.Regressors, within.Response];
        double[][] basis = LeastSquares.Fit([.. within.Regressors, within.Response], within.Response, cancellation).Basis;
        double[][] factor = Array.ConvertAll(deviations, column => Array.ConvertAll(basis, direction => Vectors.Dot(direction, column))), between = rows.Between();
        double[] sizes = rows.Sizes();
        LeastSquares Gls(double ratio)
        {
            double[][] weighted = LinearFit.Products(between, Array.ConvertAll(sizes, size => 1 / Math.Sqrt(1 + (size * ratio))));
            double[][] stacked = [.. factor.Zip(weighted, (top, bottom) => (double[])[.. top, .. bottom])];
            return LeastSquares.Fit(stacked[..^1], stacked[^1], cancellation);
        }

        double unit = Gls(0).SumOfSquares;
        double Deviance(double logRatio) => (rows.Count * Math.Log(Gls(Math.Exp(logRatio)).SumOfSquares / unit)) + sizes.Sum(size => Math.Log(1 + (size * Math.Exp(logRatio))));

        // The likelihood can have two peaks, so a grid picks the higher.
        double coarse = Enumerable.Range(-20, 56).MinBy(logRatio => Deviance(logRatio));
        double best = Math.Exp(GoldenSection.Minimize(Deviance, coarse - 1, coarse + 1, 1e-7));
        return (best, Gls(best));
    }
}
