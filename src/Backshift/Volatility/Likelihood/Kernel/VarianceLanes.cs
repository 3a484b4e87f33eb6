using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>
/// The variance h = omega + alpha e^2 + beta h of GARCH(1,1), with its first derivatives and those of its second that
/// are not zero. The letters are those of <see cref="GarchKernel"/>, and each lane is another period.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal struct VarianceLanes<T>
    where T : unmanaged, ILanes<T>
{
    public T H;
    public T M;
    public T W;
    public T A;
    public T B;
    public T MM;
    public T MA;
    public T MB;
    public T WB;
    public T AB;
    public T BB;

    /// <summary>Moves on by a period whose shock is e.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Observe(T e, T omega, T alpha, T beta) =>
        Advance(square: e * e, squareM: T.All(-2) * e, squareMM: T.All(2), omega, alpha, beta);

    /// <summary>Moves on by a period, given its squared shock and the derivatives of that in the mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance(T square, T squareM, T squareMM, T omega, T alpha, T beta)
    {
        // A derivative in beta takes the old value of what it is the derivative of, and so comes before it.
        BB = T.MultiplyAdd(beta, BB, B + B);
        AB = T.MultiplyAdd(beta, AB, A);
        WB = T.MultiplyAdd(beta, WB, W);
        MB = T.MultiplyAdd(beta, MB, M);
        MA = T.MultiplyAdd(beta, MA, squareM);
        MM = T.MultiplyAdd(beta, MM, alpha * squareMM);
        B = T.MultiplyAdd(beta, B, H);
        A = T.MultiplyAdd(beta, A, square);
        W = T.MultiplyAdd(beta, W, T.All(1));
        M = T.MultiplyAdd(beta, M, alpha * squareM);
        H = T.MultiplyAdd(beta, H, T.MultiplyAdd(alpha, square, omega));
    }

    /// <summary>
    /// Adds what is left of <paramref name="start"/> after m periods, two or more. That is beta^m times it, with the
    /// derivatives in beta by the product rule.
    /// </summary>
    public void AddRemainsOf(in VarianceLanes<T> start, double beta, int m)
    {
        double power = Math.Pow(beta, m - 2);
        T decay = T.All(power * beta * beta);
        T decayB = T.All(m * power * beta);
        T decayBB = T.All(m * (m - 1.0) * power);
        H += decay * start.H;
        M += decay * start.M;
        W += decay * start.W;
        A += decay * start.A;
        B += (decay * start.B) + (decayB * start.H);
        MM += decay * start.MM;
        MA += decay * start.MA;
        MB += (decay * start.MB) + (decayB * start.M);
        WB += (decay * start.WB) + (decayB * start.W);
        AB += (decay * start.AB) + (decayB * start.A);
        BB += (decay * start.BB) + (decayB * (start.B + start.B)) + (decayBB * start.H);
    }

    /// <summary>Sets one lane to the lane before it in <paramref name="source"/>.</summary>
    public void TakeFromLaneBefore(int lane, in VarianceLanes<T> source)
    {
        ReadOnlySpan<double> from = MemoryMarshal.Cast<VarianceLanes<T>, double>(
            new ReadOnlySpan<VarianceLanes<T>>(in source)
        );
        Span<double> to = MemoryMarshal.Cast<VarianceLanes<T>, double>(new Span<VarianceLanes<T>>(ref this));
        for (int i = lane; i < to.Length; i += T.Count)
        {
            to[i] = from[i - 1];
        }
    }
}
