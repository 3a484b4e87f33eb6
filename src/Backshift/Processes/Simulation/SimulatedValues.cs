using Backshift.Numerics;

namespace Backshift.Processes;

/// <summary>
/// The values of a simulation, path after path. Few are kept; many are drawn again from the seed each time that they
/// are read.
/// </summary>
internal sealed class SimulatedValues
{
    /// <summary>Values are kept up to this many, which take a few megabytes.</summary>
    private const int MostKept = 250_000;

    private readonly PathGenerator generator;
    private readonly long seed;
    private readonly int pathCount;
    private readonly List<double[]>? kept = [];

    /// <summary>Draws every value once, so that a path that overflows is refused before any is written.</summary>
    public SimulatedValues(PathGenerator generator, long seed, int pathCount, CancellationToken cancellation)
    {
        this.generator = generator;
        this.seed = seed;
        this.pathCount = pathCount;
        int count = 0;
        foreach (double[] block in Draw(cancellation))
        {
            // A first block is kept whatever its length, since a long fractional path is costly to draw again.
            if (count > 0 && count + block.Length > MostKept)
            {
                kept = null;
            }

            kept?.Add(block);
            count += block.Length;
        }
    }

    /// <summary>All the values in order. The arrays must not be changed.</summary>
    public IEnumerable<double[]> Blocks() => kept ?? Draw(CancellationToken.None);

    private IEnumerable<double[]> Draw(CancellationToken cancellation)
    {
        var random = new SeededRandom(seed);
        return Enumerable.Range(0, pathCount).SelectMany(_ => generator.Next(random, cancellation));
    }

    /// <summary>
    /// Gives values by their place, on any thread. To go back past the present block, it starts again.
    /// </summary>
    internal sealed class Reader(SimulatedValues values)
    {
        private readonly object gate = new();
        private IEnumerator<double[]> blocks = values.Blocks().GetEnumerator();
        private double[] block = [];
        private int blockStart;

        public double At(int index)
        {
            lock (gate)
            {
                if (index < blockStart)
                {
                    blocks = values.Blocks().GetEnumerator();
                    block = [];
                    blockStart = 0;
                }

                while (index >= blockStart + block.Length && blocks.MoveNext())
                {
                    blockStart += block.Length;
                    block = blocks.Current;
                }

                return block[index - blockStart];
            }
        }
    }
}
