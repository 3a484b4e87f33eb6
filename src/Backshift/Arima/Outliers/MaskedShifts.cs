using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// Finds outliers under given orders, with the shifts that hide themselves. A shift makes a series look persistent, and
/// under the persistent model it looks small. So the break that least squares likes best is also tried with the ARMA
/// coefficients estimated again beside it, and is kept if its likelihood ratio passes the price of an outlier.
/// </summary>
/// <param name="response">The levels, with NaN for missing values.</param>
/// <param name="orders">The ARMA orders and the differences.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class MaskedShifts(double[] response, ArimaSpecification orders, CancellationToken cancellation)
{
    /// <summary>Each costs a whole search, and a series that hides more needs other orders.</summary>
    private const int MostMasked = 5;

    /// <summary>
    /// The outliers beside some columns, by first row. The size of a masked shift is left for the final fit to give.
    /// </summary>
    public Shock[] FindAll(double[][] columns)
    {
        List<Shock> masked = [];
        while (true)
        {
            Shock[] found = OutlierDetector.Find(response, columns, orders.Structure, orders.Differences, cancellation);
            if (masked.Count == MostMasked || Next(Shock.Remove(response, found), columns) is not { } row)
            {
                return [.. found.Concat(masked).OrderBy(shock => shock.First)];
            }

            masked.Add(new Shock(OutlierKind.Shift, row, Effects: [double.NaN]));
            columns = [.. columns, Step(row)];
        }
    }

    /// <summary>The first row of a shift that the cleaned values still hold; null for none.</summary>
    private int? Next(double[] cleaned, double[][] columns)
    {
        cancellation.ThrowIfCancellationRequested();

        // As in the detector, rows before too many missing values are not searched.
        int first = OutlierDetector.FirstSearchedRow(cleaned);
        double[] values = cleaned[first..];
        double[][] searched = Array.ConvertAll(columns, column => column[first..]);
        if (Fit(values, searched) is not { } without || LeastSquaresBreak(values, searched) is not { } row)
        {
            return null;
        }

        if (Fit(values, [.. searched, Step(first + row)[first..]]) is not { } with)
        {
            return null;
        }

        // The price is zero where the rows are too few to search.
        double price = new OutlierSearch(values, searched, without.Dynamics, known: [], cancellation).Price;
        double likelihoodRatio = 2 * (with.LogLikelihood - without.LogLikelihood);
        return price > 0 && likelihoodRatio > price ? first + row : null;
    }

    /// <summary>The row of the step that explains most, with white noise for errors beside any seasonal walk.</summary>
    private int? LeastSquaresBreak(double[] values, double[][] columns)
    {
        int[] seasonalDifferences = Array.FindAll(orders.Differences, lag => lag > 1);
        var noise = new ArimaDynamics(new ArmaStructure([0, 0], periods: [1]), [], seasonalDifferences);
        double[][] withLevel = orders.HasConstant ? columns : [Vectors.Filled(values.Length, 1), .. columns];
        var regression = new InterventionRegression(values, withLevel, noise, cancellation);
        int? best = null;
        double bestGain = 0;
        for (int row = OutlierSearch.ShortestLevel; row <= values.Length - OutlierSearch.ShortestLevel; row++)
        {
            double gain = regression.Score(new Intervention(row, IsStep: true)).Gain;
            if (gain > bestGain && !double.IsNaN(values[row]))
            {
                best = row;
                bestGain = gain;
            }
        }

        return best;
    }

    private ScreeningModel? Fit(double[] values, double[][] columns) =>
        ScreeningModel.Fit(values, columns, orders.Structure, orders.Differences, cancellation);

    private double[] Step(int first) => [.. response.Select((_, row) => row >= first ? 1.0 : 0)];
}
