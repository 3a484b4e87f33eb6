using Backshift.Arima;
using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// One series' fit, to be split into two regimes. A split is the number of rows in the first, which is also the row
/// at which the second starts.
/// </summary>
/// <param name="fit">The fit.</param>
/// <param name="rows">The rows that have a residual.</param>
/// <param name="basis">A column for each coefficient that may break.</param>
internal abstract class Regimes(Fit fit, RowIndex rows, OrthonormalBasis basis)
{
    public const string Alternative = "structural break";

    /// <summary>A line that the regressors explain more than this share of shows that they trend.</summary>
    private const double TrendShare = 0.8;

    public int RowCount => rows.Count;

    public int CoefficientCount => basis.Count;

    public TimeIndex Time => Design.Time;

    /// <summary>How the statistics of <see cref="Path"/> are made, in a few words.</summary>
    public abstract string PathForm { get; }

    /// <summary>Whether <see cref="Path"/> holds the statistics of <see cref="Test"/>, in chi-square form.</summary>
    public abstract bool PathIsExact { get; }

    protected Design Design { get; } = fit.DesignOrNull()!;

    /// <summary>The columns whose moments <see cref="HasTrend"/> asks about.</summary>
    protected abstract OrthonormalBasis Regressors { get; }

    /// <exception cref="InputException">The family or its estimator has no test of a break.</exception>
    public static Regimes Of(Fit fit, string test, CancellationToken cancellation)
    {
        if (fit is RegressionFit regression)
        {
            return new RegressionRegimes(LinearizedFit.Of(regression, cancellation), cancellation);
        }

        if (fit.DesignOrNull() is not { Table.Units: null })
        {
            throw new InputException($"The {test} test does not apply to this kind of model.");
        }

        if (fit.Estimation.Likelihood is null)
        {
            throw new InputException(
                $"The {test} test needs a likelihood, and the method {fit.Method} maximises none. The method ml does."
            );
        }

        return fit is ArimaFit arima
            ? new RegressionRegimes(LinearizedFit.Of(arima, cancellation), cancellation)
            : ScoreRegimes.Of(fit, cancellation);
    }

    /// <summary>Words to follow a test's settings where the data has no times to order it by.</summary>
    public static string OrderNote(TimeIndex time) => time.IsImplied ? ", rows in the order given" : "";

    /// <summary>The period at which the second regime starts.</summary>
    public int PeriodOf(int split) => rows.Periods[split];

    /// <summary>The split whose second regime starts at a period, or at the first row after it.</summary>
    public int SplitAt(long period) => rows.Periods.Count(own => own < period);

    /// <summary>The test of a break in every coefficient, at a split that has no obstacle.</summary>
    public abstract TestResult Test(int split, JointHypothesis hypothesis);

    /// <summary>A chi-square statistic of a break at each split from the first to the last, inclusive.</summary>
    public abstract double[] Path(int first, int last);

    /// <summary>Why the rows before a split cannot give every coefficient; null if they can.</summary>
    public string? ObstacleBefore(int split, string time) => ObstacleIn(0, split, $"before {time}");

    /// <summary>Why the rows from a split on cannot give every coefficient; null if they can.</summary>
    public string? ObstacleFrom(int split, string time) => ObstacleIn(split, RowCount, $"from {time} on");

    /// <summary>The warning that a test needs where its shorter regime has only so many rows.</summary>
    public virtual Warning[] SmallSampleWarnings(string test, int shorterRegime) => [];

    /// <summary>Whether some combination of the regressors all but follows a line through time.</summary>
    public bool HasTrend()
    {
        double[] line = Vectors.Centered(Array.ConvertAll(rows.Periods, period => (double)period));
        double[] coordinates = Projection.InnerProducts(Regressors.Columns, line);
        return Vectors.Dot(coordinates, coordinates) > TrendShare * Vectors.Dot(line, line);
    }

    private string? ObstacleIn(int start, int end, string when)
    {
        int count = end - start;
        if (count <= CoefficientCount)
        {
            return Invariant($"each regime needs at least {CoefficientCount + 1} observations, ")
                + Invariant($"and the one {when} has {count}");
        }

        double size = Math.Sqrt((double)count / RowCount);
        OrthonormalBasis inRegime = basis.Emptied();
        int collinear = Array.FindIndex(basis.Columns, column => !inRegime.TryAdd(column[start..end], size));
        if (collinear < 0)
        {
            return null;
        }

        return $"{NameOf(collinear)} is constant {when}, or a combination of other terms, "
            + "so it has no coefficient in that regime; leave it out or fix its coefficient";
    }

    private string NameOf(int column)
    {
        // A regression has the derivatives of a rational lag in another order than its coefficients.
        if (fit is RegressionFit { Model.HasRationalLag: true })
        {
            return "a term";
        }

        bool IsEstimated(int place) =>
            fit is RegressionFit ? !fit.Estimation.IsFixed(place) : !fit.Estimation.IsHeld(place);
        int[] places = [.. Enumerable.Range(0, fit.Coefficients.Count).Where(IsEstimated)];
        return $"the term {Wording.Quote(fit.Estimation.Names[places[basis.Sources[column]]])}";
    }
}
