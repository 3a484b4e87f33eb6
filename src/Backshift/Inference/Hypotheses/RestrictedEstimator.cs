using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>
/// Estimates a fit's coefficients under restrictions: by maximum likelihood, or by minimum distance where the fit has
/// no likelihood.
/// </summary>
internal sealed class RestrictedEstimator(Fit fit, Constraints constraints, CancellationToken cancellation)
{
    /// <summary>A maximum must be this much likelier than the nearest one to count as another.</summary>
    private const double LeastGain = 1e-8;

    /// <summary>The restrictions determine a coefficient if they leave this share of its standard error.</summary>
    private const double DeterminedShare = 1e-9;

    /// <summary>The fit's likelihood, which the token stops.</summary>
    public ILikelihood? Likelihood { get; } = fit.Estimation.Likelihood?.Until(cancellation);

    /// <summary>The restricted estimates; null where none were found.</summary>
    public ConstrainedMaximum? Maximize() => Likelihood is null ? MinimizeDistance() : MaximizeLikelihood();

    /// <summary>The restricted estimates with their standard errors.</summary>
    public Coefficient[] Tabulate(ConstrainedMaximum maximum)
    {
        double[,]? covariance = maximum.Bread is null ? null : CovarianceFrom(maximum.Bread, maximum);

        // A restriction frees a residual, but adds no cluster or period. Several equations share those out.
        double freed = (double)constraints.Count / fit.Summary.Equations;
        double? degrees = fit.CovarianceRank ?? (fit.Estimation.DegreesOfFreedom + freed);

        // The likelihood's variance divides by n, and that of least squares by the degrees of freedom.
        double factor = 1;
        if (Likelihood is not null && !fit.IsRobust && degrees is not null)
        {
            factor = fit.ObservationCount / degrees.Value;
        }

        var coefficients = new Coefficient[fit.Coefficients.Count];
        for (int i = 0; i < coefficients.Length; i++)
        {
            Coefficient free = fit.Coefficients[i];
            double? error = covariance is null ? null : Math.Sqrt(covariance[i, i] * factor);
            string? whyNoError = WhyNoStandardError(free, error, maximum.Held[i]);
            double standardError = whyNoError is null && !free.IsFixed ? error!.Value : double.NaN;
            string? caveat = whyNoError ?? fit.CovarianceCaveat(i);
            coefficients[i] = new Coefficient(free.Name, maximum.Point[i], standardError, degrees, caveat)
            {
                IsFixed = free.IsFixed,
            };
        }

        return coefficients;
    }

    /// <summary>
    /// The bread itself, or under a robust covariance, that kind of sandwich with the scores at the restricted
    /// estimates.
    /// </summary>
    public double[,]? CovarianceFrom(double[,] bread, ConstrainedMaximum maximum)
    {
        if (!fit.IsRobust || Likelihood is null)
        {
            return bread;
        }

        // The bread is the expected information's already, so a plain sandwich is Bollerslev and Wooldridge's.
        Covariance covariance = fit.Covariance;
        if (covariance.Kind == CovarianceKind.BollerslevWooldridge)
        {
            covariance = CovarianceKind.Sandwich;
        }

        Estimation restricted = fit.Estimation with
        {
            Values = maximum.Point,
            Offered = [covariance.Kind],
            Bread = bread,
            Held = maximum.Held,
            Dispersion = 1,
            Scores = () => Likelihood.Scores(maximum.Point),
        };
        return Covariances.Compute(restricted, covariance, cancellation).Matrix;
    }

    /// <summary>
    /// The name of a coefficient that the restrictions put on the boundary of a likelihood's parameter space, or press
    /// against it.
    /// </summary>
    public string? CoefficientOnBoundary(ConstrainedMaximum maximum)
    {
        if (Likelihood is null)
        {
            return null;
        }

        double[,] information = Likelihood.ExpectedInformation(maximum.Point);
        IEnumerable<int> putThere = constraints.Arguments.Where(i => IsOnBoundary(maximum.Point, i, information[i, i]));
        IEnumerable<int> pressed = Enumerable.Range(0, fit.Coefficients.Count).Where(i => maximum.Held[i]);
        return putThere
            .Concat(pressed)
            .Select(i => fit.Coefficients[i])
            .FirstOrDefault(coefficient => !coefficient.IsFixed)
            ?.Name;
    }

    private static string? WhyNoStandardError(Coefficient free, double? error, bool isHeld)
    {
        if (isHeld)
        {
            return "on the boundary";
        }

        if (error is null)
        {
            return Coefficient.NoStandardError;
        }

        bool isDetermined = !(error > 0) || error < DeterminedShare * free.StandardError;
        return isDetermined ? "restricted" : null;
    }

    private ConstrainedMaximum? MaximizeLikelihood()
    {
        ConstrainedSearch search = fit.CreateSearch(cancellation);
        ConstrainedMaximum? nearest = search.Maximize(constraints, fit.Estimation.Values);
        int[] named = [.. constraints.Arguments.Distinct().Where(place => !fit.Estimation.IsFixed(place))];
        if (nearest is null || named.Length != constraints.Count)
        {
            return nearest;
        }

        // Where each restriction settles one coefficient, the family can search as it does for fixed ones.
        double[] held = Vectors.Filled(fit.Coefficients.Count, double.NaN);
        foreach (int place in named)
        {
            held[place] = nearest.Point[place];
        }

        double[]? start = fit.Refit(held, cancellation);
        if (start is null)
        {
            return nearest;
        }

        ConstrainedMaximum? other = search.Maximize(constraints, start);
        return other?.Value > nearest.Value + LeastGain ? other : nearest;
    }

    private ConstrainedMaximum? MinimizeDistance()
    {
        double[,] covariance = fit.Coefficients.Matrix;
        bool[] held = [.. fit.Coefficients.Select((_, i) => !(covariance[i, i] > 0))];
        double[,]? weights = Matrices.Inverse(covariance, held);
        if (weights is null)
        {
            return null;
        }

        double[] estimates = fit.Estimation.Values[..held.Length];
        var search = new ConstrainedSearch(new DistanceCriterion(estimates, weights), held, fit.Admits, cancellation);
        return search.Maximize(constraints, estimates);
    }

    /// <summary>Whether a tiny move of one parameter, down or up, leaves the parameter space.</summary>
    private bool IsOnBoundary(double[] point, int place, double information)
    {
        bool IsOutsideAfter(double step)
        {
            double[] moved = [.. point];
            moved[place] += step;
            return !fit.Admits(moved) || !double.IsFinite(Likelihood!.Value(moved));
        }

        double probe = ConstrainedSearch.BoundaryProbe / Math.Sqrt(information);
        return information > 0 && (IsOutsideAfter(-probe) || IsOutsideAfter(probe));
    }
}
