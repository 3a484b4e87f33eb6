using Backshift.Numerics;
using static Backshift.Multivariate.LaneVector;

namespace Backshift.Multivariate;

/// <summary>
/// Makes bootstrap samples and fits them. A sample keeps the first p values and the exogenous terms, and runs a model
/// forward on whole rows of the centred residuals, drawn with replacement. One set of buffers serves every draw.
/// Several samples are made at once, in lanes. One that loses its digits there is made again alone, for Gram-Schmidt.
/// </summary>
internal sealed class VarResampler
{
    private readonly VarSample sample;
    private readonly ErrorCorrectionLayout layout;
    private readonly CancellationToken cancellation;

    /// <summary>The residuals, with those of one period side by side.</summary>
    private readonly double[] residuals;

    /// <summary>A factor for each lane. They share their columns, which only Gram-Schmidt fills.</summary>
    private readonly TriangularFactor[] factors = new TriangularFactor[Lanes];

    /// <summary>For each lane, the row of the residuals that each observation takes.</summary>
    private readonly int[][] drawnRows = new int[Lanes][];

    /// <summary>Null where the sample is too large for lanes.</summary>
    private readonly LaneResampler? lanes;

    private readonly double[] path;
    private readonly double[][] series;

    /// <param name="sample">The data.</param>
    /// <param name="fitted">The model whose residuals are drawn.</param>
    /// <param name="cancellation">Stops the work.</param>
    public VarResampler(VarSample sample, VarSystem fitted, CancellationToken cancellation)
    {
        this.sample = sample;
        this.cancellation = cancellation;
        layout = ErrorCorrectionLayout.Of(sample);
        residuals = new double[sample.Count * sample.Width];
        for (int i = 0; i < sample.Width; i++)
        {
            Interleave(CenteredResiduals(sample, fitted, i), residuals, i, sample.Width);
        }

        path = new double[sample.Series[0].Length * sample.Width];
        series = Array.ConvertAll(sample.Series, values => new double[values.Length]);

        // The exogenous columns come first and never change, so they are factored here once.
        var ofData = new TriangularFactor(layout.Columns(sample));
        ofData.TryFactor(first: 0, cancellation);
        for (int lane = 0; lane < Lanes; lane++)
        {
            factors[lane] = new TriangularFactor(ofData.Columns);
            Array.Copy(ofData.Coordinates, factors[lane].Coordinates, layout.ExogenousCount);
            drawnRows[lane] = new int[sample.Count];
        }

        lanes = LaneResampler.Suits(sample) ? new LaneResampler(layout, ofData.Columns, residuals) : null;
    }

    /// <summary>
    /// The regressions of the new samples that can be fitted, at most one for each lane at a time. They are good until
    /// the next are drawn.
    /// </summary>
    public IEnumerable<List<ReducedRankRegression>> Draw(VarSystem system, int count, SeededRandom random)
    {
        var recursion = new VarRecursion(system);
        double[] fixedPart = FixedPart(system);
        lanes?.Load(system);
        for (int first = 0; first < count; first += Lanes)
        {
            int used = Math.Min(Lanes, count - first);
            DrawRows(used, random);
            lanes?.Draw(fixedPart, drawnRows, cancellation);
            var regressions = new List<ReducedRankRegression>(used);
            for (int lane = 0; lane < used; lane++)
            {
                bool isFactored = lanes is not null && lanes.Factor.TryCopy(lane, factors[lane].Coordinates);
                if (isFactored || TryAlone(lane, recursion, fixedPart))
                {
                    regressions.Add(new ReducedRankRegression(factors[lane], layout.FirstLevel, layout.Width));
                }
            }

            yield return regressions;
        }
    }

    /// <summary>The residuals of one equation, less their mean.</summary>
    public static double[] CenteredResiduals(VarSample sample, VarSystem fitted, int equation)
    {
        double[] errors = sample.Level(equation, lag: 0);
        Vectors.AddScaled(errors, ExogenousEffect(sample, fitted, equation), -1);
        for (int lag = 1; lag <= sample.Lags; lag++)
        {
            for (int j = 0; j < sample.Width; j++)
            {
                ReadOnlySpan<double> lagged = sample.Series[j].AsSpan(sample.Lags - lag);
                Vectors.AddScaled(errors, lagged, -fitted.LagMatrices[lag - 1][equation, j]);
            }
        }

        return Vectors.Centered(errors);
    }

    private static double[] ExogenousEffect(VarSample sample, VarSystem system, int equation)
    {
        var effect = new double[sample.Count];
        for (int j = 0; j < sample.Exogenous.Length; j++)
        {
            Vectors.AddScaled(effect, sample.Exogenous[j], system.Exogenous[equation, j]);
        }

        return effect;
    }

    private static void Interleave(double[] values, double[] rows, int place, int width)
    {
        for (int t = 0; t < values.Length; t++)
        {
            rows[(t * width) + place] = values[t];
        }
    }

    /// <summary>A path of the first p values, and then the effects of the exogenous terms.</summary>
    private double[] FixedPart(VarSystem system)
    {
        var fixedPart = new double[path.Length];
        for (int i = 0; i < sample.Width; i++)
        {
            double[] values = [.. sample.Series[i][..sample.Lags], .. ExogenousEffect(sample, system, i)];
            Interleave(values, fixedPart, i, sample.Width);
        }

        return fixedPart;
    }

    /// <summary>Each sample takes its rows from the stream in turn, so the lanes do not alter what is drawn.</summary>
    private void DrawRows(int used, SeededRandom random)
    {
        foreach (int[] rows in drawnRows.AsSpan(0, used))
        {
            for (int t = 0; t < rows.Length; t++)
            {
                rows[t] = random.Index(rows.Length);
            }
        }
    }

    private bool TryAlone(int lane, VarRecursion recursion, double[] fixedPart)
    {
        Simulate(recursion, fixedPart, drawnRows[lane]);
        layout.Fill(factors[lane].Columns, series);
        return factors[lane].TryFactor(layout.ExogenousCount, cancellation);
    }

    private void Simulate(VarRecursion recursion, double[] fixedPart, int[] rows)
    {
        int width = sample.Width;
        fixedPart.CopyTo(path, 0);
        for (int t = 0; t < rows.Length; t++)
        {
            int start = (sample.Lags + t) * width;
            int drawn = rows[t] * width;
            for (int i = 0; i < width; i++)
            {
                path[start + i] += residuals[drawn + i];
            }
        }

        recursion.Run(path, firstPeriod: sample.Lags);
        for (int i = 0; i < width; i++)
        {
            double[] values = series[i];
            for (int t = 0; t < values.Length; t++)
            {
                values[t] = path[(t * width) + i];
            }
        }
    }
}
