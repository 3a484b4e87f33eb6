using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Arima;

/// <summary>The warnings that an ARIMA estimate may deserve.</summary>
internal static class ArimaWarnings
{
    /// <summary>With fewer observations than this for each parameter, large-sample errors are too small.</summary>
    private const int ObservationsPerParameter = 5;

    /// <summary>
    /// What unconditional and one-step least squares need for an MA part. In simulations their intervals cover an MA
    /// coefficient under 90% of the time at 50 observations.
    /// </summary>
    private const int ObservationsForLeastSquaresMa = 80;

    /// <summary>The findings on plain maximum likelihood.</summary>
    /// <param name="equation">The model and its data.</param>
    /// <param name="point">The estimates.</param>
    /// <param name="optimum">What the search found; null where the fit is exact, so that there was no search.</param>
    /// <param name="observations">The number of terms in the likelihood.</param>
    public static ArimaFindings OfExactLikelihood(
        ArimaEquation equation,
        double[] point,
        ArmaOptimum? optimum,
        int observations
    )
    {
        ArimaFindings findings = ArimaRoots.Examine(equation.Structure, point, equation.Names.Length);
        List<Warning> warnings = findings.Warnings;
        if (optimum is null)
        {
            const string Exact =
                "Nothing varies once the differences and fixed terms are taken out, "
                + "so the ARMA coefficients are set to zero, and forecasts have no spread.";
            warnings.Add(new(WarningCode.ExactFit, Exact));
        }
        else
        {
            AddSearchWarnings(warnings, optimum);
        }

        int parameters = equation.ParameterCount;
        if (observations < ObservationsPerParameter * parameters)
        {
            string message =
                Invariant($"There are only {observations} observations for {parameters} parameters, ")
                + "so standard errors and intervals are too narrow.";
            warnings.Add(new(WarningCode.SmallSample, message));
        }

        AddLostRows(warnings, equation.Design);
        return findings;
    }

    /// <summary>The findings on any other estimator's result, beside those that are its own.</summary>
    public static ArimaFindings OfOtherEstimator(
        ArimaEquation equation,
        ArimaMethod method,
        double[] point,
        FitSummary summary
    )
    {
        ArimaFindings findings = ArimaRoots.Examine(equation.Structure, point, equation.Names.Length);
        List<Warning> warnings = findings.Warnings;
        AddDenominatorsAtBoundary(findings, equation.Rationals, point);
        if (!equation.Structure.IsStationary(point))
        {
            const string Nonstationary =
                "The fitted AR part is not stationary, so const is no mean, and forecasts do not settle. "
                + "Difference the series.";
            warnings.Add(new(WarningCode.Nonstationary, Nonstationary));
        }

        if (!summary.Converged)
        {
            const string Stopped = "The search stopped before it reached an optimum. Try a smaller model.";
            warnings.Add(new(WarningCode.NotConverged, Stopped));
        }

        if (summary.Observations < ObservationsWanted(equation, method))
        {
            string message =
                Invariant($"With {summary.Observations} observations for {equation.ParameterCount} parameters, ")
                + "standard errors and intervals are too narrow.";
            warnings.Add(new(WarningCode.SmallSample, message));
        }

        AddLostRows(warnings, equation.Design);
        return findings;
    }

    /// <summary>The warning for rows that are lost because a regressor is missing, if any are.</summary>
    public static Warning? LostRows(Design design)
    {
        if (design.RowsLackingRegressors == 0)
        {
            return null;
        }

        string periods = Wording.Count(design.RowsLackingRegressors, "period");
        string message = $"In {periods} the response is observed but a regressor is not; they count as missing.";
        return new Warning(WarningCode.MissingValues, message);
    }

    private static void AddLostRows(List<Warning> warnings, Design design)
    {
        if (LostRows(design) is { } warning)
        {
            warnings.Add(warning);
        }
    }

    private static void AddSearchWarnings(List<Warning> warnings, ArmaOptimum optimum)
    {
        if (!optimum.Converged)
        {
            const string Stopped = "The search stopped before it reached a maximum. Try a smaller model.";
            warnings.Add(new(WarningCode.NotConverged, Stopped));
        }

        if (optimum.SecondMaximum is { } second && second.Value - optimum.Value < ArmaOptimum.CloseGap)
        {
            string gap = Wording.Number(Math.Max(0, second.Value - optimum.Value), 2);
            string[] names = optimum.Structure.Names();
            var named = names.Zip(second.Coefficients, (name, value) => $"{name} {Wording.Number(value, 3)}");
            string place = string.Join(", ", named);
            string message = $"The likelihood has a second maximum only {gap} lower, at {place}.";
            warnings.Add(new(WarningCode.SecondMaximum, message));
        }
    }

    private static void AddDenominatorsAtBoundary(ArimaFindings findings, RationalLag[] lags, double[] point)
    {
        foreach (RationalLag lag in lags)
        {
            if (ArimaRoots.IsAtBoundary(lag.Denominator, point))
            {
                string message =
                    $"The denominator of {Wording.Quote(lag.Term)} has a root on or near the unit circle, so its "
                    + "effect hardly dies down and its long run is unreliable. Try the series in differences.";
                findings.Warnings.Add(new(WarningCode.Boundary, message));
                findings.Caveats.AsSpan(lag.Denominator.Range).Fill(ArimaRoots.BoundaryCaveat);
            }
        }
    }

    private static int ObservationsWanted(ArimaEquation equation, ArimaMethod method)
    {
        int usual = ObservationsPerParameter * equation.ParameterCount;
        bool needsMore = equation.Structure.MaDegree > 0 && method is ArimaMethod.Uls or ArimaMethod.OneStep;
        return needsMore ? Math.Max(usual, ObservationsForLeastSquaresMa) : usual;
    }
}
