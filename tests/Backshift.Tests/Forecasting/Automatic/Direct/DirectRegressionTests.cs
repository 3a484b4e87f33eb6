using Backshift.Arima;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Formulas;
using Backshift.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace Backshift.Tests.Forecasting;

public sealed class DirectRegressionTests
{
    private static readonly DirectCycles OfDays = new(Day: 1, Week: 7, Year: 365.25);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void Equations_added_in_runs_solve_as_a_dense_ridge_regression()
    {
        double[][] columns = [.. Enumerable.Range(1, 11).Select(seed => Samples.Arma(90, seed, [0.8], []))];
        double[] response = Samples.Arma(90, seed: 20, [], []);
        double[] penalties = [.. Enumerable.Range(1, 11).Select(j => 0.3 * j)];
        var equations = new NormalEquations(columns.Length);
        equations.Add(columns, response, 0, 37);
        equations.Add(columns, response, 37, 90);

        Matrix<double> x = Matrix<double>.Build.DenseOfColumnArrays(columns);
        Matrix<double> left = x.TransposeThisAndMultiply(x) + Matrix<double>.Build.DenseOfDiagonalArray(penalties);
        Vector<double> expected = left.Solve(x.TransposeThisAndMultiply(Vector<double>.Build.Dense(response)));
        Expect.Close(expected.ToArray(), equations.Solve(penalties), 1e-10);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(20)]
    public void The_record_has_the_errors_that_theory_allows(int step)
    {
        double[] values = Samples.Arma(1500, seed: 4, [0.8], [], mean: 1000);
        var regression = new DirectRegression(values, [], OfDays);
        StepRecord record = regression.Record(step)!;
        AsinhScale scale = regression.Inputs.Scale;
        double Error(int origin, double scaled) =>
            values[origin + step] - scale.Undo(scale.Apply(values[origin + step]) - scaled);
        double BestError(int origin) => values[origin + step] - 1000 - (Math.Pow(0.8, step) * (values[origin] - 1000));

        double squares = record.Origins.Zip(record.Errors, Error).Sum(error => error * error);
        double least = record.Origins.Select(BestError).Sum(error => error * error);
        Assert.InRange(squares / least, 0.97, 1.25);
    }

    [Fact]
    public void Holes_and_spikes_hardly_move_the_forecast()
    {
        double[] noise = Samples.Arma(900, seed: 5, [0.5], []);
        double[] values = [.. noise.Select((value, t) => 100 + (10 * (t % 7)) + value)];
        double[] damaged = [.. values];
        damaged.AsSpan(300, 60).Fill(double.NaN);
        for (int t = 5; t < 800; t += 53)
        {
            damaged[t] = double.NaN;
            damaged[t + 20] += 30;
        }

        Expect.Close(Forecast(values), Forecast(damaged), relative: 0.01);
    }

    [Theory]
    [InlineData(0, 0, false)]
    [InlineData(0.5, 0, false)]
    [InlineData(0, 50, true)]
    public void A_sudden_new_level_is_left_to_the_others_and_a_trend_is_not(double slope, double jump, bool isLeft)
    {
        double[] noise = Samples.Arma(400, seed: 9, [], [], mean: 100);
        double[] values = [.. noise.Select((value, t) => value + (slope * t) + (t < 390 ? 0 : jump))];
        Assert.Equal(isLeft, new DirectHistory(OfDays, values, []).Regression is null);
    }

    [Fact]
    public void An_arima_record_is_the_forecast_from_each_origin_widened()
    {
        double[] values = Samples.Arma(400, seed: 6, [0.6], [], mean: 50);
        Design rows = Design.Build(null, new Series(values), "forecast", DesignFeatures.Regressors);
        var model = new ArimaSpecification(new ArmaStructure([1, 0], [1]), [], HasConstant: true, HasDrift: false);
        ArimaState state = new ArimaDynamics(model.Structure, [0.6], []).Filter(values, Token)!.State;
        var member = new ArimaMember("searched", 1, [], new ArimaPredictor(model, [50], Variance: 1, state));
        ArimaRecord record = ArimaRecord.Of(member, rows, week: 7, reach: 10, Token)!;

        double error = values[205] - 50 - (Math.Pow(0.6, 5) * (values[200] - 50));
        double widening = Math.Sqrt(402.0 / 398 * (1 + (8 * 5 / 400.0)));
        Expect.Close(values[205] - (widening * error), record.Forecast(200, 5), 1e-10);
    }

    [Fact]
    public void Shares_follow_the_record_as_far_as_it_is_long()
    {
        double[] small = Samples.Arma(2000, seed: 7, [], []);
        double[] large = Array.ConvertAll(Samples.Arma(2000, seed: 8, [], []), error => 2 * error);
        var better = new PairedErrors(small, large, Independent: 2000);
        var worse = new PairedErrors(large, small, Independent: 2000);
        StepShares shares = StepShares.Of([worse, worse, better, better]);

        // Independent errors are best weighed by their precisions.
        Assert.Equal(0.2, shares.At(1), 0.03);
        Assert.Equal(0.8, shares.At(8), 0.03);
        Assert.InRange(shares.At(3), shares.At(2), shares.At(4));
        Assert.Equal(0.5, StepShares.Of([better with { Independent = 1 }]).At(1), 0.1);
        Assert.Equal(0, shares.At(101, reach: 100));
    }

    private static double[] Forecast(double[] values)
    {
        var regression = new DirectRegression(values, [], OfDays);
        return Array.ConvertAll(regression.Centers(14, [], Token), regression.Inputs.Scale.Undo);
    }
}
