using System.Runtime.CompilerServices;

namespace Backshift.Volatility;

/// <summary>
/// The loops of <see cref="Dual"/> for a processor with no vectors, where emulating them is several times slower. The
/// operations and their order are the same, and so are the bits. A target may be one of its own sources.
/// </summary>
internal static class PlainSlopes
{
    private const MethodImplOptions Loop = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    [MethodImpl(Loop)]
    public static void Set(Dual target, Dual a, double byA)
    {
        Span<double> own = target.Slopes;
        Span<double> first = a.Slopes;
        for (int i = 0; i < own.Length; i++)
        {
            own[i] = first[i] * byA;
        }
    }

    [MethodImpl(Loop)]
    public static void Set(Dual target, Dual a, double byA, Dual b, double byB)
    {
        Span<double> own = target.Slopes;
        Span<double> first = a.Slopes;
        Span<double> second = b.Slopes;
        for (int i = 0; i < own.Length; i++)
        {
            own[i] = (first[i] * byA) + (second[i] * byB);
        }
    }

    [MethodImpl(Loop)]
    public static void Add(Dual target, Dual a, double byA, Dual b, double byB)
    {
        Span<double> own = target.Slopes;
        Span<double> first = a.Slopes;
        Span<double> second = b.Slopes;
        for (int i = 0; i < own.Length; i++)
        {
            own[i] += (first[i] * byA) + (second[i] * byB);
        }
    }
}
