using System.Numerics;
using Backshift.Diagnostics;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.StateSpace;

namespace Backshift.LongMemory;

/// <summary>
/// Fits an ARFIMA model to one sample by the exact likelihood or by Whittle's, with the regression and the innovation
/// variance concentrated out. It chooses the orders where none are given.
/// </summary>
internal sealed class ArfimaEstimator
{
    /// <summary>Past this length the default is Whittle's estimator: the exact likelihood takes O(n^2) time.</summary>
    private const int LongestAutomaticExact = 10_000;

    private const int DefaultSearchOrder = 2;
    private const int LargestSearchOrder = 6;

    /// <summary>Whittle's estimator pools no frequencies in a series of under four times this many periods.</summary>
    private const int FineBands = 16_384;

    /// <summary>The bands of the cheap likelihood that finds the starts.</summary>
    private const int CoarseBands = 128;

    private readonly ArfimaModel model;
    private readonly Design design;
    private readonly CancellationToken cancellation;
    private readonly int missingCount;
    private readonly ArfimaMethod method;
    private readonly ArfimaHistory history;
    private readonly RegressionTerms terms;

    /// <summary>The model with the given orders, or with no AR or MA terms where those are searched for.</summary>
    private readonly ArfimaMapping baseModel;
    private readonly InitialRegression regression;

    /// <summary>The Fourier transform of the first fit's differenced errors, with zero for a missing one.</summary>
    private readonly Complex[] errorTransform;

    /// <summary>Null where the likelihood is the exact one.</summary>
    private readonly PooledSpectrum? whittleSpectrum;
    private readonly ArfimaOptimizer optimizer;

    public ArfimaEstimator(ArfimaModel model, Design design, CancellationToken cancellation)
    {
        this.model = model;
        this.design = design;
        this.cancellation = cancellation;
        missingCount = design.Length - Vectors.CountObserved(design.Response);
        method = model.Method ?? DefaultMethod();

        (int arOrder, int maOrder) = ArfimaChecks.Orders(model);
        ArfimaChecks.RequireCoherent(model, design);
        ArfimaChecks.RequireSuitableSample(design, method, model.Differences);
        ArfimaHistory.RequireFewMissing(missingCount);

        bool hasConstant = design.HasConstant && model.Differences < 2;
        double[][] regressors = Array.ConvertAll(design.Regressors, regressor => regressor.Values);
        history = new ArfimaHistory(design.Response, regressors, hasConstant, model.Differences);

        string[] termNames = TermNames(hasConstant);
        double[] fixedValues = model.FixedValues([.. termNames, .. ArfimaParameters.Names(arOrder, maOrder)]);
        terms = new RegressionTerms(termNames, history.Columns(), fixedValues[..termNames.Length]);
        baseModel = new ArfimaMapping(arOrder, fixedValues[termNames.Length..]);
        ArfimaChecks.RequireStationaryFixedD(baseModel);

        int errorParameters = baseModel.FreeCount + 1;
        regression = InitialRegression.Fit(design, terms, errorParameters, startUp: model.Differences, DifferenceAll);
        errorTransform = TransformErrors();
        whittleSpectrum = method == ArfimaMethod.Whittle ? FineSpectrum() : null;
        optimizer = new ArfimaOptimizer(Likelihood, CoarseSpectrum(), cancellation);
    }

    private EstimationMethod EstimatedBy =>
        method == ArfimaMethod.Whittle ? EstimationMethod.Whittle : EstimationMethod.Ml;

    public ArfimaFit Fit()
    {
        (ArfimaMapping chosen, ModelSearch? search) = model.Order is null ? SearchOrders() : (baseModel, null);
        LocalMaximum[] maxima = RequireMaxima(chosen);

        // The search ran with unit variance, which is concentrated out.
        ArfimaLikelihood likelihood = Likelihood(chosen.ArOrder);
        double[] errorParameters = chosen.ToParameters(maxima[0].Point)!;
        GlsFit best = likelihood.Concentrate(errorParameters, cancellation)!;
        errorParameters[^1] = best.Scale;
        var process = ArfimaParameters.From(errorParameters, chosen.ArOrder);

        var warnings = new ArfimaWarnings(process, chosen);
        double[] estimates = [.. best.Coefficients, .. errorParameters];
        Estimation estimation = Estimate(likelihood, chosen, estimates, warnings.Held());
        MemoryEstimate[] memory = SemiparametricEstimates();
        int positionOfD = terms.Count;
        double varianceOfD = estimation.Bread?[positionOfD, positionOfD] ?? double.NaN;
        warnings.ExamineMemory(Math.Sqrt(varianceOfD), maxima, localWhittle: memory.LastOrDefault()?.Estimate);
        estimation = estimation with { Caveats = [.. new string?[terms.Count], .. warnings.Caveats] };

        FitSummary summary = Summarize(chosen, best, maxima[0].Converged, warnings);
        var sample = new ArfimaSample(design, memory, search, likelihood as ExactLikelihood);
        return new ArfimaFit(summary, estimation, model.Covariance, sample, process, history);
    }

    /// <summary>Only the exact likelihood takes missing values, so they keep it in use as far as it can go.</summary>
    private ArfimaMethod DefaultMethod()
    {
        int longestExact = missingCount > 0 ? ArfimaHistory.Longest : LongestAutomaticExact;
        return design.Length <= longestExact ? ArfimaMethod.Ml : ArfimaMethod.Whittle;
    }

    private string[] TermNames(bool hasConstant)
    {
        string[] regressors = Array.ConvertAll(design.Regressors, regressor => regressor.Name);
        string constant = model.Differences == 0 ? "const" : "drift";
        return hasConstant ? [constant, .. regressors] : regressors;
    }

    /// <summary>
    /// The differences of the response and the regressors. Across missing values they are the innovations that the
    /// observed periods would have if the differences were white noise.
    /// </summary>
    private double[][] DifferenceAll(double[][] columns)
    {
        if (missingCount == 0)
        {
            return Array.ConvertAll(columns, history.Difference);
        }

        var whiteNoise = new ArfimaParameters(D: 0, Ar: [], Ma: [], Variance: 1);
        return new ExactPredictor(whiteNoise, model.Differences, columns).Whiten(cancellation)!.CountedColumns();
    }

    private Complex[] TransformErrors()
    {
        double[] differences = history.Difference(regression.Errors);
        return PooledSpectrum.Transform(Array.ConvertAll(differences, value => double.IsNaN(value) ? 0 : value));
    }

    private PooledSpectrum FineSpectrum()
    {
        IEnumerable<double[]> regressors = terms.Regressors.Select(history.Difference);
        return new PooledSpectrum([errorTransform, .. regressors.Select(PooledSpectrum.Transform)], FineBands);
    }

    private PooledSpectrum CoarseSpectrum()
    {
        Complex[] transform = missingCount == 0 ? errorTransform : PooledSpectrum.Transform(regression.Residuals);
        return new PooledSpectrum([transform], CoarseBands);
    }

    private ArfimaLikelihood Likelihood(int arOrder)
    {
        if (whittleSpectrum is null)
        {
            return new ExactLikelihood(arOrder, model.Differences, regression, terms.IsFixed);
        }

        return new WhittleLikelihood(arOrder, whittleSpectrum, regression.Coefficients, terms.IsFixed);
    }

    private string Name(ArfimaMapping orders)
    {
        string memory = model.Differences > 0 ? Invariant($"{model.Differences}+d") : "d";
        return Invariant($"ARFIMA({orders.ArOrder},{memory},{orders.MaOrder})");
    }

    /// <summary>The number of estimated parameters, counting the innovation variance.</summary>
    private int ParameterCount(ArfimaMapping orders) => terms.Free.Length + orders.FreeCount + 1;

    /// <summary>Fits every pair of orders up to the largest p + q, smallest first.</summary>
    private (ArfimaMapping Chosen, ModelSearch? Search) SearchOrders()
    {
        InformationCriterion criterion = model.Criterion ?? InformationCriterion.Bic;
        int largest = model.MaxOrder ?? DefaultSearchOrder;
        Limits.Check("The largest order of the search", largest, 0, LargestSearchOrder);

        List<ArfimaMapping> candidates = [];
        for (int total = 0; total <= largest; total++)
        {
            for (int maOrder = 0; maOrder <= total; maOrder++)
            {
                candidates.Add(baseModel.WithOrders(total - maOrder, maOrder));
            }
        }

        var search = new ModelSearch(criterion, candidates.Select(candidate => Assess(candidate, criterion)));
        string winner = search.Candidates[0].ModelName;
        return (candidates.First(candidate => Name(candidate) == winner), search);
    }

    private Candidate Assess(ArfimaMapping candidate, InformationCriterion criterion)
    {
        string name = Name(candidate);
        int observations = regression.Residuals.Length;
        int parameters = ParameterCount(candidate);
        if (candidate.ArmaOrder > 0 && observations <= parameters + 1)
        {
            return new Candidate(name, Criterion: null, PassedOver: "too few observations");
        }

        LocalMaximum? maximum = optimizer.Maxima(candidate).FirstOrDefault();
        if (maximum is null)
        {
            return new Candidate(name, Criterion: null, PassedOver: "no finite likelihood");
        }

        double score = ModelSearch.Score(criterion, maximum.Value, parameters, observations);
        string? rootProblem = new ArfimaWarnings(candidate.ToProcess(maximum.Point), candidate).RootProblem;
        string? convergenceProblem = maximum.Converged ? null : "not converged";
        return new Candidate(name, score, PassedOver: rootProblem ?? convergenceProblem);
    }

    private LocalMaximum[] RequireMaxima(ArfimaMapping chosen)
    {
        LocalMaximum[] maxima = optimizer.Maxima(chosen);
        if (maxima.Length > 0)
        {
            return maxima;
        }

        if (chosen.HasFixedTerms)
        {
            throw new InputException("No stationary and invertible model was found with the fixed coefficients.");
        }

        throw new EstimationException("The likelihood is not finite at any start.");
    }

    private Estimation Estimate(
        ArfimaLikelihood likelihood,
        ArfimaMapping chosen,
        double[] estimates,
        bool[] heldInProcess
    )
    {
        // The innovation variance comes last. It has no name, and is never fixed or held.
        string[] names = [.. terms.Names, .. ArfimaParameters.Names(chosen.ArOrder, chosen.MaOrder)];
        bool[] isFixed = [.. terms.IsFixed, .. chosen.FixedValues.Select(double.IsFinite), false];
        bool[] held = [.. terms.IsFixed, .. heldInProcess, false];

        // Whittle's rows are bands of frequencies, which give no score for each observation.
        CovarianceKind[] offered =
            method == ArfimaMethod.Ml
                ? [CovarianceKind.Hessian, CovarianceKind.Opg, CovarianceKind.Sandwich, CovarianceKind.Information]
                : [CovarianceKind.Hessian, CovarianceKind.Information];
        Estimation estimation = likelihood.Estimate(names, estimates, held, offered, cancellation);
        return estimation with { Fixed = isFixed };
    }

    /// <summary>
    /// The estimates of d that assume no model, from the first fit's errors. A sample too short for their default
    /// frequencies has none.
    /// </summary>
    private MemoryEstimate[] SemiparametricEstimates()
    {
        try
        {
            return MemoryEstimates.Both(errorTransform, hasMissingValues: missingCount > 0, model.Frequencies);
        }
        catch (InputException) when (model.Frequencies is null)
        {
            return [];
        }
    }

    private FitSummary Summarize(ArfimaMapping chosen, GlsFit best, bool converged, ArfimaWarnings warnings) =>
        new(Name(chosen), EstimatedBy, best.Count, converged, design.Time.ToString)
        {
            LogLikelihood = best.ScaledLogLikelihood,
            ParameterCount = ParameterCount(chosen),
            Warnings =
            [
                .. warnings.Warnings,
                .. MissingValuesWarning.Of(design),
                .. ApproximationWarning(),
                .. ArfimaWarnings.SmallSample(best.Count),
            ],
        };

    /// <summary>A warning where Whittle's estimator was used without being asked for.</summary>
    private Warning[] ApproximationWarning()
    {
        if (method != ArfimaMethod.Whittle || model.Method is not null)
        {
            return [];
        }

        string message =
            "Whittle's approximation stands in for the exact likelihood, "
            + Invariant($"as it does past {LongestAutomaticExact} periods. The two estimators agree in long series.");
        return [new Warning(WarningCode.Approximation, message)];
    }
}
