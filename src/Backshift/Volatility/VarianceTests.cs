using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>A test that needs a fitted volatility model.</summary>
public abstract record GarchTest : FitTest
{
    private protected GarchTest()
    {
    }

    /// <summary>The name, as the command line spells it.</summary>
    private protected abstract string Name { get; }

    internal sealed override TestResult Run(Fit fit, CancellationToken cancellation) => Run(fit as GarchFit ?? throw new InputException($"The {Name} test is for a garch fit, not {fit.ModelName}."), cancellation);

    private protected abstract TestResult Run(GarchFit fit, CancellationToken cancellation);
}

/// <summary>McLeod and Li's test of changing variance: Ljung and Box's statistic of the squared values, with one degree of freedom a lag.</summary>
/// <param name="Lags">The number of autocorrelations; null takes 10, or fewer in a short sample.</param>
public sealed record LjungBoxOfSquares(int? Lags = null) : SeriesTest
{
    internal override TestResult Run(ReadOnlySpan<double> values, int armaCoefficients, CancellationToken cancellation)
    {
        double unit = Vectors.Unit(values);
        TestResult result = Portmanteau.Run("ljung-box-squared", Array.ConvertAll(values.ToArray(), value => value / unit * (value / unit)), Lags, 0, weighted: true);
        return result.Statistic is { } statistic ? TestResult.ChiSquare(result.Name, statistic, result.DegreesOfFreedom!.Value, "changing variance", result.Settings) : result;
    }
}

/// <summary>
/// Bollerslev's LM test for more lags in the variance. Under normal shocks it is n times the uncentred R^2 of z^2 - 1 on the derivatives of log h, at the fit;
/// under others it is the score in the expected information. The two kinds of lag cannot be tested together, since the alternative is then not identified.
/// </summary>
/// <param name="Lags">The number of further lags.</param>
public sealed record GarchLm(int Lags = 1) : GarchTest
{
    /// <summary>Whether the further terms are lagged variances; otherwise they are lagged shocks.</summary>
    public bool LaggedVariances { get; init; }

    private protected override string Name => "garch-lm";

    private protected override TestResult Run(GarchFit fit, CancellationToken cancellation)
    {
        Limits.Check("The number of lags of garch-lm", Lags, 1, Limits.Order);
        Specification model = fit.Likelihood.Model, larger = LaggedVariances ? model with { Garch = model.Garch + Lags } : model with { Arch = model.Arch + Lags };
        GarchLikelihood likelihood = fit.Likelihood.For(larger);
        double[] point = larger.Take(model, fit.Estimation.Values, 0), score = Array.ConvertAll(likelihood.Scores(point), terms => terms.Sum());
        double[,] information = likelihood.ExpectedInformation(point);

        // 1 marks what the fit holds and NaN what it lacks. Taking off the fit's own score keeps the test right for estimates that are not the maximum.
        double[] roles = larger.Take(model, [.. fit.Estimation.Held.Select(held => held ? 1.0 : 0)], double.NaN);
        double? Form(Func<double, bool> held) => Matrices.Inverse(information, Array.ConvertAll(roles, role => held(role))) is { } inverse ? Matrices.Quadratic(inverse, score) : null;
        double dispersion = model.Distribution == Innovations.Normal ? fit.StandardizedResiduals.Where(double.IsFinite).Average(z => ((z * z) - 1) * ((z * z) - 1)) / 2 : 1;
        return model.Arch + larger.Arch > 0 && Form(role => role == 1) - Form(role => role != 0) is { } statistic
            ? TestResult.ChiSquare(Name, Math.Max(0, statistic / dispersion), larger.Count - model.Count, "more lags in the variance", Wording.Count(Lags, LaggedVariances ? "more GARCH lag" : "more ARCH lag"))
            : TestResult.Undefined(Name, "the larger model is not identified at these estimates");
    }
}

/// <summary>The likelihood ratio against a constant variance, with the same mean and distribution. The null is on a boundary, so the p-value is only a guide.</summary>
public sealed record ConstantVariance : GarchTest
{
    private protected override string Name => "constant-variance";

    private protected override TestResult Run(GarchFit fit, CancellationToken cancellation)
    {
        Specification model = fit.Likelihood.Model, constant = model.WithoutDynamics();
        double[] held = constant.Take(model, fit.FixedValues, double.NaN);
        int degrees = fit.Summary.ParameterCount - (held.Length - Vectors.Observed(held));
        if (fit.Method != "ml" || degrees == 0 || fit.FixedValues.Index().Any(pair => pair.Index >= model.Delta && pair.Index < model.FirstShape && (pair.Index == model.Omega ? !double.IsNaN(pair.Item) : Math.Abs(pair.Item) > 0)))
        {
            throw new InputException("The constant-variance test needs a fit by ml whose variance can change, and of which a constant variance is a special case.");
        }

        GarchLikelihood likelihood = new(constant, fit.Likelihood.Sample, new(null, fit.PresampleVariance), fit.Likelihood.Preliminary);
        double statistic = 2 * (fit.LogLikelihood!.Value - (new GarchSearch(cancellation).Maximize(likelihood, held)?.Peak.Value ?? double.NaN));
        const string Caveat = "Under a constant variance the alphas lie on their boundary and the betas are not identified, so the chi-square p-value of constant-variance is only a guide. arch-lm has no such fault.";
        return statistic > -1e-6
            ? TestResult.ChiSquare(Name, Math.Max(0, statistic), degrees, "changing variance", "likelihood ratio", new Warning(WarningCode.InvalidTest, Caveat))
            : TestResult.Undefined(Name, "a constant variance is likelier than this model");
    }
}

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

/// <summary>Engle and Ng's test of asymmetry that the model misses: z^2 regressed on a constant, [e &lt; 0], e [e &lt; 0] and e [e &gt;= 0] of the period before.</summary>
/// <param name="Term">All three terms, or one by its t ratio in that regression.</param>
public sealed record SignBias(SignBiasTerm Term = SignBiasTerm.Joint) : GarchTest
{
    private protected override string Name => "sign-bias";

    private protected override TestResult Run(GarchFit fit, CancellationToken cancellation)
    {
        double[] z = fit.StandardizedResiduals.Array, e = fit.Residuals.Array;
        int[] rows = [.. Enumerable.Range(1, z.Length - 1).Where(t => !double.IsNaN(z[t] + z[t - 1]))];
        double[] Column(Func<int, double> entry) => Vectors.Centered([.. rows.Select(entry)]);
        double[] squares = Column(t => z[t] * z[t]);
        LeastSquares regression = LeastSquares.Fit([Column(t => e[t - 1] < 0 ? 1 : 0), Column(t => Math.Min(0, e[t - 1])), Column(t => Math.Max(0, e[t - 1]))], squares);
        if (regression.Rank < 3 || rows.Length < 6 || !(regression.SumOfSquares > 1e-20))
        {
            return TestResult.Undefined(Name, "there are too few different shocks of each sign");
        }

        if (Term == SignBiasTerm.Joint)
        {
            return TestResult.ChiSquare(Name, rows.Length * (1 - (regression.SumOfSquares / Vectors.Dot(squares, squares))), 3, "sign or size bias", "joint");
        }

        int k = Limits.Check("The term of sign-bias", (int)Term, 1, 3) - 1, degrees = rows.Length - 4;
        double ratio = regression.Coefficients[k] / Math.Sqrt(regression.InverseCrossProducts[k, k] * regression.SumOfSquares / degrees);
        return new TestResult(Name, ratio, 2 * Tails.StudentT(Math.Abs(ratio), degrees)) { DegreesOfFreedom = degrees, Alternative = Wording.Kebab(Term) + " bias", Settings = Wording.Kebab(Term) + ", t ratio" };
    }
}
