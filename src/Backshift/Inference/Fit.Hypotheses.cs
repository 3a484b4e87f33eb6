using Backshift.Numerics;

namespace Backshift.Inference;

public abstract partial class Fit
{
    /// <summary>Whether the standard errors allow for a likelihood that is misspecified, under which the likelihood ratio has no chi-square distribution.</summary>
    internal bool IsRobust => Covariance.Kind is not (CovarianceKind.Classical or CovarianceKind.Hessian or CovarianceKind.Opg or CovarianceKind.Information);

    /// <summary>Functions of the coefficients, each with the delta method's standard error, sqrt(g' V g) for its gradient g.</summary>
    /// <param name="expressions">Arithmetic in the coefficients' names, with log, exp, sqrt and abs: "const/(1 - ar1)".</param>
    /// <exception cref="InputException">An expression cannot be read, or names no coefficient of this fit.</exception>
    public DerivedEstimates Derive(params IEnumerable<string> expressions) =>
        new(this, [.. expressions.Select(text => CoefficientFunction.Parse(text, Estimation.Names))]);

    /// <summary>Tests restrictions jointly, and estimates the model under them.</summary>
    /// <param name="restrictions">Equations in the coefficients' names, linear or not: "ar2 = 0", "a*b = 1", "a = b = c".</param>
    /// <exception cref="InputException">A restriction cannot be read, involves no estimated coefficient, or repeats or contradicts the others.</exception>
    public RestrictedFit Restrict(params IEnumerable<string> restrictions) => Restrict(restrictions, CancellationToken.None);

    /// <inheritdoc cref="Restrict(IEnumerable{string})"/>
    public RestrictedFit Restrict(IEnumerable<string> restrictions, CancellationToken cancellation)
    {
        CoefficientFunction[] functions = [.. restrictions.SelectMany(text => CoefficientFunction.ParseRestriction(text, Estimation.Names))];
        return new RestrictedFit(this, new Constraints(functions, new double[Limits.Check("The number of restrictions", functions.Length, 1, Limits.Regressors)]), cancellation);
    }

    /// <summary>The values of a coefficient, or of a function of coefficients, that the likelihood-ratio test does not reject.</summary>
    /// <param name="expression">A coefficient's name, or an expression as for <see cref="Derive"/>.</param>
    /// <param name="level">The coverage in per cent, or as a share below 1.</param>
    /// <param name="cancellation">Stops the search.</param>
    /// <exception cref="InputException">The estimator maximises no likelihood, or the expression involves no estimated coefficient.</exception>
    public ProfileInterval Profile(string expression, double level = 95, CancellationToken cancellation = default)
    {
        RequireData();
        return Estimation.Likelihood is null
            ? throw new InputException($"A profile interval needs a likelihood, and the method {Method} maximises none. The method ml does.")
            : new ProfileInterval(this, CoefficientFunction.Parse(expression, Estimation.Names), Interval.Percent(level), cancellation);
    }

    /// <summary>
    /// All the parameters, from the family's own search with the coefficients that are not NaN in <paramref name="held"/> at those values.
    /// A family whose likelihood has several maxima supplies it, since a search from the unrestricted estimates may end on a lower one.
    /// </summary>
    internal virtual double[]? Refit(double[] held, CancellationToken cancellation) => null;

    /// <summary>Whether a restricted fit may lie at these parameters, where the likelihood alone does not rule them out.</summary>
    internal virtual bool Admits(double[] parameters) => true;

    /// <summary>The search of this fit's likelihood, in which the fixed coefficients stay fixed.</summary>
    internal ConstrainedSearch ConstrainedSearch(CancellationToken cancellation) =>
        new(Estimation.Likelihood!.Until(cancellation), [.. Estimation.Values.Select((_, i) => Estimation.IsFixed(i))], Admits, cancellation);

    /// <summary>G V G' for functions of the coefficients.</summary>
    internal double[,] CovarianceOf(IReadOnlyList<CoefficientFunction> functions)
    {
        double[][] gradients = [.. functions.Select(function => function.Gradient(Estimation.Values))];
        return Matrices.Sandwich(Matrices.Create(functions.Count, Coefficients.Count, (i, j) => Estimation.IsFixed(j) ? 0 : gradients[i][j]), Coefficients.Matrix);
    }

    /// <summary>The degrees of freedom of a function of the coefficients at these positions: the fewest of theirs.</summary>
    internal double? DegreesOfFreedomOf(IEnumerable<int> places) =>
        places.Where(i => !Estimation.IsFixed(i)).Min(i => Coefficients[i].DegreesOfFreedom) ?? DegreesOfFreedom;

    /// <summary>The first estimated coefficient of a function whose standard error cannot be trusted.</summary>
    internal Coefficient? Doubtful(CoefficientFunction function) => Doubtful(function.Arguments);

    /// <summary>The same among the coefficients at some places.</summary>
    internal Coefficient? Doubtful(IEnumerable<int> places) =>
        places.Order().Where(i => !Estimation.IsFixed(i)).Select(i => Coefficients[i]).FirstOrDefault(coefficient => coefficient.Caveat is not null);

    /// <summary>Refuses a function that no estimate enters, or that has no value or slope at the estimates.</summary>
    internal void RequireEstimable(CoefficientFunction function)
    {
        if (function.Arguments.All(Estimation.IsFixed))
        {
            throw new InputException($"{Wording.Quote(function.Text)} involves no estimated coefficient.");
        }

        if (!double.IsFinite(function.Value(Estimation.Values) + function.Gradient(Estimation.Values).Sum()))
        {
            throw new InputException($"{Wording.Quote(function.Text)} has no finite value or derivative at the estimates.");
        }
    }
}
