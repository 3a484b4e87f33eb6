using Backshift.Inference;

namespace Backshift.Volatility;

/// <summary>
/// Which estimates lie on a bound of their range or are not identified. Those are held, so that the others still have
/// standard errors.
/// </summary>
internal sealed class ActiveBounds
{
    private const string OnBoundary = "on the boundary";

    /// <summary>A nu that lies on a bound and is above this is on its upper bound.</summary>
    private const double LargeShape = 100;

    /// <summary>A nu that lies on a bound and is below this is on its lower bound.</summary>
    private const double SmallShape = 3;

    private readonly GarchSpecification model;
    private readonly string[] names;
    private readonly double[] values;

    public ActiveBounds(GarchLikelihood likelihood, string[] names, GarchOptimum optimum)
    {
        model = likelihood.Model;
        this.names = names;
        values = optimum.Parameters;
        Fixed = new bool[values.Length];
        Held = new bool[values.Length];
        Caveats = new string?[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            Fixed[i] = optimum.Mapping.IsFixed(i);
            Held[i] = Fixed[i];
            if (optimum.IsAtBound(i))
            {
                MarkBound(i);
            }
        }

        bool shocksHaveNoEffect = !values.AsSpan(model.FirstAlpha..model.FirstBeta).ContainsAnyExcept(0);
        if (model.Arch > 0 && shocksHaveNoEffect && model.VarianceTerms.Length == 0)
        {
            HoldUnidentified();
        }

        if (model.Distribution == Innovations.Ged)
        {
            MarkCusp(likelihood);
        }
    }

    /// <summary>Whether the user fixed each coefficient.</summary>
    public bool[] Fixed { get; }

    /// <summary>Whether each is taken as known when the standard errors are computed.</summary>
    public bool[] Held { get; }

    public string?[] Caveats { get; }

    public List<Warning> Warnings { get; } = [];

    private void MarkBound(int i)
    {
        Caveats[i] = OnBoundary;
        string message;
        if (i == model.Omega && model.VarianceTerms.Length > 0)
        {
            // The floor under omega and the regressors' part together holds none of their coefficients by itself.
            Caveats.AsSpan(model.VarianceTermRange).Fill(OnBoundary);
            message =
                "In some periods omega and the variance's regressors add up to 0, a floor that keeps the variance "
                + "positive, so the usual tests of their coefficients do not hold. The family egarch needs no floor.";
        }
        else if (model.IsGamma(i) && !Held[model.AlphaOfGamma(i)])
        {
            // Nor does the bound alpha + gamma = 0 hold either coefficient by itself.
            int alpha = model.AlphaOfGamma(i);
            Caveats[alpha] = OnBoundary;
            message =
                $"{names[alpha]} + {names[i]} is 0, on the boundary: negative shocks add nothing to the variance, "
                + "and the usual tests of those two do not hold.";
        }
        else
        {
            Held[i] = true;
            message =
                $"{names[i]} is {Wording.Number(values[i], 3)}, on the boundary of its range, "
                + $"so it has no standard error and the others' take it as known.{LikelyCause(i)}";
        }

        Warnings.Add(new(WarningCode.Boundary, message));
    }

    private string LikelyCause(int i)
    {
        if (i == model.FirstShape && model.Distribution != Innovations.Ged && values[i] > LargeShape)
        {
            return " The shocks have tails no heavier than normal.";
        }

        if (i == model.FirstShape && values[i] < SmallShape)
        {
            return " Look for outliers or many equal values.";
        }

        if (i == model.Omega)
        {
            return " The variance dies away when nothing happens: look for a falling variance or runs of equal values.";
        }

        return "";
    }

    /// <summary>
    /// With no weight on any shock the variance is all but constant, and the betas and delta only trade off against the
    /// constants.
    /// </summary>
    private void HoldUnidentified()
    {
        List<string> unidentified = [];
        for (int i = 0; i < names.Length; i++)
        {
            bool isDelta = i == model.Delta && model.InMean != InMean.None;
            if (!Fixed[i] && (isDelta || model.IsBeta(i)))
            {
                Held[i] = true;
                Caveats[i] = "not identified";
                unidentified.Add(names[i]);
            }
        }

        if (unidentified.Count == 0)
        {
            return;
        }

        Caveats[model.Omega] ??= "depends on what is not identified";
        string verb = unidentified.Count > 1 ? "are" : "is";
        string message =
            $"No shock moves the variance, so {Wording.List(unidentified)} {verb} not identified. "
            + "The data shows no ARCH effect: use a constant variance.";
        Warnings.Add(new(WarningCode.NotIdentified, message));
    }

    private void MarkCusp(GarchLikelihood likelihood)
    {
        Warning? warning = GedCusp.WarningFor(likelihood, values, Fixed);
        if (warning is null)
        {
            return;
        }

        Warnings.Add(warning);
        for (int i = 0; i < Caveats.Length; i++)
        {
            if (!Fixed[i])
            {
                Caveats[i] ??= GedCusp.Caveat;
            }
        }
    }
}
