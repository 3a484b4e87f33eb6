using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>The best peak that a search found, with its parameters and the tools that reached it. <paramref name="Rival"/> is the next best, where that is another.</summary>
internal sealed record Optimum(Peak Peak, Coordinates Box, Climber Climber, Peak? Rival = null)
{
    /// <summary>The highest value that was passed over because it lay where the filter is unstable.</summary>
    public double Stray { get; init; } = double.NegativeInfinity;

    public double[] Parameters => Box.Parameters(Peak.Point, new double[Peak.Point.Length]);
}

/// <summary>
/// Chooses the starts of a maximum-likelihood search. One serves where clustering is plain and the peak lies inside the box; otherwise there are several.
/// A model of higher orders also starts from the peaks of those nested in it, so that its likelihood is never below theirs.
/// </summary>
internal sealed class GarchSearch(CancellationToken cancellation)
{
    /// <summary>Below this gain in log-likelihood over a constant variance, or this many observations, rival peaks are common.</summary>
    private const int PlainGain = 25, PlainLength = 500;

    /// <summary>Up to this sum of orders, every smaller model is searched too.</summary>
    private const int NestedOrders = 6;

    private static readonly (double Arch, double Garch)[] Spread = [(0.1, 0.85), (0.02, 0.97), (0.2, 0.05), (0.05, 0.6), (0.6, 0.35), (0.002, 0.997)];

    /// <summary>Peaks that an outlier or a falling variance makes: a decay from the pre-sample value, and a huge alpha. Omega is a share of the data's variance.</summary>
    private static readonly (double Arch, double Garch, double Omega)[] Extremes = [(0, 0.995, 0), (0, 0.98, 0), (3, 0, 0.3), (1, 0.4, 1e-4)];

    private readonly Dictionary<(int Arch, int Garch), Optimum?> nested = [];
    private (double Omega, double Arch, double Garch, bool Plain)? pilot;

    /// <summary>
    /// The maximum with the parameters that are not NaN in <paramref name="held"/> at those values; null where no start is feasible.
    /// An instance remembers its answers, so its calls must differ in the orders of the variance alone.
    /// </summary>
    public Optimum? Maximize(GarchLikelihood likelihood, double[] held)
    {
        (int, int) orders = (likelihood.Model.Arch, likelihood.Model.Garch);
        return nested.TryGetValue(orders, out Optimum? known) ? known : nested[orders] = SearchAvoidingCollapse(likelihood, held);
    }

    /// <summary>The variance's regressors in the row where they add least to it, at these parameters.</summary>
    private static double[] LowestRegressors(GarchLikelihood likelihood, double[] parameters)
    {
        double[][] columns = likelihood.Sample.VarianceColumns;
        double[] slopes = parameters[likelihood.Model.FirstVarianceTerm..likelihood.Model.FirstShape];
        return Enumerable.Range(0, columns[0].Length)
            .Select(t => Array.ConvertAll(columns, column => column[t]))
            .MinBy(row => Vectors.Dot(row, slopes))!;
    }

    private static double[] Start(GarchLikelihood likelihood, double[] held, double arch, double garch, double? omega = null)
    {
        Specification model = likelihood.Model;
        var start = new double[held.Length];
        likelihood.Preliminary.MeanStart.AsSpan(0, model.Omega).CopyTo(start);
        (arch, garch) = model.Arch == 0 ? (0, 0) : model.Garch == 0 ? (Math.Min(0.9, arch + (garch / 3)), 0) : (arch, garch);
        start.AsSpan(model.FirstAlpha, model.Arch).Fill(arch / model.Arch);
        if (model.Garch > 0 && !model.IsIntegrated)
        {
            start[model.FirstBeta] = model.IsLogarithmic ? Math.Min(0.99, arch + garch) : garch;
        }

        Array.ConvertAll(model.Shapes, shape => shape.Start).CopyTo(start, model.FirstShape);
        double variance = likelihood.Preliminary.Variance, betas = 0;
        for (int i = 0; i < start.Length; i++)
        {
            start[i] = double.IsNaN(held[i]) ? start[i] : held[i];
            betas += i >= model.FirstBeta && i < model.FirstVarianceTerm ? start[i] : 0;
        }

        double intercept = model.IsLogarithmic
            ? (1 - betas) * Math.Log(variance)
            : (model.Garch > 0 ? omega : null) ?? ((1 - arch - garch) * variance);
        StartIntercept(likelihood, held, start, intercept);
        return start;
    }

    /// <summary>Sets the start so that omega and the variance's regressors, at their means, add up to <paramref name="intercept"/>.</summary>
    private static void StartIntercept(GarchLikelihood likelihood, double[] held, double[] start, double intercept)
    {
        Specification model = likelihood.Model;
        double[] means = likelihood.Preliminary.VarianceTermMeans;
        double rest = intercept - Vectors.Dot(start.AsSpan(model.FirstVarianceTerm..model.FirstShape), means);
        if (double.IsNaN(held[model.Omega]))
        {
            start[model.Omega] = rest;
            return;
        }

        // An omega that is fixed below zero leaves no variance positive, unless a regressor makes up for it.
        bool mustCompensate = held[model.Omega] < 0 && !model.IsLogarithmic;
        for (int k = 0; mustCompensate && k < model.VarianceTerms.Length; k++)
        {
            if (double.IsNaN(held[model.FirstVarianceTerm + k]) && means[k] != 0)
            {
                start[model.FirstVarianceTerm + k] = (rest - held[model.Omega]) / means[k];
                return;
            }
        }
    }

    /// <summary>Whether a residual lies beyond ten standard deviations.</summary>
    private static bool HasOutlier(Preliminary data) => Array.Exists(data.Residuals, value => (value - data.Center) * (value - data.Center) > 100 * data.Variance);

    private static bool IsPlain(GarchLikelihood likelihood, Optimum optimum)
    {
        int n = likelihood.Preliminary.Observations;
        double constant = -0.5 * n * (1 + Math.Log(2 * Math.PI * likelihood.Preliminary.Variance));
        bool plain = optimum.Peak.Converged && n >= PlainLength && optimum.Peak.Value - constant > PlainGain;
        for (int i = 0; i < optimum.Peak.Point.Length; i++)
        {
            plain &= !optimum.Box.AtBound(optimum.Peak.Point, i);
        }

        return plain && (likelihood.Kernel is null || optimum.Peak.Point[^1] + optimum.Peak.Point[^2] < 1);
    }

    /// <summary>
    /// Where the search ends with a variance at zero, it starts again with omega's floor under the regressors' lowest
    /// row. That keeps the likelihood bounded, and is as free of their origin as the floor at their means.
    /// </summary>
    private Optimum? SearchAvoidingCollapse(GarchLikelihood likelihood, double[] held)
    {
        Optimum? optimum = Search(likelihood, held);
        if (optimum is null || !double.IsNaN(held[likelihood.Model.Omega]) || !likelihood.Collapses(optimum.Parameters))
        {
            return optimum;
        }

        return Search(likelihood, held, LowestRegressors(likelihood, optimum.Parameters)) ?? optimum;
    }

    private Optimum? Search(GarchLikelihood likelihood, double[] held, double[]? anchor = null)
    {
        Specification model = likelihood.Model;
        var box = new Coordinates(model, held, likelihood.Preliminary, anchor);
        var climber = new Climber(likelihood, box, cancellation);
        (double Omega, double Arch, double Garch, bool Plain)? guide = likelihood.Kernel is null && model.Arch > 0 ? pilot ??= Pilot(likelihood.Preliminary) : null;
        var best = new Optimum(climber.Climb(guide is { } g ? Start(likelihood, held, g.Arch, g.Garch, g.Omega) : Start(likelihood, held, Spread[0].Arch, Spread[0].Garch)), box, climber);

        // Where large shocks lower EGARCH's variance, its filter does not forget its start, and the likelihood is a thicket of spikes with no true peak.
        bool IsStray(Peak peak) => !peak.Converged && model.IsLogarithmic && peak.Point[model.FirstAlpha..model.FirstGamma].Sum() < 0;
        void Try(double[] start)
        {
            Peak peak = climber.Climb(start);
            bool better = IsStray(peak) != IsStray(best.Peak) && (peak.Converged || best.Peak.Converged)
                ? peak.Converged
                : peak.Value > best.Peak.Value + (peak.Converged && !best.Peak.Converged ? -1e-6 : 1e-7);
            Peak loser = better ? best.Peak : peak, winner = better ? peak : best.Peak;
            bool rival = loser.Converged && winner.Value - loser.Value > 1e-2 && !(loser.Value < best.Rival?.Value);
            best = best with { Peak = winner, Rival = rival ? loser : best.Rival, Stray = IsStray(loser) ? Math.Max(best.Stray, loser.Value) : best.Stray };
        }

        if (model.Arch > 0 && !(IsPlain(likelihood, best) && guide is not { Plain: false }))
        {
            foreach ((double arch, double garch) in Spread.Skip(guide is null ? 1 : 0))
            {
                Try(Start(likelihood, held, arch, garch));
            }

            foreach ((double arch, double garch, double omega) in guide is { Plain: true } || model.IsLogarithmic || model.Garch == 0 ? [] : Extremes)
            {
                Try(Start(likelihood, held, arch, garch, omega * likelihood.Preliminary.Variance));
            }

            // Beside an outlier the basins are narrow in beta, and a free step leaps over them.
            foreach (double beta in likelihood.Kernel is not null && double.IsNaN(held[^1]) && HasOutlier(likelihood.Preliminary) ? [0, 0.5, 0.95, 0.995] : (double[])[])
            {
                Try(Search(likelihood, [.. held[..^1], beta])?.Parameters ?? best.Parameters);
            }
        }

        if (model.Arch > 1 || model.Garch > 1)
        {
            foreach (double[] start in NestedPeaks(likelihood, held))
            {
                Try(start);
            }
        }

        // An AR and an MA term can cancel anywhere along a ridge, and the peaks lie towards its ends.
        foreach (double root in model.Ar > 0 && model.Ma > 0 ? [0.9, -0.9, 0.5, -0.5] : (double[])[])
        {
            double[] start = best.Parameters;
            start.AsSpan(model.FirstAr..model.Delta).Clear();
            (start[model.FirstAr], start[model.FirstMa]) = (root, -root);
            Try(start);
        }

        return double.IsFinite(best.Peak.Value) ? best : null;
    }

    private IEnumerable<double[]> NestedPeaks(GarchLikelihood likelihood, double[] held)
    {
        Specification model = likelihood.Model;
        (int Arch, int Garch)[] smaller = model.Arch + model.Garch <= NestedOrders
            ? [(model.Arch - 1, model.Garch), (model.Arch, model.Garch - 1)]
            : [(1, Math.Min(1, model.Garch)), .. nested.Keys.Where(known => known.Arch <= model.Arch && known.Garch <= model.Garch && known.Arch + known.Garch == model.Arch + model.Garch - 1)];
        foreach ((int arch, int garch) in smaller.Where(orders => orders.Arch > 0 && orders.Garch >= (model.IsIntegrated ? 1 : 0)))
        {
            Specification inner = model with { Arch = arch, Garch = garch };
            if (Maximize(likelihood.For(inner), inner.Take(model, held, double.NaN)) is { } optimum)
            {
                yield return model.Take(inner, optimum.Parameters, 0);
            }
        }
    }

    /// <summary>Normal GARCH(1,1) on the least-squares residuals, which costs less than one step of most other models.</summary>
    private (double Omega, double Arch, double Garch, bool Plain) Pilot(Preliminary preliminary)
    {
        var model = new Specification(VarianceFamily.Garch, 1, 1, Innovations.Normal);
        var sample = new GarchSample(preliminary.Residuals, [], []);
        var likelihood = new GarchLikelihood(model, sample, new(Presample.MeanSquare, double.NaN), new Preliminary(model, sample, cancellation));
        return Search(likelihood, Vectors.Filled(model.Count, double.NaN)) is { Parameters: [_, var omega, var arch, var garch] } optimum
            ? (omega, arch, garch, IsPlain(likelihood, optimum))
            : (preliminary.Variance, 0, 0, false);
    }
}
