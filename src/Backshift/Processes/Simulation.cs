using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Processes;

/// <summary>Series drawn from an <see cref="ArmaProcess"/>.</summary>
public sealed class Simulation : IDescribable
{
    private const int MostValues = 10_000_000, MostDrawn = 10;

    private readonly ArmaProcess process;
    private readonly long seed;
    private readonly string start;
    private readonly Warning[] warnings = [];

    internal Simulation(ArmaProcess process, int length, SimulationOptions options, CancellationToken cancellation)
    {
        (this.process, seed) = (process, options.Seed);
        Limits.Check("The length", length, 1, MostValues);
        Limits.Check("The number of paths of this length", options.Paths, 1, MostValues / length);
        double[]? initial = options.InitialValues?.Select((value, i) => value - process.Mean - (options.Drift * (i + 1 - process.Ar.Degree))).ToArray();
        if (!double.IsFinite(options.Drift) || initial?.All(double.IsFinite) == false)
        {
            throw new InputException("The drift and the initial values must be finite numbers.");
        }

        if (initial is not null && (initial.Length != process.Ar.Degree || process.Fractional != 0))
        {
            throw new InputException(process.Fractional != 0
                ? "A fractional process depends on its whole past, so it takes no initial values."
                : Invariant($"The process takes {Wording.Count(process.Ar.Degree, "initial value")}, one for each lag of its AR polynomial, and {initial.Length} were given."));
        }

        // Roots on or inside the unit circle have no stationary past to draw, and are run forwards from rest.
        LagPolynomial stable = initial is null ? process.Ar.StablePart() : LagPolynomial.One, forward = initial is null ? process.Ar.Without(stable, 0) : process.Ar;
        start = initial is not null ? "the given values, with earlier shocks zero" : forward.Degree == 0 ? "exact stationary" : $"({forward}) y is exactly stationary, and y starts from rest";
        if (!process.Ar.Reflected().Polynomial.Equals(process.Ar))
        {
            warnings = [new(WarningCode.Nonstationary, "An AR root lies inside the unit circle, so the paths explode.")];
        }

        int presample = initial is null ? process.Ma.Degree : 0;
        var draws = new StationaryDraws(new ArmaProcess { Ar = stable, Fractional = process.Fractional }, presample + length, cancellation);
        var random = new SeededRandom(seed);
        TimeIndex time = TimeIndex.Count(length);
        var paths = new Series[options.Paths];
        for (int path = 0; path < paths.Length; path++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] driving = Vectors.Scaled(LagFilter.Apply(process.Ma.Array, draws.Next(random), presample), Math.Sqrt(process.InnovationVariance));
            double[] values = LagFilter.Solve(forward.Array, [.. initial ?? [], .. driving], initial?.Length ?? 0)[^length..];
            for (int t = 0; t < length; t++)
            {
                values[t] += process.Mean + (options.Drift * (t + 1));
                if (!double.IsFinite(values[t]))
                {
                    throw new InputException(Invariant($"The path passes the largest double at period {t + 1}. Ask for fewer periods."));
                }
            }

            paths[path] = new Series("y", time, values);
        }

        Paths = paths;
    }

    /// <summary>The series, each numbered from 1.</summary>
    public IReadOnlyList<Series> Paths { get; }

    /// <inheritdoc/>
    public Description Describe()
    {
        int length = Paths[0].Count;
        return new($"Simulation of {process}",
        [
            new FieldSection("", "",
                [new("model", "", ProcessDescription.Name(process)), new("sigma2", "variance of e", process.InnovationVariance), new("seed", "seed", new Cell(seed)), new("start", "start", start)]),
            new ChartSection("Simulated paths", () => new Chart("", "y", [.. Paths.Take(MostDrawn).Select(path => Layer.From(0, LayerKind.Line, "", path.Array))]) { Time = Paths[0].Time }, Main: true),
            new TableSection("simulation", "Values", Paths.Count * length,
            [
                .. Paths.Count == 1 ? [] : (TableColumn[])[new("path", "path", i => (i / length) + 1)],
                new("time", "time", i => (i % length) + 1),
                new("y", "y", i => Paths[i / length][i % length]),
            ]),
        ],
        warnings);
    }

    /// <summary>The values as a table.</summary>
    public override string ToString() => Describe().ToString();
}
