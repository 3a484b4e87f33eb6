using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>Runs the chosen method on a design, and hands what it finds to the inference layer.</summary>
internal sealed class GarchEstimator(GarchModel options, GarchDesign design, CancellationToken cancellation)
{
    /// <summary>The most that the two largest orders of a search may multiply to.</summary>
    private const int MostCandidates = 100;

    private readonly GarchSearch search = new(cancellation);

    public GarchFit Fit()
    {
        GarchLikelihood likelihood = design.Likelihood;
        string[] names = likelihood.Model.Names();
        double[] held = options.Held(likelihood.Model, names);
        if (options.Criterion is { } criterion)
        {
            return Select(criterion, held);
        }

        if (options.Method == GarchMethod.Ml)
        {
            return Finish(likelihood, names, search.Maximize(likelihood, held) ?? throw Infeasible(), null);
        }

        Estimation twoStep = TwoStepArch.Estimate(likelihood, names, cancellation);
        if (options.Method == GarchMethod.TwoStep)
        {
            List<Warning> warnings = [];
            if (names.Where((_, i) => twoStep.Held[i]).ToArray() is { Length: > 0 } cut)
            {
                warnings.Add(new(WarningCode.Boundary, $"Least squares made {Wording.List(cut)} negative, so the estimate is cut off at the boundary, where it has no standard error."));
            }

            return Assemble(likelihood, twoStep, likelihood.Value(twoStep.Values), true, warnings, null);
        }

        var box = new Coordinates(likelihood.Model, held, likelihood.Preliminary);
        var climber = new Climber(likelihood, box, cancellation);
        return Finish(likelihood, names, new Optimum(climber.Score(twoStep.Values), box, climber), null);
    }

    private static EstimationException Infeasible() => new("No coefficients were found that keep every variance positive and finite. Free or change the fixed ones, or choose another pre-sample rule.");

    /// <summary>Fits every pair of orders up to the largest, and a constant variance, on one sample.</summary>
    private GarchFit Select(InformationCriterion criterion, double[] held)
    {
        Specification largest = design.Likelihood.Model;
        Limits.Check("The number of orders to compare", largest.Arch * (largest.Garch + 1), 1, MostCandidates);
        IEnumerable<Specification> models =
            from arch in Enumerable.Range(1, largest.Arch)
            from garch in Enumerable.Range(0, largest.Garch + 1)
            where garch > 0 || !largest.IsIntegrated
            select largest with { Arch = arch, Garch = garch };
        List<Candidate> candidates = [];
        (double Score, Specification Model, Optimum Optimum)? best = null;
        foreach (Specification model in largest is { InMean: InMean.None, VarianceTerms: [] } ? models.Prepend(largest.WithoutDynamics()) : models)
        {
            double[] own = model.Take(largest, held, double.NaN);
            bool lacking = Vectors.Observed(own) < Vectors.Observed(held);
            Optimum? optimum = lacking ? null : search.Maximize(design.Likelihood.For(model), own);
            double? score = optimum is null ? null : ModelSearch.Score(criterion, optimum.Peak.Value, own.Length - Vectors.Observed(own), design.Likelihood.Preliminary.Observations);
            string? reason = lacking ? "it lacks a fixed coefficient" : optimum is null ? "no coefficients keep its variance positive" : optimum.Peak.Converged ? null : "its search did not converge";
            candidates.Add(new Candidate(model.Name, score, reason));
            best = reason is null && !(score >= best?.Score) ? (score!.Value, model, optimum!) : best;
        }

        return best is { } winner
            ? Finish(design.Likelihood.For(winner.Model), winner.Model.Names(), winner.Optimum, new ModelSearch(criterion, candidates))
            : throw new EstimationException("The search converged for none of the orders. Fit one of them by name to see why.");
    }

    private GarchFit Finish(GarchLikelihood likelihood, string[] names, Optimum optimum, ModelSearch? candidates)
    {
        double[] point = optimum.Peak.Point;
        var edges = new Edges(likelihood, names, optimum);
        double[,]? bread = Matrices.Inverse(optimum.Peak.Curvature ?? optimum.Climber.Curvature(point, edges.Held), edges.Held);
        var estimation = new Estimation(names, optimum.Parameters)
        {
            Offered = likelihood.Model.Distribution == Innovations.Normal
                ? [CovarianceKind.BollerslevWooldridge, CovarianceKind.Hessian, CovarianceKind.Opg, CovarianceKind.Sandwich, CovarianceKind.Information]
                : [CovarianceKind.Sandwich, CovarianceKind.Hessian, CovarianceKind.Opg],
            Bread = bread is not null && optimum.Box.Jacobian(point) is { } jacobian ? Matrices.Sandwich(jacobian, bread) : bread,
            Scores = () => likelihood.Scores(optimum.Parameters),
            Likelihood = likelihood,
            Fixed = edges.Fixed,
            Held = edges.Held,
            Caveats = edges.Caveats,
        };
        return Assemble(likelihood, estimation, optimum.Peak.Value, optimum.Peak.Converged, edges.Warnings, candidates);
    }

    private GarchFit Assemble(GarchLikelihood likelihood, Estimation estimation, double value, bool converged, List<Warning> warnings, ModelSearch? candidates)
    {
        var process = new VarianceProcess(likelihood.Model, estimation.Values, design.Typical);
        GarchWarnings.Add(warnings, design.Design, likelihood, process, converged);
        var time = design.Design.Time;
        string method = Wording.Kebab(options.Method);
        var summary = new FitSummary(likelihood.Model.Name, method, likelihood.Preliminary.Observations, converged, time.ToString)
        {
            LogLikelihood = double.IsFinite(value) ? value : throw Infeasible(),
            ParameterCount = estimation.Values.Length - (estimation.Fixed?.AsSpan().Count(true) ?? 0),
            Warnings = warnings,
        };
        return new GarchFit(summary, estimation, options, design with { Likelihood = likelihood }, process, candidates);
    }
}
