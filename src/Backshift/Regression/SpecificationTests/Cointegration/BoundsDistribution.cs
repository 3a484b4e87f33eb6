using Backshift.Diagnostics;
using Backshift.Inference;

namespace Backshift.Regression;

/// <summary>
/// The limiting distribution of the bounds test's F, where the regressors are all stationary or all have unit roots.
/// The quantiles of its cube root, which is nearly normal, are fitted to 400,000 replications of Pesaran, Shin and
/// Smith's own design, with 1,000 periods. Each table has a row for each number of regressors, from 1.
/// </summary>
internal sealed class BoundsDistribution
{
    public const int MostRegressors = 10;

    private static readonly Bounds[] WithoutConstant =
    [
        new(new([0.917, 0.3328, 0.00301, -0.00368, 0.000735, -0.000044]), new([1.063, 0.3417, -0.01113, -0.00141, 0.001403, -0.00021])),
        new(new([0.944, 0.2723, 0.00144, -0.00187, 0.000363, -0.000024]), new([1.135, 0.2693, -0.00957, 0.00188, 0.000592, -0.000229])),
        new(new([0.957, 0.2362, 0.00101, -0.00131, 0.000203]), new([1.168, 0.2312, -0.00671, 0.00029, 0.000195])),
        new(new([0.966, 0.211, 0.00064, -0.00077, 0.00014]), new([1.188, 0.2031, -0.00477, 0.00051, 0.000039])),
        new(new([0.971, 0.1927, 0.00071, -0.00058, 0.000079]), new([1.2, 0.1829, -0.00321, 0.00058, -0.000062])),
        new(new([0.975, 0.1787, 0.00051, -0.00052, 0.000075]), new([1.209, 0.1682, -0.00245, 0.00052, -0.000085])),
        new(new([0.978, 0.1673, 0.00053, -0.0004, 0.000039]), new([1.215, 0.1563, -0.00151, 0.00055, -0.000116])),
        new(new([0.981, 0.158, 0.00047, -0.00035, 0.000017]), new([1.221, 0.147, -0.00151, 0.00039, -0.000054])),
        new(new([0.983, 0.1499, 0.00028, -0.0003, 0.000032]), new([1.225, 0.139, -0.00117, 0.00037, -0.000061])),
        new(new([0.985, 0.143, 0.00013, -0.00026, 0.000044]), new([1.228, 0.1322, -0.00102, 0.0003, -0.000039])),
    ];

    private static readonly Bounds[] WithConstant =
    [
        new(new([1.2, 0.3266, -0.02305, 0.00399, 0.001744, -0.000508]), new([1.305, 0.3116, -0.02365, 0.00766, 0.00125, -0.000653])),
        new(new([1.14, 0.2672, -0.01144, 0.00211, 0.000732, -0.000242]), new([1.289, 0.2514, -0.01153, 0.00448, 0.000215, -0.000277])),
        new(new([1.107, 0.2342, -0.00663, -0.00013, 0.000373]), new([1.28, 0.2191, -0.00665, 0.00154, -0.000083])),
        new(new([1.087, 0.2094, -0.00423, -0.00007, 0.000217]), new([1.276, 0.1947, -0.00424, 0.00127, -0.000188])),
        new(new([1.073, 0.1914, -0.00273, -0.00005, 0.00011]), new([1.273, 0.1772, -0.00289, 0.001, -0.000212])),
        new(new([1.063, 0.1773, -0.0021, -0.00004, 0.000088]), new([1.271, 0.1638, -0.00216, 0.00083, -0.000209])),
        new(new([1.056, 0.1661, -0.0015, -0.00003, 0.000046]), new([1.27, 0.1532, -0.00163, 0.00065, -0.000165])),
        new(new([1.05, 0.1567, -0.00103, -0.00006, 0.000029]), new([1.269, 0.1443, -0.00145, 0.00055, -0.00012])),
        new(new([1.045, 0.1486, -0.00082, 0.00004, 0.000015]), new([1.268, 0.1369, -0.00111, 0.00042, -0.000105])),
        new(new([1.041, 0.1419, -0.00065, 0.00004, 0.000008]), new([1.267, 0.1303, -0.00093, 0.00035, -0.000078])),
    ];

    private static readonly Bounds[] WithTrend =
    [
        new(new([1.423, 0.2795, -0.01342, 0.00733, -0.000053, -0.000374]), new([1.495, 0.2756, -0.01081, 0.00663, -0.000404, -0.000272])),
        new(new([1.31, 0.2395, -0.00746, 0.00378, -0.000112, -0.000181]), new([1.422, 0.2324, -0.00551, 0.00327, -0.000406, -0.000073])),
        new(new([1.245, 0.2149, -0.00471, 0.00116, -0.000096]), new([1.382, 0.2056, -0.00379, 0.00171, -0.000306])),
        new(new([1.203, 0.1949, -0.00313, 0.0008, -0.000085]), new([1.358, 0.1854, -0.0022, 0.00126, -0.000326])),
        new(new([1.174, 0.1801, -0.00231, 0.00053, -0.000049]), new([1.342, 0.1701, -0.00131, 0.00102, -0.000304])),
        new(new([1.152, 0.1682, -0.00162, 0.00042, -0.000083]), new([1.331, 0.1584, -0.00114, 0.00074, -0.000227])),
        new(new([1.135, 0.1585, -0.00132, 0.00026, -0.000049]), new([1.322, 0.1488, -0.00078, 0.0006, -0.000184])),
        new(new([1.121, 0.1503, -0.00099, 0.00022, -0.000056]), new([1.315, 0.1407, -0.00069, 0.00049, -0.000166])),
        new(new([1.11, 0.1431, -0.00064, 0.00022, -0.000067]), new([1.31, 0.134, -0.0009, 0.00032, -0.000072])),
        new(new([1.101, 0.137, -0.00041, 0.0002, -0.000082]), new([1.305, 0.1281, -0.00073, 0.00026, -0.000068])),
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
