namespace Backshift.Forecasting;

/// <summary>
/// The regressions of every step on one history. Each is solved when it is first asked for, from the history alone, so
/// it is the same whatever the horizon and whichever thread asks.
/// </summary>
internal sealed class DirectRegression
{
    private readonly PastOrigins origins;
    private readonly StepModel?[] solved;

    public DirectRegression(double[] response, double[][] regressors, DirectCycles cycles)
    {
        Inputs = new DirectInputs(response, regressors, cycles);
        origins = PastOrigins.Of(Inputs.Values, cycles);
        solved = new StepModel?[Inputs.Reach];
    }

    public DirectInputs Inputs { get; }

    /// <summary>The regression of a step from 1; null beyond the reach, and where too few outcomes are known.</summary>
    public StepModel? Model(int step)
    {
        if (step > solved.Length)
        {
            return null;
        }

        return solved[step - 1] ??= StepRegression.Fit(Inputs, origins, step)?.Model;
    }

    /// <summary>
    /// The errors of a step within the reach. Those of several steps from one origin make a path, with the dependence
    /// that real errors have.
    /// </summary>
    public StepRecord? Record(int step)
    {
        (StepModel Model, StepRecord Record)? fit = StepRegression.Fit(Inputs, origins, step);
        solved[step - 1] ??= fit?.Model;
        return fit?.Record;
    }

    /// <summary>The centre of each of the next periods, on the scale of the inputs; NaN where there is none.</summary>
    public double[] Centers(int periods, double[][] regressors, CancellationToken cancellation)
    {
        double[][] future = Inputs.Drivers.Columns(regressors);
        double[] centers = Inputs.Drivers.Effects(future, periods);
        for (int step = 1; step <= periods; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            StepModel? model = Inputs.Drivers.AreFamiliar(future, step - 1) ? Model(step) : null;
            centers[step - 1] += model?.Center(Inputs, step, future) ?? double.NaN;
        }

        return centers;
    }
}
