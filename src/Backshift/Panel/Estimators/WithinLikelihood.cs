using Backshift.Inference;

namespace Backshift.Panel;

/// <summary>
/// The likelihood of the deviations from unit means, which have one dimension fewer in each unit. The likelihood with a
/// dummy for each unit would understate the variance by (T - 1) / T however many units there are, and inflate the
/// likelihood ratio to match. Each period effect costs a dimension too.
/// </summary>
/// <param name="allRows">
/// The likelihood that takes every deviation for an observation. Its last parameter is the variance.
/// </param>
/// <param name="rows">The deviations.</param>
/// <param name="lacksUnitMeans">Whether unit means were removed, and not period effects alone.</param>
internal sealed class WithinLikelihood(ILikelihood allRows, PanelRows rows, bool lacksUnitMeans) : ILikelihood
{
    /// <summary>The number of independent deviations.</summary>
    public int Dimensions => lacksUnitMeans ? rows.WithinDimensions : rows.Count - rows.AbsorbedPeriods;

    public double Value(double[] parameters)
    {
        double sigma2 = parameters[^1];
        return allRows.Value(parameters) + (0.5 * (rows.Count - Dimensions) * Math.Log(2 * Math.PI * sigma2));
    }

    /// <summary>
    /// A lost dimension adds 1 / (2 sigma2) to the variance's score. A unit's is shared among its own rows,
    /// and a period's among all.
    /// </summary>
    public double[][] Scores(double[] parameters)
    {
        double sigma2 = parameters[^1];
        double[][] scores = allRows.Scores(parameters);
        double ofPeriods = 0.5 * rows.AbsorbedPeriods / (rows.Count * sigma2);
        foreach (UnitRows unit in rows.Units)
        {
            double ofUnit = lacksUnitMeans ? 0.5 / (unit.Count * sigma2) : 0;
            foreach (ref double score in unit.Of(scores[^1]))
            {
                score += ofUnit + ofPeriods;
            }
        }

        return scores;
    }

    public double[,] ExpectedInformation(double[] parameters)
    {
        double sigma2 = parameters[^1];
        int last = parameters.Length - 1;
        double[,] information = allRows.ExpectedInformation(parameters);
        information[last, last] = Dimensions / (2 * sigma2 * sigma2);
        return information;
    }
}
