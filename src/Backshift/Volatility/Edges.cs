using Backshift.Inference;

namespace Backshift.Volatility;

/// <summary>Which estimates of a peak lie on the edge of their range or are not identified. Those are held, so that the others still have standard errors.</summary>
internal sealed class Edges
{
    private const string OnBoundary = "on the boundary";

    public Edges(GarchLikelihood likelihood, string[] names, Optimum optimum)
    {
        Specification model = likelihood.Model;
        double[] point = optimum.Peak.Point, values = optimum.Parameters;
        (Fixed, Held, Caveats) = (new bool[point.Length], new bool[point.Length], new string?[point.Length]);
        for (int i = 0; i < point.Length; i++)
        {
            Held[i] = Fixed[i] = optimum.Box.IsFixed(i);
            if (i == model.Omega && model.VarianceTerms.Length > 0 && optimum.Box.AtBound(point, i))
            {
                MarkIntercept(model);
            }
            else if (optimum.Box.AtBound(point, i))
            {
                // The wall alpha + gamma = 0 holds neither coefficient by itself.
                bool sum = i >= model.FirstGamma && i < model.FirstBeta && !Held[i - model.Arch];
                (Held[i], Caveats[i]) = (!sum, OnBoundary);
                Caveats[sum ? i - model.Arch : i] = OnBoundary;
                Warnings.Add(new(WarningCode.Boundary, sum
                    ? $"{names[i - model.Arch]} + {names[i]} is 0, on the boundary: negative shocks add nothing to the variance, and the usual tests of those two do not hold."
                    : $"{names[i]} is {Wording.Number(values[i], 3)}, on the boundary of its range, so it has no standard error and the others' take it as known.{Advice(model, i, values[i])}"));
            }
        }

        if (model.Arch > 0 && !values.AsSpan(model.FirstAlpha..model.FirstBeta).ContainsAnyExcept(0) && model.VarianceTerms.Length == 0)
        {
            HoldIdle(model, names);
        }

        if (model.Distribution == Innovations.Ged && GedCusp.Doubt(likelihood, values, Fixed) is { } cusp)
        {
            Warnings.Add(cusp);
            for (int i = 0; i < Caveats.Length; i++)
            {
                Caveats[i] ??= Fixed[i] ? null : GedCusp.Caveat;
            }
        }

        if (model.IsLogarithmic && values[model.FirstAlpha..model.FirstGamma].Sum() < 0)
        {
            Warnings.Add(new(WarningCode.Boundary, "The alphas add up to less than 0, so large shocks lower the variance. EGARCH's filter may then be unstable and its standard errors wrong; the data may have no ARCH effect."));
        }
        else if (optimum.Stray > optimum.Peak.Value + 1e-2)
        {
            Warnings.Add(new(WarningCode.SecondMaximum, $"The log-likelihood rises to {Wording.Number(optimum.Stray)} at a negative alpha, where EGARCH's filter is unstable and the search found no peak. That point was passed over."));
        }

        if (optimum.Rival is { } rival && optimum.Peak.Value - rival.Value < 1 && !Warnings.Exists(warning => warning.Code == WarningCode.NotIdentified))
        {
            double[] other = optimum.Box.Parameters(rival.Point, new double[point.Length]);
            IEnumerable<string> moved = Enumerable.Range(0, model.FirstVarianceTerm).Where(i => i >= model.FirstAr && i != model.Omega && i != model.Delta && Math.Abs(other[i] - values[i]) > 0.1)
                .Select(i => $"{names[i]} = {Wording.Number(other[i], 3)}");
            if (moved.Any())
            {
                Warnings.Add(new(WarningCode.SecondMaximum, $"Another peak, with {Wording.List(moved)}, has a log-likelihood only {Wording.Number(optimum.Peak.Value - rival.Value, 2)} lower."));
            }
        }
    }

    public bool[] Fixed { get; }

    public bool[] Held { get; }

    public string?[] Caveats { get; }

    public List<Warning> Warnings { get; } = [];

    private static string Advice(Specification model, int index, double value) =>
        index == model.FirstShape && model.Distribution != Innovations.Ged && value > 100 ? " The shocks have tails no heavier than normal."
        : index == model.FirstShape && value < 3 ? " Look for outliers or many equal values."
        : index == model.Omega ? " The variance dies away when nothing happens: look for a falling variance or runs of equal values."
        : "";

    /// <summary>The floor under omega and the regressors' part together holds none of their coefficients by itself.</summary>
    private void MarkIntercept(Specification model)
    {
        Caveats[model.Omega] = OnBoundary;
        Caveats.AsSpan(model.FirstVarianceTerm..model.FirstShape).Fill(OnBoundary);
        Warnings.Add(new(WarningCode.Boundary,
            "In some periods omega and the variance's regressors add up to 0, a floor that keeps the variance positive, "
            + "so the usual tests of their coefficients do not hold. The family egarch needs no floor."));
    }

    /// <summary>With no weight on any shock the variance is all but constant, and the betas and delta only trade off against the constants.</summary>
    private void HoldIdle(Specification model, string[] names)
    {
        int[] idle = [.. Enumerable.Range(0, names.Length).Where(i => !Fixed[i] && ((i >= model.FirstBeta && i < model.FirstVarianceTerm) || (i >= model.Delta && i < model.Omega)))];
        foreach (int i in idle)
        {
            (Held[i], Caveats[i]) = (true, "not identified");
        }

        if (idle.Length > 0)
        {
            Caveats[model.Omega] ??= "depends on what is not identified";
            Warnings.Add(new(WarningCode.NotIdentified, $"No shock moves the variance, so {Wording.List(idle.Select(i => names[i]))} {(idle.Length > 1 ? "are" : "is")} not identified. The data shows no ARCH effect: use a constant variance."));
        }
    }
}
