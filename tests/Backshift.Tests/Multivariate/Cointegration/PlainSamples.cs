using Backshift.Data;
using Backshift.Multivariate;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Multivariate;

/// <summary>Samples as plain columns, for the estimators beneath <see cref="VarModel"/>.</summary>
internal static class PlainSamples
{
    public static string[] MacroNames { get; } = ["consumption", "dpi", "gdp", "invest"];

    /// <summary>The logarithms of four American series, with three lags.</summary>
    public static VarSample Macro { get; } = ReadMacro();

    public static VarSample WithConstant(int lags, params double[][] series) =>
        new(series, [Vectors.Filled(series[0].Length - lags, 1)], lags);

    public static VarSample WithTerms(this VarSample sample, params Func<int, double>[] terms)
    {
        double[] Column(Func<int, double> term) => [.. Enumerable.Range(0, sample.Count).Select(term)];
        return sample with { Exogenous = [.. sample.Exogenous, .. terms.Select(Column)] };
    }

    /// <summary>y(t) = drift + phi y(t - 1) + e(t), from zero.</summary>
    public static double[] Autoregression(SeededRandom random, int length, double phi, double drift = 0)
    {
        var values = new double[length];
        for (int t = 1; t < length; t++)
        {
            values[t] = drift + (phi * values[t - 1]) + random.Normal();
        }

        return values;
    }

    public static string[] Names(this VarSample sample) => MacroNames[..sample.Width];

    /// <summary>The least-squares fit in levels, one equation at a time, with the covariance over n - k.</summary>
    public static VarSystem LeastSquaresSystem(this VarSample sample)
    {
        int width = sample.Width;
        IEnumerable<double[]> lagged = Enumerable
            .Range(0, width * sample.Lags)
            .Select(j => sample.Level(j % width, lag: (j / width) + 1));
        double[][] regressors = [.. lagged, .. sample.Exogenous];
        LeastSquares[] fits =
        [
            .. Enumerable.Range(0, width).Select(i => LeastSquares.Fit(regressors, sample.Level(i, 0))),
        ];
        double[,] Block(int first, int count) =>
            Matrices.Create(width, count, (i, j) => fits[i].Coefficients[first + j]);
        double[,] products = Matrices.CrossProducts(Array.ConvertAll(fits, fit => fit.Residuals));
        return new VarSystem(
            [.. Enumerable.Range(0, sample.Lags).Select(lag => Block(lag * width, width))],
            Block(width * sample.Lags, sample.Exogenous.Length),
            Matrices.Scale(products, 1.0 / (sample.Count - regressors.Length))
        );
    }

    public static double[] Row(this double[,] matrix, int row) =>
        [.. Enumerable.Range(0, matrix.GetLength(1)).Select(column => matrix[row, column])];

    private static VarSample ReadMacro()
    {
        Table table = Samples.Read("us-macro");
        return WithConstant(lags: 3, [.. MacroNames.Select(name => table[name].Select(x => Math.Log(x)).ToArray())]);
    }
}
