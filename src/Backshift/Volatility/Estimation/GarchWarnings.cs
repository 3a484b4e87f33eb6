using System.Numerics;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Processes;

namespace Backshift.Volatility;

/// <summary>The warnings about a fit that come from its data and from the process that it describes.</summary>
internal static class GarchWarnings
{
    private const int ShortSample = 250;

    /// <summary>Past this rate of decay, the half-life and the long-run variance mean little.</summary>
    private const double NearlyIntegrated = 0.999;

    /// <summary>A response with a higher autocorrelation looks like prices.</summary>
    private const double PriceLike = 0.8;

    /// <summary>The same where the mean has AR terms or regressors, which may be there to explain it.</summary>
    private const double PriceLikeBesideTerms = 0.98;

    public static void Add(
        List<Warning> warnings,
        Design design,
        GarchLikelihood likelihood,
        VarianceProcess process,
        bool converged
    )
    {
        GarchSpecification model = likelihood.Model;
        StartingValues data = likelihood.StartingValues;
        bool meanHasTerms = model.Ar + model.MeanTerms.Length > 0;
        if (data.Autocorrelation > (meanHasTerms ? PriceLikeBesideTerms : PriceLike))
        {
            // This comes first, since it is the likely cause of the others.
            warnings.Insert(0, LooksLikePrices(design, data.Autocorrelation));
        }

        if (!converged)
        {
            warnings.Add(NotConverged(likelihood.Collapses(process.Parameters)));
        }

        if (model.Arch > 0 && !model.IsIntegrated && process.DecayRate > NearlyIntegrated)
        {
            warnings.Add(HighPersistence(process));
        }

        if (model.HasArma)
        {
            AddRootWarnings(warnings, model, process.Parameters);
        }

        if (data.MissingCount > 0)
        {
            warnings.Add(MissingValues(design, data.MissingCount));
        }

        if (model.Arch > 0 && data.Observations < ShortSample)
        {
            warnings.Add(SmallSample(data.Observations));
        }
    }

    private static Warning LooksLikePrices(Design design, double autocorrelation)
    {
        string column = design.Formula.Response.Names.First().Text;
        string message =
            $"{Wording.Quote(design.ResponseName)} looks like prices, not returns: "
            + $"its autocorrelation is {Wording.Number(autocorrelation, 3)}. "
            + $"For returns in per cent, write 100*diff(log({column})).";
        return new Warning(WarningCode.SuspectData, message);
    }

    private static Warning NotConverged(bool varianceCollapses)
    {
        const string Collapsed =
            "The regressors take one period's variance to zero, where the likelihood rises without bound, "
            + "and no true peak was found. The estimates may be wrong. "
            + "The family egarch keeps the variance positive whatever its regressors are.";
        const string Stopped =
            "The search stopped before it reached a peak of the likelihood, "
            + "so the estimates and their errors may be wrong. Try fewer terms, and look for outliers.";
        return new Warning(WarningCode.NotConverged, varianceCollapses ? Collapsed : Stopped);
    }

    private static Warning HighPersistence(VarianceProcess process)
    {
        const string NeverDiesOut =
            "so shocks to the variance never die out and there is no long-run variance. "
            + "A break in the variance often causes this.";
        const string NearOne = "so near 1 that the half-life and the long-run variance mean little.";
        string opening = $"The persistence is {Wording.Number(process.Persistence)}, ";
        return process.DecayRate >= 1
            ? new Warning(WarningCode.Nonstationary, opening + NeverDiesOut)
            : new Warning(WarningCode.Boundary, opening + NearOne);
    }

    private static Warning MissingValues(Design design, int count)
    {
        string first = design.Where(Array.FindIndex(design.Response, double.IsNaN));
        string message =
            $"The sample lacks {Wording.Count(count, "value")}, the first at {first}. "
            + "There the recursions go on with the expected shock and squared shock, and the likelihood has no term.";
        return new Warning(WarningCode.MissingValues, message);
    }

    private static Warning SmallSample(int observations)
    {
        string message =
            Invariant($"With {observations} observations the variance's coefficients are imprecise and biased; ")
            + Invariant($"sound estimates take {ShortSample} or more.");
        return new Warning(WarningCode.SmallSample, message);
    }

    private static void AddRootWarnings(List<Warning> warnings, GarchSpecification model, double[] parameters)
    {
        Complex[] ar = RootCheck.ArRoots(parameters.AsSpan(model.ArRange));
        Complex[] ma = RootCheck.MaRoots(parameters.AsSpan(model.MaRange));
        if (RootCheck.IsAtBoundary(ar))
        {
            double modulus = RootCheck.LargestModulus(ar);
            string message =
                $"The mean has an inverse AR root of size {Wording.Number(modulus, 4)}, "
                + "so it is at or near a unit root. Difference the series.";
            warnings.Add(new(modulus >= 1 ? WarningCode.Nonstationary : WarningCode.Boundary, message));
        }

        if (RootCheck.IsAtBoundary(ma))
        {
            string message =
                $"The mean has an inverse MA root of size {Wording.Number(RootCheck.LargestModulus(ma), 4)}, "
                + "so it is barely invertible or not at all, and the zero shocks before the sample matter.";
            warnings.Add(new(WarningCode.Boundary, message));
        }

        if (RootCheck.HasCommonFactor(ar, ma))
        {
            const string Text =
                "In the mean an AR root nearly cancels an MA root, so neither is well determined. "
                + "Drop one term of each.";
            warnings.Add(new(WarningCode.CommonFactor, Text));
        }
    }
}
