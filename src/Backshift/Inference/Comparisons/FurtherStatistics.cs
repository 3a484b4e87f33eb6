using Backshift.Formulas;
using Backshift.Presentation;

namespace Backshift.Inference;

/// <summary>The statistics that a paper's table wants, and a fit's own summary does not have.</summary>
internal static class FurtherStatistics
{
    public const string ArPersistenceKey = "ar_persistence";

    public static IEnumerable<Field> Of(Fit fit)
    {
        if (fit.TransformedAdjustedRSquared is double adjusted)
        {
            yield return new Field("adjusted_r2", "adjusted R2", adjusted);
        }

        if (ArPersistence(fit) is double persistence)
        {
            yield return new Field(ArPersistenceKey, "AR persistence", persistence);
        }
    }

    /// <summary>
    /// The sum of the autoregressive coefficients (Andrews and Chen 1994). That is 1 - A(1), where A(L) is the product
    /// of the polynomials of the lagged response and of the errors. It is null where there are none, and where the
    /// response is fed back through a term that is not linear.
    /// </summary>
    private static double? ArPersistence(Fit fit)
    {
        if (fit.MeanRegressors is not { } regressors || regressors.Any(IsNonlinearFeedback))
        {
            return null;
        }

        HashSet<string> columns = [.. regressors.Select(column => column.Name)];
        double[] errorFactors =
        [
            .. fit
                .Coefficients.Where(coefficient => !columns.Contains(coefficient.Name))
                .GroupBy(coefficient => ArFactorOf(coefficient.Name), coefficient => coefficient.Estimate)
                .Where(factor => factor.Key is not null)
                .Select(factor => 1 - factor.Sum()),
        ];
        ResponseFeedback feedback = Multipliers.Feedback(fit, regressors);
        if (feedback == ResponseFeedback.None && errorFactors.Length == 0)
        {
            return null;
        }

        double responseFactor = feedback.Denominator.Sum() / feedback.LevelNumerator.Sum();
        return 1 - errorFactors.Aggregate(responseFactor, (product, factor) => product * factor);
    }

    private static bool IsNonlinearFeedback(Regressor column) => column is { HoldsResponse: true, Feedback: null };

    /// <summary>What the names of one AR factor share: ar, sar or sar[168]. It is null for any other name.</summary>
    private static string? ArFactorOf(string name)
    {
        string head = name.Split('[')[0];
        string kind = string.Concat(head.Where(letter => !char.IsAsciiDigit(letter)));
        return kind is "ar" or "sar" ? kind + name[head.Length..] : null;
    }
}
