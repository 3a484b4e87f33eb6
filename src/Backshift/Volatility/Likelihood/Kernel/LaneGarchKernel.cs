using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Backshift.Numerics;
using MathNet.Numerics;

namespace Backshift.Volatility;

/// <summary>
/// The kernel at one vector width. The sample is cut into as many stretches as there are lanes, and they are filtered
/// side by side, so that every lane does useful work at every width.
/// </summary>
/// <remarks>
/// A stretch starts where the one before it ends. The variance and its derivatives are linear in their own past, so a
/// short first pass finds all those starts exactly: it runs each stretch from zero, and adds what is left of its start.
/// </remarks>
internal sealed class LaneGarchKernel<T> : GarchKernel
    where T : unmanaged, ILanes<T>
{
    /// <summary>A product of variances gives way to its logarithm at this many times above or below 1.</summary>
    private const double Far = 1e100;

    /// <summary>The second derivative of beta^m has the factor beta^(m - 2), and beta may be zero.</summary>
    private const int ShortestStretch = 2;

    private const int CacheLine = 64;

    private readonly Period[] periods;

    public LaneGarchKernel(double[] response, bool hasMean, PresampleChoice presample, StartingValues startingValues)
        : base(response, hasMean, presample, startingValues) => periods = Interleave(response);

    public override double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient, double[,] negativeHessian)
    {
        Point point = Broadcast(parameters);
        VarianceLanes<T> h = Starts(parameters);
        ref Sums sums = ref Aligned(stackalloc byte[Unsafe.SizeOf<Sums>() + CacheLine]);
        sums = default;
        T logVariances = default;
        ReadOnlySpan<Period> remaining = periods;
        while (!remaining.IsEmpty)
        {
            logVariances += T.Log(Accumulate(ref remaining, point, ref h, ref sums));
        }

        WriteVector([-Total(sums.M), -Total(sums.W), -Total(sums.A), -Total(sums.B)], gradient);
        WriteSymmetric(
            [
                Total(sums.MM),
                Total(sums.MW),
                Total(sums.WW),
                Total(sums.MA),
                Total(sums.WA),
                Total(sums.AA),
                Total(sums.MB),
                Total(sums.WB),
                Total(sums.AB),
                Total(sums.BB),
            ],
            negativeHessian
        );
        return (-Observations * Constants.LogSqrt2Pi) - (0.5 * (Total(sums.Squares) + Total(logVariances)));
    }

    /// <summary>Half the sum of the products of the derivatives of log h, and for the mean that of 1 / h too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void WriteExpectedInformation(ReadOnlySpan<double> parameters, double[,] information)
    {
        VarianceLanes<T> h = Starts(parameters);
        (T mean, T omega, T alpha, T beta) = Broadcast(parameters);
        Sums twice = default;
        foreach (ref readonly Period period in periods.AsSpan())
        {
            T precision = period.Weight / h.H;
            T m = h.M * precision;
            T w = h.W * precision;
            T a = h.A * precision;
            T b = h.B * precision;
            twice.MM += T.MultiplyAdd(m, m, precision + precision);
            twice.WW = T.MultiplyAdd(w, w, twice.WW);
            twice.WA = T.MultiplyAdd(w, a, twice.WA);
            twice.AA = T.MultiplyAdd(a, a, twice.AA);
            twice.WB = T.MultiplyAdd(w, b, twice.WB);
            twice.AB = T.MultiplyAdd(a, b, twice.AB);
            twice.BB = T.MultiplyAdd(b, b, twice.BB);
            h.Observe(period.Response - mean, omega, alpha, beta);
        }

        static double Half(T sum) => Total(sum) / 2;
        WriteSymmetric(
            [
                Half(twice.MM),
                0,
                Half(twice.WW),
                0,
                Half(twice.WA),
                Half(twice.AA),
                0,
                Half(twice.WB),
                Half(twice.AB),
                Half(twice.BB),
            ],
            information
        );
    }

    /// <summary>Lays stretches of equal length side by side. Periods past the sample have no weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Period[] Interleave(double[] response)
    {
        int length = Math.Max(ShortestStretch, (response.Length + T.Count - 1) / T.Count);
        Period[] periods = GC.AllocateUninitializedArray<Period>(length);
        Span<double> entries = MemoryMarshal.Cast<Period, double>(periods.AsSpan());
        for (int lane = 0; lane < T.Count; lane++)
        {
            for (int step = 0; step < length; step++)
            {
                // The padding repeats the last value, so that its variances are of the data's size.
                int t = (lane * length) + step;
                int place = (2 * T.Count * step) + lane;
                entries[place] = response[Math.Min(t, response.Length - 1)];
                entries[place + T.Count] = t < response.Length ? 1 : 0;
            }
        }

        return periods;
    }

    /// <summary>
    /// Sums in some stack memory, from the start of a cache line. They are too many for the registers, and a vector
    /// that straddles two lines is slow to write and read back.
    /// </summary>
    private static ref Sums Aligned(Span<byte> memory)
    {
        nint address = Unsafe.ByteOffset(ref Unsafe.NullRef<byte>(), ref memory[0]);
        int gap = (int)(-address & (CacheLine - 1));
        return ref MemoryMarshal.AsRef<Sums>(memory[gap..]);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double Total(T lanes)
    {
        double total = 0;
        foreach (double value in MemoryMarshal.Cast<T, double>(new ReadOnlySpan<T>(in lanes)))
        {
            total += value;
        }

        return total;
    }

    /// <summary>
    /// Adds periods to the sums until the product of their variances is far from 1, and returns that product. Its
    /// logarithm is left to the caller, because a call would cost this loop its registers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static T Accumulate(
        ref ReadOnlySpan<Period> remaining,
        in Point point,
        ref VarianceLanes<T> variance,
        ref Sums sums
    )
    {
        ReadOnlySpan<Period> periods = remaining;
        VarianceLanes<T> h = variance;
        T product = T.All(1);
        int taken = 0;
        while (taken < periods.Length)
        {
            ref readonly Period period = ref periods[taken++];
            T e = period.Response - point.Mean;
            product *= T.MultiplyAdd(period.Weight, h.H, T.All(1) - period.Weight);
            sums.Add(h, e, precision: period.Weight / h.H);
            h.Observe(e, point.Omega, point.Alpha, point.Beta);
            if (!T.Below(T.All(1 / Far), product) || !T.Below(product, T.All(Far)))
            {
                break;
            }
        }

        remaining = periods[taken..];
        variance = h;
        return product;
    }

    /// <summary>The variance in the first period of each stretch.</summary>
    private VarianceLanes<T> Starts(ReadOnlySpan<double> parameters)
    {
        (double mean, double omega, double alpha, double beta) = Unpack(parameters);
        (double before, double beforeM, double beforeMM) = PresampleVariance(mean);
        var starts = new VarianceLanes<T>
        {
            H = T.All(before),
            M = T.All(beforeM),
            MM = T.All(beforeMM),
        };
        starts.Advance(starts.H, starts.M, starts.MM, T.All(omega), T.All(alpha), T.All(beta));
        if (T.Count == 1)
        {
            return starts;
        }

        VarianceLanes<T> endsFromZero = EndsFromZero(parameters);
        for (int lane = 1; lane < T.Count; lane++)
        {
            VarianceLanes<T> ends = endsFromZero;
            ends.AddRemainsOf(starts, beta, periods.Length);
            starts.TakeFromLaneBefore(lane, ends);
        }

        return starts;
    }

    /// <summary>The variance after each stretch, had it started from zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private VarianceLanes<T> EndsFromZero(ReadOnlySpan<double> parameters)
    {
        (T mean, T omega, T alpha, T beta) = Broadcast(parameters);
        VarianceLanes<T> h = default;
        foreach (ref readonly Period period in periods.AsSpan())
        {
            h.Observe(period.Response - mean, omega, alpha, beta);
        }

        return h;
    }

    private Point Broadcast(ReadOnlySpan<double> parameters)
    {
        (double mean, double omega, double alpha, double beta) = Unpack(parameters);
        return new Point(T.All(mean), T.All(omega), T.All(alpha), T.All(beta));
    }

    /// <summary>The parameters, each in every lane.</summary>
    private readonly record struct Point(T Mean, T Omega, T Alpha, T Beta);

    /// <summary>A period of each stretch. Its weight is 1, or 0 past the end of the sample.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Period(T Response, T Weight);

    /// <summary>Sums over each stretch: of minus the gradient, of minus the Hessian, and of e^2 / h.</summary>
    private struct Sums
    {
        public T M;
        public T W;
        public T A;
        public T B;
        public T MM;
        public T MW;
        public T MA;
        public T MB;
        public T WW;
        public T WA;
        public T WB;
        public T AA;
        public T AB;
        public T BB;
        public T Squares;

        /// <summary>Adds a period, whose term is -(log h + e^2 / h) / 2. A precision of 0 adds nothing.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(in VarianceLanes<T> h, T e, T precision)
        {
            T weighted = e * precision;
            T ratio = e * weighted;
            Squares += ratio;

            // Minus the term's derivatives: the first in h, the second in h, and that in h and the mean.
            T fall = T.MultiplyAdd(ratio, T.All(-0.5), T.All(0.5)) * precision;
            T curvature = (ratio - T.All(0.5)) * precision * precision;
            T mixed = weighted * precision;

            T rowM = T.MultiplyAdd(curvature, h.M, mixed);
            M = T.MultiplyAdd(fall, h.M, M - weighted);
            MM += T.MultiplyAdd(rowM + mixed, h.M, T.MultiplyAdd(fall, h.MM, precision));
            MW = T.MultiplyAdd(rowM, h.W, MW);
            MA = T.MultiplyAdd(rowM, h.A, T.MultiplyAdd(fall, h.MA, MA));
            MB = T.MultiplyAdd(rowM, h.B, T.MultiplyAdd(fall, h.MB, MB));

            T rowW = curvature * h.W;
            W = T.MultiplyAdd(fall, h.W, W);
            WW = T.MultiplyAdd(rowW, h.W, WW);
            WA = T.MultiplyAdd(rowW, h.A, WA);
            WB = T.MultiplyAdd(rowW, h.B, T.MultiplyAdd(fall, h.WB, WB));

            T rowA = curvature * h.A;
            A = T.MultiplyAdd(fall, h.A, A);
            AA = T.MultiplyAdd(rowA, h.A, AA);
            AB = T.MultiplyAdd(rowA, h.B, T.MultiplyAdd(fall, h.AB, AB));

            B = T.MultiplyAdd(fall, h.B, B);
            BB = T.MultiplyAdd(curvature * h.B, h.B, T.MultiplyAdd(fall, h.BB, BB));
        }
    }
}
