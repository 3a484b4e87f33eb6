using Backshift.Diagnostics;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>One run of an <see cref="ArimaSearch"/>: settles the differences, then scores every candidate.</summary>
internal sealed class OrderSearch(ArimaSearch options, Design design, CancellationToken cancellation)
{
    /// <summary>The limit on <see cref="ArimaSearch.MaxOrder"/>.</summary>
    private const int HighestMaxOrder = 20;

    /// <summary>Where a candidate has both AR and MA terms, the most of either.</summary>
    private const int MostMixedTerms = 3;

    /// <summary>
    /// A candidate needs this many observations for each parameter, to be judged beside smaller ones.
    /// </summary>
    private const int ObservationsPerParameter = 2;

    private readonly List<Trial> trials = [];

    /// <summary>The winner, and the ranked list of all the candidates.</summary>
    public (ArimaSpecification Best, ModelSearch Ranking) Run()
    {
        // Differences and seasons are chosen from the residuals of the regression in levels.
        double[] errors = LevelRegression.Residuals(design.Response, design.Regressors, cancellation);
        Season[] seasons = LargestSeasons(errors);
        int differences = ChooseDifferences(errors, seasons);
        int order = Limits.Check("The largest order", options.MaxOrder, 0, HighestMaxOrder);
        var largest = ArimaSpecification.Create(order, differences, order, seasons, options.Drift == true, design);

        ScoreCandidates(largest);
        if (options.Drift is null && largest.Differences.Length == 1)
        {
            ScoreCandidates(largest with { HasDrift = true });
        }

        var ranking = new ModelSearch(options.Criterion, trials.Select(trial => trial.Candidate));
        Trial winner = trials.First(trial => ReferenceEquals(trial.Candidate, ranking.Candidates[0]));
        return (WithoutEmptySeasons(winner.Specification), ranking);
    }

    /// <summary>The seasons that were given, or the largest one that the sample can carry.</summary>
    private Season[] LargestSeasons(double[] errors)
    {
        if (options.Seasons is not null)
        {
            return [.. options.Seasons];
        }

        // A seasonal AR term and a seasonal difference reach back two periods, and the other terms need room too.
        int period = design.Time.Period;
        bool fitsInState = period < Limits.StateSize / 3;
        bool hasTwoSeasons = Vectors.CountObserved(errors) >= 2 * period;
        if (period <= 1 || !fitsInState || !hasTwoSeasons)
        {
            return [];
        }

        return [new Season(Ar: 1, Differencing.SeasonalOrder(errors, period), Ma: 1, period)];
    }

    /// <summary>Tests for d after any seasonal differences. In all there may be two, or one beside a drift.</summary>
    private int ChooseDifferences(double[] errors, Season[] seasons)
    {
        if (options.Differences is { } given)
        {
            return given;
        }

        var seasonal = ArimaSpecification.Create(ar: 0, differences: 0, ma: 0, seasons, drift: false, design);
        int mostInAll = options.Drift == true ? 1 : 2;
        int most = Math.Max(0, mostInAll - seasonal.Differences.Length);
        return Differencing.Order(ArimaDynamics.Difference(errors, seasonal.Differences), most);
    }

    /// <summary>Scores every candidate that has the differences and the linear terms of the largest.</summary>
    private void ScoreCandidates(ArimaSpecification largest)
    {
        List<ArmaStructure> structures = Structures(largest.Structure);
        ArimaSpecification smallest = largest with { Structure = structures[0] };
        string[] linearNames = largest.LinearNames(design.Regressors);

        // A drift that nobody asked for is passed over, where one that was asked for would be refused.
        bool driftIsOptional = largest.HasDrift && options.Drift is null;
        if (!driftIsOptional)
        {
            ArimaRequirements.RequireObservations(design, smallest, ParameterCount(smallest));
        }

        double[][] columns = largest.LinearColumns(design.Time, design.Regressors);
        var problem = new ArimaProblem(design.Response, columns, largest.Differences, cancellation);
        if (driftIsOptional && problem.Collinear.Count > 0)
        {
            Record(smallest, score: null, "the drift is collinear with the regressors");
            return;
        }

        ArimaRequirements.RequireRank(design, problem, linearNames);
        if (problem.IsExact && problem.Observations > linearNames.Length + 1)
        {
            // An exact fit with observations to spare cannot be bettered.
            Record(smallest, double.NegativeInfinity, passedOver: null);
            return;
        }

        var optimizer = new ArmaOptimizer(problem, largest.Structure, cancellation);
        foreach (ArmaStructure structure in structures)
        {
            ArimaSpecification candidate = largest with { Structure = structure };
            if (WhyNotFitted(candidate, problem) is { } reason)
            {
                Record(candidate, score: null, reason);
                continue;
            }

            ArmaOptimum optimum = optimizer.Maximize(structure);
            double logLikelihood = problem.LogLikelihood(optimum.Value, largest.Structure);
            int parameters = ParameterCount(candidate);
            double score = ModelSearch.Score(options.Criterion, logLikelihood, parameters, problem.Observations);
            Record(candidate, score, WhyPassedOver(optimum));
        }
    }

    /// <summary>The candidates' structures, smallest first.</summary>
    private List<ArmaStructure> Structures(ArmaStructure largest)
    {
        List<ArmaStructure> structures = [];
        foreach (int[] seasonal in SeasonalOrders(largest))
        {
            for (int p = 0; p <= options.MaxOrder; p++)
            {
                for (int q = 0; p + q <= options.MaxOrder; q++)
                {
                    bool isMixed = p > 0 && q > 0;
                    if (!isMixed || Math.Max(p, q) <= MostMixedTerms)
                    {
                        structures.Add(new ArmaStructure([p, q, .. seasonal], largest.Periods));
                    }
                }
            }
        }

        return structures;
    }

    /// <summary>The seasonal orders that were given, or else each pair (P, Q) up to (1, 1).</summary>
    private IEnumerable<int[]> SeasonalOrders(ArmaStructure largest)
    {
        if (options.Seasons is not null || largest.Periods.Length == 1)
        {
            yield return largest.Orders[2..];
            yield break;
        }

        for (int ar = 0; ar <= 1; ar++)
        {
            for (int ma = 0; ma <= 1; ma++)
            {
                yield return [ar, ma];
            }
        }
    }

    /// <summary>Why a candidate is not even fitted. The very first is fitted however short the sample is.</summary>
    private string? WhyNotFitted(ArimaSpecification candidate, ArimaProblem problem)
    {
        if (problem.IsExact)
        {
            return "nothing varies";
        }

        int wanted = ObservationsPerParameter * ParameterCount(candidate);
        int needed = ArimaRequirements.ObservationsNeeded(candidate, wanted);
        if (trials.Count > 0 && Vectors.CountObserved(design.Response) < needed)
        {
            return Invariant($"it needs {needed} observations");
        }

        return null;
    }

    /// <summary>Why a fit cannot win. Seasonal parts that the user gave are the user's to answer for.</summary>
    private string? WhyPassedOver(ArmaOptimum optimum)
    {
        if (!optimum.Converged)
        {
            return "it did not converge";
        }

        ArmaStructure searched = optimum.Structure;
        if (options.Seasons is not null)
        {
            searched = new ArmaStructure(searched.Orders[..2], periods: [1]);
        }

        List<Warning> warnings = ArimaRoots.Examine(searched, optimum.Coefficients, searched.Count).Warnings;
        if (warnings.Exists(warning => warning.Code == WarningCode.Boundary))
        {
            return "a root is on the unit circle";
        }

        return warnings.Count > 0 ? "an AR and an MA root nearly cancel" : null;
    }

    /// <summary>The number of parameters, the variance included.</summary>
    private int ParameterCount(ArimaSpecification specification) =>
        specification.Structure.Count + specification.DeterministicCount + design.Regressors.Length + 1;

    private void Record(ArimaSpecification specification, double? score, string? passedOver) =>
        trials.Add(new Trial(new Candidate(specification.Name, score, passedOver), specification));

    /// <summary>The specification that naming the same model would give.</summary>
    private ArimaSpecification WithoutEmptySeasons(ArimaSpecification specification)
    {
        Season plain = specification.Part(0);
        Season[] seasons =
        [
            .. Enumerable.Range(1, specification.Structure.Periods.Length - 1).Select(specification.Part),
        ];
        return ArimaSpecification.Create(
            plain.Ar,
            plain.Differences,
            plain.Ma,
            seasons,
            specification.HasDrift,
            design
        );
    }

    private sealed record Trial(Candidate Candidate, ArimaSpecification Specification);
}
