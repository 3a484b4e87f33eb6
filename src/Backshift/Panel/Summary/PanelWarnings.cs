using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Regression;

namespace Backshift.Panel;

/// <summary>The warnings that go with a panel's estimates.</summary>
internal static class PanelWarnings
{
    public static List<Warning> Of(PanelEstimate estimate)
    {
        PanelModel model = estimate.Model;
        List<Warning> warnings = [];
        if (estimate.IsExact)
        {
            const string Exact = "The model fits the response exactly, so the standard errors are only rounding.";
            warnings.Add(new Warning(WarningCode.ExactFit, Exact));
        }

        if (estimate.Components is { EffectVariance: 0 })
        {
            const string NoEffects =
                "The estimated variance of the unit effects is not positive. "
                + "It is set to zero, which gives the pooled estimates.";
            warnings.Add(new Warning(WarningCode.Boundary, NoEffects));
        }

        bool errorsPersist = model.Effects != PanelEffects.Pooled || model.HasArErrors;
        if (errorsPersist && estimate.LaggedResponse is Regressor lagged)
        {
            warnings.Add(DynamicBias(model, lagged));
        }

        int gaps = CountGaps(estimate.Levels.Index);
        if (gaps > 0)
        {
            warnings.Add(Gaps(model, gaps));
        }

        warnings.AddRange(InstrumentStrength.Warnings(estimate.FirstStages));
        warnings.AddRange(estimate.Rho?.Warnings ?? []);
        return warnings;
    }

    /// <summary>Under fixed effects with white-noise errors, this is Nickell's (1981) bias.</summary>
    private static Warning DynamicBias(PanelModel model, Regressor lagged)
    {
        string source = model.Effects == PanelEffects.Pooled ? "errors" : "unit effects";
        bool fadesWithT = model.Effects == PanelEffects.Fixed && !model.HasArErrors;
        string consequence = fadesWithT
            ? "biased by a term of the order of 1 / T, however many units there are"
            : "inconsistent";
        return new Warning(
            WarningCode.Biased,
            $"The lagged response {Wording.Quote(lagged.Name)} is correlated with the {source}, "
                + $"so the estimates are {consequence}."
        );
    }

    private static int CountGaps(RowIndex rows)
    {
        int gaps = 0;
        for (int row = 0; row < rows.Count; row++)
        {
            if (rows.DistanceFromPrevious(row) > 1)
            {
                gaps++;
            }
        }

        return gaps;
    }

    private static Warning Gaps(PanelModel model, int gaps)
    {
        string message =
            $"The units' rows have {Wording.Count(gaps, "gap")}. Lags, rho and tests go by the time index, "
            + "so rows on either side of one are not neighbours.";
        if (model.HasArErrors)
        {
            message += model.UsesPraisWinsten
                ? " The row after a gap is transformed by the power of rho that spans it."
                : " The row after a gap is dropped.";
        }

        return new Warning(WarningCode.MissingValues, message);
    }
}
