#if !NET9_0_OR_GREATER
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Backshift;

// The vector functions of .NET 9. A product and a sum are fused on the same processors as there, so they round alike.
// Logarithms are taken a lane at a time, and may differ in the last bit; no kernel takes one at every step.

internal static class Vector128Polyfills
{
    extension(Vector128)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector128<double> MultiplyAddEstimate(
            Vector128<double> a,
            Vector128<double> b,
            Vector128<double> c
        )
        {
            if (Fma.IsSupported)
            {
                return Fma.MultiplyAdd(a, b, c);
            }

            return AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.FusedMultiplyAdd(c, a, b) : (a * b) + c;
        }

        public static Vector128<double> Log(Vector128<double> a) => Vector128.Create(Math.Log(a[0]), Math.Log(a[1]));
    }
}

internal static class Vector256Polyfills
{
    extension(Vector256)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector256<double> MultiplyAddEstimate(
            Vector256<double> a,
            Vector256<double> b,
            Vector256<double> c
        )
        {
            if (Fma.IsSupported)
            {
                return Fma.MultiplyAdd(a, b, c);
            }

            Vector128<double> lower = Vector128.MultiplyAddEstimate(a.GetLower(), b.GetLower(), c.GetLower());
            Vector128<double> upper = Vector128.MultiplyAddEstimate(a.GetUpper(), b.GetUpper(), c.GetUpper());
            return Vector256.Create(lower, upper);
        }

        public static Vector256<double> Log(Vector256<double> a) =>
            Vector256.Create(Vector128.Log(a.GetLower()), Vector128.Log(a.GetUpper()));
    }
}

internal static class Vector512Polyfills
{
    extension(Vector512)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector512<double> MultiplyAddEstimate(
            Vector512<double> a,
            Vector512<double> b,
            Vector512<double> c
        )
        {
            if (Avx512F.IsSupported)
            {
                return Avx512F.FusedMultiplyAdd(a, b, c);
            }

            Vector256<double> lower = Vector256.MultiplyAddEstimate(a.GetLower(), b.GetLower(), c.GetLower());
            Vector256<double> upper = Vector256.MultiplyAddEstimate(a.GetUpper(), b.GetUpper(), c.GetUpper());
            return Vector512.Create(lower, upper);
        }

        public static Vector512<double> Log(Vector512<double> a) =>
            Vector512.Create(Vector256.Log(a.GetLower()), Vector256.Log(a.GetUpper()));
    }
}
#endif
