namespace Backshift.Forecasting;

/// <summary>One step's regression as it forecasts, on the scale of its inputs.</summary>
/// <param name="Coefficients">One for each input.</param>
/// <param name="Farthest">The farthest that a value ever was from the baseline. No forecast goes farther.</param>
/// <param name="Variance">The mean square of its recent errors out of sample.</param>
/// <param name="Tails">The distribution of those errors, where it is not normal.</param>
internal sealed record StepModel(double[] Coefficients, double Farthest, double Variance, HeavyTails? Tails)
{
    public static StepModel Of(double[] coefficients, double farthest, double[] errors)
    {
        double[] squares = Array.ConvertAll(errors, error => error * error);
        return new StepModel(coefficients, farthest, squares.Average(), HeavyTails.Fit(squares));
    }

    /// <summary>The forecast from the end of the history, less what the regressors add at every step alike.</summary>
    /// <param name="inputs">The history.</param>
    /// <param name="step">The step, from 1.</param>
    /// <param name="future">The regressors' columns in the periods ahead.</param>
    public double Center(DirectInputs inputs, int step, double[][] future)
    {
        int origin = inputs.Values.Length - 1;
        DirectInput[] readings = inputs.For(step);
        double correction = 0;
        for (int j = 0; j < readings.Length; j++)
        {
            // A regressor may be unknown in a hole just before the target.
            double input = readings[j].At(origin, future);
            correction += double.IsNaN(input) ? 0 : Coefficients[j] * input;
        }

        return inputs.Baseline(origin, step) + Math.Clamp(correction, -Farthest, Farthest);
    }
}
