using Backshift.Numerics;

namespace Backshift.Processes;

/// <summary>
/// The best linear predictor of a stationary process from a finite past: the mean, plus the weights times the past
/// values less the mean.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<LinearPredictor>))]
public sealed class LinearPredictor
{
    private const int LongestPast = 2000;
    private const int LongestHorizon = 1000;

    private readonly double[] weights;
    private readonly double mean;

    private LinearPredictor(int horizon, double[] weights, double mean, double meanSquaredError)
    {
        Horizon = horizon;
        this.weights = weights;
        this.mean = mean;
        MeanSquaredError = meanSquaredError;
    }

    /// <summary>How many periods ahead it predicts.</summary>
    public int Horizon { get; }

    /// <summary>The weight of each past value, newest first.</summary>
    public IReadOnlyList<double> Weights => weights.AsReadOnly();

    /// <summary>The variance of the prediction's error.</summary>
    public double MeanSquaredError { get; }

    /// <summary>The prediction from as many <paramref name="values"/>, oldest first, as there are weights.</summary>
    /// <exception cref="InputException">There is another number of values, or one is missing.</exception>
    public double Predict(ReadOnlySpan<double> values)
    {
        if (values.Length != weights.Length)
        {
            throw new InputException(
                Invariant($"The predictor takes {weights.Length} past values, not {values.Length}.")
            );
        }

        double deviation = 0;
        for (int j = 0; j < weights.Length; j++)
        {
            double value = values[^(j + 1)];
            if (!double.IsFinite(value))
            {
                throw new InputException("The past values of a predictor must be finite, with none missing.");
            }

            deviation += weights[j] * (value - mean);
        }

        return mean + deviation;
    }

    /// <summary>The horizon, the length of the past, and the mean squared error.</summary>
    public override string ToString() =>
        $"Predictor {Wording.Count(Horizon, "period")} ahead from {Wording.Count(weights.Length, "value")}, "
        + $"mean squared error {Wording.Number(MeanSquaredError)}";

    /// <summary>
    /// Solves the Toeplitz equations of every horizon in one Levinson recursion, taking in one older value at a time.
    /// </summary>
    internal static LinearPredictor[] Of(ArmaProcess process, int past, int horizon)
    {
        Limits.Check("The length of the past", past, 1, LongestPast);
        Limits.Check("The horizon of a predictor", horizon, 1, LongestHorizon);
        double[] covariances = process.Covariances(past + horizon);
        double[][] weights = [.. Enumerable.Range(0, horizon).Select(_ => new double[past])];
        double[] meanSquaredErrors = Vectors.Filled(horizon, covariances[0]);
        var oneStep = new Levinson.Predictor(covariances);
        for (int k = 0; k < past; k++)
        {
            double[] backward = oneStep.Coefficients.ToArray();
            Array.Reverse(backward);
            for (int h = 0; h < horizon; h++)
            {
                double gain = oneStep.Gain(covariances[k + h + 1], weights[h].AsSpan(0, k));
                weights[h][k] = gain;
                Vectors.AddScaled(weights[h], backward, -gain);
                meanSquaredErrors[h] -= gain * gain * oneStep.Variance;
            }

            if (!oneStep.Advance())
            {
                throw new InputException(
                    "The process is too nearly deterministic for a predictor from so long a past."
                );
            }
        }

        return [.. weights.Select((row, h) => new LinearPredictor(h + 1, row, process.Mean, meanSquaredErrors[h]))];
    }
}
