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
        new(new([0.917, 0.3335, 0.003, -0.00413, 0.00074]), new([1.063, 0.345, -0.0111, -0.00355, 0.0014])),
        new(new([0.944, 0.2727, 0.0014, -0.00212, 0.00036]), new([1.135, 0.2729, -0.0096, -0.00046, 0.00059])),
        new(new([0.957, 0.2362, 0.001, -0.00131, 0.0002]), new([1.168, 0.2312, -0.0067, 0.00029, 0.00019])),
        new(new([0.966, 0.211, 0.0006, -0.00077, 0.00014]), new([1.188, 0.2031, -0.0048, 0.00051, 0.00004])),
        new(new([0.971, 0.1927, 0.0007, -0.00058, 0.00008]), new([1.2, 0.1829, -0.0032, 0.00058, -0.00006])),
        new(new([0.975, 0.1787, 0.0005, -0.00052, 0.00007]), new([1.209, 0.1682, -0.0024, 0.00052, -0.00009])),
        new(new([0.978, 0.1673, 0.0005, -0.0004, 0.00004]), new([1.215, 0.1563, -0.0015, 0.00055, -0.00012])),
        new(new([0.981, 0.158, 0.0005, -0.00035, 0.00002]), new([1.221, 0.147, -0.0015, 0.00039, -0.00005])),
        new(new([0.983, 0.1499, 0.0003, -0.0003, 0.00003]), new([1.225, 0.139, -0.0012, 0.00037, -0.00006])),
        new(new([0.985, 0.143, 0.0001, -0.00026, 0.00004]), new([1.228, 0.1322, -0.001, 0.0003, -0.00004])),
    ];

    private static readonly Bounds[] WithConstant =
    [
        new(new([1.2, 0.3346, -0.023, -0.00119, 0.00174]), new([1.305, 0.3219, -0.0237, 0.001, 0.00125])),
        new(new([1.14, 0.271, -0.0114, -0.00036, 0.00073]), new([1.289, 0.2558, -0.0115, 0.00166, 0.00021])),
        new(new([1.107, 0.2342, -0.0066, -0.00013, 0.00037]), new([1.28, 0.2191, -0.0066, 0.00154, -0.00008])),
        new(new([1.087, 0.2094, -0.0042, -0.00007, 0.00022]), new([1.276, 0.1947, -0.0042, 0.00127, -0.00019])),
        new(new([1.073, 0.1914, -0.0027, -0.00005, 0.00011]), new([1.273, 0.1772, -0.0029, 0.001, -0.00021])),
        new(new([1.063, 0.1773, -0.0021, -0.00004, 0.00009]), new([1.271, 0.1638, -0.0022, 0.00083, -0.00021])),
        new(new([1.056, 0.1661, -0.0015, -0.00003, 0.00005]), new([1.27, 0.1532, -0.0016, 0.00065, -0.00017])),
        new(new([1.05, 0.1567, -0.001, -0.00006, 0.00003]), new([1.269, 0.1443, -0.0014, 0.00055, -0.00012])),
        new(new([1.045, 0.1486, -0.0008, 0.00004, 0.00001]), new([1.268, 0.1369, -0.0011, 0.00042, -0.00011])),
        new(new([1.041, 0.1419, -0.0006, 0.00004, 0.00001]), new([1.267, 0.1303, -0.0009, 0.00035, -0.00008])),
    ];

    private static readonly Bounds[] WithTrend =
    [
        new(new([1.423, 0.2853, -0.0134, 0.00351, -0.00005]), new([1.495, 0.2799, -0.0108, 0.00386, -0.0004])),
        new(new([1.31, 0.2423, -0.0075, 0.00193, -0.00011]), new([1.422, 0.2335, -0.0055, 0.00253, -0.00041])),
        new(new([1.245, 0.2149, -0.0047, 0.00116, -0.0001]), new([1.382, 0.2056, -0.0038, 0.00171, -0.00031])),
        new(new([1.203, 0.1949, -0.0031, 0.0008, -0.00008]), new([1.358, 0.1854, -0.0022, 0.00126, -0.00033])),
        new(new([1.174, 0.1801, -0.0023, 0.00053, -0.00005]), new([1.342, 0.1701, -0.0013, 0.00102, -0.0003])),
        new(new([1.152, 0.1682, -0.0016, 0.00042, -0.00008]), new([1.331, 0.1584, -0.0011, 0.00074, -0.00023])),
        new(new([1.135, 0.1585, -0.0013, 0.00026, -0.00005]), new([1.322, 0.1488, -0.0008, 0.0006, -0.00018])),
        new(new([1.121, 0.1503, -0.001, 0.00022, -0.00006]), new([1.315, 0.1407, -0.0007, 0.00049, -0.00017])),
        new(new([1.11, 0.1431, -0.0006, 0.00022, -0.00007]), new([1.31, 0.134, -0.0009, 0.00032, -0.00007])),
        new(new([1.101, 0.137, -0.0004, 0.0002, -0.00008]), new([1.305, 0.1281, -0.0007, 0.00026, -0.00007])),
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
