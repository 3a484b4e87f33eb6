namespace Backshift.Volatility;

/// <summary>
/// How often a value at risk was breached: in all, and by whether it was breached in the period before.
/// </summary>
internal sealed class BreachCounts
{
    private readonly Tally all = new();
    private readonly Tally afterKept = new();
    private readonly Tally afterBreach = new();

    /// <summary>A period where either value is NaN is passed over, and breaks the chain.</summary>
    public BreachCounts(ReadOnlySpan<double> returns, ReadOnlySpan<double> valuesAtRisk)
    {
        Tally? afterPrevious = null;
        for (int t = 0; t < returns.Length; t++)
        {
            if (double.IsNaN(returns[t] + valuesAtRisk[t]))
            {
                afterPrevious = null;
                continue;
            }

            bool isBreach = returns[t] < -valuesAtRisk[t];
            all.Add(isBreach);
            afterPrevious?.Add(isBreach);
            afterPrevious = isBreach ? afterBreach : afterKept;
        }
    }

    public int Periods => all.Kept + all.Breached;

    public int Breached => all.Breached;

    /// <summary>Twice the log-likelihood ratio of the observed rate of breaches against the given one.</summary>
    public double CoverageRatio(double rate)
    {
        double gain = all.LogLikelihood - (all.Kept * Math.Log(1 - rate)) - (all.Breached * Math.Log(rate));
        return Math.Max(0, 2 * gain);
    }

    /// <summary>Twice the log-likelihood ratio of a first-order Markov chain against independent breaches.</summary>
    public double IndependenceRatio()
    {
        double markov = afterKept.LogLikelihood + afterBreach.LogLikelihood;
        double independent = Binomial(afterKept.Kept + afterBreach.Kept, afterKept.Breached + afterBreach.Breached);
        return Math.Max(0, 2 * (markov - independent));
    }

    /// <summary>The log-likelihood of two counts at their own shares.</summary>
    private static double Binomial(double a, double b) =>
        a * b == 0 ? 0 : (a * Math.Log(a / (a + b))) + (b * Math.Log(b / (a + b)));

    private sealed class Tally
    {
        public int Kept { get; private set; }

        public int Breached { get; private set; }

        public double LogLikelihood => Binomial(Kept, Breached);

        public void Add(bool isBreach)
        {
            if (isBreach)
            {
                Breached++;
            }
            else
            {
                Kept++;
            }
        }
    }
}
