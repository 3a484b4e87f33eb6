namespace Backshift.Arima;

/// <summary>What the fast recursion found along one series, and the predicted state after its last value.</summary>
/// <param name="Innovations">The one-step errors.</param>
/// <param name="Variances">Their variances under unit shocks.</param>
/// <param name="Mean">The mean of the state.</param>
/// <param name="Gain">The first column of the state's covariance.</param>
/// <param name="Change">The vector by which that covariance still falls.</param>
internal sealed record FilterTrace(
    double[] Innovations,
    double[] Variances,
    double[] Mean,
    double[] Gain,
    double[] Change
);
