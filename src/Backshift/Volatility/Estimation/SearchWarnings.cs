using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>The warnings that come from what a search met besides its best maximum.</summary>
internal static class SearchWarnings
{
    /// <summary>A second maximum is worth a warning if its log-likelihood is less than this much lower.</summary>
    private const double CloseGap = 1;

    /// <summary>A coefficient of the dynamics that differs by more than this gives another model.</summary>
    private const double ClearDifference = 0.1;

    public static void Add(List<Warning> warnings, GarchSpecification model, string[] names, GarchOptimum optimum)
    {
        if (model.IsLogarithmic)
        {
            AddInstability(warnings, model, optimum);
        }

        bool isIdentified = !warnings.Exists(warning => warning.Code == WarningCode.NotIdentified);
        if (isIdentified && optimum.SecondMaximum is BoundedMaximum second)
        {
            AddSecondMaximum(warnings, model, names, optimum, second);
        }
    }

    private static void AddInstability(List<Warning> warnings, GarchSpecification model, GarchOptimum optimum)
    {
        if (optimum.Parameters[model.AlphaRange].Sum() < 0)
        {
            const string Text =
                "The alphas add up to less than 0, so large shocks lower the variance. EGARCH's filter may then be "
                + "unstable and its standard errors wrong; the data may have no ARCH effect.";
            warnings.Add(new(WarningCode.Boundary, Text));
        }
        else if (optimum.HighestUnstable > optimum.LogLikelihood + MultiStart.DistinctGap)
        {
            string message =
                $"The log-likelihood rises to {Wording.Number(optimum.HighestUnstable)} at a negative alpha, "
                + "where EGARCH's filter is unstable and the search found no peak. That point was passed over.";
            warnings.Add(new(WarningCode.SecondMaximum, message));
        }
    }

    private static void AddSecondMaximum(
        List<Warning> warnings,
        GarchSpecification model,
        string[] names,
        GarchOptimum optimum,
        BoundedMaximum second
    )
    {
        double gap = optimum.LogLikelihood - second.Value;
        if (!(gap < CloseGap))
        {
            return;
        }

        // Only the coefficients that have no units are compared.
        double[] best = optimum.Parameters;
        double[] other = optimum.Mapping.ToParameters(second.Point);
        List<string> differences = [];
        for (int i = model.FirstAr; i < model.FirstVarianceTerm; i++)
        {
            if (i != model.Omega && i != model.Delta && Math.Abs(other[i] - best[i]) > ClearDifference)
            {
                differences.Add($"{names[i]} = {Wording.Number(other[i], 3)}");
            }
        }

        if (differences.Count > 0)
        {
            string message =
                $"Another peak, with {Wording.List(differences)}, "
                + $"has a log-likelihood only {Wording.Number(gap, 2)} lower.";
            warnings.Add(new(WarningCode.SecondMaximum, message));
        }
    }
}
