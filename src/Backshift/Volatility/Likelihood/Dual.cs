using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Backshift.Volatility;

/// <summary>
/// A dual number for forward-mode differentiation: a value with its exact derivatives in every parameter, one to a
/// vector lane. It is changed in place, so that a recursion allocates nothing; with no parameters it is a plain number.
/// Lanes never mix, so the bits are the same at every vector width.
/// </summary>
internal sealed class Dual(int parameters)
{
    private readonly Vector<double>[] lanes = new Vector<double>[
        (parameters + Vector<double>.Count - 1) / Vector<double>.Count
    ];

    public double Value { get; set; }

    public Span<double> Slopes => MemoryMarshal.Cast<Vector<double>, double>(lanes.AsSpan())[..parameters];

    /// <summary>Becomes a constant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(double value)
    {
        Value = value;
        Vector<double>[] own = lanes;
        for (int i = 0; i < own.Length; i++)
        {
            own[i] = default;
        }
    }

    /// <summary>Becomes a copy of a.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(Dual a) => Set(a.Value, a, 1);

    /// <summary>Becomes a function of a, given its value and derivative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(double value, Dual a, double byA)
    {
        Value = value;
        if (!Vector.IsHardwareAccelerated)
        {
            PlainSlopes.Set(this, a, byA);
            return;
        }

        Vector<double>[] own = lanes;
        Vector<double>[] first = a.lanes;
        for (int i = 0; i < own.Length; i++)
        {
            own[i] = first[i] * byA;
        }
    }

    /// <summary>Becomes a function of a and b, given its value and partial derivatives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(double value, Dual a, double byA, Dual b, double byB)
    {
        Value = value;
        if (!Vector.IsHardwareAccelerated)
        {
            PlainSlopes.Set(this, a, byA, b, byB);
            return;
        }

        Vector<double>[] own = lanes;
        Vector<double>[] first = a.lanes;
        Vector<double>[] second = b.lanes;
        for (int i = 0; i < own.Length; i++)
        {
            own[i] = (first[i] * byA) + (second[i] * byB);
        }
    }

    /// <summary>Adds a constant multiple of a.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Dual a, double factor) => Set(Value + (factor * a.Value), this, 1, a, factor);

    /// <summary>Adds a b, by the product rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddProduct(Dual a, Dual b)
    {
        double x = a.Value;
        double y = b.Value;
        Value += x * y;
        if (!Vector.IsHardwareAccelerated)
        {
            PlainSlopes.Add(this, a, y, b, x);
            return;
        }

        Vector<double>[] own = lanes;
        Vector<double>[] first = a.lanes;
        Vector<double>[] second = b.lanes;
        for (int i = 0; i < own.Length; i++)
        {
            own[i] += (first[i] * y) + (second[i] * x);
        }
    }
}
