using System.Numerics;
using System.Text;
using Backshift.Numerics;

namespace Backshift.Processes;

/// <summary>A polynomial 1 + c1 L + c2 L^2 + ... in the lag operator. It is immutable, and equal to another with the same coefficients.</summary>
public sealed class LagPolynomial : IEquatable<LagPolynomial>
{
    private readonly Lazy<Complex[]> inverseRoots;

    /// <summary>Takes the array itself. Roots that are known from factors are both quicker and more accurate than those of their product.</summary>
    private LagPolynomial(double[] coefficients, Func<Complex[]>? findRoots = null)
    {
        Array = coefficients[..(coefficients.AsSpan().LastIndexOfAnyExcept(0.0) + 1)];
        Limits.Check("The degree of a lag polynomial", Degree, 0, Limits.StateSize);
        if (!System.Array.TrueForAll(Array, double.IsFinite))
        {
            throw new InputException("The coefficients of a lag polynomial must be finite numbers.");
        }

        inverseRoots = new(() => [.. (findRoots?.Invoke() ?? RootFinding.InverseRoots(Array)).OrderByDescending(root => Math.Round(root.Magnitude, 12)).ThenByDescending(root => root.Real).ThenByDescending(root => root.Imaginary)]);
    }

    /// <summary>The polynomial 1.</summary>
    public static LagPolynomial One { get; } = new([1]);

    /// <summary>The coefficients from the constant, 1, up.</summary>
    public IReadOnlyList<double> Coefficients => Array.AsReadOnly();

    /// <summary>The highest lag.</summary>
    public int Degree => Array.Length - 1;

    /// <summary>The r in the product of (1 - r L), largest first: the reciprocals of the roots. One that only rounding keeps off the unit circle is put on it.</summary>
    /// <exception cref="InputException">A factor has more than 500 roots to find.</exception>
    public IReadOnlyList<Complex> InverseRoots => inverseRoots.Value.AsReadOnly();

    /// <summary>Whether every root lies outside the unit circle, so that the inverse dies away: an AR polynomial is then causal.</summary>
    public bool IsInvertible => InverseRoots.All(IsStable);

    /// <summary>Whether a root lies on the unit circle.</summary>
    public bool HasUnitRoot => InverseRoots.Any(RootFinding.IsUnit);

    /// <summary>The coefficients themselves, which must not be changed.</summary>
    internal double[] Array { get; }

    /// <summary>The product.</summary>
    /// <exception cref="InputException">Its degree is past the limit of 2,000.</exception>
    public static LagPolynomial operator *(LagPolynomial left, LagPolynomial right) =>
        new(Polynomials.Multiply(left.Array, right.Array), () => [.. left.InverseRoots, .. right.InverseRoots]);

    /// <summary>1 - ar1 L - ar2 L^2 - ..., or with a <paramref name="period"/>, the same in that power of L.</summary>
    /// <exception cref="InputException">A coefficient is not finite, or the degree is past the limit of 2,000.</exception>
    public static LagPolynomial Ar(ReadOnlySpan<double> coefficients, int period = 1) => Factor(coefficients, -1, period);

    /// <summary>1 + ma1 L + ma2 L^2 + ..., or with a <paramref name="period"/>, the same in that power of L.</summary>
    /// <inheritdoc cref="Ar" path="/exception"/>
    public static LagPolynomial Ma(ReadOnlySpan<double> coefficients, int period = 1) => Factor(coefficients, 1, period);

    /// <summary>The value at a point; at 1 it is the sum of the coefficients.</summary>
    public Complex Evaluate(Complex z) => RootFinding.Evaluate(Array, z);

    /// <summary>The first <paramref name="count"/> terms, from the constant up, of the power series of 1 over this polynomial.</summary>
    public double[] Inverse(int count) => Polynomials.Divide([1], Array, Limits.Check("The number of terms", count, 0, Limits.Lag + 1));

    /// <summary>The greatest factor that this shares with <paramref name="other"/>; 1 where there is none.</summary>
    /// <param name="other">The other polynomial.</param>
    /// <param name="tolerance">How far apart two inverse roots may lie and count as one.</param>
    public LagPolynomial CommonFactor(LagPolynomial other, double tolerance = RootFinding.SameRoot) => FromInverseRoots(Split(other, tolerance).Shared);

    /// <summary>
    /// The same polynomial as the Dickey-Fuller regression writes it: this times y(t) = e(t) becomes
    /// diff y(t) = Level y(t - 1) + the sum of Differences[j - 1] diff y(t - j) + e(t). Level is zero exactly where 1 is a root.
    /// </summary>
    public (double Level, double[] Differences) DickeyFullerForm() =>
        (RootFinding.VanishesAt(Array, 1) ? 0 : -Array.Sum(), [.. Enumerable.Range(2, Math.Max(0, Degree - 1)).Select(lag => Array[lag..].Sum())]);

    /// <inheritdoc/>
    public bool Equals(LagPolynomial? other) => other is not null && Array.AsSpan().SequenceEqual(other.Array);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as LagPolynomial);

    /// <inheritdoc/>
    public override int GetHashCode() => Array.Aggregate(0, HashCode.Combine);

    /// <summary>The polynomial as it is written, such as 1 - 0.5 L + 0.2 L^12.</summary>
    public override string ToString()
    {
        var text = new StringBuilder("1");
        foreach (int lag in Enumerable.Range(1, Degree).Where(lag => Array[lag] != 0))
        {
            string size = Wording.Number(Math.Abs(Array[lag]));
            text.Append(Array[lag] < 0 ? " - " : " + ").Append(size == "1" ? "" : size + " ").Append(lag == 1 ? "L" : "L^" + Wording.Integer(lag));
        }

        return text.ToString();
    }

    /// <summary>The coefficients as a model names them: the sign is -1 for AR and +1 for MA.</summary>
    internal double[] Parameters(int sign) => Vectors.Scaled(Array.AsSpan(1), sign);

    /// <summary>This polynomial less the factor that it shares with <paramref name="other"/>.</summary>
    internal LagPolynomial Without(LagPolynomial other, double tolerance) => Split(other, tolerance) is { Shared.Length: > 0 } parts ? FromInverseRoots(parts.Own) : this;

    /// <summary>The factor whose roots lie outside the unit circle.</summary>
    internal LagPolynomial StablePart() => IsInvertible ? this : FromInverseRoots([.. InverseRoots.Where(IsStable)]);

    /// <summary>The polynomial with each root inside the unit circle replaced by its reciprocal, and how many times as large its squared modulus on the circle was before.</summary>
    internal (LagPolynomial Polynomial, double Gain) Reflected()
    {
        static bool Outside(Complex root) => root.Magnitude > 1 && !RootFinding.IsUnit(root);
        return !InverseRoots.Any(Outside) ? (this, 1) : (
            FromInverseRoots([.. InverseRoots.Select(root => Outside(root) ? 1 / root : root)]),
            InverseRoots.Where(Outside).Aggregate(1.0, (gain, root) => gain * root.Magnitude * root.Magnitude));
    }

    private static bool IsStable(Complex root) => root.Magnitude < 1 && !RootFinding.IsUnit(root);

    private static LagPolynomial Factor(ReadOnlySpan<double> coefficients, int sign, int period)
    {
        Limits.Check("The number of coefficients of a lag polynomial", coefficients.Length, 0, Limits.StateSize);
        return new(Polynomials.Factor(coefficients, sign, Limits.Check("The period of a lag polynomial", period, 1, Limits.StateSize)));
    }

    private static LagPolynomial FromInverseRoots(Complex[] roots) => new(RootFinding.Expand(roots), () => roots);

    /// <summary>Pairs each root with the nearest free one of the other polynomial.</summary>
    private (Complex[] Shared, Complex[] Own) Split(LagPolynomial other, double tolerance)
    {
        List<Complex> free = tolerance >= 0 ? [.. other.InverseRoots] : throw new InputException("The tolerance of a common factor must be zero or more."), shared = [], own = [];
        foreach (Complex root in InverseRoots)
        {
            bool paired = free.Count > 0 && free.MinBy(candidate => (candidate - root).Magnitude) is var nearest && (nearest - root).Magnitude <= tolerance && free.Remove(nearest);
            (paired ? shared : own).Add(root);
        }

        return ([.. shared], [.. own]);
    }
}
