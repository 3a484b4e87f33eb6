using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// The weights w of weighted least squares, under which an error has the variance sigma2 / w. A row whose weight is
/// zero or missing is left out of the estimates, and is no observation.
/// </summary>
internal sealed class ObservationWeights
{
    /// <summary>
    /// The largest weight must lie between this and its reciprocal, or the fourth powers of weighted values that are
    /// within <see cref="Limits.Magnitude"/> could leave the range of a double.
    /// </summary>
    private const double Magnitude = 1e30;

    /// <summary>The weight of each row of the design.</summary>
    private readonly double[] values;

    /// <summary>Reads the weights of a design's complete rows.</summary>
    /// <exception cref="InputException">One is negative or infinite, or none is positive.</exception>
    public ObservationWeights(Design design, string column)
    {
        var source = new SettingColumn(design.Formula, column);
        Column = source.NameIn(design.Table);
        values = source.NumbersToFit(design.Table)[design.FirstRow..(design.FirstRow + design.Length)];
        double[] response = [.. design.Response];
        List<double> roots = new(response.Length);
        for (int row = 0; row < response.Length; row++)
        {
            double weight = values[row];
            if (double.IsNaN(response[row]))
            {
                continue;
            }

            if (weight < 0 || double.IsInfinity(weight))
            {
                throw new InputException(
                    $"The weight {Wording.Quote(Column)} is {Wording.Number(weight)} at {design.Where(row)}. "
                        + "Weights must be finite and not negative."
                );
            }

            if (weight > 0)
            {
                roots.Add(Math.Sqrt(weight));
                continue;
            }

            response[row] = double.NaN;
            ZeroCount += weight == 0 ? 1 : 0;
            MissingCount += double.IsNaN(weight) ? 1 : 0;
        }

        Roots = [.. roots];
        Sample = design.WithResponse(response);
        RequireModerate();
    }

    /// <summary>The name of their column.</summary>
    public string Column { get; }

    /// <summary>The design in which only rows with a positive weight are complete.</summary>
    public Design Sample { get; }

    /// <summary>The root of the weight of each of those rows.</summary>
    public double[] Roots { get; }

    /// <summary>The number of complete rows that a weight of zero leaves out.</summary>
    public int ZeroCount { get; }

    /// <summary>The number of otherwise complete rows that have no weight.</summary>
    public int MissingCount { get; }

    /// <summary>
    /// What turns the log-likelihood of the weighted rows into that of the data: half the sum of log w.
    /// </summary>
    public double LogJacobian => Roots.Sum(Math.Log);

    /// <summary>What the weights mean, and which rows they leave out.</summary>
    public string Note
    {
        get
        {
            string note =
                $"The rows are weighted by {Wording.Quote(Column)}. "
                + "Sums of squares and R2 are weighted, and sigma2 is the variance at a weight of 1.";
            if (ZeroCount > 0)
            {
                note += $" A weight of zero leaves out {Wording.Count(ZeroCount, "row")}.";
            }

            if (MissingCount > 0)
            {
                note += $" A missing weight leaves out {Wording.Count(MissingCount, "row")}.";
            }

            return note;
        }
    }

    /// <summary>Whether a row of the design has a weight, if only one of zero.</summary>
    public bool IsGiven(int row) => !double.IsNaN(values[row]);

    /// <summary>A column of the rows that are used, times the roots of their weights.</summary>
    public double[] Apply(double[] column) => column.WeightedBy(Roots);

    /// <summary>The reverse of <see cref="Apply"/>.</summary>
    public double[] Undo(double[] column)
    {
        var plain = new double[column.Length];
        for (int row = 0; row < plain.Length; row++)
        {
            plain[row] = column[row] / Roots[row];
        }

        return plain;
    }

    /// <summary>What forecasts need of the weights, given the residuals with and without them.</summary>
    public ForecastWeights ForForecasts(double[] weightedResiduals, double[] residuals)
    {
        double typical = Vectors.Dot(weightedResiduals, weightedResiduals) / Vectors.Dot(residuals, residuals);
        return new ForecastWeights(Column, Typical: double.IsNormal(typical) ? typical : 1);
    }

    private void RequireModerate()
    {
        if (Roots.Length == 0)
        {
            throw new InputException(
                $"There are no observations: the weight {Wording.Quote(Column)} is zero or missing in every row."
            );
        }

        double largest = Math.Pow(Vectors.Largest(Roots), 2);
        if (largest is > Magnitude or < 1 / Magnitude)
        {
            throw new InputException(
                $"The largest weight {Wording.Quote(Column)} is {Wording.Number(largest)}; it must be from the limit "
                    + $"of {Wording.Number(1 / Magnitude)} to that of {Wording.Number(Magnitude)}. Change its units."
            );
        }
    }
}
