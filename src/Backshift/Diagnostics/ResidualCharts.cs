using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>The charts by which any fit's residuals are judged.</summary>
internal static class ResidualCharts
{
    private const int MostQuantiles = 2000;

    public static Section[] Of(Fit fit) =>
    [
        new ChartSection("Residuals", () => Chart.Of(fit.Residuals)),
        new ChartSection("Autocorrelations of the residuals", () => Correlations(fit.StandardizedResiduals)),
        new ChartSection("Residuals against normal quantiles", () => Quantiles(fit.StandardizedResiduals)),
    ];

    /// <summary>The response with its one-step predictions: the main chart of a fit that is not forecast.</summary>
    public static Section Fitted(Fit fit) => new ChartSection("Observed and fitted", () =>
    {
        Series fitted = fit.FittedValues;
        double[] observed = [.. fitted.Zip(fit.Residuals, (a, b) => a + b)];
        return new Chart("", fit.Formula.Response.Text, [Layer.From(0, LayerKind.Line, "observed", observed), Layer.From(0, LayerKind.Line, "fitted", fitted.Array)]) { Time = fitted.Time };
    }, Main: true);

    private static Chart Correlations(Series residuals)
    {
        int n = Vectors.Observed(residuals.Values), lags = Math.Max(1, Math.Min(Math.Max(24, 2 * residuals.Time.Period), n / 2));
        return new Correlogram(residuals.Values, lags).AutocorrelationChart(bartlett: false);
    }

    private static Chart Quantiles(Series residuals)
    {
        double[] sorted = [.. residuals.Where(double.IsFinite).Order()];

        // A long sample keeps both tails whole and thins the middle, where the points overlap anyway.
        int stride = 1 + (sorted.Length / MostQuantiles);
        int[] shown = [.. Enumerable.Range(0, sorted.Length).Where(i => i % stride == 0 || i < 100 || i >= sorted.Length - 100)];
        double[] normal = Array.ConvertAll(shown, i => Tails.NormalQuantile((i + 0.5) / sorted.Length));
        double[] ends = normal.Length == 0 ? [] : [normal[0], normal[^1]];
        return new Chart("normal quantile", "standardised residual", [new Layer(LayerKind.Guide, "", ends, ends), new Layer(LayerKind.Points, "", normal, Array.ConvertAll(shown, i => sorted[i]))]);
    }
}
