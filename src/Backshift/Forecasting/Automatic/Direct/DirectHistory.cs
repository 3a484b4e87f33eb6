using Backshift.Data;
using Backshift.Formulas;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>The rows that the direct regression keeps, from which all else is worked out when it is needed.</summary>
internal sealed class DirectHistory
{
    private readonly double[] response;
    private readonly double[][] regressors;
    private readonly Lazy<DirectRegression> regression;

    /// <summary>Keeps as many of the last rows as the cycles call for; NaN is missing.</summary>
    public DirectHistory(DirectCycles cycles, double[] response, double[][] regressors)
    {
        int first = Math.Max(0, response.Length - cycles.MostRows);
        Cycles = cycles;
        this.response = response[first..];
        this.regressors = Array.ConvertAll(regressors, column => column[first..]);
        Known = Array.FindLastIndex(this.response, value => !double.IsNaN(value)) + 1;
        regression = new(() => new(this.response[..Known], [.. this.regressors.Select(x => x[..Known])], cycles));
    }

    public DirectCycles Cycles { get; }

    public int Length => response.Length;

    /// <summary>The number of rows up to the last value, from which the regressions count their steps.</summary>
    public int Known { get; }

    /// <summary>Null where too few values are left, and while the series is on new ground.</summary>
    public DirectRegression? Regression =>
        Known >= Cycles.FewestValues && !regression.Value.Inputs.IsOnNewGround ? regression.Value : null;

    /// <summary>The regressors' values in each period of a calendar of whole weeks, if there is one.</summary>
    public static double[][] ColumnsOf(Regressor[] regressors, WholeWeeks? weeks) =>
        Array.ConvertAll(regressors, column => weeks?.Spread(column.Values) ?? column.Values);

    public static DirectHistory Load(DocumentNode saved, int regressors)
    {
        DirectCycles cycles = DirectCycles.Load(saved);
        double[] response = saved.Numbers("response", missing: true);
        DocumentNode[] columns = saved.Children("regressors");
        if (columns.Length != regressors)
        {
            throw DocumentNode.Damaged("regressors");
        }

        double[][] values = Array.ConvertAll(columns, x => x.Numbers("values", response.Length, missing: true));
        return new DirectHistory(cycles, response, values);
    }

    public void Save(DocumentNode saved)
    {
        Cycles.Save(saved);
        saved.Add("response", response);
        saved.Add("regressors", regressors.Select(column => new DocumentNode { { "values", column } }));
    }

    public DirectHistory Append(double[] later, double[][] laterRegressors) =>
        new(Cycles, [.. response, .. later], Continued(0, laterRegressors));

    /// <summary>The regressors from a row of the history on, and then their later values.</summary>
    public double[][] Continued(int first, double[][] later) =>
        [.. regressors.Select((column, j) => (double[])[.. column.AsSpan(first), .. later[j]])];
}
