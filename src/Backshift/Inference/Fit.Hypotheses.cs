using System.Runtime.CompilerServices;
using Backshift.Numerics;

namespace Backshift.Inference;

// Functions of the coefficients: their estimates, restrictions on them, and their profile intervals.
public abstract partial class Fit
{
    /// <summary>
    /// Whether the standard errors allow for a likelihood that is misspecified, under which the likelihood ratio has no
    /// chi-square distribution.
    /// </summary>
    internal bool IsRobust
    {
        get
        {
            CovarianceKind kind = Covariance.Kind;
            bool isFromCurvature =
                kind is CovarianceKind.Classical or CovarianceKind.Hessian or CovarianceKind.Information;
            return !isFromCurvature && kind != CovarianceKind.Opg;
        }
    }

    /// <summary>
    /// Functions of the coefficients, each with the delta method's standard error, sqrt(g' V g) for its gradient g.
    /// </summary>
    /// <param name="expressions">
    /// Arithmetic in the coefficients' names, with log, exp, sqrt and abs: "const/(1 - ar1)".
    /// </param>
    /// <exception cref="InputException">An expression cannot be read, or names no coefficient of this fit.</exception>
    public DerivedEstimates Derive(params IEnumerable<string> expressions) =>
        new(this, [.. Guard.NoNulls(expressions).Select(text => CoefficientFunction.Parse(text, Estimation.Names))]);

    /// <inheritdoc cref="Derive(IEnumerable{string})"/>
    [OverloadResolutionPriority(-1)]
    public DerivedEstimates Derive(params string[] expressions) => Derive(expressions.AsEnumerable());

    /// <summary>Tests restrictions jointly, and estimates the model under them.</summary>
    /// <param name="restrictions">
    /// Equations in the coefficients' names, linear or not: "ar2 = 0", "a*b = 1", "a = b = c".
    /// </param>
    /// <exception cref="InputException">
    /// A restriction cannot be read, involves no estimated coefficient, or repeats or contradicts the others.
    /// </exception>
    public RestrictedFit Restrict(params IEnumerable<string> restrictions) =>
        Restrict(restrictions, CancellationToken.None);

    /// <inheritdoc cref="Restrict(IEnumerable{string})"/>
    [OverloadResolutionPriority(-1)]
    public RestrictedFit Restrict(params string[] restrictions) => Restrict(restrictions.AsEnumerable());

    /// <inheritdoc cref="Restrict(IEnumerable{string})"/>
    public RestrictedFit Restrict(IEnumerable<string> restrictions, CancellationToken cancellation)
    {
        List<CoefficientFunction> functions = [];
        foreach (string text in Guard.NoNulls(restrictions))
        {
            functions.AddRange(CoefficientFunction.ParseRestriction(text, Estimation.Names));
        }

        Limits.Check("The number of restrictions", functions.Count, least: 1, Limits.Regressors);
        var constraints = new Constraints(functions, Targets: new double[functions.Count]);
        return new RestrictedFit(this, constraints, cancellation);
    }

    /// <summary>
    /// The values of a coefficient, or of a function of coefficients, that the likelihood-ratio test does not reject.
    /// </summary>
    /// <param name="expression">
    /// A coefficient's name, or an expression as for <see cref="Derive(IEnumerable{string})"/>.
    /// </param>
    /// <param name="level">The coverage in per cent, or as a share below 1.</param>
    /// <param name="cancellation">Stops the search.</param>
    /// <exception cref="InputException">
    /// The estimator maximises no likelihood, or the expression involves no estimated coefficient.
    /// </exception>
    public ProfileInterval Profile(string expression, double level = 95, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(expression);
        RequireData();
        if (Estimation.Likelihood is null)
        {
            throw new InputException(
                $"A profile interval needs a likelihood, and the method {Method} maximises none. The method ml does."
            );
        }

        var function = CoefficientFunction.Parse(expression, Estimation.Names);
        return new ProfileInterval(this, function, Interval.Percent(level), cancellation);
    }

    /// <summary>
    /// All the parameters, from the family's own search with the coefficients that are not NaN in
    /// <paramref name="held"/> at those values. A family whose likelihood has several maxima supplies it, since a
    /// search from the unrestricted estimates may end on a lower one.
    /// </summary>
    internal virtual double[]? Refit(double[] held, CancellationToken cancellation) => null;

    /// <summary>
    /// Whether a restricted fit may lie at these parameters, where the likelihood alone does not rule them out.
    /// </summary>
    internal virtual bool Admits(double[] parameters) => true;

    /// <summary>The search of this fit's likelihood, in which the fixed coefficients stay fixed.</summary>
    internal ConstrainedSearch CreateSearch(CancellationToken cancellation)
    {
        bool[] isFixed = [.. Estimation.Values.Select((_, i) => Estimation.IsFixed(i))];
        return new ConstrainedSearch(Estimation.Likelihood!.Until(cancellation), isFixed, Admits, cancellation);
    }

    /// <summary>G V G', the delta method's covariance of functions of the coefficients whose Jacobian is G.</summary>
    internal double[,] CovarianceOf(IReadOnlyList<CoefficientFunction> functions)
    {
        double[][] gradients = [.. functions.Select(function => function.Gradient(Estimation.Values))];
        double Derivative(int function, int place) => Estimation.IsFixed(place) ? 0 : gradients[function][place];
        double[,] jacobian = Matrices.Create(functions.Count, Coefficients.Count, Derivative);
        return Matrices.Sandwich(jacobian, Coefficients.Matrix);
    }

    /// <summary>
    /// The degrees of freedom of a function of the coefficients at these positions: the fewest of theirs.
    /// </summary>
    internal double? DegreesOfFreedomOf(IEnumerable<int> places) =>
        EstimatedAmong(places).Min(coefficient => coefficient.DegreesOfFreedom) ?? DegreesOfFreedom;

    /// <summary>The first estimated coefficient at these positions whose standard error cannot be trusted.</summary>
    internal Coefficient? FirstWithCaveat(IEnumerable<int> places) =>
        EstimatedAmong(places.Order()).FirstOrDefault(coefficient => coefficient.Caveat is not null);

    /// <summary>The caveat that a function takes over from the coefficients at these positions, or null.</summary>
    internal string? CaveatOf(IEnumerable<int> places) =>
        FirstWithCaveat(places) is { } coefficient ? $"{coefficient.Name}: {coefficient.Caveat}" : null;

    /// <summary>
    /// Refuses a function that no estimate enters, or that has no value or gradient at the estimates.
    /// </summary>
    internal void RequireEstimable(CoefficientFunction function)
    {
        string name = Wording.Quote(function.Text);
        if (function.Arguments.All(Estimation.IsFixed))
        {
            throw new InputException($"{name} involves no estimated coefficient.");
        }

        double value = function.Value(Estimation.Values);
        double[] gradient = function.Gradient(Estimation.Values);
        if (!double.IsFinite(value + gradient.Sum()))
        {
            throw new InputException($"{name} has no finite value or derivative at the estimates.");
        }
    }

    private IEnumerable<Coefficient> EstimatedAmong(IEnumerable<int> places) =>
        places.Select(place => Coefficients[place]).Where(coefficient => !coefficient.IsFixed);
}
