using Backshift.Numerics;

namespace Backshift.Panel;

/// <summary>
/// Least squares on Q D, for the period dummies D and the matrix Q that takes a share of each unit's mean from its
/// rows. By Frisch and Waugh's theorem, the regression of its residuals is the one with all the dummies in it.
/// </summary>
/// <remarks>
/// The method is conjugate gradients (Hestenes and Stiefel 1952), run until only rounding is left. A step is a few
/// passes over the rows and forms no matrix, so many units cost no more than many periods. A balanced panel takes one
/// step, and others at most about as many as they have units or periods, whichever are fewer. Singular normal
/// equations, as of a panel that falls into parts with no period in common, need no special care.
/// </remarks>
internal sealed class PeriodProjection
{
    /// <summary>The search ends when the dummies explain no more than this share of a column's length.</summary>
    private const double Tolerance = 1e-14;

    /// <summary>In exact arithmetic a step for each period is enough. Rounding can take a few times as many.</summary>
    private const int StepsPerPeriod = 10;
    private const int SpareSteps = 100;

    private readonly PanelRows rows;
    private readonly PeriodDummies dummies;
    private readonly CancellationToken cancellation;

    /// <summary>For each unit, the share of its mean that Q takes, over its size; null where Q does nothing.</summary>
    private readonly double[]? sharesOverSizes;

    /// <summary>The place of each row's period among <see cref="Periods"/>.</summary>
    private readonly int[] places;

    /// <summary>The tridiagonal part of D'D, which is the preconditioner, as L diag(pivots) L'.</summary>
    private readonly double[] pivots;
    private readonly double[] subdiagonal;

    /// <param name="rows">The rows before Q, which must have their dummies.</param>
    /// <param name="shares">The share of each unit's mean that Q takes; null for none.</param>
    /// <param name="cancellation">Stops the search.</param>
    public PeriodProjection(PanelRows rows, double[]? shares, CancellationToken cancellation)
    {
        this.rows = rows;
        this.cancellation = cancellation;
        dummies = rows.Dummies!;
        sharesOverSizes = shares is null ? null : [.. shares.Zip(rows.Sizes(), (share, size) => share / size)];
        int[] periods = [.. rows.Index.Periods.Distinct().Order()];
        Periods = periods;
        places = Array.ConvertAll(rows.Index.Periods, period => Array.BinarySearch(periods, period));
        pivots = new double[periods.Length];
        subdiagonal = new double[periods.Length];
        FactorPreconditioner();
    }

    /// <summary>The periods that have a row, in order.</summary>
    public int[] Periods { get; }

    /// <summary>
    /// The number of parts into which the panel falls, no two of which share a unit or a period. Beside fixed unit
    /// effects, each part has one period effect that is not identified.
    /// </summary>
    public int CountParts()
    {
        int[] parents = [.. Enumerable.Range(0, Periods.Length)];
        int parts = parents.Length;
        foreach (UnitRows unit in rows.Units)
        {
            int root = RootOf(places[unit.Start]);
            for (int row = unit.Start + 1; row < unit.End; row++)
            {
                int other = RootOf(places[row]);
                if (other != root)
                {
                    parents[other] = root;
                    parts--;
                }
            }
        }

        return parts;

        int RootOf(int place)
        {
            while (parents[place] != place)
            {
                parents[place] = parents[parents[place]];
                place = parents[place];
            }

            return place;
        }
    }

    /// <summary>The coefficient of each of <see cref="Periods"/>, and the residuals, for a column Q x.</summary>
    public (double[] Effects, double[] Residuals) Fit(double[] column)
    {
        double[] residuals = [.. column];
        var effects = new double[Periods.Length];
        var direction = new double[Periods.Length];
        var work = new double[column.Length];
        double negligible = Tolerance * Tolerance * Vectors.Dot(column, column);
        double lastExplained = double.PositiveInfinity;
        for (long step = 0; step < ((long)StepsPerPeriod * Periods.Length) + SpareSteps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            residuals.CopyTo(work, 0);
            TakeUnitMeans(work);
            double[] gradient = SumByPeriod(work);
            double[] preconditioned = Precondition(gradient);
            double explained = Vectors.Dot(gradient, preconditioned);
            if (explained <= negligible)
            {
                return (effects, residuals);
            }

            Vectors.AddScaled(preconditioned, direction, explained / lastExplained);
            direction = preconditioned;
            lastExplained = explained;

            Spread(direction, work);
            TakeUnitMeans(work);
            double length = explained / Vectors.Dot(work, work);
            Vectors.AddScaled(effects, direction, length);
            Vectors.AddScaled(residuals, work, -length);
        }

        throw new EstimationException(
            "The time effects could not be told from the unit effects to full precision. "
                + "The units overlap too little in time, or the weights differ too much."
        );
    }

    /// <summary>Writes D times some effects.</summary>
    public void Spread(double[] effects, double[] target)
    {
        double[] own = dummies.Own;
        for (int row = 0; row < target.Length; row++)
        {
            target[row] = own[row] * effects[places[row]];
        }

        if (dummies.Previous is { } previous)
        {
            for (int row = 1; row < target.Length; row++)
            {
                target[row] += previous[row] * effects[places[row - 1]];
            }
        }
    }

    /// <summary>D' times a column.</summary>
    private double[] SumByPeriod(double[] column)
    {
        double[] own = dummies.Own;
        var sums = new double[Periods.Length];
        for (int row = 0; row < column.Length; row++)
        {
            sums[places[row]] += own[row] * column[row];
        }

        if (dummies.Previous is { } previous)
        {
            for (int row = 1; row < column.Length; row++)
            {
                sums[places[row - 1]] += previous[row] * column[row];
            }
        }

        return sums;
    }

    /// <summary>Multiplies a column by Q, in place.</summary>
    private void TakeUnitMeans(double[] column)
    {
        for (int place = 0; place < sharesOverSizes?.Length; place++)
        {
            UnitRows unit = rows.Units[place];
            Span<double> ones = unit.Of(rows.Ones);
            Vectors.AddScaled(unit.Of(column), ones, -sharesOverSizes[place] * Vectors.Dot(ones, unit.Of(column)));
        }
    }

    private void FactorPreconditioner()
    {
        for (int row = 0; row < places.Length; row++)
        {
            double own = dummies.Own[row];
            double previous = dummies.Previous?[row] ?? 0;
            pivots[places[row]] += own * own;
            if (previous != 0)
            {
                bool isNeighbour = places[row - 1] == places[row] - 1;
                pivots[places[row - 1]] += previous * previous;
                subdiagonal[places[row]] += isNeighbour ? own * previous : 0;
            }
        }

        for (int place = 1; place < pivots.Length; place++)
        {
            double entry = subdiagonal[place];
            subdiagonal[place] = entry / pivots[place - 1];
            pivots[place] -= subdiagonal[place] * entry;
        }
    }

    private double[] Precondition(double[] gradient)
    {
        double[] solution = [.. gradient];
        for (int place = 1; place < solution.Length; place++)
        {
            solution[place] -= subdiagonal[place] * solution[place - 1];
        }

        solution[^1] /= pivots[^1];
        for (int place = solution.Length - 2; place >= 0; place--)
        {
            solution[place] = (solution[place] / pivots[place]) - (subdiagonal[place + 1] * solution[place + 1]);
        }

        return solution;
    }
}
