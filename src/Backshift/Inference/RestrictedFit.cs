using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>The tests of restrictions g(theta) = 0, and the estimates under them. G is the derivative of g.</summary>
public sealed class RestrictedFit : IDescribable
{
    private const string Alternative = "restrictions rejected";

    private const string TooManyRestrictions = "a robust covariance needs more clusters or periods than there are restrictions";

    private readonly Fit fit;
    private readonly Constraints constraints;
    private readonly List<Warning> warnings = [];

    internal RestrictedFit(Fit fit, Constraints constraints, CancellationToken cancellation)
    {
        this.fit = fit;
        this.constraints = constraints;
        RequireIndependent();
        Wald = WaldTest();
        if (Wald.Statistic is { } wald && DegreesOfFreedom is { } df)
        {
            WaldF = TestResult.F("wald-f", wald / constraints.Count, constraints.Count, (int)df, Alternative, Wald.Settings);
        }

        ILikelihood? likelihood = fit.Estimation.Likelihood?.Until(cancellation);
        ConstrainedMaximum? maximum = likelihood is null ? MinimumDistance(cancellation) : Maximum(cancellation);
        if (maximum is null)
        {
            const string Reason = "no admissible coefficients that satisfy the restrictions were found";
            warnings.Add(new(WarningCode.Undefined, $"There is no restricted fit: {Reason}. A restriction to the edge of the parameter space, such as a unit root, needs a test of its own."));
            (LikelihoodRatio, LagrangeMultiplier) = likelihood is null ? (null, null) : (TestResult.Undefined("lr", Reason), TestResult.Undefined("lm", Reason));
            return;
        }

        if (!maximum.Converged)
        {
            warnings.Add(new(WarningCode.NotConverged, "The search under the restrictions stopped short of a maximum, so the restricted estimates and the tests that use them may be wrong."));
        }

        Coefficients = Tabulate(maximum, cancellation);
        if (likelihood is not null)
        {
            if (AtEdge(likelihood, maximum) is { } name)
            {
                warnings.Add(new(WarningCode.Boundary, $"Under the restrictions {Wording.Quote(name)} is on the edge of its range, so their tests do not have the chi-square distribution that the p-values assume."));
            }

            double fall = likelihood.Value(fit.Estimation.Values) - maximum.Value;
            LogLikelihood = fit.LogLikelihood - fall;
            LikelihoodRatio = RatioTest(2 * fall);
            LagrangeMultiplier = ScoreTest(likelihood, maximum, cancellation);
        }
    }

    /// <summary>g' (G V G')^-1 g at the estimates, with the fit's own covariance V, so robust where that is. Chi-square.</summary>
    public TestResult Wald { get; }

    /// <summary>The Wald statistic over the number of restrictions, as an F test; null except after least squares.</summary>
    public TestResult? WaldF { get; }

    /// <summary>Twice the fall in the log-likelihood; null where the estimator maximises none.</summary>
    public TestResult? LikelihoodRatio { get; }

    /// <summary>s' I^-1 s for the score and expected information at the restricted estimates, in its robust form under a robust covariance; null where there is no likelihood.</summary>
    public TestResult? LagrangeMultiplier { get; }

    /// <summary>The estimates under the restrictions: by maximum likelihood, or by minimum distance where there is no likelihood. Null, with a warning, where none exist.</summary>
    public IReadOnlyList<Coefficient>? Coefficients { get; }

    /// <summary>The log-likelihood under the restrictions.</summary>
    public double? LogLikelihood { get; }

    /// <summary>Reasons to doubt the restricted estimates or any of the tests.</summary>
    public IReadOnlyList<Warning> Warnings => [.. warnings, .. Tests.SelectMany(test => test.Warnings)];

    private TestResult[] Tests => [.. new[] { Wald, WaldF, LikelihoodRatio, LagrangeMultiplier }.OfType<TestResult>()];

    private double? DegreesOfFreedom =>
        fit.DegreesOfFreedomOf(constraints.Functions.SelectMany(function => function.Arguments));

    private string Equations => string.Join(", ", constraints.Functions.Select(function => function.Text));

    /// <inheritdoc/>
    public Description Describe() => new("Restrictions",
    [
        TestResult.Section(Tests),
        Coefficients is null ? null : new GroupSection("restricted", "Restricted fit",
        [
            new Description($"Under {Equations}",
            [
                new FieldSection("", "", [new("restrictions", "", Equations), new("method", "method", fit.Estimation.Likelihood is null ? "minimum-distance" : fit.Method)]),
                CoefficientTable.Section("coefficients", "Restricted coefficients", Coefficients),
                LogLikelihood is null ? null : new FieldSection("statistics", "", [new("loglik", "log-likelihood", LogLikelihood)]),
            ]),
        ],
        IsList: false),
    ],
    Warnings);

    /// <summary>The tests and the restricted estimates as text.</summary>
    public override string ToString() => Describe().ToString();

    private void RequireIndependent()
    {
        Estimation estimation = fit.Estimation;
        constraints.Functions.ToList().ForEach(fit.RequireEstimable);
        double[] scales = [.. estimation.Values.Select((value, i) => i >= fit.Coefficients.Count || estimation.IsFixed(i) ? 0 : Vectors.Unit([fit.Coefficients[i].StandardError is > 0 and var error ? error : value]))];
        if (constraints.Pivots(estimation.Values, scales).Count is var rank && rank < constraints.Count)
        {
            throw new InputException($"The restriction {Wording.Quote(constraints.Functions[rank].Text)} restricts nothing, or repeats or contradicts those before it. Leave it out.");
        }
    }

    private TestResult WaldTest()
    {
        // Such a covariance is singular, but rounding may let it be inverted.
        if (constraints.Count > fit.CovarianceRank)
        {
            return TestResult.Undefined("wald", TooManyRestrictions);
        }

        Warning[] doubts = constraints.Functions.Select(fit.Doubtful).OfType<Coefficient>().FirstOrDefault() is { } doubtful
            ? [new(WarningCode.InvalidTest, $"The restrictions involve {doubtful.Name} ({doubtful.Caveat}), so the chi-square distribution of their tests cannot be trusted.")]
            : [];
        return Matrices.Inverse(fit.CovarianceOf(constraints.Functions)) is { } weight
            ? TestResult.ChiSquare("wald", Matrices.Quadratic(weight, constraints.Gaps(fit.Estimation.Values)), constraints.Count, Alternative, $"{Wording.Kebab(fit.Covariance.Kind)} covariance", doubts)
            : TestResult.Undefined("wald", "the restrictions have no covariance that can be inverted");
    }

    private ConstrainedMaximum? Maximum(CancellationToken cancellation)
    {
        ConstrainedSearch search = fit.ConstrainedSearch(cancellation);
        double[] estimates = fit.Estimation.Values;
        ConstrainedMaximum? near = search.Maximize(constraints, estimates);

        // Where each restriction settles one coefficient, the family can search as it does for fixed ones.
        double[] held = Vectors.Filled(fit.Coefficients.Count, double.NaN);
        int[] named = [.. constraints.Functions.SelectMany(function => function.Arguments).Distinct().Where(i => !fit.Estimation.IsFixed(i))];
        if (near is null || named.Length != constraints.Count)
        {
            return near;
        }

        Array.ForEach(named, i => held[i] = near.Point[i]);
        return fit.Refit(held, cancellation) is { } start && search.Maximize(constraints, start) is { } far && far.Value > near.Value + 1e-8 ? far : near;
    }

    private ConstrainedMaximum? MinimumDistance(CancellationToken cancellation)
    {
        double[,] covariance = fit.Coefficients.Matrix;
        bool[] held = [.. fit.Coefficients.Select((_, i) => !(covariance[i, i] > 0))];
        double[] estimates = fit.Estimation.Values[..held.Length];
        return Matrices.Inverse(covariance, held) is { } weight ? new ConstrainedSearch(new Distance(estimates, weight), held, fit.Admits, cancellation).Maximize(constraints, estimates) : null;
    }

    /// <summary>A coefficient that the restrictions press against the edge of the parameter space, or put there.</summary>
    private string? AtEdge(ILikelihood likelihood, ConstrainedMaximum maximum)
    {
        double[,] information = likelihood.ExpectedInformation(maximum.Point);
        bool Blocked(int i, int sign) => information[i, i] > 0 && (double[])[.. maximum.Point.Select((value, j) => j == i ? value + (sign * 1e-5 / Math.Sqrt(information[i, i])) : value)] is var moved
            && !(fit.Admits(moved) && double.IsFinite(likelihood.Value(moved)));
        return constraints.Functions.SelectMany(function => function.Arguments).Where(i => Blocked(i, -1) || Blocked(i, 1)).Concat(Enumerable.Range(0, fit.Coefficients.Count).Where(i => maximum.Held[i]))
            .Where(i => !fit.Estimation.IsFixed(i)).Select(i => fit.Estimation.Names[i]).FirstOrDefault();
    }

    private TestResult RatioTest(double statistic)
    {
        if (statistic < -1e-4)
        {
            return TestResult.Undefined("lr", "the restricted fit is the likelier, so the unrestricted estimates are not the maximum");
        }

        Warning[] doubts = fit.IsRobust
            ? [new(WarningCode.InvalidTest, $"The lr test holds only if the likelihood is right, which {Wording.Kebab(fit.Covariance.Kind)} standard errors do not assume. Rely on wald and lm, which are robust here.")]
            : [];
        return TestResult.ChiSquare("lr", Math.Max(0, statistic), constraints.Count, Alternative, "", doubts);
    }

    /// <summary>The Wald form of one scoring step from the restricted estimates, G I^-1 s. With V = I^-1 it is s' I^-1 s.</summary>
    private TestResult ScoreTest(ILikelihood likelihood, ConstrainedMaximum maximum, CancellationToken cancellation)
    {
        if (constraints.Count > fit.CovarianceRank)
        {
            return TestResult.Undefined("lm", TooManyRestrictions);
        }

        double[,] jacobian = constraints.Jacobian(maximum.Point);
        if (Matrices.Inverse(likelihood.ExpectedInformation(maximum.Point), maximum.Held) is not { } bread
            || Around(bread, maximum, cancellation) is not { } covariance
            || Matrices.Inverse(Matrices.Sandwich(jacobian, covariance)) is not { } weight)
        {
            return TestResult.Undefined("lm", "some coefficient is not identified under the restrictions, and then none of their tests has a chi-square distribution");
        }

        double[] score = [.. likelihood.Scores(maximum.Point).Select((terms, i) => maximum.Held[i] ? 0 : terms.Sum())];
        double statistic = Matrices.Quadratic(weight, Matrices.Multiply(jacobian, Matrices.Multiply(bread, score)));
        return TestResult.ChiSquare("lm", statistic, constraints.Count, Alternative, fit.IsRobust ? $"robust ({Wording.Kebab(fit.Covariance.Kind)})" : "expected information");
    }

    /// <summary>The bread itself, or under a robust covariance, that kind of sandwich with the scores at the restricted estimates.</summary>
    private double[,]? Around(double[,] bread, ConstrainedMaximum maximum, CancellationToken cancellation)
    {
        if (!fit.IsRobust || fit.Estimation.Likelihood is not { } likelihood)
        {
            return bread;
        }

        Covariance kind = fit.Covariance.Kind == CovarianceKind.BollerslevWooldridge ? CovarianceKind.Sandwich : fit.Covariance;
        Estimation restricted = fit.Estimation with { Values = maximum.Point, Offered = [kind.Kind], Bread = bread, Held = maximum.Held, Dispersion = 1, Scores = () => likelihood.Scores(maximum.Point) };
        return Covariances.Compute(restricted, kind, cancellation).Matrix;
    }

    private Coefficient[] Tabulate(ConstrainedMaximum maximum, CancellationToken cancellation)
    {
        Estimation estimation = fit.Estimation;
        double[,]? covariance = maximum.Bread is null ? null : Around(maximum.Bread, maximum, cancellation);

        // A restriction frees a residual, but adds no cluster or period.
        double? df = fit.CovarianceRank ?? (estimation.DegreesOfFreedom + constraints.Count);

        // The likelihood's variance divides by n, and that of least squares by the degrees of freedom.
        double factor = estimation.Likelihood is not null && !fit.IsRobust && df is { } degrees ? fit.ObservationCount / degrees : 1;
        return [.. fit.Coefficients.Select((free, i) =>
        {
            double error = Math.Sqrt((covariance?[i, i] ?? double.NaN) * factor);
            string? caveat = estimation.IsFixed(i) ? "fixed"
                : maximum.Held[i] ? "on the boundary"
                : covariance is null ? "no standard error exists"
                : error > 0 && !(error < 1e-9 * free.StandardError) ? null : "restricted";
            return new Coefficient(free.Name, maximum.Point[i], caveat is null ? error : double.NaN, df, caveat ?? fit.CovarianceCaveat(i));
        })];
    }

    /// <summary>Minus half the squared distance from the estimates in their own covariance, which stands in for a likelihood.</summary>
    private sealed class Distance(double[] estimates, double[,] weight) : ILikelihood
    {
        public double Value(double[] parameters) => -0.5 * Matrices.Quadratic(weight, Way(parameters));

        public double[][] Scores(double[] parameters) => Array.ConvertAll(Matrices.Multiply(weight, Way(parameters)), score => new[] { score });

        public double[,] ExpectedInformation(double[] parameters) => weight;

        private double[] Way(double[] parameters) => [.. estimates.Zip(parameters, (to, from) => to - from)];
    }
}
