using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>The terms of <see cref="SignBias"/> that are tested.</summary>
public enum SignBiasTerm
{
    /// <summary>All three, by n R^2.</summary>
    Joint,

    /// <summary>Whether the last shock was negative.</summary>
    Sign,

    /// <summary>The last shock where it was negative.</summary>
    NegativeSize,

    /// <summary>The last shock where it was not.</summary>
    PositiveSize,
}

/// <summary>
/// Engle and Ng's (1993) test of asymmetry that the model misses: z^2 regressed on a constant, [e &lt; 0], e [e &lt; 0]
/// and e [e &gt;= 0] of the period before.
/// </summary>
/// <param name="Term">All three terms, or one by its t ratio in that regression.</param>
[JsonConverter(typeof(BackshiftJsonConverter<SignBias>))]
public sealed record SignBias(SignBiasTerm Term = SignBiasTerm.Joint) : GarchTest
{
    private const int TermCount = 3;
    private const int FewestRows = 6;

    /// <summary>The squares z^2 are of order 1, so a residual sum of squares below this is an exact fit.</summary>
    private const double ExactFit = 1e-20;

    internal override Finding Finding => Finding.SignBias;

    private protected override string Name => "sign-bias";

    private protected override TestResult Run(GarchFit fit, CancellationToken cancellation)
    {
        double[] z = fit.StandardizedResiduals.Array;
        double[] e = fit.Residuals.Array;
        int[] rows = [.. Enumerable.Range(1, z.Length - 1).Where(t => !double.IsNaN(z[t] + z[t - 1]))];

        // Centring every column takes the place of the constant.
        double[] Column(Func<int, double> entry) => Vectors.Centered([.. rows.Select(entry)]);
        double[] squares = Column(t => z[t] * z[t]);
        double[] sign = Column(t => e[t - 1] < 0 ? 1 : 0);
        double[] negativeSize = Column(t => Math.Min(0, e[t - 1]));
        double[] positiveSize = Column(t => Math.Max(0, e[t - 1]));
        LeastSquares regression = LeastSquares.Fit([sign, negativeSize, positiveSize], squares, cancellation);
        if (regression.Rank < TermCount || rows.Length < FewestRows || !(regression.SumOfSquares > ExactFit))
        {
            return TestResult.Undefined(Name, "there are too few different shocks of each sign");
        }

        if (Term != SignBiasTerm.Joint)
        {
            return TestOneTerm(regression, degrees: rows.Length - TermCount - 1);
        }

        double rSquared = 1 - (regression.SumOfSquares / Vectors.Dot(squares, squares));
        return TestResult.ChiSquare(Name, rows.Length * rSquared, TermCount, "sign or size bias", "joint");
    }

    private TestResult TestOneTerm(LeastSquares regression, int degrees)
    {
        int k = Limits.Check("The term of sign-bias", (int)Term, 1, TermCount) - 1;
        double standardError = Math.Sqrt(regression.InverseCrossProducts[k, k] * regression.SumOfSquares / degrees);
        double ratio = regression.Coefficients[k] / standardError;
        return new TestResult(Name, ratio, 2 * Tails.StudentT(Math.Abs(ratio), degrees))
        {
            DegreesOfFreedom = degrees,
            Alternative = Wording.Kebab(Term) + " bias",
            Settings = Wording.Kebab(Term) + ", t ratio",
        };
    }
}
