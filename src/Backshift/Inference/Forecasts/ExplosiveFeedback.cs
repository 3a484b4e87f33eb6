using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>The warning of a forecast whose lagged responses magnify every shock.</summary>
internal static class ExplosiveFeedback
{
    /// <summary>
    /// An inverse root must pass 1 by this much, so that an exact unit root, even a double one, is no cause.
    /// </summary>
    private const double Margin = 1e-6;

    public static Warning[] Of(FittedModel model)
    {
        if (model is not Fit fit || fit.Formula.Terms.Items.Length == 0 || fit.Origin is not { } origin)
        {
            return [];
        }

        return Of(Multipliers.Feedback(fit, origin.Regressors()));
    }

    public static Warning[] Of(ResponseFeedback feedback)
    {
        // Dividing the coefficient of each lag by (1 + margin)^lag divides every inverse root by 1 + margin.
        double[] damped = [.. feedback.Denominator.Select((value, lag) => -value * Math.Pow(1 + Margin, -lag)).Skip(1)];
        bool isStationary = Polynomials.ToPartials(damped);
        if (isStationary)
        {
            return [];
        }

        const string Text =
            "The lags of the response are explosive: their polynomial has a root inside the unit circle, so the "
            + "forecasts and their limits grow without bound. Try the series in logs or differences.";
        return [new Warning(WarningCode.Nonstationary, Text)];
    }
}
