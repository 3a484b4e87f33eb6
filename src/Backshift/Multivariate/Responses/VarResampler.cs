using Backshift.Numerics;

namespace Backshift.Multivariate;

/// <summary>
/// Makes bootstrap samples and fits them. A sample keeps the first p values and the exogenous terms, and runs a model
/// forward on whole rows of the centred residuals, drawn with replacement. One set of buffers serves every draw.
/// </summary>
internal sealed class VarResampler
{
    private readonly VarSample sample;
    private readonly ErrorCorrectionLayout layout;
    private readonly TriangularFactor factor;
    private readonly CancellationToken cancellation;

    /// <summary>The residuals, with those of one period side by side.</summary>
    private readonly double[] residuals;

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
        factor = new TriangularFactor(layout.Columns(sample));
        factor.TryFactor(first: 0, cancellation);
    }

    /// <summary>The regression of each new sample that can be fitted. It is good until the next is drawn.</summary>
    public IEnumerable<ReducedRankRegression> Draw(VarSystem system, int count, SeededRandom random)
    {
        var recursion = new VarRecursion(system);
        double[] fixedPart = FixedPart(system);
        for (int draw = 0; draw < count; draw++)
        {
            Simulate(recursion, fixedPart, random);
            layout.Fill(factor.Columns, series);
            if (factor.TryFactor(layout.ExogenousCount, cancellation))
            {
                yield return new ReducedRankRegression(factor, layout.FirstLevel, layout.Width);
            }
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

    private void Simulate(VarRecursion recursion, double[] fixedPart, SeededRandom random)
    {
        int width = sample.Width;
        int count = sample.Count;
        fixedPart.CopyTo(path, 0);
        for (int start = sample.Lags * width; start < path.Length; start += width)
        {
            int drawn = random.Index(count) * width;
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
