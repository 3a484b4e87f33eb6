using Backshift.Numerics;
using Backshift.StateSpace;
using Backshift.Tests.Support;
using static Backshift.Tests.StateSpace.FitCases;

namespace Backshift.Tests.StateSpace;

/// <summary>Systems in lanes, at every width whatever the processor has, against the plain filter.</summary>
public class FilterBankTests
{
    private const int Length = 603;

    [Theory]
    [InlineData(false, 1, 1)]
    [InlineData(false, 1, 1e-60)]
    [InlineData(true, 1, 1)]
    [InlineData(true, 1, 1e60)]
    [InlineData(true, 4, 1)]
    public void Structural_systems_agree_with_variances_at_and_near_zero(bool slope, int period, double unit)
    {
        SystemFamily family = StructuralSystems.Create("test", slope, period);
        double[] ones = Vectors.Filled(family.Parameters.Length, unit * unit);
        List<double[]> points = [ones, [.. new double[ones.Length - 1], unit * unit]];
        for (int i = 0; i < ones.Length; i++)
        {
            points.Add(SystemSearchSpace.With(ones, i, 0));
            points.Add(SystemSearchSpace.With(ones, i, 1e-9 * unit * unit));
        }

        CheckEveryWidth([.. points.Select(family.Build)], Vectors.Scaled(Sample(), unit));
    }

    [Fact]
    public void Systems_with_other_patterns_of_zeros_and_other_starts_share_lanes()
    {
        // With no noise, the lag of an autoregression is known exactly.
        static StateSpaceSystem Autoregression(double first, double second, double noise, InitialState start)
        {
            double[,] transition = Matrices.Create(2, 2, (i, j) => 0);
            (transition[0, 0], transition[0, 1], transition[1, 0]) = (first, second, 1);
            double[,] shocks = Matrices.Create(2, 2, (i, j) => i + j == 0 ? 1 : 0);
            return new StateSpaceSystem([1, 0], transition, shocks, noise, start);
        }

        StateSpaceSystem[] systems =
        [
            Autoregression(0.5, 0.3, noise: 0, InitialState.Stationary),
            Autoregression(0, 0.6, noise: 0.5, InitialState.Diffuse),
            Autoregression(0.9, 0, noise: 0, InitialState.Known([3, 1], Matrices.Identity(2))),
        ];

        CheckEveryWidth(systems, Sample());
    }

    [Fact]
    public void One_state_may_have_any_loading_and_persistence()
    {
        StateSpaceSystem[] systems =
        [
            new([2], Scalar(-0.7), Scalar(0.3), noiseVariance: 0.5, InitialState.Stationary),
            new([0.5], Scalar(0.2), Scalar(0), noiseVariance: 2),
            new([1], Scalar(0), Scalar(1), noiseVariance: 0, InitialState.Stationary),
        ];

        CheckEveryWidth(systems, Sample());
    }

    [Fact]
    public void A_system_with_no_likelihood_leaves_its_neighbours_alone()
    {
        SystemFamily family = StructuralSystems.Create("test", slope: true, period: 1);
        StateSpaceSystem[] systems = [family.Build([0, 0, 0]), family.Build([1, 0.1, 1])];
        double[] y = new SeededRandom(1).Normals(2000);

        GlsFit?[] fits = SystemComparison.Fits(systems, y, CancellationToken.None);

        Assert.Null(fits[0]);
        Expect.Close(systems[1].LogLikelihood(y), fits[1]!.LogLikelihood, 1e-12);
    }

    [Fact]
    public void A_constant_level_has_the_score_and_information_of_a_normal_sample()
    {
        const int Count = 6001;
        const double Variance = 2;
        const double Step = 1e-7;
        SystemFamily family = StructuralSystems.Create("test", slope: false, period: 1);
        double[] y = new SeededRandom(2).Normals(Count);
        double mean = y.Average();
        double squares = y.Sum(value => (value - mean) * (value - mean));

        LocalModel model = SystemComparison.ScoreAndInformation(
            family.Build([0, Variance]),
            [family.Build([0, Variance + Step])],
            [Step],
            y,
            CancellationToken.None
        );

        Expect.Close(((squares / Variance) - (Count - 1)) / (2 * Variance), model.Score[0], 1e-5);
        Expect.Close((Count - 1) / (2 * Variance * Variance), model.Information[0, 0], 1e-5);
    }

    /// <summary>Values are missing in the diffuse phase, across the end of a block, and after a gain settles.</summary>
    private static double[] Sample() =>
        WithMissing(new SeededRandom(3).Normals(Length), t => t is 1 or 255 or 256 or 500 or Length - 1);

    private static void CheckEveryWidth(StateSpaceSystem[] systems, double[] y)
    {
        double[] expected = Array.ConvertAll(systems, system => system.LogLikelihood(y));
        foreach (int lanes in new[] { 0, 1, 2, 4, 8 })
        {
            var bank = new FilterBank(systems, y) { Lanes = lanes };
            var totals = new double[systems.Length];
            while (bank.MoveNext(CancellationToken.None))
            {
                for (int i = 0; i < totals.Length; i++)
                {
                    (double squares, double logVariances) = bank.Blocks[i].Sums();
                    totals[i] += new GlsFit([], squares, logVariances, bank.Blocks[i].Count).LogLikelihood;
                }
            }

            Expect.Close(expected, totals, 1e-11);
        }
    }
}
