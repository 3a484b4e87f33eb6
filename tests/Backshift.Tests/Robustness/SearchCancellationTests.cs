using System.Diagnostics;
using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.StateSpace;
using Backshift.Tests.Support;

namespace Backshift.Tests.Robustness;

/// <summary>A fit stops when it is cancelled, before it starts or in the middle of its search.</summary>
public sealed class SearchCancellationTests
{
    /// <summary>Long enough for another thread to wake in the course of a fit.</summary>
    private static readonly TimeSpan LeastDuration = TimeSpan.FromMilliseconds(20);

    private static readonly Type[] Optimizers =
    [
        typeof(Minimizer),
        typeof(Maximizer),
        typeof(BoundedMaximizer),
        typeof(GaussNewton),
    ];

    public static TheoryData<string> Searching => [.. Specimen.All.Keys.Where(name => Specimen.All[name].Searches)];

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
    /// Another thread cancels the fit part of the way through. That may be before or after the search, so the moment is
    /// varied until the exception comes from inside an optimiser, as it never would if the token did not reach one.
    /// </summary>
    [Theory]
    [MemberData(nameof(Searching))]
    public void ASearchStopsPartOfTheWayThrough(string name)
    {
        const int MostAttempts = 200;
        Specimen specimen = Specimen.All[name];
        Model model = specimen.ModelWith();
        (Table table, TimeSpan duration) = SlowEnoughData(specimen);
        var random = new SeededRandom(1);
        for (int attempt = 0; attempt < MostAttempts; attempt++)
        {
            if (StopsInAnOptimizer(model, table, delay: random.Uniform() * duration))
            {
                return;
            }
        }

        Assert.Fail("No optimiser noticed that it was cancelled.");
    }

    /// <summary>
    /// A model that is a function of its parameters sees each evaluation, so here no clock is needed.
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

    /// <summary>Lengthens a series until its fit takes long enough.</summary>
    private static (Table Table, TimeSpan Duration) SlowEnoughData(Specimen specimen)
    {
        const int LongestSeries = 256_000;
        for (int length = 1000; ; length *= 4)
        {
            double[] y = specimen.TypicalSeries(length: length);
            double[] x = new SeededRandom(21).Normals(length);
            Table table = new Table(TimeIndex.Count(length), ("y", y), ("x", x)).WithPeriod(4);

            // The first fit may also compile the code.
            TimeSpan duration = TimeOfFit(specimen, table);
            if (duration >= LeastDuration)
            {
                duration = TimeOfFit(specimen, table);
            }

            if (duration >= LeastDuration || length >= LongestSeries)
            {
                return (table, duration);
            }
        }
    }

    private static TimeSpan TimeOfFit(Specimen specimen, Table table)
    {
        long start = Stopwatch.GetTimestamp();
        specimen.ModelWith().Fit(table, TestContext.Current.CancellationToken);
        return Stopwatch.GetElapsedTime(start);
    }

    private static bool StopsInAnOptimizer(Model model, Table table, TimeSpan delay)
    {
        using var source = new CancellationTokenSource();

        // A timer would wait for a free thread of the pool, which the other tests keep busy.
        var canceller = new Thread(() =>
        {
            Thread.Sleep(delay);
            source.Cancel();
        });
        canceller.Start();
        try
        {
            model.Fit(table, source.Token);
            return false;
        }
        catch (OperationCanceledException error)
        {
            Assert.Equal(source.Token, error.CancellationToken);
            return new StackTrace(error)
                .GetFrames()
                .Any(frame => Optimizers.Contains(frame.GetMethod()?.DeclaringType));
        }
        finally
        {
            canceller.Join();
        }
    }
}
