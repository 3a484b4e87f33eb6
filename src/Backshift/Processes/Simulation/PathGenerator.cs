using Backshift.Numerics;

namespace Backshift.Processes;

/// <summary>
/// Draws paths of an <see cref="ArmaProcess"/> in three stages: an exactly stationary autoregression, the MA filter,
/// and a recursion in the rest of the AR polynomial. That rest is the roots on or inside the unit circle, which have no
/// stationary past to draw and are run forwards from rest; with initial values it is the whole polynomial.
/// </summary>
internal sealed class PathGenerator
{
    /// <summary>A path is drawn about this many values at a time, whose arrays are small enough to be cheap.</summary>
    private const int BlockLength = 8192;

    private readonly ArmaProcess process;
    private readonly double drift;

    /// <summary>The initial values less the mean and the drift, where they were given.</summary>
    private readonly double[]? initial;
    private readonly LagPolynomial recursivePart;
    private readonly StationaryDraws draws;

    /// <summary>How many draws before the first value the MA filter takes.</summary>
    private readonly int presample;

    public PathGenerator(ArmaProcess process, int length, SimulationOptions options, CancellationToken cancellation)
    {
        this.process = process;
        drift = options.Drift;
        initial = options.InitialValues?.Select(InitialDeviation).ToArray();
        CheckStart();

        LagPolynomial stationaryPart = LagPolynomial.One;
        recursivePart = process.Ar;
        if (initial is null)
        {
            stationaryPart = process.Ar.StablePart();
            recursivePart = process.Ar.Without(stationaryPart, tolerance: 0);
            presample = process.Ma.Degree;
        }

        var autoregression = new ArmaProcess { Ar = stationaryPart, Fractional = process.Fractional };
        draws = new StationaryDraws(autoregression, presample + length, cancellation);
    }

    public string DescribeStart()
    {
        if (initial is not null)
        {
            return "the given values, with earlier shocks zero";
        }

        return recursivePart.Degree == 0
            ? "exact stationary"
            : $"({recursivePart}) y is exactly stationary, and y starts from rest";
    }

    /// <summary>The next path, in blocks. All of it must be taken before another is asked for.</summary>
    public IEnumerable<double[]> Next(SeededRandom random, CancellationToken cancellation)
    {
        RunningFilter? movingAverage = null;
        var recursion = new RunningFilter(recursivePart, past: initial ?? []);
        int period = 0;
        foreach (double[] block in draws.Next(random, presample + BlockLength, cancellation))
        {
            cancellation.ThrowIfCancellationRequested();
            int before = movingAverage is null ? presample : 0;
            movingAverage ??= new RunningFilter(process.Ma, past: block[..before]);
            double[] filtered = movingAverage.Apply(block.AsSpan(before));
            double[] values = recursion.Solve(Vectors.Scaled(filtered, Math.Sqrt(process.InnovationVariance)));
            for (int i = 0; i < values.Length; i++)
            {
                period++;
                values[i] += process.Mean + (drift * period);
                if (!double.IsFinite(values[i]))
                {
                    throw new InputException(
                        Invariant($"The path passes the largest double at period {period}. Ask for fewer periods.")
                    );
                }
            }

            yield return values;
        }
    }

    private double InitialDeviation(double value, int index)
    {
        int time = index + 1 - process.Ar.Degree;
        return value - process.Mean - (drift * time);
    }

    private void CheckStart()
    {
        if (!double.IsFinite(drift) || (initial is not null && !initial.All(double.IsFinite)))
        {
            throw new InputException("The drift and the initial values must be finite numbers.");
        }

        if (initial is null)
        {
            return;
        }

        if (process.Fractional != 0)
        {
            throw new InputException("A fractional process depends on its whole past, so it takes no initial values.");
        }

        if (initial.Length != process.Ar.Degree)
        {
            throw new InputException(
                $"The process takes {Wording.Count(process.Ar.Degree, "initial value")}, "
                    + Invariant($"one for each lag of its AR polynomial, and {initial.Length} were given.")
            );
        }
    }
}
