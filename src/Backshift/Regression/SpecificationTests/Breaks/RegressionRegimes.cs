using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>The regimes of a regression, or of the Gauss-Newton regression of a model with ARMA errors.</summary>
internal sealed class RegressionRegimes(LinearizedFit model, CancellationToken cancellation)
    : Regimes(model.Fit, model.Rows, model.Regressors)
{
    /// <summary>
    /// A robust covariance of a regime needs this many rows to a coefficient. With fewer, the tests of
    /// docs/validation.md reject too often.
    /// </summary>
    private const int RobustRowsPerCoefficient = 50;

    /// <summary>The same for a HAC covariance.</summary>
    private const int HacRowsPerCoefficient = 100;

    /// <summary>The rows between two looks at the cancellation token.</summary>
    private const int CheckedRows = 256;

    /// <summary>The first rows of a regime may leave a direction this short unused.</summary>
    private const double NegligibleShare = 1e-14;

    public override string PathForm => "classical";

    public override bool PathIsExact => !model.Fit.IsRobust && model.Instruments is null;

    protected override OrthonormalBasis Regressors => model.Regressors;

    /// <summary>Each regressor and each instrument is added again, with zeros in the first regime.</summary>
    public override TestResult Test(int split, JointHypothesis hypothesis)
    {
        OrthonormalBasis regressors = WithBreak(model.Regressors, split);
        if (regressors.Count < 2 * CoefficientCount)
        {
            return hypothesis.Undefined("the terms are all but collinear in one regime");
        }

        OrthonormalBasis? instruments = model.Instruments is null ? null : WithBreak(model.Instruments, split);
        return hypothesis.TestAdded(model, regressors, instruments, cancellation);
    }

    /// <summary>
    /// k F, from one pass forwards through the rows and one backwards. The whole sample explains none of its own
    /// residuals, so the gain from a break is what the two regimes explain, and no sums of squares are subtracted.
    /// </summary>
    public override double[] Path(int first, int last)
    {
        OrthonormalBasis regressors = SecondStage();
        double[] residuals = regressors.Remainder(model.Residuals);
        var explained = new double[last - first + 1];
        var unexplained = new double[explained.Length];
        Accumulate(start: 0, end: last, step: 1);
        Accumulate(start: RowCount - 1, end: first - 1, step: -1);

        int degrees = RowCount - (2 * CoefficientCount);
        for (int i = 0; i < explained.Length; i++)
        {
            explained[i] *= degrees / unexplained[i];
        }

        return explained;

        void Accumulate(int start, int end, int step)
        {
            var regime = new RecursiveLeastSquares(regressors.Columns, residuals, NegligibleShare);
            for (int row = start; row != end; row += step)
            {
                if (row % CheckedRows == 0)
                {
                    cancellation.ThrowIfCancellationRequested();
                }

                regime.Add(row);
                int split = step > 0 ? row + 1 : row;
                if (split >= first && split <= last)
                {
                    explained[split - first] += regime.Explained;
                    unexplained[split - first] += regime.Unexplained;
                }
            }
        }
    }

    public override Warning[] SmallSampleWarnings(string test, int shorterRegime)
    {
        int enough = model.Covariance.HasKernel ? HacRowsPerCoefficient : RobustRowsPerCoefficient;
        if (!model.Fit.IsRobust || shorterRegime >= enough * CoefficientCount)
        {
            return [];
        }

        string text =
            $"With only {Wording.Count(shorterRegime, "observation")} in a regime, the {test} test "
            + $"tends to reject too often under {Wording.Kebab(model.Covariance.Kind)} standard errors.";
        return [new Warning(WarningCode.SmallSample, text)];
    }

    private static OrthonormalBasis WithBreak(OrthonormalBasis basis, int split)
    {
        OrthonormalBasis doubled = basis.Copy();
        foreach (double[] column in basis.Columns)
        {
            double[] inSecondRegime = [.. column];
            Array.Clear(inSecondRegime, 0, split);
            double shorterShare = (double)Math.Min(split, column.Length - split) / column.Length;
            doubled.TryAdd(inSecondRegime, size: Math.Sqrt(shorterShare));
        }

        return doubled;
    }

    /// <summary>The regressors, or with instruments their first-stage fits.</summary>
    private OrthonormalBasis SecondStage()
    {
        if (model.Instruments is not { } instruments)
        {
            return model.Regressors;
        }

        return new(model.Regressors.Columns.Select(x => Projection.Onto(instruments.Columns, x)), cancellation);
    }
}
