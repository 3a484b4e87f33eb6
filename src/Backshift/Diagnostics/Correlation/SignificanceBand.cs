using Backshift.Numerics;
using Backshift.Presentation;

namespace Backshift.Diagnostics;

/// <summary>The 95% band about zero against which correlations are read.</summary>
internal static class SignificanceBand
{
    /// <summary>The half-width of the band, in standard errors.</summary>
    public const double HalfWidth = 1.959963984540054;

    /// <summary>Whether an estimate that is this many standard errors from zero lies outside the band.</summary>
    public static bool Excludes(double ratio) => Math.Abs(ratio) > HalfWidth;

    /// <summary>The band for stems at lags from <paramref name="firstLag"/> on, half a lag wider at each end.</summary>
    public static Layer Layer(string name, int firstLag, double[] standardErrors)
    {
        int count = standardErrors.Length;
        double[] lags = [firstLag - 0.5, .. Enumerable.Range(firstLag, count), firstLag + count - 0.5];
        double[] upper = Vectors.Scaled([standardErrors[0], .. standardErrors, standardErrors[^1]], HalfWidth);
        double[] lower = Vectors.Scaled(upper, -1);
        return new Layer(LayerKind.Band, name, lags, lower, upper);
    }
}
