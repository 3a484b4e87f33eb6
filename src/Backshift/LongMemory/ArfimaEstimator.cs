using System.Numerics;
using Backshift.Diagnostics;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.StateSpace;

namespace Backshift.LongMemory;

/// <summary>Fits an ARFIMA model to one sample, with the regression and the innovation variance concentrated out, and chooses its orders where none are given.</summary>
internal sealed class ArfimaEstimator
{
    private const int LongestAutomaticExact = 10_000, LargestOrder = 20, LargestSearch = 6;

    /// <summary>Whittle's likelihood pools no frequencies in a series of under four times this many periods.</summary>
    private const int FineBands = 16_384, CoarseBands = 128;

    private readonly ArfimaModel model;
    private readonly Design design;
    private readonly CancellationToken cancellation;
    private readonly ArfimaMethod method;
    private readonly ArfimaHistory history;
    private readonly string[] linearNames;
    private readonly double[] fixedValues;
    private readonly ArfimaCoordinates smallest;
    private readonly LinearPart linear;
    private readonly Complex[] transform;
    private readonly Spectrum? spectrum;
    private readonly ArfimaOptimizer optimizer;

    public ArfimaEstimator(ArfimaModel model, Design design, CancellationToken cancellation)
    {
        (this.model, this.design, this.cancellation) = (model, design, cancellation);
        int differences = Limits.Check("The number of differences", model.Differences, 0, 2), holes = design.Length - Vectors.Observed(design.Response);
        (int p, int q) = (Limits.Check("The AR order", model.Order?.Ar ?? 0, 0, LargestOrder), Limits.Check("The MA order", model.Order?.Ma ?? 0, 0, LargestOrder));
        method = model.Method ?? (design.Length <= LongestAutomaticExact || (holes > 0 && design.Length <= ArfimaHistory.Longest) ? ArfimaMethod.Ml : ArfimaMethod.Whittle);
        RequireSuitable(holes);
        bool constant = design.HasConstant && differences < 2;
        linearNames = [.. constant ? (string[])[differences == 0 ? "const" : "drift"] : [], .. design.Regressors.Select(column => column.Name)];
        fixedValues = model.FixedValues([.. linearNames, .. ArfimaShape.Names(p, q)]);
        smallest = new ArfimaCoordinates(p, fixedValues[linearNames.Length..]);
        if (Math.Abs(smallest.Given[0]) >= 0.5)
        {
            throw new InputException("d must be fixed strictly between -0.5 and 0.5. For more memory than that, difference the series.");
        }

        history = new ArfimaHistory(design.Response, Array.ConvertAll(design.Regressors, column => column.Values), constant, differences);
        double[][] regressors = history.Columns();
        linear = LinearPart.Fit(design, regressors, linearNames, fixedValues, smallest.Count + 1, differences, columns => holes == 0 ? Array.ConvertAll(columns, Difference) : AsWhiteNoise(columns));
        transform = Spectrum.Transform(Array.ConvertAll(Difference(linear.Columns[0]), value => double.IsNaN(value) ? 0 : value));
        spectrum = method == ArfimaMethod.Whittle ? new Spectrum([transform, .. regressors.Select(column => Spectrum.Transform(Difference(column)))], FineBands) : null;
        optimizer = new ArfimaOptimizer(Likelihood, new Spectrum([holes == 0 ? transform : Spectrum.Transform(linear.Residuals)], CoarseBands), cancellation);
    }

    private bool[] FixedLinear => Array.ConvertAll(fixedValues[..linearNames.Length], double.IsFinite);

    public ArfimaFit Fit()
    {
        (ArfimaCoordinates chosen, ModelSearch? search) = model.Order is null ? Search() : (smallest, null);
        LocalMaximum[] peaks = optimizer.Maxima(chosen);
        if (peaks.Length == 0)
        {
            throw chosen.HasFixedTerms ? new InputException("No stationary and invertible model was found with the fixed coefficients.") : new EstimationException("The likelihood is not finite at any start.");
        }

        ArfimaLikelihood likelihood = Likelihood(chosen.ArOrder);
        double[] shape = chosen.Decode(peaks[0].Point)!;
        Concentrated best = likelihood.Concentrate(shape, cancellation)!;
        shape[^1] = best.SumOfSquares / best.Count;
        var process = ArfimaShape.From(shape, chosen.ArOrder);
        bool[] isFixed = [.. FixedLinear, .. chosen.Given.Select(double.IsFinite), false];
        var doubts = new ArfimaDoubts(process, chosen);
        Estimation estimation = likelihood.Estimate(
            [.. linearNames, .. ArfimaShape.Names(chosen.ArOrder, chosen.MaOrder)],
            [.. best.Coefficients, .. shape],
            [.. FixedLinear, .. doubts.Held, false],
            method == ArfimaMethod.Ml ? [CovarianceKind.Hessian, CovarianceKind.Opg, CovarianceKind.Sandwich, CovarianceKind.Information] : [CovarianceKind.Hessian, CovarianceKind.Information],
            cancellation);
        MemoryEstimate[] memory = Memory();
        doubts.Examine(Math.Sqrt(estimation.Bread?[linearNames.Length, linearNames.Length] ?? double.NaN), peaks, memory.LastOrDefault()?.Estimate);
        var summary = new FitSummary(Name(chosen), Wording.Kebab(method), best.Count, peaks[0].Converged, design.Time.ToString)
        {
            LogLikelihood = best.ScaledLogLikelihood,
            ParameterCount = isFixed.Count(held => !held),
            Warnings = [.. doubts.Warnings, .. LinearPart.MissingValues(design), .. Approximation(), .. Brevity(best.Count)],
        };
        return new ArfimaFit(
            summary,
            estimation with { Fixed = isFixed, Caveats = [.. new string?[linearNames.Length], .. doubts.Caveats] },
            model.Covariance,
            new ArfimaSample(design, memory, search, likelihood as ExactLikelihood),
            process,
            history);
    }

    /// <summary>In simulations the 95% interval of the mean still covers under 90% at 200 observations.</summary>
    private static Warning[] Brevity(int count) => count < 250
        ? [new(WarningCode.SmallSample, $"With only {Wording.Count(count, "observation")}, d is imprecise, and the intervals of d and of the mean are too narrow.")]
        : [];

    private void RequireSuitable(int holes)
    {
        string? refused = model.Order is not null && (model.Criterion is not null || model.MaxOrder is not null) ? "A criterion and a largest order belong to the search, which given orders turn off."
            : model.Differences == 2 && design.Formula.Terms.Constant == true ? "A model with two differences cannot have a constant."
            : design.Regressors.Select(column => column.Name).Intersect(ArfimaShape.Names(LargestOrder, LargestOrder), StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } clash
                ? $"The regressor {Wording.Quote(clash)} has the name of one of the model's own coefficients. Write it as I({clash})."
            : method == ArfimaMethod.Ml && design.Length > ArfimaHistory.Longest ? Invariant($"The exact likelihood of {design.Length} periods is past its limit of {ArfimaHistory.Longest}. Use the method whittle.")
            : model.Differences == 2 && design.Length > 1 && double.IsNaN(design.Response[1]) ? $"Two differences need the first two values, and the one at {design.Where(1)} is missing. Start the sample later, with --from."
            : null;
        if (refused is not null)
        {
            throw new InputException(refused);
        }

        if (method == ArfimaMethod.Whittle)
        {
            design.RequireNoHoles("Whittle's estimator", Invariant($"The method ml can, in up to {ArfimaHistory.Longest} periods."));
        }

        ArfimaHistory.RequireFewHoles(holes);
    }

    /// <summary>Differences that bridge the holes: the innovations of the observed periods, were the differences white noise.</summary>
    private double[][] AsWhiteNoise(double[][] columns)
    {
        Whitened white = new ExactPredictor(new ArfimaShape(0, [], [], 1), model.Differences, columns).Whiten(cancellation)!;
        return Array.ConvertAll(white.Columns, column => column.Where((_, t) => white.Counts[t] > 0).ToArray());
    }

    private double[] Difference(double[] column) => Enumerable.Range(0, model.Differences).Aggregate(column, (values, _) => Vectors.Difference(values));

    private ArfimaLikelihood Likelihood(int arOrder) =>
        spectrum is null ? new ExactLikelihood(arOrder, model.Differences, linear, FixedLinear) : new WhittleLikelihood(arOrder, spectrum, linear.Origin, FixedLinear);

    private string Name(ArfimaCoordinates orders) => Invariant($"ARFIMA({orders.ArOrder},{(model.Differences > 0 ? Wording.Integer(model.Differences) + "+" : "")}d,{orders.MaOrder})");

    private (ArfimaCoordinates, ModelSearch) Search()
    {
        InformationCriterion criterion = model.Criterion ?? InformationCriterion.Bic;
        int most = Limits.Check("The largest order of the search", model.MaxOrder ?? 2, 0, LargestSearch), observations = linear.Residuals.Length;
        ArfimaCoordinates[] orders = [.. Enumerable.Range(0, most + 1).SelectMany(sum => Enumerable.Range(0, sum + 1).Select(q => smallest.WithOrders(sum - q, q)))];
        var search = new ModelSearch(criterion, orders.Select(candidate =>
        {
            int parameters = FixedLinear.Count(held => !held) + candidate.Count + 1;
            return candidate.Given.Length > 1 && observations <= parameters + 1 ? new Candidate(Name(candidate), null, "too few observations")
                : optimizer.Maxima(candidate) is not [var peak, ..] ? new Candidate(Name(candidate), null, "no finite likelihood")
                : new Candidate(
                    Name(candidate),
                    ModelSearch.Score(criterion, peak.Value, parameters, observations),
                    new ArfimaDoubts(ArfimaShape.From(candidate.Decode(peak.Point), candidate.ArOrder), candidate).RootTrouble ?? (peak.Converged ? null : "not converged"));
        }));
        return (orders.First(candidate => Name(candidate) == search.Candidates[0].ModelName), search);
    }

    private IEnumerable<Warning> Approximation() => method == ArfimaMethod.Whittle && model.Method is null
        ? [new(WarningCode.Approximation, Invariant($"Whittle's approximation stands in for the exact likelihood, as it does past {LongestAutomaticExact} periods. The two estimators agree in long series."))]
        : [];

    /// <summary>The estimates of d that assume no model, from the first fit's residuals. A sample too short for their default frequencies has none.</summary>
    private MemoryEstimate[] Memory()
    {
        try
        {
            return MemoryEstimates.Both(transform, Vectors.Observed(design.Response) < design.Length, model.Frequencies);
        }
        catch (InputException) when (model.Frequencies is null)
        {
            return [];
        }
    }
}

/// <summary>What a fit keeps of its estimation, and a saved model does not. There is no exact likelihood after Whittle's estimator.</summary>
internal sealed record ArfimaSample(Design Design, MemoryEstimate[] Memory, ModelSearch? Search, ExactLikelihood? Exact);
