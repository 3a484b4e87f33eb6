using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// Two-stage least squares, b = (X'P X)^-1 X'P y, where P projects on the instruments Z. The moments E z e = 0 are
/// worked with in the orthonormal basis Q of Z = Q R, so that the instruments' units do not matter.
/// </summary>
internal sealed class TwoStageLeastSquares
{
    private const string SecondStageContext = " in its first-stage fit, so the instruments do not identify it";

    public TwoStageLeastSquares(InstrumentedRows data, double[] fixedValues, CancellationToken cancellation)
    {
        Data = data;
        Free = [.. Enumerable.Range(0, fixedValues.Length).Where(i => double.IsNaN(fixedValues[i]))];
        RequireOrderCondition();
        data.RequireEstimable(fixedValues, cancellation);

        InstrumentFactors = LeastSquares.Fit(Instruments, data.Response, cancellation);
        InstrumentFactors.RequireFullRank(InstrumentNames, AmongInstruments);
        SecondStage = FitSecondStage(fixedValues, cancellation);
    }

    public InstrumentedRows Data { get; }

    /// <summary>The places of the coefficients that are estimated.</summary>
    public int[] Free { get; }

    public string[] InstrumentNames => Data.InstrumentNames;

    public double[][] Instruments => Data.Instruments;

    /// <summary>Holds Q and the inverse of R.</summary>
    public LeastSquares InstrumentFactors { get; }

    /// <summary>The regression on P X, whose residuals are the structural ones, y - X b.</summary>
    public LinearFit SecondStage { get; }

    private string AmongInstruments =>
        Data.Absorbed == 0 ? " among the instruments" : " among the instruments and the panel's effects";

    /// <summary>Q'v: a column's moments with the orthonormal instruments.</summary>
    public double[] Moments(double[] column) => Projection.InnerProducts(InstrumentFactors.Basis, column);

    public RegressionEstimate ToEstimate(CancellationToken cancellation)
    {
        FirstStage[] stages = InstrumentStrength.Measure(this, cancellation);
        Estimation estimation = SecondStage.ToEstimation(LinearFit.CovarianceKinds);
        return RegressionEstimate.Of(SecondStage, EstimationMethod.TwoStageLeastSquares, estimation) with
        {
            Jacobian = () => Data.Columns.At(Free),
            FirstStages = stages,
            Overidentification = (covariance, stop) => HansenJ.Compute(this, covariance, stop),
            Warnings = InstrumentStrength.Warnings(stages),
            Notes = stages.Length == 0 ? ["Every regressor is among the instruments."] : [],
        };
    }

    private void RequireOrderCondition()
    {
        int instruments = Instruments.Length;
        int observations = Data.Rows.Count;
        int needed = instruments + Data.Absorbed + 1;
        if (observations < needed)
        {
            throw new InputException(
                Invariant($"The first stage needs at least {needed} observations, and has {observations}.")
            );
        }

        if (instruments < Math.Max(1, Free.Length))
        {
            string constant = Data.Absorbed == 0 ? ", the constant included" : "";
            throw new InputException(
                $"The model is not identified: it has {Wording.Count(Free.Length, "coefficient")} "
                    + $"and {Wording.Count(instruments, "instrument")}{constant}. "
                    + "List every exogenous term again after the bar."
            );
        }
    }

    private LinearFit FitSecondStage(double[] fixedValues, CancellationToken cancellation)
    {
        double[][] projected = Array.ConvertAll(Data.Columns, Project);
        double[] coefficients = Regress(Data.Response).Coefficients;

        // On the left side P X b + e, least squares has the same coefficients, and the structural residuals e for its
        // own, which are the ones that every covariance needs.
        double[] leftSide = Data.ResidualsAt(coefficients);
        LinearCombination.Add(leftSide, projected, coefficients);
        return Regress(leftSide);

        double[] Project(double[] column)
        {
            cancellation.ThrowIfCancellationRequested();
            return Projection.Onto(InstrumentFactors.Basis, column);
        }

        LinearFit Regress(double[] response) =>
            new(
                Data.Names,
                projected,
                response,
                Data.Rows,
                fixedValues,
                Data.Absorbed,
                SecondStageContext,
                cancellation
            )
            {
                Source = Data.Source,
            };
    }
}
