using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>The local maxima of one likelihood in one box, from the starts tried so far.</summary>
internal sealed class MultiStart
{
    /// <summary>
    /// A later maximum must be this much higher to win, so that rounding does not choose between equals.
    /// </summary>
    private const double WinningMargin = 1e-7;

    /// <summary>A search that converged may end this much lower than one that did not, and still win.</summary>
    private const double ConvergenceAllowance = 1e-6;

    /// <summary>Two maxima whose log-likelihoods are closer than this are taken to be the same.</summary>
    public const double DistinctGap = 1e-2;

    private readonly GarchSpecification model;
    private readonly GarchOptimizer optimizer;
    private readonly LocalOptima<BoundedMaximum> maxima;

    public MultiStart(GarchSpecification model, GarchOptimizer optimizer)
    {
        this.model = model;
        this.optimizer = optimizer;
        maxima = new LocalOptima<BoundedMaximum>(IsBetter);
    }

    /// <summary>Searches from some parameters.</summary>
    public void Try(double[] start) => maxima.Add(optimizer.Maximize(start));

    /// <summary>The best so far, once a start has been tried.</summary>
    public GarchOptimum Best()
    {
        double highestUnstable = double.NegativeInfinity;
        foreach (BoundedMaximum lower in maxima.Ranked[1..])
        {
            if (IsUnstable(lower))
            {
                highestUnstable = Math.Max(highestUnstable, lower.Value);
            }
        }

        return new GarchOptimum(maxima.Best!, optimizer)
        {
            SecondMaximum = maxima.SecondBest(
                (other, best) => other.Converged && best.Value - other.Value > DistinctGap
            ),
            HighestUnstable = highestUnstable,
        };
    }

    /// <summary>
    /// Where large shocks lower EGARCH's variance, its filter does not forget its start, and the likelihood is full of
    /// spikes with no true maximum.
    /// </summary>
    private bool IsUnstable(BoundedMaximum maximum) =>
        !maximum.Converged && model.IsLogarithmic && maximum.Point[model.AlphaRange].Sum() < 0;

    private bool IsBetter(BoundedMaximum found, BoundedMaximum known)
    {
        if (found.Converged && IsUnstable(known))
        {
            return true;
        }

        if (known.Converged && IsUnstable(found))
        {
            return false;
        }

        double margin = found.Converged && !known.Converged ? -ConvergenceAllowance : WinningMargin;
        return found.Value > known.Value + margin;
    }
}
