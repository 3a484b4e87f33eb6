using Backshift.Forecasting;

namespace Backshift.Seasonality;

/// <summary>The part of a series that a regressor's effect belongs to.</summary>
internal enum ColumnRole
{
    Shift,
    Calendar,
    Season,
}

/// <summary>Regressors that are tested together, and whose coefficients share a prior variance.</summary>
/// <param name="Role">Where their effect belongs. Shifts are never shrunk.</param>
/// <param name="Columns">Their values.</param>
internal sealed record ColumnGroup(ColumnRole Role, double[][] Columns)
{
    /// <summary>The p-value below which a calendar group enters; 1 for one that has been found already.</summary>
    public double Level { get; init; } = 1;

    /// <summary>The calendar term of each column, where it has one.</summary>
    public PeriodTerm[] Terms { get; init; } = [];

    /// <summary>Whether it is a holiday that the user named.</summary>
    public bool IsGiven { get; init; }

    /// <summary>The length of the cycle that harmonics belong to.</summary>
    public double Cycle { get; init; }

    /// <summary>Whether it is the slow change of another group's coefficients.</summary>
    public bool IsDrift { get; private init; }

    /// <summary>
    /// The columns times cos(k pi t / n) / k, for k up to <paramref name="waves"/>. With one prior variance, these are
    /// the leading principal components of coefficients that follow a random walk about their mean.
    /// </summary>
    public ColumnGroup Drifting(int waves)
    {
        double[] Modulated(double[] column, int k) =>
            [.. column.Select((value, t) => value * Math.Cos(k * Math.PI * (t + 0.5) / column.Length) / k)];

        IEnumerable<double[]> columns = Enumerable
            .Range(1, waves)
            .SelectMany(k => Columns.Select(column => Modulated(column, k)));
        return this with { Columns = [.. columns], Terms = [], IsDrift = true };
    }
}

/// <summary>A group with its coefficients.</summary>
internal sealed record GroupEffect(ColumnGroup Group, double[] Sizes);
