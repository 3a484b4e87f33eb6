using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Presentation;

namespace Backshift.Diagnostics;

/// <summary>The charts by which any fit's residuals are judged.</summary>
internal static class ResidualCharts
{
    /// <summary>The correlogram shows this many lags, or two seasons if that is more.</summary>
    private const int UsualLags = 24;

    /// <summary>The Q-Q plot thins its middle to at most this many points, since they overlap there anyway.</summary>
    private const int MostQuantiles = 2000;

    /// <summary>It keeps this many points whole in each tail.</summary>
    private const int TailPoints = 100;

    public static Section[] Of(Fit fit) =>
        [
            new ChartSection("Residuals", () => Chart.Of(fit.Residuals)),
            new ChartSection("Autocorrelations of the residuals", () => CorrelogramChart(fit.StandardizedResiduals)),
            new ChartSection("Residuals against normal quantiles", () => QuantileChart(fit.StandardizedResiduals)),
        ];

    /// <summary>The response with its one-step predictions: the main chart of a fit that is not forecast.</summary>
    public static Section Fitted(Fit fit) =>
        new ChartSection(
            "Observed and fitted",
            () => FittedChart(fit.Formula.Response.Text, fit.FittedValues, fit.Residuals),
            Main: true
        );

    /// <summary>The charts of a fit that has several responses, each with a panel for every one.</summary>
    public static Section[] OfEach(Fit fit)
    {
        ChartSection Stacked(string heading, Func<ResponseResiduals, Chart> draw)
        {
            ChartSection Panel(ResponseResiduals each) => new(each.Name, () => draw(each));
            return new ChartSection(heading, () => Chart.Stacked(fit.ResidualsOfEach.Select(Panel)));
        }

        ChartSection fitted = Stacked("Observed and fitted", each => FittedChart(each.Name, each.Fitted, each.Errors));
        return
        [
            fitted with
            {
                Main = true,
            },
            Stacked("Residuals", each => Chart.Of(each.Errors)),
            Stacked("Autocorrelations of the residuals", each => CorrelogramChart(each.Standardized)),
        ];
    }

    private static Chart FittedChart(string response, Series fitted, Series residuals)
    {
        double[] observed = [.. fitted.Zip(residuals, (prediction, residual) => prediction + residual)];
        Layer[] layers =
        [
            Layer.From(0, LayerKind.Line, "observed", observed),
            Layer.From(0, LayerKind.Line, "fitted", fitted.Array),
        ];
        return new Chart("", response, layers) { Time = fitted.Time };
    }

    private static Chart CorrelogramChart(Series residuals)
    {
        int wanted = Math.Max(UsualLags, 2 * residuals.Time.Period);
        int halfSample = Vectors.CountObserved(residuals.Values) / 2;
        int lags = Math.Clamp(halfSample, 1, wanted);
        return new Correlogram(residuals.Values, lags).WhiteNoiseChart();
    }

    private static Chart QuantileChart(Series residuals)
    {
        double[] sorted = [.. residuals.Where(double.IsFinite).Order()];
        int n = sorted.Length;
        int stride = 1 + (n / MostQuantiles);
        bool IsShown(int rank) => rank % stride == 0 || rank < TailPoints || rank >= n - TailPoints;

        int[] ranks = [.. Enumerable.Range(0, n).Where(IsShown)];
        double[] sample = Array.ConvertAll(ranks, rank => sorted[rank]);
        double[] normal = Array.ConvertAll(ranks, rank => Tails.NormalQuantile((rank + 0.5) / n));
        double[] ends = normal.Length == 0 ? [] : [normal[0], normal[^1]];
        var diagonal = new Layer(LayerKind.Guide, "", ends, ends);
        var points = new Layer(LayerKind.Points, "", normal, sample);
        return new Chart("normal quantile", "standardised residual", [diagonal, points]);
    }
}
