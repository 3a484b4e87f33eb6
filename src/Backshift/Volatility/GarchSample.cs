using Backshift.Formulas;

namespace Backshift.Volatility;

/// <summary>The rows that a filter runs over. The response is NaN at a hole, where the variance's regressors still have values.</summary>
internal sealed record GarchSample(double[] Response, double[][] MeanColumns, double[][] VarianceColumns)
{
    /// <summary>Picks a model's columns by name. A missing regressor of the variance takes its value from <paramref name="typical"/>.</summary>
    public static GarchSample Of(Specification model, double[] response, Regressor[] regressors, double[] typical) => new(
        response,
        Columns(regressors, model.MeanTerms),
        [.. Columns(regressors, model.VarianceTerms).Select((column, k) => Array.ConvertAll(column, value => double.IsNaN(value) ? typical[k] : value))]);

    public static double[][] Columns(Regressor[] regressors, string[] names) => Array.ConvertAll(names, name => Array.Find(regressors, column => column.Name == name)!.Values);
}

/// <summary>How a filter starts: by a rule, or where that is null, from a given variance. <paramref name="Value"/> is NaN where it depends on the parameters.</summary>
internal sealed record PresampleChoice(Presample? Rule, double Value);
