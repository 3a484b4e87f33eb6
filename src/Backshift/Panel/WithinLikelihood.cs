using Backshift.Inference;

namespace Backshift.Panel;

/// <summary>
/// The likelihood of the deviations from unit means, which have one dimension fewer in each unit. The likelihood with a dummy for each unit would
/// understate the variance by (T - 1) / T however many units there are, and inflate the likelihood ratio to match.
/// </summary>
internal sealed class WithinLikelihood(ILikelihood allRows, PanelRows rows) : ILikelihood
{
    private readonly Range[] units = rows.Units;

    public int Dimensions { get; } = rows.Count - rows.Units.Length;

    public double Value(double[] parameters) => allRows.Value(parameters) + (0.5 * units.Length * Math.Log(2 * Math.PI * parameters[^1]));

    public double[][] Scores(double[] parameters)
    {
        double[][] scores = allRows.Scores(parameters);
        foreach (Range unit in units)
        {
            Span<double> ofVariance = scores[^1].AsSpan(unit);
            foreach (ref double score in ofVariance)
            {
                score += 0.5 / (ofVariance.Length * parameters[^1]);
            }
        }

        return scores;
    }

    public double[,] ExpectedInformation(double[] parameters)
    {
        double[,] information = allRows.ExpectedInformation(parameters);
        information[parameters.Length - 1, parameters.Length - 1] = Dimensions / (2 * parameters[^1] * parameters[^1]);
        return information;
    }
}
