using Backshift.Diagnostics;
using Backshift.Inference;

namespace Backshift.Regression;

/// <summary>
/// The limiting distribution of the bounds test's F, where the regressors are all stationary or all have unit roots.
/// The quantiles of its cube root, which is nearly normal, are fitted to 400,000 replications of Pesaran, Shin and
/// Smith's own design, with 1,000 periods. Each table has a row for each number of regressors, from 1.
/// </summary>
/// <remarks>The script benchmarks/critical-values/tables makes these coefficients, and checks them.</remarks>
internal sealed class BoundsDistribution
{
    public const int MostRegressors = 10;

    private static readonly Bounds[] WithoutConstant =
    [
        new(
            new([0.917, 0.3331, 0.00142, -0.00391, 0.001326, -0.000025, -0.0000435]),
            new([1.064, 0.3422, -0.01488, -0.00177, 0.002761, -0.000181, -0.0000997])
        ),
        new(
            new([0.944, 0.2728, 0.00151, -0.00216, 0.000359, 0.000001]),
            new([1.135, 0.2703, -0.0093, 0.00124, 0.000574, -0.000172])
        ),
        new(
            new([0.957, 0.2359, 0.00103, -0.00115, 0.000202, -0.000016]),
            new([1.168, 0.2289, -0.00685, 0.00178, 0.000216, -0.000149])
        ),
        new(new([0.966, 0.2111, 0.00036, -0.00077, 0.000173]), new([1.189, 0.2039, -0.00703, 0.00045, 0.000325])),
        new(new([0.971, 0.1927, 0.00078, -0.00058, 0.000073]), new([1.201, 0.1832, -0.00445, 0.00056, 0.000093])),
        new(new([0.975, 0.1787, 0.00065, -0.00052, 0.000059]), new([1.209, 0.1682, -0.00219, 0.00051, -0.000115])),
        new(new([0.978, 0.1672, 0.00082, -0.00039, 0.000002]), new([1.215, 0.1562, -0.00116, 0.00055, -0.000158])),
        new(new([0.981, 0.1578, 0.00094, -0.00035, -0.000043]), new([1.221, 0.147, -0.00153, 0.00039, -0.000052])),
        new(new([0.983, 0.1498, 0.00053, -0.0003, 0.000001]), new([1.225, 0.1389, -0.00101, 0.00038, -0.000082])),
        new(new([0.985, 0.1431, -0.00003, -0.00027, 0.000064]), new([1.228, 0.1323, -0.00118, 0.0003, -0.00002])),
    ];

    private static readonly Bounds[] WithConstant =
    [
        new(
            new([1.201, 0.328, -0.02676, 0.00311, 0.003143, -0.000435, -0.0001026]),
            new([1.305, 0.3128, -0.02456, 0.00705, 0.001537, -0.000609, -0.0000165])
        ),
        new(
            new([1.14, 0.2682, -0.01135, 0.00154, 0.000738, -0.000194]),
            new([1.289, 0.2505, -0.01236, 0.0053, 0.000309, -0.000357])
        ),
        new(
            new([1.107, 0.2321, -0.00678, 0.00127, 0.000393, -0.000138]),
            new([1.281, 0.2159, -0.00729, 0.00374, -0.000019, -0.000211])
        ),
        new(new([1.088, 0.2101, -0.00623, -0.00012, 0.000471]), new([1.277, 0.1954, -0.0066, 0.00124, 0.000104])),
        new(new([1.074, 0.1917, -0.00352, -0.00009, 0.000214]), new([1.274, 0.1776, -0.00418, 0.001, -0.000052])),
        new(new([1.064, 0.1775, -0.00281, -0.00007, 0.000181]), new([1.271, 0.1637, -0.00195, 0.00083, -0.000237])),
        new(new([1.056, 0.1662, -0.00203, -0.00005, 0.000115]), new([1.27, 0.1532, -0.00194, 0.00066, -0.00013])),
        new(new([1.05, 0.1569, -0.00161, -0.00006, 0.0001]), new([1.269, 0.1444, -0.00192, 0.00056, -0.000062])),
        new(new([1.045, 0.1487, -0.00129, 0.00004, 0.000072]), new([1.268, 0.1369, -0.0012, 0.00042, -0.000094])),
        new(new([1.041, 0.142, -0.00102, 0.00004, 0.000055]), new([1.267, 0.1305, -0.00137, 0.00035, -0.000025])),
    ];

    private static readonly Bounds[] WithTrend =
    [
        new(
            new([1.421, 0.2792, -0.00676, 0.00752, -0.002449, -0.000392, 0.0001776]),
            new([1.493, 0.2751, -0.00467, 0.00701, -0.00265, -0.000306, 0.0001668])
        ),
        new(
            new([1.31, 0.2379, -0.00829, 0.00497, -0.000024, -0.000295]),
            new([1.422, 0.2305, -0.00629, 0.00466, -0.000332, -0.000201])
        ),
        new(
            new([1.245, 0.2123, -0.00522, 0.0029, -0.000041, -0.000169]),
            new([1.383, 0.2031, -0.00438, 0.00342, -0.000251, -0.000161])
        ),
        new(new([1.204, 0.1956, -0.00487, 0.00076, 0.000134]), new([1.359, 0.1858, -0.00396, 0.00128, -0.000114])),
        new(new([1.175, 0.1806, -0.00396, 0.0005, 0.000156]), new([1.342, 0.17, -0.00143, 0.00105, -0.000296])),
        new(new([1.152, 0.1685, -0.00272, 0.00041, 0.000055]), new([1.33, 0.1583, -0.00076, 0.00075, -0.000278])),
        new(new([1.135, 0.1588, -0.00209, 0.00025, 0.000046]), new([1.322, 0.1487, -0.00102, 0.00063, -0.000159])),
        new(new([1.122, 0.1504, -0.00163, 0.00023, 0.000022]), new([1.315, 0.1406, -0.00046, 0.00052, -0.000198])),
        new(new([1.111, 0.1432, -0.00085, 0.00022, -0.00004]), new([1.31, 0.134, -0.0008, 0.00034, -0.000087])),
        new(new([1.101, 0.137, -0.0004, 0.0002, -0.000084]), new([1.305, 0.128, -0.00031, 0.00027, -0.000121])),
    ];

    private readonly QuantileSurface cubeRoot;

    public BoundsDistribution(int regressors, DeterministicTerms terms, bool integrated)
    {
        Bounds[] table = terms switch
        {
            DeterministicTerms.None => WithoutConstant,
            DeterministicTerms.Constant => WithConstant,
            _ => WithTrend,
        };
        Bounds bounds = table[regressors - 1];
        cubeRoot = integrated ? bounds.Upper : bounds.Lower;
    }

    public CriticalValues CriticalValues =>
        CriticalValues.Of(size => Math.Pow(cubeRoot.Quantile(1 - size, double.PositiveInfinity), 3));

    /// <summary>The probability of an F above <paramref name="statistic"/>.</summary>
    public double Tail(double statistic) => cubeRoot.Above(Math.Cbrt(statistic), double.PositiveInfinity);

    private sealed record Bounds(QuantileSurface Lower, QuantileSurface Upper);
}
