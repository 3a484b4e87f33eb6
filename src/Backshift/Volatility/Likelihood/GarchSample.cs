using Backshift.Formulas;

namespace Backshift.Volatility;

/// <summary>
/// The rows that a filter runs over. The response is NaN where it is missing, and the variance's regressors still have
/// values there.
/// </summary>
internal sealed record GarchSample(double[] Response, double[][] MeanColumns, double[][] VarianceColumns)
{
    /// <summary>
    /// Picks a model's columns by name. A missing regressor of the variance takes its value from
    /// <paramref name="typical"/>.
    /// </summary>
    public static GarchSample Of(GarchSpecification model, double[] response, Regressor[] regressors, double[] typical)
    {
        double[] Filled(double[] column, int k) =>
            Array.ConvertAll(column, value => double.IsNaN(value) ? typical[k] : value);
        double[][] varianceColumns = [.. Columns(regressors, model.VarianceTerms).Select(Filled)];
        return new GarchSample(response, Columns(regressors, model.MeanTerms), varianceColumns);
    }

    public static double[][] Columns(Regressor[] regressors, string[] names) =>
        Array.ConvertAll(names, name => Array.Find(regressors, column => column.Name == name)!.Values);
}
