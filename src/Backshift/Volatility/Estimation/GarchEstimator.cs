using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>Runs the chosen method on a design, and hands what it finds to the inference layer.</summary>
internal sealed class GarchEstimator(GarchModel options, GarchDesign design, CancellationToken cancellation)
{
    public GarchFit Fit()
    {
        if (options.Criterion is InformationCriterion criterion)
        {
            return Fit(GarchOrderSearch.Best(Trials(criterion), criterion));
        }

        GarchLikelihood likelihood = design.Likelihood;
        string[] names = likelihood.Model.Names();
        double[] held = options.Held(likelihood.Model, names);
        return options.Method switch
        {
            GarchMethod.TwoStep => FitTwoStep(likelihood, names),
            GarchMethod.OneStep => FitOneStep(likelihood, names, held),
            _ => FitMaximumLikelihood(likelihood, names, held),
        };
    }

    /// <summary>The fit of the one of its <see cref="Trials"/> that was chosen.</summary>
    public GarchFit Fit(ChosenOrders chosen) =>
        FromOptimum(design.Likelihood.For(chosen.Model), chosen.Model.Names(), chosen.Optimum, chosen.Comparison);

    /// <summary>The maximum of each pair of orders where they are to be chosen, or else of the given ones.</summary>
    public GarchTrial[] Trials(InformationCriterion criterion)
    {
        GarchSpecification model = design.Likelihood.Model;
        var search = new GarchOrderSearch(design.Likelihood, options.Held(model, model.Names()), cancellation);
        return options.Criterion is null ? [search.TryLargest(criterion)] : search.TryAll(criterion);
    }

    /// <summary>Refuses fixed values that do not suit its model, which is one of several and so is named.</summary>
    public void CheckFixedValues()
    {
        GarchSpecification model = design.Likelihood.Model;
        try
        {
            _ = options.Held(model, model.Names());
        }
        catch (InputException error)
        {
            Message rule = $"A fixed value must suit every model that is compared, and does not suit {model.Name}. ";
            throw new InputException(rule + error.Explanation, error);
        }
    }

    private static EstimationException Infeasible() =>
        new(
            "No coefficients were found that keep every variance positive and finite. "
                + "Free or change the fixed ones, or choose another pre-sample rule."
        );

    /// <summary>The covariances that suit a distribution, the default first.</summary>
    private static CovarianceKind[] OfferedCovariances(Innovations distribution) =>
        distribution == Innovations.Normal
            ?
            [
                CovarianceKind.BollerslevWooldridge,
                CovarianceKind.Hessian,
                CovarianceKind.Opg,
                CovarianceKind.Sandwich,
                CovarianceKind.Information,
            ]
            : [CovarianceKind.Sandwich, CovarianceKind.Hessian, CovarianceKind.Opg];

    /// <summary>
    /// The inverse of minus the Hessian in the free coordinates, carried over to the parameters; null where it is not
    /// positive definite.
    /// </summary>
    private static double[,]? InverseHessian(GarchOptimum optimum, bool[] held)
    {
        double[] point = optimum.Maximum.Point;
        double[,] negativeHessian = optimum.Maximum.NegativeHessian ?? optimum.Optimizer.NegativeHessian(point, held);
        double[,]? inverse = Matrices.Inverse(negativeHessian, held);
        double[,]? jacobian = optimum.Mapping.Jacobian(point);
        return inverse is null || jacobian is null ? inverse : Matrices.Sandwich(jacobian, inverse);
    }

    private GarchFit FitMaximumLikelihood(GarchLikelihood likelihood, string[] names, double[] held)
    {
        GarchOptimum optimum = new GarchSearch(cancellation).Maximize(likelihood, held) ?? throw Infeasible();
        return FromOptimum(likelihood, names, optimum);
    }

    private GarchFit FitTwoStep(GarchLikelihood likelihood, string[] names)
    {
        Estimation estimation = TwoStepArch.Estimate(likelihood, names, cancellation);
        List<Warning> warnings = [];
        string[] cutOff = [.. names.Where((_, i) => estimation.Held[i])];
        if (cutOff.Length > 0)
        {
            string message =
                $"Least squares made {Wording.List(cutOff)} negative, so the estimate is cut off at the boundary, "
                + "where it has no standard error.";
            warnings.Add(new(WarningCode.Boundary, message));
        }

        return Assemble(likelihood, estimation, likelihood.Value(estimation.Values), converged: true, warnings);
    }

    private GarchFit FitOneStep(GarchLikelihood likelihood, string[] names, double[] held)
    {
        double[] start = TwoStepArch.Estimate(likelihood, names, cancellation).Values;
        var mapping = new ParameterMapping(likelihood.Model, held, likelihood.StartingValues);
        var optimizer = new GarchOptimizer(likelihood, mapping, cancellation);
        return FromOptimum(likelihood, names, new GarchOptimum(optimizer.ScoringStep(start), optimizer));
    }

    private GarchFit FromOptimum(
        GarchLikelihood likelihood,
        string[] names,
        GarchOptimum optimum,
        ModelSearch? comparison = null
    )
    {
        var bounds = new ActiveBounds(likelihood, names, optimum);
        List<Warning> warnings = bounds.Warnings;
        SearchWarnings.Add(warnings, likelihood.Model, names, optimum);
        var estimation = new Estimation(names, optimum.Parameters)
        {
            Offered = OfferedCovariances(likelihood.Model.Distribution),
            Bread = InverseHessian(optimum, bounds.Held),
            Scores = () => likelihood.Scores(optimum.Parameters),
            Likelihood = likelihood,
            Fixed = bounds.Fixed,
            Held = bounds.Held,
            Caveats = bounds.Caveats,
        };
        return Assemble(likelihood, estimation, optimum.LogLikelihood, optimum.Converged, warnings, comparison);
    }

    private GarchFit Assemble(
        GarchLikelihood likelihood,
        Estimation estimation,
        double logLikelihood,
        bool converged,
        List<Warning> warnings,
        ModelSearch? comparison = null
    )
    {
        if (!double.IsFinite(logLikelihood))
        {
            throw Infeasible();
        }

        var process = new VarianceProcess(likelihood.Model, estimation.Values, design.Typical);
        GarchWarnings.Add(warnings, design.Design, likelihood, process, converged);
        EstimationMethod method = options.Method switch
        {
            GarchMethod.TwoStep => EstimationMethod.TwoStep,
            GarchMethod.OneStep => EstimationMethod.OneStep,
            _ => EstimationMethod.Ml,
        };
        int fixedCount = estimation.Fixed?.AsSpan().Count(true) ?? 0;
        var summary = new FitSummary(
            likelihood.Model.Name,
            method,
            likelihood.Observations,
            converged,
            design.Design.Time.ToString
        )
        {
            LogLikelihood = logLikelihood,
            ParameterCount = estimation.Values.Length - fixedCount,
            Warnings = warnings,
        };
        return new GarchFit(summary, estimation, options, design with { Likelihood = likelihood }, process, comparison);
    }
}
