using Backshift.Arima;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.StateSpace;
using Backshift.Tests.Support;

namespace Backshift.Tests.Forecasting;

/// <summary>
/// Each long loop is reached with a token that is cancelled only after all the work before it is done.
/// </summary>
public sealed class FilterCancellationTests
{
    private static readonly CancellationToken Cancelled = new(canceled: true);

    public static TheoryData<string> Families => ["forecast", "arima", "statespace"];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    /// <summary>
    /// No missing values take the fast recursion, a few take it with dummies, and many the general filter.
    /// </summary>
    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(60)]
    public void One_evaluation_of_a_likelihood_stops(int missing)
    {
        using var source = new CancellationTokenSource();
        var structure = new ArmaStructure([1, 1], [1]);
        var problem = new ArimaProblem(Values(missing), [], [1], source.Token);
        ConcentratedLikelihood likelihood = problem.Likelihood(structure);
        likelihood.Evaluate(structure);
        source.Cancel();
        Stops(() => likelihood.Evaluate(structure));
    }

    [Fact]
    public void Differencing_across_missing_values_stops() =>
        Stops(() => _ = new ArimaProblem(Values(60), [], [24], Cancelled));

    [Theory]
    [MemberData(nameof(Families))]
    public void Forecasting_and_appending_stop_and_leave_the_fit_whole(string family)
    {
        using var source = new CancellationTokenSource();
        FittedModel fit = ModelOf(family).Fit(new Series(Values(3)), source.Token);
        source.Cancel();
        Table later = new Series([1, double.NaN, 2]);
        Stops(() => fit.Forecast(5, new ForecastOptions { Cancellation = source.Token }));
        Stops(() => fit.Append(later, source.Token));

        FittedModel undisturbed = ModelOf(family).Fit(new Series(Values(3)), Token);
        Assert.Equal(
            undisturbed.Append(later, Token).Forecast(1)[0].Value,
            fit.Append(later, Token).Forecast(1)[0].Value
        );
    }

    [Theory]
    [InlineData("arima")]
    [InlineData("statespace")]
    public void Scores_stop_but_not_for_the_token_of_a_finished_fit(string family)
    {
        using var source = new CancellationTokenSource();
        var fit = (Fit)ModelOf(family).Fit(new Series(Values(60)), source.Token);
        source.Cancel();
        Stops(() => fit.Estimation.Until(source.Token).Scores!());
        Assert.Equal(fit.Estimation.Until(Token).Scores!(), fit.Estimation.Scores!());
    }

    [Fact]
    public void Sums_and_paths_stop()
    {
        var options = new ForecastOptions { Cancellation = Cancelled };
        ArimaFit arima = new ArimaModel(1, 0, 0).Fit(Values(0), Token);
        Stops(() => arima.ForecastTotal(5, options));

        var system = (StateSpaceFit)ModelOf("statespace").Fit(new Series(Values(0)), Token);
        Stops(() => system.Simulate(5, 10, seed: 1, future: null, Cancelled));
    }

    [Fact]
    public void A_backtest_stops_at_the_next_origin()
    {
        using var source = new CancellationTokenSource();
        var progress = new Canceller(source);
        var backtest = new Backtest { Model = ModelOf("arima"), Origins = 10 };
        Stops(() => backtest.Run(new Series(Values(3)), progress, source.Token));
        Assert.Equal(1, progress.Reports);
    }

    private static void Stops(Action work) => Assert.ThrowsAny<OperationCanceledException>(work);

    private static Model ModelOf(string family) =>
        family switch
        {
            "forecast" => new Forecaster(),
            "arima" => new ArimaModel(1, 0, 1),
            _ => StateSpaceModel.LocalLevel(),
        };

    private static double[] Values(int missing)
    {
        double[] values = Samples.Arma(190, 5, [0.8], [-0.3]);
        for (int i = 0; i < missing; i++)
        {
            values[2 + (3 * i)] = double.NaN;
        }

        return values;
    }

    private sealed class Canceller(CancellationTokenSource source) : IProgress<double>
    {
        public int Reports { get; private set; }

        public void Report(double value)
        {
            Reports++;
            source.Cancel();
        }
    }
}
