using Backshift.Inference;

namespace Backshift.Panel;

/// <summary>
/// The likelihood of the deviations from unit means, which have one dimension fewer in each unit. The likelihood with a
/// dummy for each unit would understate the variance by (T - 1) / T however many units there are, and inflate the
/// likelihood ratio to match.
/// </summary>
/// <param name="allRows">
/// The likelihood that takes every deviation for an observation. Its last parameter is the variance.
/// </param>
/// <param name="rows">The deviations.</param>
internal sealed class WithinLikelihood(ILikelihood allRows, PanelRows rows) : ILikelihood
{
    public double Value(double[] parameters)
    {
        double sigma2 = parameters[^1];
        return allRows.Value(parameters) + (0.5 * rows.Units.Length * Math.Log(2 * Math.PI * sigma2));
    }

    /// <summary>A unit's lost dimension adds 1 / (2 sigma2) to the variance's score, shared among its rows.</summary>
    public double[][] Scores(double[] parameters)
    {
        double sigma2 = parameters[^1];
        double[][] scores = allRows.Scores(parameters);
        foreach (UnitRows unit in rows.Units)
        {
            foreach (ref double score in unit.Of(scores[^1]))
            {
                score += 0.5 / (unit.Count * sigma2);
            }
        }

        return scores;
    }

    public double[,] ExpectedInformation(double[] parameters)
    {
        double sigma2 = parameters[^1];
        int last = parameters.Length - 1;
        double[,] information = allRows.ExpectedInformation(parameters);
        information[last, last] = rows.WithinDimensions / (2 * sigma2 * sigma2);
        return information;
    }
}
