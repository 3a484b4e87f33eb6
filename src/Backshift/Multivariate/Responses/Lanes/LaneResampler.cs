using static Backshift.Multivariate.LaneVector;

namespace Backshift.Multivariate;

/// <summary>Makes a bootstrap sample in each lane, and factors them all.</summary>
/// <param name="layout">The shape of the model.</param>
/// <param name="basis">Columns that start with the orthonormal basis of the exogenous terms.</param>
/// <param name="residuals">The residuals, with those of one period side by side.</param>
internal sealed class LaneResampler(ErrorCorrectionLayout layout, double[][] basis, double[] residuals)
{
    /// <summary>Up to this many values of the data and their cross-products, the lanes take under 200 MB.</summary>
    private const long MostValues = 1_000_000;

    private readonly LaneRecursion recursion = new(layout.Width, layout.Lags);
    private readonly LaneArray path = new(residuals.Length + (layout.Lags * layout.Width));

    public LaneFactor Factor { get; } = new(layout, basis);

    public static bool Suits(VarSample sample)
    {
        long columns = ErrorCorrectionLayout.Of(sample).RegressorCount + sample.Width;
        long values = (long)sample.Count * (sample.Width + sample.Exogenous.Length);
        return values + (columns * columns) <= MostValues;
    }

    /// <summary>Sets the model that every lane draws from.</summary>
    public void Load(VarSystem system)
    {
        for (int lane = 0; lane < Lanes; lane++)
        {
            recursion.Load(lane, system);
        }
    }

    /// <param name="fixedPart">A path of the first p values, and then the effects of the exogenous terms.</param>
    /// <param name="drawnRows">For each lane, the row of the residuals that each observation takes.</param>
    /// <param name="cancellation">Stops the work.</param>
    public void Draw(double[] fixedPart, int[][] drawnRows, CancellationToken cancellation)
    {
        int width = layout.Width;
        int presample = layout.Lags * width;
        for (int place = 0; place < presample; place++)
        {
            path.Entries(place, 1).Fill(fixedPart[place]);
        }

        for (int t = 0; t < drawnRows[0].Length; t++)
        {
            int start = presample + (t * width);
            ReadOnlySpan<double> effects = fixedPart.AsSpan(start, width);
            Span<double> period = path.Entries(start, width);
            for (int lane = 0; lane < Lanes; lane++)
            {
                ReadOnlySpan<double> shocks = residuals.AsSpan(drawnRows[lane][t] * width, width);
                for (int i = 0; i < effects.Length; i++)
                {
                    period[(i * Lanes) + lane] = effects[i] + shocks[i];
                }
            }
        }

        recursion.Run(path, firstPeriod: layout.Lags);
        Factor.Factor(path, cancellation);
    }
}
