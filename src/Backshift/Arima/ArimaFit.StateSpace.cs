using Backshift.Data;
using Backshift.Numerics;
using Backshift.StateSpace;

namespace Backshift.Arima;

public sealed partial class ArimaFit
{
    /// <summary>
    /// The fitted process as a system with no noise, for the response less its constant, drift and regressors. The first state is that series, and each
    /// later one is what the past adds to it so many periods on. The start is stationary for the ARMA part and diffuse for the differences.
    /// </summary>
    /// <exception cref="EstimationException">The fitted AR part is not stationary.</exception>
    public StateSpaceSystem ToStateSpace()
    {
        ArimaDynamics dynamics = Predictor.State.Dynamics;
        SystemMatrices unit = dynamics.System();
        KalmanState start = dynamics.Start(1) ?? throw new EstimationException("The fitted AR part is not stationary, so the model has no state-space form. Difference the series.");
        return new StateSpaceSystem(
            unit with { StateCovariance = Matrices.Scale(unit.StateCovariance, InnovationVariance) },
            new KalmanState(start.Means, Matrices.Scale(start.Covariance, InnovationVariance), null) { DiffuseDirections = start.DiffuseDirections },
            [.. Enumerable.Range(0, unit.Size).Select(i => i == 0 ? "series" : Invariant($"lead(series,{i})"))]);
    }

    /// <summary>The states of <see cref="ToStateSpace"/> over the estimation sample. <see cref="StateEstimates.Filled"/> has the missing values with their standard errors.</summary>
    /// <exception cref="InputException">The fit was loaded from a file, which keeps no data.</exception>
    public StateEstimates Smooth(CancellationToken cancellation = default) => new(
        ToStateSpace(),
        new Series(Design.ResponseName, Design.Time, Design.Response),
        LinearPart.Add(new double[Design.Length], Specification.LinearColumns(Design.Time, Design.Regressors), Predictor.Linear, 1),
        cancellation);
}
