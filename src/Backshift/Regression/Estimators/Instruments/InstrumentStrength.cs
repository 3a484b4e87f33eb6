using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>Measures how well the instruments explain each endogenous regressor.</summary>
internal static class InstrumentStrength
{
    /// <summary>Staiger and Stock's (1997) rule of thumb for the first stage's F.</summary>
    private const double LeastStrongF = 10;

    /// <summary>
    /// A regressor is its own instrument if the instruments leave less than this share of its squares.
    /// </summary>
    private const double ExogenousShare = 1e-22;

    public static FirstStage[] Measure(TwoStageLeastSquares fit, CancellationToken cancellation)
    {
        double[][] columns = fit.Data.Columns;
        int[] endogenous = [.. fit.Free.Where(i => !IsAmongInstruments(columns[i]))];
        double[][] exogenous = [.. fit.Free.Except(endogenous).Select(i => columns[i])];
        int excluded = fit.Instruments.Length - exogenous.Length;
        int residualDegrees = fit.Data.Dimensions - fit.Instruments.Length;
        return Array.ConvertAll(endogenous, FirstStageOf);

        FirstStage FirstStageOf(int column)
        {
            double gain = Gain(columns[column]);
            double conditionalGain = Gain(GivenOtherRegressors(fit, column, cancellation));
            int conditionalDegrees = excluded - endogenous.Length + 1;
            return new FirstStage(
                fit.Data.Names[column],
                F: gain * residualDegrees / excluded,
                PartialRSquared: gain / (1 + gain),
                ConditionalF: conditionalGain * residualDegrees / conditionalDegrees
            );
        }

        // What the excluded instruments explain of a column, over what is then left.
        double Gain(double[] column) => (Unexplained(column, exogenous) / Unexplained(column, fit.Instruments)) - 1;

        bool IsAmongInstruments(double[] column) =>
            Unexplained(column, fit.Instruments) <= ExogenousShare * Vectors.Dot(column, column);

        double Unexplained(double[] column, double[][] regressors) =>
            LeastSquares.Fit(regressors, column, cancellation).SumOfSquares;
    }

    public static Warning[] Warnings(FirstStage[] stages) =>
        [.. stages.Where(stage => stage.ConditionalF < LeastStrongF).Select(WeakInstruments)];

    /// <summary>
    /// The residuals of one regressor on all the others by two-stage least squares. What the instruments explain of
    /// these gives Sanderson and Windmeijer's (2016) conditional F.
    /// </summary>
    private static double[] GivenOtherRegressors(TwoStageLeastSquares fit, int column, CancellationToken cancellation)
    {
        double[] regressor = fit.Data.Columns[column];
        int[] others = [.. fit.Free.Where(other => other != column)];
        double[] slopes = LeastSquares.Fit(fit.SecondStage.Columns.At(others), regressor, cancellation).Coefficients;
        return LinearCombination.Residuals(regressor, fit.Data.Columns.At(others), slopes);
    }

    private static Warning WeakInstruments(FirstStage stage) =>
        new(
            WarningCode.WeakInstruments,
            $"The instruments are weak for {Wording.Quote(stage.Name)}: the first stage's F is "
                + $"{Wording.Number(stage.ConditionalF, digits: 3)}, below {Wording.Number(LeastStrongF)}. "
                + "The estimates lean towards least squares, and their tests are unreliable."
        );
}
