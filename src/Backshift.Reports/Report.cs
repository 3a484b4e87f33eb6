using Backshift.Inference;

namespace Backshift.Reports;

/// <summary>Renders any result: a fit, a forecast, a test, or several joined by <see cref="Description.With"/>.</summary>
public static class Report
{
    /// <summary>One JSON object on one line.</summary>
    public static string ToJson(this IDescribable result) => JsonReport.Render(result.Describe(), id: null, "ok", reason: null);
}
