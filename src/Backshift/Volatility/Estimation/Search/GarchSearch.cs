using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>
/// Chooses the starts of a maximum-likelihood search. One serves where clustering is plain and the maximum lies inside
/// the box; otherwise there are several. A model of higher orders also starts from the maxima of those nested in it, so
/// that its likelihood is never below theirs.
/// </summary>
internal sealed class GarchSearch(CancellationToken cancellation)
{
    /// <summary>Below this gain in log-likelihood over a constant variance, second maxima are common.</summary>
    private const int ClearCutGain = 25;

    /// <summary>Second maxima are also common with fewer observations than this.</summary>
    private const int ClearCutLength = 500;

    /// <summary>Up to this sum of orders, every smaller model is searched too.</summary>
    private const int NestedOrders = 6;

    /// <summary>A residual beyond this many standard deviations is an outlier.</summary>
    private const int OutlierSize = 10;

    /// <summary>
    /// Beside an outlier the basins are narrow in beta, and a free step leaps over them. So beta is held at each of
    /// these in turn.
    /// </summary>
    private static readonly double[] ScannedBetas = [0, 0.5, 0.95, 0.995];

    /// <summary>An AR and an MA term can cancel anywhere along a ridge, and the maxima lie towards its ends.</summary>
    private static readonly double[] CancellingRoots = [0.9, -0.9, 0.5, -0.5];

    private readonly Dictionary<(int Arch, int Garch), GarchOptimum?> optima = [];
    private Pilot? pilot;

    /// <summary>
    /// The maximum with the parameters that are not NaN in <paramref name="held"/> at those values; null where no start
    /// is feasible. An instance remembers its answers, so its calls must differ in the orders of the variance alone.
    /// </summary>
    public GarchOptimum? Maximize(GarchLikelihood likelihood, double[] held)
    {
        (int, int) orders = (likelihood.Model.Arch, likelihood.Model.Garch);
        if (!optima.TryGetValue(orders, out GarchOptimum? optimum))
        {
            optimum = SearchAvoidingCollapse(likelihood, held);
            optima[orders] = optimum;
        }

        return optimum;
    }

    /// <summary>The variance's regressors in the row where they add least to it, at these parameters.</summary>
    private static double[] LowestRegressors(GarchLikelihood likelihood, double[] parameters)
    {
        double[][] columns = likelihood.Sample.VarianceColumns;
        double[] slopes = parameters[likelihood.Model.VarianceTermRange];
        return Enumerable
            .Range(0, columns[0].Length)
            .Select(t => Array.ConvertAll(columns, column => column[t]))
            .MinBy(row => Vectors.Dot(row, slopes))!;
    }

    private static bool HasOutlier(StartingValues data)
    {
        double limit = OutlierSize * OutlierSize * data.Variance;
        return Array.Exists(data.Residuals, value => (value - data.Center) * (value - data.Center) > limit);
    }

    /// <summary>Whether a maximum is so clear that other starts are not worth trying.</summary>
    private static bool IsClearCut(GarchLikelihood likelihood, GarchOptimum optimum)
    {
        int n = likelihood.Observations;
        double underConstantVariance = -0.5 * n * (1 + Math.Log(2 * Math.PI * likelihood.StartingValues.Variance));
        if (!(optimum.Converged && n >= ClearCutLength && optimum.LogLikelihood - underConstantVariance > ClearCutGain))
        {
            return false;
        }

        double[] point = optimum.Maximum.Point;
        for (int i = 0; i < point.Length; i++)
        {
            if (optimum.IsAtBound(i))
            {
                return false;
            }
        }

        // Normal GARCH(1,1) is cheap enough to search further whenever it is not stationary.
        GarchSpecification model = likelihood.Model;
        return likelihood.Kernel is null || point[model.FirstAlpha] + point[model.FirstBeta] < 1;
    }

    private static void TryCancellingRoots(MultiStart search, GarchSpecification model)
    {
        foreach (double root in CancellingRoots)
        {
            double[] start = search.Best().Parameters;
            start.AsSpan(model.FirstAr, model.Ar + model.Ma).Clear();
            start[model.FirstAr] = root;
            start[model.FirstMa] = -root;
            search.Try(start);
        }
    }

    /// <summary>
    /// Where the search ends with a variance at zero, it starts again with omega's floor under the regressors' lowest
    /// row. That keeps the likelihood bounded, and is as free of their origin as the floor at their means.
    /// </summary>
    private GarchOptimum? SearchAvoidingCollapse(GarchLikelihood likelihood, double[] held)
    {
        GarchOptimum? optimum = Search(likelihood, held);
        bool isOmegaFree = double.IsNaN(held[likelihood.Model.Omega]);
        if (optimum is null || !isOmegaFree || !likelihood.Collapses(optimum.Parameters))
        {
            return optimum;
        }

        return Search(likelihood, held, anchor: LowestRegressors(likelihood, optimum.Parameters)) ?? optimum;
    }

    private GarchOptimum? Search(GarchLikelihood likelihood, double[] held, double[]? anchor = null)
    {
        GarchSpecification model = likelihood.Model;
        var mapping = new ParameterMapping(model, held, likelihood.StartingValues, anchor);
        var search = new MultiStart(model, new GarchOptimizer(likelihood, mapping, cancellation));
        Pilot? guide = PilotFor(likelihood);
        VarianceStart first = guide?.Start ?? VarianceStart.Spread[0];
        search.Try(first.Parameters(likelihood, held));

        bool isSettled = IsClearCut(likelihood, search.Best()) && guide is not { IsClearCut: false };
        if (model.Arch > 0 && !isSettled)
        {
            TryOtherVariances(search, likelihood, held, guide);
        }

        if (model.Arch > 1 || model.Garch > 1)
        {
            TryNestedMaxima(search, likelihood, held);
        }

        if (model.Ar > 0 && model.Ma > 0)
        {
            TryCancellingRoots(search, model);
        }

        GarchOptimum best = search.Best();
        return double.IsFinite(best.LogLikelihood) ? best : null;
    }

    private void TryOtherVariances(MultiStart search, GarchLikelihood likelihood, double[] held, Pilot? guide)
    {
        // With no pilot, the first of the spread has been tried already.
        GarchSpecification model = likelihood.Model;
        List<VarianceStart> starts = [.. guide is null ? VarianceStart.Spread[1..] : VarianceStart.Spread];
        if (guide is not { IsClearCut: true } && !model.IsLogarithmic && model.Garch > 0)
        {
            starts.AddRange(VarianceStart.Extremes(likelihood.StartingValues.Variance));
        }

        foreach (VarianceStart start in starts)
        {
            search.Try(start.Parameters(likelihood, held));
        }

        bool canScanBeta = likelihood.Kernel is not null && double.IsNaN(held[model.FirstBeta]);
        if (canScanBeta && HasOutlier(likelihood.StartingValues))
        {
            foreach (double beta in ScannedBetas)
            {
                double[] withBeta = [.. held];
                withBeta[model.FirstBeta] = beta;
                GarchOptimum givenBeta = Search(likelihood, withBeta) ?? search.Best();
                search.Try(givenBeta.Parameters);
            }
        }
    }

    private void TryNestedMaxima(MultiStart search, GarchLikelihood likelihood, double[] held)
    {
        GarchSpecification model = likelihood.Model;
        int leastGarch = model.IsIntegrated ? 1 : 0;
        foreach ((int arch, int garch) in SmallerOrders(model))
        {
            if (arch < 1 || garch < leastGarch)
            {
                continue;
            }

            GarchSpecification inner = model with { Arch = arch, Garch = garch };
            GarchOptimum? optimum = Maximize(likelihood.For(inner), inner.Take(model, held, absent: double.NaN));
            if (optimum is not null)
            {
                search.Try(model.Take(inner, optimum.Parameters, absent: 0));
            }
        }
    }

    /// <summary>
    /// The orders with one lag fewer. For a large model, only those already searched, and the first-order model.
    /// </summary>
    private (int Arch, int Garch)[] SmallerOrders(GarchSpecification model)
    {
        (int Arch, int Garch) fewerShocks = (model.Arch - 1, model.Garch);
        (int Arch, int Garch) fewerVariances = (model.Arch, model.Garch - 1);
        if (model.Arch + model.Garch <= NestedOrders)
        {
            return [fewerShocks, fewerVariances];
        }

        return
        [
            (1, Math.Min(1, model.Garch)),
            .. optima.Keys.Where(known => known == fewerShocks || known == fewerVariances),
        ];
    }

    /// <summary>Null for a constant variance, and for a model that is as cheap as the pilot itself.</summary>
    private Pilot? PilotFor(GarchLikelihood likelihood)
    {
        if (likelihood.Kernel is not null || likelihood.Model.Arch == 0)
        {
            return null;
        }

        pilot ??= FitPilot(likelihood.StartingValues);
        return pilot;
    }

    private Pilot FitPilot(StartingValues data)
    {
        var model = new GarchSpecification(VarianceFamily.Garch, Arch: 1, Garch: 1, Innovations.Normal);
        var sample = new GarchSample(data.Residuals, MeanColumns: [], VarianceColumns: []);
        var presample = new PresampleChoice(Presample.MeanSquare, double.NaN);
        var likelihood = new GarchLikelihood(model, sample, presample, new StartingValues(model, sample, cancellation));
        GarchOptimum? optimum = Search(likelihood, held: Vectors.Filled(model.Count, double.NaN));
        if (optimum is null)
        {
            return new Pilot(new VarianceStart(Alpha: 0, Beta: 0, data.Variance), IsClearCut: false);
        }

        double[] estimates = optimum.Parameters;
        var start = new VarianceStart(estimates[model.FirstAlpha], estimates[model.FirstBeta], estimates[model.Omega]);
        return new Pilot(start, IsClearCut(likelihood, optimum));
    }

    /// <summary>
    /// Normal GARCH(1,1) on the least-squares residuals, which costs less than one step of most other models.
    /// </summary>
    private sealed record Pilot(VarianceStart Start, bool IsClearCut);
}
