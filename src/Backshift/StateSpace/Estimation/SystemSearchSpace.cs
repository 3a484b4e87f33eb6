namespace Backshift.StateSpace;

/// <summary>
/// The parameters of a system as a search sees them: which are free, where to start, how large each is, and how to
/// move without leaving their ranges.
/// </summary>
/// <param name="parameters">The system's parameters.</param>
/// <param name="start">The starting value of each, or the value at which it is fixed.</param>
/// <param name="isFixed">Which are fixed.</param>
internal sealed class SystemSearchSpace(SystemParameter[] parameters, double[] start, bool[] isFixed)
{
    /// <summary>The largest correlation that a search reaches, so that a stationary start exists.</summary>
    public const double LargestCorrelation = 0.99999;

    /// <summary>A correlation also starts from this value and from its negative.</summary>
    private const double PersistentStart = 0.99;

    /// <summary>The start in which one variance dominates has it doubled, and the others divided by this.</summary>
    private const double DominatedDivisor = 100;

    /// <summary>The start in which one variance is negligible has it divided by this.</summary>
    private const double NegligibleDivisor = 1000;

    public double[] Start => start;

    /// <summary>The positions of the free parameters.</summary>
    public int[] Free { get; } = [.. Enumerable.Range(0, parameters.Length).Where(i => !isFixed[i])];

    /// <summary>The positions of the free variances.</summary>
    public int[] FreeVariances => Array.FindAll(Free, i => parameters[i].IsVariance);

    /// <summary>A copy of the values with one replaced.</summary>
    public static double[] With(double[] values, int parameter, double value)
    {
        double[] copy = [.. values];
        copy[parameter] = value;
        return copy;
    }

    public ParameterKind KindOf(int parameter) => parameters[parameter].Kind;

    /// <summary>
    /// The scale of an unbounded parameter: the larger of its value and its start, or of 1 for a zero start.
    /// </summary>
    public double SizeOf(int parameter, double value)
    {
        double startSize = start[parameter] == 0 ? 1 : Math.Abs(start[parameter]);
        return Math.Max(Math.Abs(value), startSize);
    }

    /// <summary>
    /// The given start; each variance in turn carrying nearly all, and nearly nothing; each correlation with its sign
    /// turned, and near both its limits; and each other parameter with its sign turned.
    /// </summary>
    public List<double[]> Starts()
    {
        List<double[]> starts = [start];
        foreach (int i in Free)
        {
            if (parameters[i].IsVariance)
            {
                starts.AddRange(VarianceStarts(i));
                continue;
            }

            starts.Add(With(start, i, -start[i]));
            if (KindOf(i) == ParameterKind.Correlation)
            {
                starts.Add(With(start, i, PersistentStart));
                starts.Add(With(start, i, -PersistentStart));
            }
        }

        return starts;
    }

    /// <summary>The free parameters, without the variances that are zero at a point.</summary>
    public int[] InteriorAt(double[] point) => Array.FindAll(Free, i => !parameters[i].IsVariance || point[i] > 0);

    /// <summary>
    /// The parameters at unconstrained offsets from a centre. A variance is a multiple of sinh(x)^2, which reaches zero
    /// smoothly, and a correlation is a sine.
    /// </summary>
    public double[] Move(double[] center, int[] varied, double[] offsets)
    {
        double[] values = [.. center];
        for (int j = 0; j < varied.Length; j++)
        {
            int i = varied[j];
            values[i] = KindOf(i) switch
            {
                ParameterKind.Variance => center[i] * Math.Pow(Math.Sinh(offsets[j] + Math.Asinh(1)), 2),
                ParameterKind.Correlation => LargestCorrelation * Math.Sin(offsets[j] + AngleOf(center[i])),
                _ => center[i] + (offsets[j] * SizeOf(i, center[i])),
            };
        }

        return values;
    }

    private static double AngleOf(double correlation) => Math.Asin(Math.Clamp(correlation / LargestCorrelation, -1, 1));

    private IEnumerable<double[]> VarianceStarts(int variance)
    {
        int[] variances = FreeVariances;
        if (variances.Length > 1)
        {
            double[] dominant = [.. start];
            foreach (int i in variances)
            {
                dominant[i] = i == variance ? 2 * start[i] : start[i] / DominatedDivisor;
            }

            yield return dominant;
        }

        // Of two variances, one is negligible just when the other dominates.
        if (variances.Length > 2)
        {
            yield return With(start, variance, start[variance] / NegligibleDivisor);
        }
    }
}
