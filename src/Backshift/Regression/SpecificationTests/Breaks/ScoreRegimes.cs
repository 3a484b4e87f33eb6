using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// The regimes of any likelihood, by Andrews' (1993) Lagrange multiplier S' V^-1 S / (r (1 - r)). S is the sum of the
/// scores over the first regime, which has the share r of the rows, and V is the outer product of all the scores, so
/// that the test does not depend on the distribution of the shocks.
/// </summary>
internal sealed class ScoreRegimes : Regimes
{
    private readonly RowIndex rows;
    private readonly OrthonormalBasis scores;
    private readonly CancellationToken cancellation;

    private ScoreRegimes(Fit fit, RowIndex rows, OrthonormalBasis scores, CancellationToken cancellation)
        : base(fit, rows, scores)
    {
        this.rows = rows;
        this.scores = scores;
        this.cancellation = cancellation;
    }

    public override string PathForm => "outer product of the scores";

    public override bool PathIsExact => true;

    protected override OrthonormalBasis Regressors =>
        new(Design.Regressors.Select(column => Vectors.Centered(column.Values.At(rows.Periods))), cancellation);

    public static ScoreRegimes Of(Fit fit, CancellationToken cancellation)
    {
        double[][] scores = fit.Estimation.Likelihood!.Until(cancellation).Scores(fit.Estimation.Values);
        var basis = new OrthonormalBasis(scores.At(LinearizedFit.EstimatedPlaces(fit)), cancellation);
        return new ScoreRegimes(fit, RowIndex.Observed(fit.StandardizedResiduals.Values), basis, cancellation);
    }

    public override TestResult Test(int split, JointHypothesis hypothesis)
    {
        string settings = $"{hypothesis.Settings}, {PathForm}, chi-square form";
        double statistic = Path(split, split)[0];
        return TestResult.ChiSquare(
            hypothesis.Name,
            statistic,
            CoefficientCount,
            Alternative,
            settings,
            hypothesis.Warnings
        );
    }

    public override double[] Path(int first, int last)
    {
        var path = new double[last - first + 1];
        foreach (double[] column in scores.Columns)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] centered = Vectors.Centered(column);
            double sum = centered.Take(first).Sum();
            for (int split = first; split <= last; split++)
            {
                double share = (double)split / RowCount;
                path[split - first] += sum * sum / (share * (1 - share));
                sum += centered[split];
            }
        }

        return path;
    }
}
