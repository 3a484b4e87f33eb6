using Backshift.Arima;

namespace Backshift.Forecasting;

/// <summary>
/// Finds the models of a plan that deserve a weight. A model is three choices: ordinary orders, seasonal orders, and a
/// drift or none. A short series tries them all. Otherwise each choice adds nearly the same to AICc whatever the
/// others are, so each is measured once, and only the models that then promise a weight are fitted.
/// </summary>
internal sealed class GroupSearch
{
    /// <summary>From this many observations on, the effects of the three choices are taken to add up.</summary>
    private const int EnoughObservations = 40;

    /// <summary>A model within 6 of the best AICc gets a weight; the rest allows for the error of the sum.</summary>
    private const double Reach = 8;

    /// <summary>The structures, in a row of all the ordinary orders for each choice of seasonal ones.</summary>
    private readonly ArmaStructure[] structures;
    private readonly int rowLength;
    private readonly CandidateFits plain;
    private readonly CandidateFits? drifting;

    private GroupSearch(ArmaStructure[] structures, CandidateFits plain, CandidateFits? drifting)
    {
        this.structures = structures;
        this.plain = plain;
        this.drifting = drifting;
        rowLength = structures.Count(other => other.Orders.AsSpan(2).SequenceEqual(structures[0].Orders.AsSpan(2)));
    }

    private IEnumerable<GroupCandidate> Usable => plain.Usable.Concat(drifting?.Usable ?? []);

    /// <summary>The models that were fitted and are fit to forecast with.</summary>
    public static List<GroupCandidate> Run(GroupPlan plan, GroupSample sample, CancellationToken cancellation)
    {
        ArimaProblem plainProblem = sample.Problem(sample.Largest);
        if (plainProblem.IsExact)
        {
            return [];
        }

        double[]? lessRegressors = sample.LessRegressors(plainProblem);
        CandidateFits FitsOf(ArimaSpecification model, ArimaProblem problem)
        {
            ArimaProblem searched = lessRegressors is null ? problem : sample.Problem(model, lessRegressors);
            return new CandidateFits(plan, model, problem, searched.IsExact ? problem : searched, cancellation);
        }

        CandidateFits? drifting = null;
        if (plan.TriesDrift)
        {
            ArimaSpecification model = sample.Largest with { HasDrift = true };
            ArimaProblem problem = sample.Problem(model);

            // Beside a trend among the regressors, a drift adds nothing.
            if (problem.Rank > plainProblem.Rank && !problem.IsExact)
            {
                drifting = FitsOf(model, problem);
            }
        }

        var search = new GroupSearch(plan.Structures, FitsOf(sample.Largest, plainProblem), drifting);
        if (plainProblem.Observations >= EnoughObservations && !plan.EqualWeights)
        {
            search.FitPromising();
        }

        if (!search.Usable.Any())
        {
            search.FitAll();
        }

        return [.. search.Usable];
    }

    private void FitAll()
    {
        for (int index = 0; index < structures.Length; index++)
        {
            plain.Fit(index, starts: []);
            drifting?.Fit(index, plain.Optimum(index) is { } same ? [same.Coefficients] : []);
        }
    }

    private void FitPromising()
    {
        // The seasonal orders are compared beside ARMA(1,1), and the ordinary ones beside the best of those.
        int pivot = Array.FindIndex(structures, structure => structure.Orders is [1, 1, ..]);
        if (pivot < 0)
        {
            return;
        }

        int[] column = [.. Enumerable.Range(0, structures.Length / rowLength).Select(row => pivot + (row * rowLength))];
        Array.ForEach(column, index => plain.Fit(index, starts: []));
        pivot = column.OrderByDescending(plain.IsUsable).ThenBy(plain.Aicc).First();
        if (plain.Optimum(pivot) is not { } seasonal)
        {
            return;
        }

        int[] row = [.. Enumerable.Range(0, rowLength).Select(ordinary => Crossing(pivot, ordinary))];
        Array.ForEach(row, index => plain.Fit(index, StartsBeside(seasonal, structures[index])));
        int best = row.MinBy(plain.Aicc);
        drifting?.Fit(best, [plain.Optimum(best)!.Coefficients]);
        double ofDrift = (drifting?.Aicc(best) ?? double.PositiveInfinity) - plain.Aicc(best);

        List<(CandidateFits Fits, int Index, double Aicc)> expected = [];
        for (int index = 0; index < structures.Length; index++)
        {
            double ofSeasonal = plain.Aicc(Crossing(index, pivot)) - plain.Aicc(pivot);
            double aicc = plain.Aicc(Crossing(pivot, index)) + ofSeasonal;
            expected.Add((plain, index, aicc));
            if (drifting is not null)
            {
                expected.Add((drifting, index, aicc + ofDrift));
            }
        }

        foreach ((CandidateFits fits, int index, double aicc) in expected.OrderBy(model => model.Aicc))
        {
            double least = Usable.Min(candidate => (double?)candidate.Aicc) ?? double.PositiveInfinity;
            if (!double.IsFinite(aicc) || aicc > least + Reach)
            {
                return;
            }

            fits.Fit(index, [plain.Optimum(index)?.Coefficients ?? JoinedStart(index, pivot)]);
        }
    }

    /// <summary>The structure with the seasonal orders of one, and the ordinary orders of another.</summary>
    private int Crossing(int seasonal, int ordinary) => seasonal - (seasonal % rowLength) + (ordinary % rowLength);

    /// <summary>Nested fits, or else moment estimates with the seasonal coefficients of another fit.</summary>
    private double[][] StartsBeside(ArmaOptimum other, ArmaStructure structure)
    {
        if (plain.NestedStarts(structure) is [_, ..] nested)
        {
            return nested;
        }

        int seasonal = structure.Orders[2..].Sum();
        double[][] starts = plain.MomentStarts(structure);
        Array.ForEach(starts, start => other.Coefficients.AsSpan(^seasonal).CopyTo(start.AsSpan(^seasonal)));
        return starts;
    }

    /// <summary>The ordinary coefficients from the pivot's row, and the seasonal ones from its column.</summary>
    private double[] JoinedStart(int index, int pivot)
    {
        int ordinary = structures[index].Orders[0] + structures[index].Orders[1];
        int seasonal = structures[index].Count - ordinary;
        double[] fromRow = plain.Optimum(Crossing(pivot, index))!.Coefficients;
        double[] fromColumn = plain.Optimum(Crossing(index, pivot))!.Coefficients;
        return [.. fromRow[..ordinary], .. fromColumn[^seasonal..]];
    }
}
