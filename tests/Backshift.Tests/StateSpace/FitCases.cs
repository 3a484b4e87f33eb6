using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.StateSpace;

/// <summary>The data and the comparisons that the tests of state-space and long-memory fits share.</summary>
internal static class FitCases
{
    public static double[] Nile { get; } = [.. Samples.Read("nile")["flow"]];

    /// <summary>120 periods of y = 10 + 5 x + AR(1) errors, with two values missing.</summary>
    public static Table RegressionData()
    {
        const int Length = 120;
        double[] x = new SeededRandom(8).Normals(Length);
        double[] errors = Samples.Arma(Length, seed: 9, ar: [0.6], ma: [], mean: 10);
        double[] y = [.. x.Zip(errors, (regressor, error) => (5 * regressor) + error)];
        return new Table(TimeIndex.Count(Length), ("y", WithMissing(y, t => t is 40 or 100)), ("x", x));
    }

    public static double[] WithMissing(IEnumerable<double> values, Func<int, bool> isMissing) =>
        [.. values.Select((value, t) => isMissing(t) ? double.NaN : value)];

    /// <summary>A matrix of one row and one column.</summary>
    public static double[,] Scalar(double value)
    {
        var matrix = new double[1, 1];
        matrix[0, 0] = value;
        return matrix;
    }

    public static Dictionary<string, double> Values(params (string Name, double Value)[] values) =>
        values.ToDictionary();

    /// <summary>A fit's estimates, to be fixed in another model.</summary>
    public static Dictionary<string, double> EstimatesByName(Fit fit) =>
        fit.Coefficients.ToDictionary(c => c.Name, c => c.Estimate);

    public static double[] Estimates(Fit fit) => [.. fit.Coefficients.Select(c => c.Estimate)];

    public static double[] Means(Forecast forecast) => [.. forecast.Select(point => point.ModelledMean)];

    public static double[] StandardErrors(Forecast forecast) =>
        [.. forecast.Select(point => point.ModelledStandardError)];

    public static WarningCode[] WarningCodes(Fit fit) => [.. fit.Warnings.Select(warning => warning.Code)];

    public static void ExpectSameForecast(Forecast expected, Forecast actual, double relative)
    {
        Expect.Close(Means(expected), Means(actual), relative);
        Expect.Close(StandardErrors(expected), StandardErrors(actual), relative);
    }
}
