using Backshift.Multivariate;
using Backshift.Numerics;

namespace Backshift.Tests.Multivariate;

/// <summary>The twin of <see cref="ResponseBands"/>: one draw at a time, by Gram-Schmidt, with a whole sort.</summary>
internal sealed class PlainBootstrap(VarSample sample, VarSystem fitted, int rank, long seed)
{
    private readonly ErrorCorrectionLayout layout = ErrorCorrectionLayout.Of(sample);
    private readonly SeededRandom random = new(seed);

    private IEnumerable<int> Series => Enumerable.Range(0, sample.Width);

    /// <summary>The <see cref="MovingAverage.Paths"/> of each draw of the second round.</summary>
    public double[][][] Draw(int draws, int steps)
    {
        BootstrapEstimate estimate = Estimate(sample);
        BootstrapEstimate[] first = Round(fitted, draws / 4);
        double[] Bias(int i) =>
            [.. estimate.Equations[i].Select((value, j) => first.Average(draw => draw.Equations[i][j] - value))];
        double[][] bias = [.. Series.Select(Bias)];
        double[] ratios = [.. Series.Select(i => first.Average(draw => draw.Impact[i, i] / estimate.Impact[i, i]))];

        double[][] Responses(BootstrapEstimate draw)
        {
            double Unbiased(int series, int shock) => draw.Impact[series, shock] / Math.Pow(ratios[shock], 2);
            double[,] impact = Matrices.Create(sample.Width, sample.Width, Unbiased);
            VarSystem corrected = Within(draw, bias, 1 + (1.0 / sample.Count), system => Growth(system, impact));
            return MovingAverage.Paths(corrected, impact, steps);
        }

        VarSystem generator = Within(estimate, bias, 1 + 1e-6, system => CompanionRoots.Of(system)[0].Magnitude);
        return Array.ConvertAll(Round(generator, draws), Responses);
    }

    public static double Quantile(IEnumerable<double> draws, double probability)
    {
        double[] sorted = [.. draws.Order()];
        double place = Math.Clamp(((sorted.Length + 1) * probability) - 1, 0, sorted.Length - 1);
        int below = Math.Min((int)place, sorted.Length - 2);
        return sorted[below] + ((place - below) * (sorted[below + 1] - sorted[below]));
    }

    /// <summary>The growth from the second hundred periods after a shock to the third.</summary>
    private static double Growth(VarSystem system, double[,] impact)
    {
        int width = system.Width;
        var path = new double[300 * width];
        for (int i = 0; i < width; i++)
        {
            path[i] = impact[i, i];
        }

        new VarRecursion(system).Run(path, firstPeriod: 1);
        double Square(int place) => Math.Pow(path[place] / impact[place % width, place % width], 2);
        double Squares(int block) => Enumerable.Range(block * 100 * width, 100 * width).Sum(Square);
        return Squares(1) == 0 ? 0 : Math.Pow(Squares(2) / Squares(1), 1.0 / 200);
    }

    private BootstrapEstimate Estimate(VarSample drawn) =>
        BootstrapEstimate.Of(ReducedRankRegression.Of(drawn, default), rank)!;

    private BootstrapEstimate[] Round(VarSystem system, int count)
    {
        double[][] residuals = [.. Series.Select(i => VarResampler.CenteredResiduals(sample, fitted, i))];
        return [.. Enumerable.Range(0, count).Select(_ => Estimate(Simulate(system, residuals)))];
    }

    private VarSample Simulate(VarSystem system, double[][] residuals)
    {
        double[][] series = Array.ConvertAll(sample.Series, values => values.ToArray());
        for (int t = 0; t < sample.Count; t++)
        {
            int drawn = random.Index(sample.Count);
            for (int i = 0; i < sample.Width; i++)
            {
                double value = residuals[i][drawn];
                for (int j = 0; j < sample.Exogenous.Length; j++)
                {
                    value += system.Exogenous[i, j] * sample.Exogenous[j][t];
                }

                for (int place = 0; place < sample.Lags * sample.Width; place++)
                {
                    (int earlier, int j) = Math.DivRem(place, sample.Width);
                    value += system.LagMatrices[earlier][i, j] * series[j][sample.Lags + t - earlier - 1];
                }

                series[i][sample.Lags + t] = value;
            }
        }

        return sample with
        {
            Series = series,
        };
    }

    private VarSystem Within(BootstrapEstimate estimate, double[][] bias, double bound, Func<VarSystem, double> root)
    {
        VarSystem Less(double share)
        {
            double[] Equation(int i)
            {
                double[] equation = [.. estimate.Equations[i].Zip(bias[i], (value, error) => value - (share * error))];
                estimate.Regression.ReduceRank(equation, rank);
                estimate.Regression.RefitFirst(equation, i, layout.ExogenousCount);
                return equation;
            }

            return layout.InLevels([.. Series.Select(Equation)], estimate.Covariance);
        }

        double furthest = Math.Max(bound, root(Less(0)));
        if (root(Less(1)) <= furthest)
        {
            return Less(1);
        }

        double allowed = 0;
        for (double step = 0.5; step >= 1.0 / 16; step /= 2)
        {
            allowed += root(Less(allowed + step)) <= furthest ? step : 0;
        }

        return Less(allowed);
    }
}
