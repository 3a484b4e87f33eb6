using System.Numerics;
using Backshift.Numerics;

namespace Backshift.Processes;

/// <summary>
/// The process Ar(L) (1 - L)^d (y - mean) = Ma(L) e, with white-noise shocks e. Its moments are those of the stationary
/// solution, which exists unless an AR root lies on the unit circle; where one lies inside, they are those of the
/// <see cref="Twin"/>. Lists are indexed by lag, from 0.
/// </summary>
/// <example>
/// <code>
/// var process = new ArmaProcess(ar: [0.7], ma: [0.3]);
/// double[] autocorrelations = process.Autocorrelations(lags: 10);
/// </code>
/// </example>
[JsonConverter(typeof(BackshiftJsonConverter<ArmaProcess>))]
public sealed partial record ArmaProcess
{
    /// <summary>
    /// The process with the given coefficients, signed as in y(t) = ar1 y(t - 1) + ... + e(t) + ma1 e(t - 1) + ...;
    /// with none, white noise.
    /// </summary>
    /// <exception cref="InputException">A coefficient is not finite.</exception>
    public ArmaProcess(ReadOnlySpan<double> ar = default, ReadOnlySpan<double> ma = default)
    {
        Ar = LagPolynomial.Ar(ar);
        Ma = LagPolynomial.Ma(ma);
    }

    [JsonConstructor]
    internal ArmaProcess(LagPolynomial? ar, LagPolynomial? ma)
    {
        Ar = ar ?? LagPolynomial.One;
        Ma = ma ?? LagPolynomial.One;
    }

    /// <summary>The autoregressive polynomial, with any seasonal factors and differences multiplied in.</summary>
    public LagPolynomial Ar
    {
        get;
        init => field = Guard.NotNull(value);
    }

    /// <summary>The moving-average polynomial.</summary>
    public LagPolynomial Ma
    {
        get;
        init => field = Guard.NotNull(value);
    }

    /// <summary>The fractional difference d, strictly between -0.5 and 0.5.</summary>
    public double Fractional
    {
        get;
        init
        {
            if (!(Math.Abs(value) < 0.5))
            {
                throw new InputException(
                    $"The fractional difference is {Wording.Number(value)}; it must lie strictly "
                        + "between -0.5 and 0.5. Give a whole difference as an AR factor with the coefficient 1."
                );
            }

            field = value;
        }
    }

    /// <summary>The variance of the shocks; 1 by default.</summary>
    public double InnovationVariance
    {
        get;
        init
        {
            if (!(value > 0 && double.IsFinite(value)))
            {
                throw new InputException(
                    $"The variance of the shocks is {Wording.Number(value)}; it must be positive."
                );
            }

            field = value;
        }
    } = 1;

    /// <summary>The mean, or with a unit root, the level that a simulation starts from.</summary>
    public double Mean
    {
        get;
        init
        {
            if (!double.IsFinite(value))
            {
                throw new InputException("The mean must be a finite number.");
            }

            field = value;
        }
    }

    /// <summary>
    /// Whether a stationary solution exists: no AR root lies on the unit circle, unless an MA root cancels it.
    /// </summary>
    public bool IsStationary => !Ar.HasUnitRoot || !Reduce().Ar.HasUnitRoot;

    /// <summary>
    /// The sum of all the autocovariances, sigma^2 (Ma(1) / Ar(1))^2; infinite with long memory or a root at 1.
    /// </summary>
    public double LongRunVariance => 2 * Math.PI * SpectralDensity(0);

    /// <summary>
    /// The sum of two independent processes, in its invertible ARMA form. Either may have unit roots.
    /// </summary>
    /// <exception cref="InputException">
    /// Their fractional differences are not the same, so that the sum has no such form.
    /// </exception>
    public static ArmaProcess operator +(ArmaProcess left, ArmaProcess right)
    {
        ArgumentNullException.ThrowIfNull(left);
        ArgumentNullException.ThrowIfNull(right);
        return SumOfProcesses.Of(left, right);
    }

    /// <summary>
    /// The causal, invertible process with the same autocovariances: roots inside the unit circle give way to their
    /// reciprocals, and the shock variance makes up for it.
    /// </summary>
    public ArmaProcess Twin()
    {
        (LagPolynomial ar, double arGain) = Ar.Reflected();
        (LagPolynomial ma, double maGain) = Ma.Reflected();
        return this with { Ar = ar, Ma = ma, InnovationVariance = InnovationVariance * maGain / arGain };
    }

    /// <summary>The process less the factor that its two polynomials share.</summary>
    /// <param name="tolerance">How far apart two inverse roots may lie and cancel.</param>
    public ArmaProcess Reduce(double tolerance = RootFinding.SameRoot) =>
        this with
        {
            Ar = Ar.Without(Ma, tolerance),
            Ma = Ma.Without(Ar, tolerance),
        };

    /// <summary>The exact autocovariances at lags 0 to <paramref name="lags"/>.</summary>
    /// <exception cref="InputException">The process is not stationary.</exception>
    public double[] Autocovariances(int lags) => Covariances(CheckLags(lags) + 1);

    /// <summary>The autocorrelations at lags 0 to <paramref name="lags"/>.</summary>
    /// <inheritdoc cref="Autocovariances" path="/exception"/>
    public double[] Autocorrelations(int lags)
    {
        double[] covariances = Autocovariances(lags);
        return Array.ConvertAll(covariances, value => value / covariances[0]);
    }

    /// <summary>The partial autocorrelations at lags 0 to <paramref name="lags"/>.</summary>
    /// <inheritdoc cref="Autocovariances" path="/exception"/>
    public double[] PartialAutocorrelations(int lags)
    {
        CheckLags(lags);

        // Those of an autoregression are exactly zero past its order, where the recursion would leave rounding.
        bool isAutoregression = Ma.Degree == 0 && Fractional == 0;
        int lastComputed = isAutoregression ? Math.Min(lags, Ar.Degree) : lags;
        double[] partials = Levinson.Partials(Autocorrelations(lastComputed));
        Array.Resize(ref partials, lags + 1);
        return partials;
    }

    /// <summary>
    /// The weights of y(t) = e(t) + psi1 e(t - 1) + ..., at lags 0 to <paramref name="lags"/>: the response to one
    /// shock.
    /// </summary>
    public double[] PsiWeights(int lags) => Expand(Ma, Ar, -Fractional, lags);

    /// <summary>
    /// The weights of y(t) = pi1 y(t - 1) + pi2 y(t - 2) + ... + e(t), at lags 0 to <paramref name="lags"/>; that at
    /// lag 0 is zero.
    /// </summary>
    public double[] PiWeights(int lags)
    {
        double[] filter = Expand(Ar, Ma, Fractional, lags);
        return [0, .. Vectors.Scaled(filter.AsSpan(1), -1)];
    }

    /// <summary>
    /// sigma^2 |Ma(z) / Ar(z)|^2 |1 - z|^(-2d) / (2 pi) at z = exp(-2 pi i f), whose integral over the circle is the
    /// variance; infinite at a unit root.
    /// </summary>
    /// <param name="frequency">The frequency f in cycles a period, from 0 to 0.5.</param>
    public double SpectralDensity(double frequency)
    {
        (double sine, double cosine) = double.SinCosPi(2 * frequency);
        var z = new Complex(cosine, -sine);
        ArmaProcess process = RootFinding.VanishesAt(Ar.Array, z) ? Reduce() : this;

        // A whole root outweighs any fractional difference.
        if (RootFinding.VanishesAt(process.Ar.Array, z))
        {
            return double.PositiveInfinity;
        }

        if (RootFinding.VanishesAt(process.Ma.Array, z))
        {
            return 0;
        }

        Complex transfer = process.Ma.Evaluate(z) / process.Ar.Evaluate(z);
        double armaGain = Math.Pow(transfer.Magnitude, 2);
        double fractionalGain = Math.Pow((1 - z).Magnitude, -2 * Fractional);
        return InnovationVariance * armaGain * fractionalGain / (2 * Math.PI);
    }

    /// <summary>
    /// The covariance matrix, by Bartlett's formula, of the sample autocorrelations at lags 1 to
    /// <paramref name="lags"/> of a series of this process; row 0 is lag 1.
    /// </summary>
    /// <exception cref="InputException">
    /// The process is not stationary, or d is 0.25 or more, where the formula does not hold.
    /// </exception>
    public double[,] BartlettCovariance(int lags, int observations)
    {
        Limits.Check("The number of lags of Bartlett's covariance", lags, 1, BartlettFormula.MostLagsInMatrix);
        var bartlett = new BartlettFormula(this, lags, observations);
        return Matrices.Create(lags, lags, (i, j) => bartlett.Covariance(i + 1, j + 1));
    }

    /// <summary>The equation, such as (1 - 0.5 L) y = (1 + 0.4 L) e.</summary>
    public override string ToString()
    {
        static string Factor(LagPolynomial polynomial) => polynomial.Degree == 0 ? "" : $"({polynomial}) ";
        char sign = Mean < 0 ? '+' : '-';
        string series = Mean == 0 ? "y" : $"(y {sign} {Wording.Number(Math.Abs(Mean))})";
        string difference = Fractional == 0 ? "" : $"(1 - L)^{Wording.Number(Fractional)} ";
        return $"{Factor(Ar)}{difference}{series} = {Factor(Ma)}e";
    }

    /// <summary>The first <paramref name="count"/> autocovariances, however many.</summary>
    internal double[] Covariances(int count)
    {
        ArmaProcess causal = Causal();
        double[] ar = causal.Ar.Parameters(sign: -1);
        double[] ma = causal.Ma.Parameters(sign: 1);
        double[] ofUnitShocks =
            Fractional == 0
                ? ArmaAutocovariances.Compute(ar, ma, count)
                : FractionalAutocovariances.Compute(Fractional, ar, ma, count);
        double[] covariances = Vectors.Scaled(ofUnitShocks, causal.InnovationVariance);
        if (!(covariances[0] > 0 && double.IsFinite(covariances[0])))
        {
            throw new InputException(
                "The autocovariances cannot be computed: the AR roots are too near the unit circle, "
                    + "or the variance is too large for a double."
            );
        }

        return covariances;
    }

    /// <summary>A causal process with the same autocovariances.</summary>
    internal ArmaProcess Causal()
    {
        if (Ar.IsInvertible)
        {
            return this;
        }

        if (!IsStationary)
        {
            throw new InputException(
                "The process has an AR root on the unit circle, so it is not stationary and has no autocovariances. "
                    + "Leave that factor out for those of the differenced process."
            );
        }

        return Reduce().Twin();
    }

    private static int CheckLags(int lags) => Limits.Check("The number of lags", lags, 0, Limits.Lag);

    /// <summary>The power series of (1 - L)^power times a ratio.</summary>
    private static double[] Expand(LagPolynomial numerator, LagPolynomial denominator, double power, int lags)
    {
        int count = CheckLags(lags) + 1;
        var binomial = new double[power == 0 ? 1 : count];
        binomial[0] = 1;
        for (int j = 1; j < binomial.Length; j++)
        {
            binomial[j] = binomial[j - 1] * (j - 1 - power) / j;
        }

        return Polynomials.Divide(Polynomials.Multiply(numerator.Array, binomial), denominator.Array, count);
    }
}
