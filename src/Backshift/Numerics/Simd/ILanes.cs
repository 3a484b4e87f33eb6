namespace Backshift.Numerics;

/// <summary>
/// Several numbers that move through one computation side by side. A kernel written once over this contract is compiled
/// for each vector width, and for 32-digit arithmetic, with no cost for the abstraction.
/// </summary>
internal interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The number of lanes.</summary>
    static abstract int Count { get; }

    /// <summary>Whether a lane has 32 digits.</summary>
    static virtual bool IsExtended => false;

    /// <summary>The value in lane 0.</summary>
    double First { get; }

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    /// <summary>The same value in every lane.</summary>
    static abstract T All(double value);

    /// <summary>Reads <see cref="Count"/> doubles in a row, with no check of bounds.</summary>
    static abstract T Load(ref double source);

    /// <summary>a b + c, fused where the processor can.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>Whether a is below b in every lane.</summary>
    static abstract bool Below(T a, T b);

    /// <summary>The natural logarithm, to the precision of a double.</summary>
    static abstract T Log(T a);

    /// <summary>Writes <see cref="Count"/> doubles in a row, with no check of bounds.</summary>
    void Store(ref double target);
}
