using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// Finds the outliers of a series under a model whose ARMA coefficients are known. Each outlier has a price, in units
/// of the noise's variance, and is taken if it lowers the sum of squares by more. The best are added first, and those
/// that later ones make needless are dropped at the end. The time is linear in the length.
/// </summary>
internal sealed class OutlierSearch
{
    /// <summary>With fewer values on either side, a new level cannot be told from a few odd values.</summary>
    public const int ShortestLevel = 3;

    /// <summary>
    /// The price of each period of an episode after its first: the 1% point of chi-square, since its place is no longer
    /// searched for.
    /// </summary>
    public const double FurtherPeriodPrice = 6.63;

    /// <summary>The chance that Gaussian noise under the model has a spike or a shift anywhere.</summary>
    private const double FalseAlarmRate = 0.01;

    /// <summary>A trimmed scale is about as precise as a plain one from this share of the residuals.</summary>
    private const double ScaleEfficiency = 0.75;

    /// <summary>With fewer residuals than this, nothing is known to be ordinary.</summary>
    private const int LeastDegreesOfFreedom = 8;

    /// <summary>The most pulses and steps, whose cost grows with the square of their number.</summary>
    private const int MostInterventions = 200;

    /// <summary>Outliers are the exception: they may use up one residual in this many.</summary>
    private const int ResidualsPerIntervention = 3;

    /// <summary>Noise below this share of the data is rounding.</summary>
    private const double RoundingShare = 1e-10;

    /// <summary>Without so many of its 52 bits, a profit keeps six digits.</summary>
    private const int NoisyBits = 32;

    private readonly InterventionRegression regression;
    private readonly bool[] hasPulse;
    private readonly int room;
    private readonly bool onlyLargest;
    private readonly CancellationToken cancellation;

    /// <summary>Runs the search.</summary>
    /// <param name="response">The levels, with NaN for missing values.</param>
    /// <param name="regressors">The levels of each column, the constant and drift included.</param>
    /// <param name="model">The process of the errors.</param>
    /// <param name="known">Rows that are outliers whatever their size.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <param name="onlyLargest">Whether to stop at the first outlier.</param>
    public OutlierSearch(
        double[] response,
        double[][] regressors,
        ArimaDynamics model,
        int[] known,
        CancellationToken cancellation,
        bool onlyLargest = false
    )
    {
        this.onlyLargest = onlyLargest;
        this.cancellation = cancellation;
        regression = new InterventionRegression(response, regressors, model, cancellation);
        hasPulse = new bool[response.Length];
        Scales = new double[response.Length];
        Array.ForEach(known, row => Add(new Intervention(row, IsStep: false)));
        int knownCount = regression.Interventions.Count;
        int degrees = regression.DegreesOfFreedom;
        room = knownCount + Math.Min(MostInterventions, degrees / ResidualsPerIntervention);
        if (degrees >= LeastDegreesOfFreedom)
        {
            // Bonferroni's bound, over a pulse and a step in each row and both signs.
            double tail = FalseAlarmRate / (4.0 * Vectors.CountObserved(response));
            double critical = Tails.FarStudentTQuantile(tail, ScaleEfficiency * degrees);
            Price = critical * critical;
            AddWhileWorthwhile(response, model.Structure.Periods[^1]);
        }

        Shocks = OutlierPruning.Prune(regression, knownCount, Scales, Price);
    }

    /// <summary>What was found, by first row.</summary>
    public Shock[] Shocks { get; }

    /// <summary>The square of the t statistic that a spike or a shift must pass.</summary>
    public double Price { get; }

    /// <summary>The standard deviation of ordinary shocks in each row; zero where nothing could be searched.</summary>
    public double[] Scales { get; private set; }

    /// <summary>
    /// The size of a pulse or step in a given row, where it was found or would pass a test of that row alone; else 0.
    /// </summary>
    public double EffectAt(Intervention term)
    {
        foreach (Shock shock in Shocks)
        {
            if (shock.IsShift == term.IsStep && shock.First <= term.Row && term.Row <= shock.Last)
            {
                return shock.Effects[term.Row - shock.First];
            }
        }

        (double estimate, double gain) = regression.Score(term);
        return gain > FurtherPeriodPrice * Scales[term.Row] * Scales[term.Row] ? estimate : 0;
    }

    /// <summary>Whether over a quarter of the values repeat the one a period before, or a season before.</summary>
    private static bool IsCoarse(double[] values, int period)
    {
        int Ties(int lag)
        {
            int ties = 0;
            for (int t = lag; t < values.Length; t++)
            {
                ties += values[t] == values[t - lag] ? 1 : 0;
            }

            return ties;
        }

        return 4 * Math.Max(Ties(1), Ties(period)) > Vectors.CountObserved(values);
    }

    /// <summary>
    /// A profit without its last bits. A step makes the same model wherever it starts within an episode, so such steps
    /// tie but for rounding. With equal profits the earliest is taken, in any units and on any processor.
    /// </summary>
    private static double Rounded(double profit) =>
        BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(profit) >> NoisyBits << NoisyBits);

    /// <summary>Large outliers hide small ones, so the scale is measured again after each sweep.</summary>
    private void AddWhileWorthwhile(double[] response, int period)
    {
        bool isCoarse = IsCoarse(response, period);
        double rounding = RoundingShare * Vectors.Largest(response);
        int before;
        do
        {
            double[] scales = NoiseScale.Of(regression, period, isCoarse);
            if (!(scales[0] > rounding))
            {
                return;
            }

            Scales = scales;
            before = regression.Interventions.Count;
            Sweep();
        } while (regression.Interventions.Count > before && !onlyLargest);
    }

    /// <summary>Adds candidates from the best down. One is scored again in its turn, and may lose its place.</summary>
    private void Sweep()
    {
        var queue = new PriorityQueue<int, (double Loss, int Row)>();
        bool[] isSuspect = Suspects();
        for (int row = 0; row < regression.Length; row++)
        {
            if (BestAt(row, triesBlocks: isSuspect[row]) is { Profit: > 0 } candidate)
            {
                queue.Enqueue(row, (-candidate.Profit, row));
            }
        }

        while (queue.TryDequeue(out int row, out _))
        {
            cancellation.ThrowIfCancellationRequested();
            Candidate candidate = BestAt(row, triesBlocks: true);
            if (!(candidate.Profit > 0))
            {
                continue;
            }

            if (queue.TryPeek(out _, out (double Loss, int Row) next) && candidate.Profit < -next.Loss)
            {
                queue.Enqueue(row, (-candidate.Profit, row));
                continue;
            }

            for (int i = 0; i < candidate.Length; i++)
            {
                Add(new Intervention(row + i, candidate.IsStep));
            }

            if (onlyLargest)
            {
                return;
            }
        }
    }

    /// <summary>
    /// The rows in which a block of pulses may start. Scoring a block is dear, and one that pays has an odd value in it
    /// or just beside it: a pulse there would pay the price of a further period, or has been taken already.
    /// </summary>
    private bool[] Suspects()
    {
        var isSuspect = new bool[regression.Length];
        for (int row = 0; row < isSuspect.Length; row++)
        {
            double gain = regression.Score(new Intervention(row, IsStep: false)).Gain;
            if (hasPulse[row] || gain > FurtherPeriodPrice * Scales[row] * Scales[row])
            {
                int first = Math.Max(0, row - InterventionRegression.LongestBlock);
                isSuspect.AsSpan(first..Math.Min(isSuspect.Length, row + 2)).Fill(true);
            }
        }

        return isSuspect;
    }

    /// <summary>The most profitable of the step and the blocks of pulses that start in a row.</summary>
    private Candidate BestAt(int row, bool triesBlocks)
    {
        int spare = room - regression.Interventions.Count;
        int left = regression.Length - row;
        double variance = Scales[row] * Scales[row];
        Candidate best = default;
        if (spare > 0 && row >= ShortestLevel && left >= ShortestLevel)
        {
            double gain = regression.Score(new Intervention(row, IsStep: true)).Gain;
            best = new Candidate(Rounded(gain - (Price * variance)), Length: 1, IsStep: true);
        }

        if (!triesBlocks)
        {
            return best;
        }

        Span<double> gains = stackalloc double[Math.Min(InterventionRegression.LongestBlock, Math.Min(spare, left))];
        regression.BlockGains(row, gains);
        bool extendsEpisode = HasPulse(row - 1);
        double profit = 0;
        for (int i = 0; i < gains.Length && !double.IsNaN(gains[0]); i++)
        {
            profit += double.IsNaN(gains[i]) ? 0 : gains[i] - (FurtherPeriodPrice * variance);
            extendsEpisode |= HasPulse(row + i + 1);
            double net = Rounded(extendsEpisode ? profit : profit - ((Price - FurtherPeriodPrice) * variance));
            if (net > best.Profit)
            {
                best = new Candidate(net, Length: i + 1, IsStep: false);
            }
        }

        return best;
    }

    private bool HasPulse(int row) => row >= 0 && row < hasPulse.Length && hasPulse[row];

    private void Add(Intervention term)
    {
        int before = regression.Interventions.Count;
        regression.Add(term);
        hasPulse[term.Row] |= !term.IsStep && regression.Interventions.Count > before;
    }

    /// <summary>A step or a block of pulses, with what it takes off the sum of squares beyond its price.</summary>
    private readonly record struct Candidate(double Profit, int Length, bool IsStep);
}
