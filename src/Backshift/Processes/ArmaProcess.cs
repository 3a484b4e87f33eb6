using System.Numerics;
using Backshift.Numerics;

namespace Backshift.Processes;

/// <summary>
/// The process Ar(L) (1 - L)^d (y - mean) = Ma(L) e, with white-noise shocks e. Its moments are those of the stationary solution, which exists unless
/// an AR root lies on the unit circle; where one lies inside, they are those of the <see cref="Twin"/>. Lists are indexed by lag, from 0.
/// </summary>
public sealed partial record ArmaProcess
{
    /// <summary>The process with the given coefficients, signed as in y(t) = ar1 y(t - 1) + ... + e(t) + ma1 e(t - 1) + ...; with none, white noise.</summary>
    /// <exception cref="InputException">A coefficient is not finite.</exception>
    public ArmaProcess(ReadOnlySpan<double> ar = default, ReadOnlySpan<double> ma = default) => (Ar, Ma) = (LagPolynomial.Ar(ar), LagPolynomial.Ma(ma));

    /// <summary>The autoregressive polynomial, with any seasonal factors and differences multiplied in.</summary>
    public LagPolynomial Ar { get; init; }

    /// <summary>The moving-average polynomial.</summary>
    public LagPolynomial Ma { get; init; }

    /// <summary>The fractional difference d, strictly between -0.5 and 0.5.</summary>
    public double Fractional
    {
        get;
        init => field = Math.Abs(value) < 0.5 ? value
            : throw new InputException($"The fractional difference is {Wording.Number(value)}; it must lie strictly between -0.5 and 0.5. Give a whole difference as an AR factor with the coefficient 1.");
    }

    /// <summary>The variance of the shocks; 1 by default.</summary>
    public double InnovationVariance
    {
        get;
        init => field = value > 0 && double.IsFinite(value) ? value : throw new InputException($"The variance of the shocks is {Wording.Number(value)}; it must be positive.");
    } = 1;

    /// <summary>The mean, or with a unit root, the level that a simulation starts from.</summary>
    public double Mean
    {
        get;
        init => field = double.IsFinite(value) ? value : throw new InputException("The mean must be a finite number.");
    }

    /// <summary>Whether a stationary solution exists: no AR root lies on the unit circle, unless an MA root cancels it.</summary>
    public bool IsStationary => !Ar.HasUnitRoot || !Reduce().Ar.HasUnitRoot;

    /// <summary>The sum of all the autocovariances, sigma^2 (Ma(1) / Ar(1))^2; infinite with long memory or a root at 1.</summary>
    public double LongRunVariance => 2 * Math.PI * SpectralDensity(0);

    /// <summary>The sum of two independent processes, in its invertible ARMA form. Either may have unit roots.</summary>
    /// <exception cref="InputException">Their fractional differences are not the same, so that the sum has no such form.</exception>
    public static ArmaProcess operator +(ArmaProcess left, ArmaProcess right) => SumOfProcesses.Of(left, right);

    /// <summary>The causal, invertible process with the same autocovariances: roots inside the unit circle give way to their reciprocals, and the shock variance makes up for it.</summary>
    public ArmaProcess Twin()
    {
        ((LagPolynomial ar, double arGain), (LagPolynomial ma, double maGain)) = (Ar.Reflected(), Ma.Reflected());
        return this with { Ar = ar, Ma = ma, InnovationVariance = InnovationVariance * maGain / arGain };
    }

    /// <summary>The process less the factor that its two polynomials share.</summary>
    /// <param name="tolerance">How far apart two inverse roots may lie and cancel.</param>
    public ArmaProcess Reduce(double tolerance = RootFinding.SameRoot) => this with { Ar = Ar.Without(Ma, tolerance), Ma = Ma.Without(Ar, tolerance) };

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
        double[] partials = Levinson.Partials(Autocorrelations(Ma.Degree == 0 && Fractional == 0 ? Math.Min(CheckLags(lags), Ar.Degree) : lags));

        // Those of an autoregression are exactly zero past its order, where the recursion would leave rounding.
        Array.Resize(ref partials, lags + 1);
        return partials;
    }

    /// <summary>The weights of y(t) = e(t) + psi1 e(t - 1) + ..., at lags 0 to <paramref name="lags"/>: the response to one shock.</summary>
    public double[] PsiWeights(int lags) => Expand(Ma, Ar, -Fractional, lags);

    /// <summary>The weights of y(t) = pi1 y(t - 1) + pi2 y(t - 2) + ... + e(t), at lags 0 to <paramref name="lags"/>; that at lag 0 is zero.</summary>
    public double[] PiWeights(int lags) => [0, .. Vectors.Scaled(Expand(Ar, Ma, Fractional, lags).AsSpan(1), -1)];

    /// <summary>sigma^2 |Ma(z) / Ar(z)|^2 |1 - z|^(-2d) / (2 pi) at z = exp(-2 pi i f), whose integral over the circle is the variance; infinite at a unit root.</summary>
    /// <param name="frequency">The frequency f in cycles a period, from 0 to 0.5.</param>
    public double SpectralDensity(double frequency)
    {
        (double sine, double cosine) = double.SinCosPi(2 * frequency);
        var z = new Complex(cosine, -sine);
        ArmaProcess process = RootFinding.VanishesAt(Ar.Array, z) ? Reduce() : this;
        if (RootFinding.VanishesAt(process.Ar.Array, z) || RootFinding.VanishesAt(process.Ma.Array, z))
        {
            // A whole root outweighs any fractional difference.
            return RootFinding.VanishesAt(process.Ar.Array, z) ? double.PositiveInfinity : 0;
        }

        return InnovationVariance * Math.Pow((process.Ma.Evaluate(z) / process.Ar.Evaluate(z)).Magnitude, 2) * Math.Pow((1 - z).Magnitude, -2 * Fractional) / (2 * Math.PI);
    }

    /// <summary>The covariance matrix, by Bartlett's formula, of the sample autocorrelations at lags 1 to <paramref name="lags"/> of a series of this process; row 0 is lag 1.</summary>
    /// <exception cref="InputException">The process is not stationary, or d is 0.25 or more, where the formula does not hold.</exception>
    public double[,] BartlettCovariance(int lags, int observations)
    {
        Func<int, int, double> entry = Bartlett(Limits.Check("The number of lags of Bartlett's covariance", lags, 1, 1000), observations);
        return Matrices.Create(lags, lags, (i, j) => entry(i + 1, j + 1));
    }

    /// <summary>The equation, such as (1 - 0.5 L) y = (1 + 0.4 L) e.</summary>
    public override string ToString()
    {
        static string Factor(LagPolynomial polynomial) => polynomial.Degree == 0 ? "" : $"({polynomial}) ";
        string series = Mean == 0 ? "y" : $"(y {(Mean < 0 ? '+' : '-')} {Wording.Number(Math.Abs(Mean))})";
        return $"{Factor(Ar)}{(Fractional == 0 ? "" : $"(1 - L)^{Wording.Number(Fractional)} ")}{series} = {Factor(Ma)}e";
    }

    /// <summary>The first <paramref name="count"/> autocovariances, however many.</summary>
    internal double[] Covariances(int count)
    {
        ArmaProcess causal = Causal();
        double[] ar = causal.Ar.Parameters(-1), ma = causal.Ma.Parameters(1);
        double[] covariances = Vectors.Scaled(Fractional == 0 ? ArmaAutocovariances.Compute(ar, ma, count) : FractionalAutocovariances.Compute(Fractional, ar, ma, count), causal.InnovationVariance);
        return covariances[0] > 0 && double.IsFinite(covariances[0])
            ? covariances
            : throw new InputException("The autocovariances cannot be computed: the AR roots are too near the unit circle, or the variance is too large for a double.");
    }

    /// <summary>Bartlett's covariance of the sample autocorrelations at two lags. The sums in it are the autocovariances of the process whose spectrum is the square of this one's.</summary>
    internal Func<int, int, double> Bartlett(int lags, int observations)
    {
        Limits.Check("The length", observations, lags + 1, int.MaxValue);
        ArmaProcess causal = Fractional < 0.25 ? Causal() with { InnovationVariance = 1 } : throw new InputException("Bartlett's formula does not hold for a fractional difference of 0.25 or more.");
        double[] covariances = causal.Autocovariances(lags), rho = Vectors.Scaled(covariances, 1 / covariances[0]);

        // The square of (1 - L)^d is a whole difference and a fraction where 2d is below -0.5; at -0.5 itself the limit is taken.
        double d = Math.Abs(Fractional + 0.25) < 1e-9 ? -0.5 + 1e-9 : 2 * Fractional;
        var squared = new ArmaProcess { Ar = causal.Ar * causal.Ar, Ma = causal.Ma * causal.Ma * LagPolynomial.Ar(d < -0.5 ? [1] : []), Fractional = d < -0.5 ? d + 1 : d };
        double[] convolved = Vectors.Scaled(squared.Covariances((2 * lags) + 1), 1 / (covariances[0] * covariances[0]));
        return (i, j) => Diagnostics.Bartlett.Covariance(rho, convolved, i, j) / observations;
    }

    private static int CheckLags(int lags) => Limits.Check("The number of lags", lags, 0, Limits.Lag);

    /// <summary>The power series of (1 - L)^power times a ratio.</summary>
    private static double[] Expand(LagPolynomial numerator, LagPolynomial denominator, double power, int lags)
    {
        double[] binomial = new double[power == 0 ? 1 : CheckLags(lags) + 1];
        binomial[0] = 1;
        for (int j = 1; j < binomial.Length; j++)
        {
            binomial[j] = binomial[j - 1] * (j - 1 - power) / j;
        }

        return Polynomials.Divide(Polynomials.Multiply(numerator.Array, binomial), denominator.Array, CheckLags(lags) + 1);
    }

    private ArmaProcess Causal() => Ar.IsInvertible ? this
        : IsStationary ? Reduce().Twin()
        : throw new InputException("The process has an AR root on the unit circle, so it is not stationary and has no autocovariances. Leave that factor out for those of the differenced process.");
}
