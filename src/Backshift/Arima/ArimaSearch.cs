using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// The best ARIMA model by an information criterion. Tests settle the differences first, so that every candidate is fitted, by exact maximum likelihood,
/// to the same sample. A candidate with a root on the unit circle or a common factor is passed over, since its estimates cannot be trusted.
/// </summary>
public sealed record ArimaSearch : ParametricModel
{
    /// <summary>How candidates are compared.</summary>
    public InformationCriterion Criterion { get; init; }

    /// <summary>The most non-seasonal coefficients, p + q. Where both kinds are present, neither passes 3.</summary>
    public int MaxOrder { get; init; } = 4;

    /// <summary>The number of differences d; null takes it from repeated KPSS tests at 5%.</summary>
    public int? Differences { get; init; }

    /// <summary>Seasonal parts to keep as given; null searches P and Q up to 1, with a seasonal difference where the seasonal strength passes 0.6.</summary>
    public IReadOnlyList<Season>? Seasons { get; init; }

    /// <summary>Whether the model has a drift; null tries both where d + D is 1.</summary>
    public bool? Drift { get; init; }

    /// <inheritdoc cref="ArimaModel.ChooseBoxCox"/>
    public bool ChooseBoxCox { get; init; }

    internal override string Family => "arima";

    /// <summary>Fits every candidate, and returns the winner, whose <see cref="ArimaFit.Search"/> lists them.</summary>
    /// <inheritdoc/>
    public override ArimaFit Fit(Table data, CancellationToken cancellation = default)
    {
        if (Fixed is { Count: > 0 })
        {
            throw new InputException("A search cannot hold coefficients, since its candidates have different ones. Give --order with --fix.");
        }

        Design design = Design.Build(Formula, data, Family, DesignFeatures.Regressors);
        design = ChooseBoxCox ? ArimaModel.Transformed(design) : design;
        (int d, Season[] seasons) = Largest(design);
        int order = Limits.Check("The largest order", MaxOrder, 0, 20);
        ArimaSpecification widest = ArimaSpecification.Create(order, d, order, seasons, Drift == true, design);
        List<(Candidate Candidate, ArimaSpecification Specification)> tried = [];
        foreach (bool drift in Drift is null && widest.Differences.Length == 1 ? [false, true] : (bool[])[Drift == true])
        {
            Try(design, widest with { HasDrift = drift }, tried, cancellation);
        }

        var search = new ModelSearch(Criterion, tried.Select(entry => entry.Candidate));
        ArimaSpecification best = tried.First(entry => ReferenceEquals(entry.Candidate, search.Candidates[0])).Specification;
        int[] orders = best.Structure.Orders;
        Season[] chosen = [.. best.Structure.Periods.Skip(1).Select((period, i) => new Season(orders[(2 * i) + 2], best.Differences.Count(lag => lag == period), orders[(2 * i) + 3], period))];
        return ExactMaximumLikelihood.Fit(design, ArimaSpecification.Create(orders[0], d, orders[1], chosen, best.HasDrift, design), this, cancellation).FoundBy(search);
    }

    /// <summary>Searches for the model of values, oldest first, whose periods are numbered from 1; NaN is missing.</summary>
    /// <inheritdoc cref="Model.Fit" path="/exception"/>
    public ArimaFit Fit(ReadOnlySpan<double> values, CancellationToken cancellation = default) => Fit(new Series(values), cancellation);

    /// <summary>The differences, from the residuals of the regression in levels, and the largest seasonal parts that the sample can carry.</summary>
    private (int Differences, Season[] Seasons) Largest(Design design)
    {
        double[] errors = LevelRegression.Residuals(design.Response, design.Regressors);
        int period = design.Time.Period, n = Vectors.Observed(errors);
        Season[] seasons = Seasons is not null ? [.. Seasons]
            : period > 1 && period < Limits.StateSize / 3 && n >= 2 * period ? [new(1, Differencing.SeasonalOrder(errors, period), 1, period)]
            : [];
        int[] lags = ArimaSpecification.Create(0, 0, 0, seasons, false, design).Differences;
        return (Differences ?? Differencing.Order(ArimaDynamics.Difference(errors, lags), Math.Max(0, (Drift == true ? 1 : 2) - lags.Length)), seasons);
    }

    private void Try(Design design, ArimaSpecification widest, List<(Candidate, ArimaSpecification)> tried, CancellationToken cancellation)
    {
        string[] names = widest.LinearNames(design.Regressors);
        bool optionalDrift = widest.HasDrift && Drift is null;
        ArimaSpecification smallest = widest with { Structure = Structures(widest.Structure).First() };
        if (!optionalDrift)
        {
            ExactMaximumLikelihood.RequireObservations(design, smallest, smallest.Structure.Count + names.Length + 1);
        }

        var problem = new ArimaProblem(design.Response, widest.LinearColumns(design.Time, design.Regressors), widest.Differences);
        if (optionalDrift && problem.Collinear.Count > 0)
        {
            tried.Add((new(smallest.Name, null, "the drift is collinear with the regressors"), smallest));
            return;
        }

        ExactMaximumLikelihood.RequireRank(design, problem, names);
        if (problem.IsExact && problem.Observations > names.Length + 1)
        {
            tried.Add((new(smallest.Name, double.NegativeInfinity, null), smallest));
            return;
        }

        var optimizer = new ArmaOptimizer(problem, widest.Structure, cancellation);
        foreach (ArmaStructure structure in Structures(widest.Structure))
        {
            ArimaSpecification specification = widest with { Structure = structure };
            int parameters = structure.Count + names.Length + 1, needed = ExactMaximumLikelihood.Needed(specification, 2 * parameters);
            if ((Vectors.Observed(design.Response) < needed && tried.Count > 0) || problem.IsExact)
            {
                tried.Add((new(specification.Name, null, problem.IsExact ? "nothing varies" : Invariant($"it needs {needed} observations")), specification));
                continue;
            }

            ArmaOptimum optimum = optimizer.Maximize(structure);
            double score = ModelSearch.Score(Criterion, problem.LogLikelihood(optimum.Value, widest.Structure), parameters, problem.Observations);
            tried.Add((new(specification.Name, score, Objection(optimum)), specification));
        }
    }

    /// <summary>Why a fit cannot win. Seasonal parts that the user gave are the user's to answer for.</summary>
    private string? Objection(ArmaOptimum optimum)
    {
        ArmaStructure searched = Seasons is null ? optimum.Structure : new ArmaStructure(optimum.Structure.Orders[..2], [1]);
        List<Warning> doubts = ArimaRoots.Examine(searched, optimum.Coefficients, searched.Count).Warnings;
        return !optimum.Converged ? "it did not converge"
            : doubts.Exists(warning => warning.Code == WarningCode.Boundary) ? "a root is on the unit circle"
            : doubts.Count > 0 ? "an AR and an MA root nearly cancel"
            : null;
    }

    /// <summary>The candidates, smallest first.</summary>
    private IEnumerable<ArmaStructure> Structures(ArmaStructure widest) =>
        from seasonal in Seasons is null && widest.Periods.Length > 1 ? [[0, 0], [0, 1], [1, 0], [1, 1]] : (int[][])[widest.Orders[2..]]
        from p in Enumerable.Range(0, MaxOrder + 1)
        from q in Enumerable.Range(0, MaxOrder + 1 - p)
        where p == 0 || q == 0 || Math.Max(p, q) <= 3
        select new ArmaStructure([p, q, .. seasonal], widest.Periods);
}
