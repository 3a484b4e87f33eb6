using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>Fits one named model by exact maximum likelihood, and hands the result to the inference layer.</summary>
internal static class ExactMaximumLikelihood
{
    /// <summary>A second maximum within this of the first is inside the first's 95% likelihood interval.</summary>
    private const double CloseRival = 1.92;

    private static readonly CovarianceKind[] Offered = [CovarianceKind.Hessian, CovarianceKind.Opg, CovarianceKind.Sandwich];

    public static ArimaFit Fit(Design design, ArimaSpecification specification, ParametricModel model, CancellationToken cancellation)
    {
        ArmaStructure structure = specification.Structure;
        int k = structure.Count;
        string[] names = [.. structure.Names(), .. specification.LinearNames(design.Regressors)];
        double[][] columns = specification.LinearColumns(design.Time, design.Regressors);
        double[] values = [.. model.FixedValues(names), 0];
        bool[] isFixed = Array.ConvertAll(values[..^1], value => !double.IsNaN(value)), held = [.. isFixed];
        int parameters = 1 + isFixed.AsSpan().Count(false);
        RequireObservations(design, specification, parameters);

        // Fixed regression coefficients move to the left side.
        double[] response = isFixed.AsSpan(k).Contains(true) ? [.. design.Response] : design.Response;
        List<int> estimated = [];
        for (int i = k; i < names.Length; i++)
        {
            if (isFixed[i])
            {
                Vectors.AddScaled(response, columns[i - k], -values[i]);
            }
            else
            {
                estimated.Add(i);
            }
        }

        var problem = new ArimaProblem(response, [.. estimated.ConvertAll(i => columns[i - k])], specification.Differences);
        RequireRank(design, problem, estimated.ConvertAll(i => names[i]));
        ArmaOptimum? optimum = null;
        ArimaEstimate estimate;
        if (problem.IsExact)
        {
            estimate = new ArimaEstimate(Array.ConvertAll(values[..k], value => double.IsNaN(value) ? 0 : value), problem.Coefficients([]), 0, double.NaN);
        }
        else
        {
            var optimizer = new ArmaOptimizer(problem, structure, cancellation);
            optimum = isFixed.AsSpan(0, k).Contains(true) ? optimizer.Maximize(structure, values[..k]) : optimizer.Maximize(structure);
            estimate = ArimaEstimate.WithCovariance(problem, structure, optimizer.Likelihood, optimum, held);
        }

        estimate.Arma.CopyTo(values, 0);
        values[^1] = estimate.Variance;
        for (int j = 0; j < estimated.Count; j++)
        {
            values[estimated[j]] = estimate.Linear[j];
        }

        (List<Warning> warnings, string?[] caveats) = ArimaRoots.Examine(structure, estimate.Arma, names.Length);
        AddDoubts(warnings, design, problem, optimum, parameters);
        var likelihood = new ArimaLikelihood(specification, design.Response, columns);
        var estimation = new Estimation(names, values)
        {
            Offered = Offered,
            Bread = estimate.Bread is null || estimated.Count == columns.Length ? estimate.Bread : Spread(estimate.Bread, [.. Enumerable.Range(0, k), .. estimated, names.Length], values.Length),
            Scores = problem.IsExact ? () => Array.ConvertAll(values, _ => Array.Empty<double>()) : () => likelihood.Scores(values),
            Likelihood = problem.IsExact ? null : likelihood,
            Fixed = isFixed,
            Held = held,
            Caveats = caveats,
        };
        var summary = new FitSummary(specification.Name, "ml", problem.Observations, optimum?.Converged ?? true, () => DescribeSample(design.Time))
        {
            LogLikelihood = problem.IsExact ? null : estimate.LogLikelihood,
            ParameterCount = parameters,
            Warnings = warnings,
        };
        return new ArimaFit(summary, estimation, model.Covariance, design, specification, likelihood);
    }

    public static string DescribeSample(TimeIndex time) => time + (time.Period > 1 ? $", period {Wording.Integer(time.Period)}" : "");

    /// <summary>The observations that a model needs: after differencing, two more than its parameters, and more than its longest season.</summary>
    public static int Needed(ArimaSpecification specification, int parameters)
    {
        int season = 0;
        foreach (ArmaFactor factor in specification.Structure.Factors)
        {
            season = Math.Max(season, factor.Order * factor.Period);
        }

        return specification.Differences.Sum() + Math.Max(parameters + 1, season + 1);
    }

    public static void RequireObservations(Design design, ArimaSpecification specification, int parameters)
    {
        int present = Vectors.Observed(design.Response), needed = Needed(specification, parameters);
        if (present < needed)
        {
            throw new InputException(Invariant($"{specification.Name} needs at least {needed} observations, and there are {present}."));
        }
    }

    /// <summary>Refuses a collinear regressor, and regressors that reproduce the response, by name.</summary>
    public static void RequireRank(Design design, ArimaProblem problem, IReadOnlyList<string> names)
    {
        if (problem.Collinear.Count > 0)
        {
            string context = problem.Differences.Length > 0 ? " after differencing" : "";
            throw new InputException($"The term {Wording.Quote(names[problem.Collinear[0]])} is collinear{context}: it is zero, or a combination of the terms before it. Leave it out.");
        }

        if (problem.IsExact && design.Regressors.Where(column => !column.IsDeterministic).Select(column => Wording.Quote(column.Name)).ToArray() is { Length: > 0 } measured)
        {
            throw new InputException($"The response is collinear with its regressors: it is an exact combination of {Wording.List(measured)} and any constant, which leaves no errors to model.");
        }
    }

    /// <summary>The warning for rows that a regressor's holes cost, if any.</summary>
    public static Warning? LostRows(Design design) => design.RowsLackingRegressors == 0 ? null
        : new(WarningCode.MissingValues, $"In {Wording.Count(design.RowsLackingRegressors, "period")} the response is observed but a regressor is not; they count as missing.");

    private static void AddDoubts(List<Warning> warnings, Design design, ArimaProblem problem, ArmaOptimum? optimum, int parameters)
    {
        if (optimum is null)
        {
            warnings.Add(new(WarningCode.ExactFit, "Nothing varies once the differences and fixed terms are taken out, so the ARMA coefficients are set to zero, and forecasts have no spread."));
        }
        else if (!optimum.Converged)
        {
            warnings.Add(new(WarningCode.NotConverged, "The search stopped before it reached a maximum. Try a smaller model."));
        }

        if (optimum?.Rival is { } rival && rival.Value - optimum.Value < CloseRival)
        {
            string coefficients = string.Join(", ", optimum.Structure.Names().Zip(rival.Coefficients, (name, value) => $"{name} {Wording.Number(value, 3)}"));
            warnings.Add(new(WarningCode.SecondMaximum, $"The likelihood has a second maximum only {Wording.Number(Math.Max(0, rival.Value - optimum.Value), 2)} lower, at {coefficients}."));
        }

        if (problem.Observations < 5 * parameters)
        {
            warnings.Add(new(WarningCode.SmallSample, Invariant($"There are only {problem.Observations} observations for {parameters} parameters, so standard errors and intervals are too narrow.")));
        }

        if (LostRows(design) is { } lost)
        {
            warnings.Add(lost);
        }
    }

    private static double[,] Spread(double[,] matrix, int[] places, int size)
    {
        var spread = new double[size, size];
        for (int i = 0; i < places.Length * places.Length; i++)
        {
            spread[places[i / places.Length], places[i % places.Length]] = matrix[i / places.Length, i % places.Length];
        }

        return spread;
    }
}
