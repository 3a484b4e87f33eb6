using System.Numerics;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>The doubts about a fit that come from its data and from the process that it describes.</summary>
internal static class GarchWarnings
{
    private const int ShortSample = 250;
    private const double NearOne = 0.999, Cancelling = 0.1;

    public static void Add(List<Warning> warnings, Design design, GarchLikelihood likelihood, VarianceProcess process, bool converged)
    {
        Specification model = likelihood.Model;
        Preliminary data = likelihood.Preliminary;
        if (data.Autocorrelation > (model.Ar + model.MeanTerms.Length > 0 ? 0.98 : 0.8))
        {
            warnings.Insert(0, new(WarningCode.SuspectData, $"{Wording.Quote(design.ResponseName)} looks like prices, not returns: its autocorrelation is {Wording.Number(data.Autocorrelation, 3)}. "
                + $"For returns in per cent, write 100*diff(log({design.Formula.Response.Names.First().Text}))."));
        }

        if (!converged && likelihood.Collapses(process.Parameters))
        {
            warnings.Add(new(WarningCode.NotConverged,
                "The regressors take one period's variance to zero, where the likelihood rises without bound, and no true peak was found. "
                + "The estimates may be wrong. The family egarch keeps the variance positive whatever its regressors are."));
        }
        else if (!converged)
        {
            warnings.Add(new(WarningCode.NotConverged, "The search stopped before it reached a peak of the likelihood, so the estimates and their errors may be wrong. Try fewer terms, and look for outliers."));
        }

        if (model.Arch > 0 && !model.IsIntegrated && process.DecayRate > NearOne)
        {
            string persistence = Wording.Number(process.Persistence);
            warnings.Add(process.DecayRate >= 1
                ? new(WarningCode.Nonstationary, $"The persistence is {persistence}, so shocks to the variance never die out and there is no long-run variance. A break in the variance often causes this.")
                : new(WarningCode.Boundary, $"The persistence is {persistence}, so near 1 that the half-life and the long-run variance mean little."));
        }

        if (model.Ar + model.Ma > 0)
        {
            AddArma(warnings, model, process.Parameters);
        }

        if (data.Holes > 0)
        {
            warnings.Add(new(WarningCode.MissingValues, $"The sample lacks {Wording.Count(data.Holes, "value")}, the first at {design.Where(Array.FindIndex(design.Response, double.IsNaN))}. "
                + "There the recursions go on with the expected shock and squared shock, and the likelihood has no term."));
        }

        if (model.Arch > 0 && data.Observations < ShortSample)
        {
            warnings.Add(new(WarningCode.SmallSample, Invariant($"With {data.Observations} observations the variance's coefficients are imprecise and biased; sound estimates take {ShortSample} or more.")));
        }
    }

    private static void AddArma(List<Warning> warnings, Specification model, double[] parameters)
    {
        Complex[] ar = Polynomials.InverseRoots(Polynomials.Factor(parameters.AsSpan(model.FirstAr, model.Ar), -1));
        Complex[] ma = Polynomials.InverseRoots(Polynomials.Factor(parameters.AsSpan(model.FirstMa, model.Ma), 1));
        if (ar is [{ Magnitude: > 0.99 and var size }, ..])
        {
            warnings.Add(new(size >= 1 ? WarningCode.Nonstationary : WarningCode.Boundary, $"The mean has an inverse AR root of size {Wording.Number(size, 4)}, so it is at or near a unit root. Difference the series."));
        }

        if (ma is [{ Magnitude: > 0.99 and var other }, ..])
        {
            warnings.Add(new(WarningCode.Boundary, $"The mean has an inverse MA root of size {Wording.Number(other, 4)}, so it is barely invertible or not at all, and the zero shocks before the sample matter."));
        }

        if (ar.Any(root => ma.Any(second => (root - second).Magnitude < Cancelling)))
        {
            warnings.Add(new(WarningCode.CommonFactor, "In the mean an AR root nearly cancels an MA root, so neither is well determined. Drop one term of each."));
        }
    }
}
