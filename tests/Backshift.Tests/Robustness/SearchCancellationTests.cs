using Backshift.Data;
using Backshift.StateSpace;
using Backshift.Tests.Support;

namespace Backshift.Tests.Robustness;

/// <summary>A fit stops when it is cancelled, before it starts or in the middle of its search.</summary>
public sealed class SearchCancellationTests
{
    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void NoFitIsMadeOnceCancelled(string name)
    {
        Specimen specimen = Specimen.All[name];
        Table table = specimen.TableOf(specimen.TypicalRows());
        var cancelled = new CancellationToken(canceled: true);
        Assert.ThrowsAny<OperationCanceledException>(() => specimen.ModelWith().Fit(table, cancelled));
    }

    /// <summary>
    /// A model that is a function of its parameters sees each evaluation, so it can cancel its own fit part of the way.
    /// </summary>
    [Fact]
    public void ASearchMakesFewEvaluationsAfterItIsCancelled()
    {
        double[] values = Samples.Arma(200, seed: 1, [0.9], [-0.5]);
        int wholeSearch = CountEvaluations(values, cancelAt: null);
        int cancelAt = wholeSearch / 3;

        // Time enough to finish a gradient of two parameters.
        const int MostAfterwards = 5;
        Assert.InRange(CountEvaluations(values, cancelAt), cancelAt, cancelAt + MostAfterwards);
        Assert.True(cancelAt + MostAfterwards < wholeSearch / 2, "The search is too short to show anything.");
    }

    private static int CountEvaluations(double[] values, int? cancelAt)
    {
        using var source = new CancellationTokenSource();
        int evaluations = 0;
        var model = new StateSpaceModel(
            [new("level_variance", ParameterKind.Variance), new("noise_variance", ParameterKind.Variance)],
            parameters => LocalLevel(parameters[0], parameters[1])
        );

        Exception? error = Record.Exception(() => model.Fit(values, source.Token));
        Assert.Equal(cancelAt is null ? null : typeof(OperationCanceledException), error?.GetType());
        return evaluations;

        StateSpaceSystem LocalLevel(double levelVariance, double noiseVariance)
        {
            evaluations++;
            if (evaluations == cancelAt)
            {
                source.Cancel();
            }

            double[,] transition =
            {
                { 1 },
            };
            double[,] stateCovariance =
            {
                { levelVariance },
            };
            return new StateSpaceSystem([1], transition, stateCovariance, noiseVariance, InitialState.Diffuse);
        }
    }
}
