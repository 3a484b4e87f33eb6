using System.Numerics;
using System.Text;
using Backshift.Numerics;

namespace Backshift.Processes;

/// <summary>
/// A polynomial 1 + c1 L + c2 L^2 + ... in the lag operator. It is immutable, and equal to another with the same
/// coefficients.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<LagPolynomial>))]
public sealed class LagPolynomial : IEquatable<LagPolynomial>
{
    /// <summary>
    /// Moduli are compared to this many decimals, so that rounding does not order the roots of one circle.
    /// </summary>
    private const int ModulusDecimals = 12;

    private readonly Lazy<Complex[]> inverseRoots;

    /// <summary>
    /// Takes the array itself. Roots that are known from factors are both quicker and more accurate than those of their
    /// product.
    /// </summary>
    private LagPolynomial(double[] coefficients, Func<Complex[]>? findRoots = null)
    {
        int degree = coefficients.AsSpan().LastIndexOfAnyExcept(0.0);
        Array = coefficients[..(degree + 1)];
        Limits.Check("The degree of a lag polynomial", Degree, 0, Limits.StateSize);
        if (!System.Array.TrueForAll(Array, double.IsFinite))
        {
            throw new InputException("The coefficients of a lag polynomial must be finite numbers.");
        }

        inverseRoots = new(() => LargestFirst(findRoots?.Invoke() ?? RootFinding.InverseRoots(Array)));
    }

    [JsonConstructor]
    internal LagPolynomial(IReadOnlyList<double>? coefficients)
        : this(StartingWithOne(coefficients), findRoots: null) { }

    /// <summary>The polynomial 1.</summary>
    public static LagPolynomial One { get; } = new([1], findRoots: null);

    /// <summary>The coefficients from the constant, 1, up.</summary>
    public IReadOnlyList<double> Coefficients => Array.AsReadOnly();

    /// <summary>The highest lag.</summary>
    public int Degree => Array.Length - 1;

    /// <summary>
    /// The r in the product of (1 - r L), largest first: the reciprocals of the roots. One that only rounding keeps off
    /// the unit circle is put on it.
    /// </summary>
    /// <exception cref="InputException">A factor has more than 500 roots to find.</exception>
    public IReadOnlyList<Complex> InverseRoots => inverseRoots.Value.AsReadOnly();

    /// <summary>
    /// Whether every root lies outside the unit circle, so that the inverse dies away: an AR polynomial is then causal.
    /// </summary>
    public bool IsInvertible => InverseRoots.All(IsStable);

    /// <summary>Whether a root lies on the unit circle.</summary>
    public bool HasUnitRoot => InverseRoots.Any(RootFinding.IsUnit);

    /// <summary>The coefficients themselves, which must not be changed.</summary>
    internal double[] Array { get; }

    /// <summary>The product.</summary>
    /// <exception cref="InputException">Its degree is past the limit of 2,000.</exception>
    public static LagPolynomial operator *(LagPolynomial left, LagPolynomial right)
    {
        ArgumentNullException.ThrowIfNull(left);
        ArgumentNullException.ThrowIfNull(right);
        return new(Polynomials.Multiply(left.Array, right.Array), () => [.. left.InverseRoots, .. right.InverseRoots]);
    }

    /// <summary>1 - ar1 L - ar2 L^2 - ..., or with a <paramref name="period"/>, the same in that power of L.</summary>
    /// <exception cref="InputException">
    /// A coefficient is not finite, or the degree is past the limit of 2,000.
    /// </exception>
    public static LagPolynomial Ar(ReadOnlySpan<double> coefficients, int period = 1) =>
        Factor(coefficients, sign: -1, period);

    /// <summary>1 + ma1 L + ma2 L^2 + ..., or with a <paramref name="period"/>, the same in that power of L.</summary>
    /// <inheritdoc cref="Ar" path="/exception"/>
    public static LagPolynomial Ma(ReadOnlySpan<double> coefficients, int period = 1) =>
        Factor(coefficients, sign: 1, period);

    /// <summary>The value at a point; at 1 it is the sum of the coefficients.</summary>
    public Complex Evaluate(Complex z) => RootFinding.Evaluate(Array, z);

    /// <summary>
    /// The first <paramref name="count"/> terms, from the constant up, of the power series of 1 over this polynomial.
    /// </summary>
    public double[] Inverse(int count)
    {
        Limits.Check("The number of terms", count, 0, Limits.Lag + 1);
        return Polynomials.Divide([1], Array, count);
    }

    /// <summary>The greatest factor that this shares with <paramref name="other"/>; 1 where there is none.</summary>
    /// <param name="other">The other polynomial.</param>
    /// <param name="tolerance">How far apart two inverse roots may lie and count as one.</param>
    public LagPolynomial CommonFactor(LagPolynomial other, double tolerance = RootFinding.SameRoot)
    {
        ArgumentNullException.ThrowIfNull(other);
        return FromInverseRoots(Split(other, tolerance).Shared);
    }

    /// <summary>
    /// The same polynomial as the Dickey-Fuller regression writes it: this times y(t) = e(t) becomes
    /// diff y(t) = Level y(t - 1) + the sum of Differences[j - 1] diff y(t - j) + e(t). Level is zero exactly where 1
    /// is a root.
    /// </summary>
    public (double Level, double[] Differences) DickeyFullerForm()
    {
        double level = RootFinding.VanishesAt(Array, 1) ? 0 : -Array.Sum();
        var differences = new double[Math.Max(0, Degree - 1)];
        for (int j = 1; j <= differences.Length; j++)
        {
            differences[j - 1] = Array[(j + 1)..].Sum();
        }

        return (level, differences);
    }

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
            text.Append(Array[lag] < 0 ? " - " : " + ");
            text.Append(size == "1" ? "" : size + " ");
            text.Append(lag == 1 ? "L" : "L^" + Wording.Integer(lag));
        }

        return text.ToString();
    }

    /// <summary>The coefficients as a model names them: the sign is -1 for AR and +1 for MA.</summary>
    internal double[] Parameters(int sign) => Vectors.Scaled(Array.AsSpan(1), sign);

    /// <summary>This polynomial less the factor that it shares with <paramref name="other"/>.</summary>
    internal LagPolynomial Without(LagPolynomial other, double tolerance)
    {
        (Complex[] shared, Complex[] own) = Split(other, tolerance);
        return shared.Length == 0 ? this : FromInverseRoots(own);
    }

    /// <summary>The factor whose roots lie outside the unit circle.</summary>
    internal LagPolynomial StablePart() => IsInvertible ? this : FromInverseRoots([.. InverseRoots.Where(IsStable)]);

    /// <summary>
    /// The polynomial with each root inside the unit circle replaced by its reciprocal, and how many times as large its
    /// squared modulus on the circle was before.
    /// </summary>
    internal (LagPolynomial Polynomial, double Gain) Reflected()
    {
        if (!InverseRoots.Any(IsExplosive))
        {
            return (this, Gain: 1);
        }

        double gain = 1;
        Complex[] roots = [.. InverseRoots];
        for (int i = 0; i < roots.Length; i++)
        {
            if (IsExplosive(roots[i]))
            {
                gain = gain * roots[i].Magnitude * roots[i].Magnitude;
                roots[i] = 1 / roots[i];
            }
        }

        return (FromInverseRoots(roots), gain);
    }

    private static double[] StartingWithOne(IReadOnlyList<double>? coefficients)
    {
        if (coefficients is not [1, ..])
        {
            throw new InputException("The coefficients of a lag polynomial start with 1.");
        }

        return [.. coefficients];
    }

    private static bool IsStable(Complex inverseRoot) => inverseRoot.Magnitude < 1 && !RootFinding.IsUnit(inverseRoot);

    private static bool IsExplosive(Complex inverseRoot) =>
        inverseRoot.Magnitude > 1 && !RootFinding.IsUnit(inverseRoot);

    private static Complex[] LargestFirst(Complex[] roots) =>
        [
            .. roots
                .OrderByDescending(root => Math.Round(root.Magnitude, ModulusDecimals))
                .ThenByDescending(root => root.Real)
                .ThenByDescending(root => root.Imaginary),
        ];

    private static LagPolynomial Factor(ReadOnlySpan<double> coefficients, int sign, int period)
    {
        Limits.Check("The number of coefficients of a lag polynomial", coefficients.Length, 0, Limits.StateSize);
        Limits.Check("The period of a lag polynomial", period, 1, Limits.StateSize);
        return new(Polynomials.Factor(coefficients, sign, period));
    }

    private static LagPolynomial FromInverseRoots(Complex[] roots) => new(RootFinding.Expand(roots), () => roots);

    /// <summary>Pairs each root with the nearest free one of the other polynomial.</summary>
    private (Complex[] Shared, Complex[] Own) Split(LagPolynomial other, double tolerance)
    {
        if (!(tolerance >= 0))
        {
            throw new InputException("The tolerance of a common factor must be zero or more.");
        }

        List<Complex> free = [.. other.InverseRoots];
        List<Complex> shared = [];
        List<Complex> own = [];
        foreach (Complex root in InverseRoots)
        {
            Complex nearest = free.Count == 0 ? Complex.NaN : free.MinBy(candidate => (candidate - root).Magnitude);
            if ((nearest - root).Magnitude <= tolerance)
            {
                free.Remove(nearest);
                shared.Add(root);
            }
            else
            {
                own.Add(root);
            }
        }

        return ([.. shared], [.. own]);
    }
}
