namespace Backshift.Diagnostics;

/// <summary>
/// Response surfaces fitted to simulated quantiles of the statistics, with no lagged differences, on Gaussian random
/// walks of twelve lengths from 20 to 2,000: a million walks of each length up to 250, and 400,000 of each beyond.
/// </summary>
/// <remarks>The script benchmarks/critical-values/tables makes these coefficients, and checks them.</remarks>
internal static class UnitRootSurfaces
{
    private static readonly QuantileSurface GlsWithConstant = new(
        [-0.489, 0.955, 0.0959, 0.021, -0.01292, -0.003427, 0.0006117, 0.0001618],
        [-36.67, -13.669, -0.788, 1.0164, -0.0007, -0.01579],
        [545.6, 175.1, -6.4, -12.85],
        [-3304, -53]
    );

    private static readonly QuantileSurface GlsWithTrend = new(
        [-1.617, 0.6783, -0.04046, 0.00809, 0.003067, -0.000574, -0.000138, 0.0000131],
        [-22.9, -4.984, -0.274, 0.3337, -0.0437, -0.00426],
        [329.8, 174.7, -7.06, -2.5],
        [-2184, -1110]
    );

    private static readonly QuantileSurface BreakInLevel = new(
        [-3.833, 0.5801, -0.01834, 0.0092, 0.000899, -0.000172],
        [1.763, 0.421, -0.1412, -0.0639],
        [-5.38, -0.907, 1.337, 0.7268],
        [8.13, 18.29, -9.901]
    );

    private static readonly QuantileSurface BreakInSlope = new(
        [-3.263, 0.6352, -0.02908, -0.00204, -0.00057, 0.000075],
        [-0.021, 0.471, -0.1362, -0.0568],
        [-2.43, -1.587, 0.675, 0.5488],
        [-0.88, 19, -9.289]
    );

    private static readonly QuantileSurface BreakInBoth = new(
        [-4.073, 0.5938, -0.02004, 0.00413, 0.000074, -0.00003],
        [1.725, 0.537, -0.1973, -0.0718],
        [-4.96, -1.541, 1.729, 0.6791],
        [7.46, 23.8, -13.371]
    );

    /// <summary>The DF-GLS ratio, as a surface in the length of the series.</summary>
    public static QuantileSurface DickeyFullerGls(bool hasTrend) => hasTrend ? GlsWithTrend : GlsWithConstant;

    /// <summary>The least ratio over all breaks, with no trimming, as a surface in the root of that length.</summary>
    public static QuantileSurface ZivotAndrews(TrendBreak kind) =>
        kind switch
        {
            TrendBreak.Level => BreakInLevel,
            TrendBreak.Slope => BreakInSlope,
            _ => BreakInBoth,
        };
}
