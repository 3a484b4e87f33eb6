using Backshift.Numerics;

namespace Backshift.Panel;

// Removing the effects of units and periods.
internal sealed partial record PanelRows
{
    /// <summary>
    /// A column that keeps less than this share of its length beside the period effects is one of them. The search for
    /// them leaves more than plain rounding does.
    /// </summary>
    private const double AbsorbedShare = 1e-11;

    /// <summary>The dummies of the period effects that are still to be removed; null where there are none.</summary>
    public PeriodDummies? Dummies { get; init; }

    /// <summary>The number of identified period effects that have been removed.</summary>
    public int AbsorbedPeriods { get; private init; }

    /// <summary>
    /// The number of independent deviations from unit means, less any period effects that were removed.
    /// </summary>
    public int WithinDimensions => Count - Units.Length - AbsorbedPeriods;

    /// <summary>
    /// The deviations from each unit's mean and from any period effects, with no constant. A column that those explain
    /// becomes exactly zero.
    /// </summary>
    public PanelRows Within(CancellationToken cancellation)
    {
        PanelRows within = MapVariables(Demeaned) with { HasConstant = false };
        if (Dummies is null)
        {
            return within;
        }

        var projection = new PeriodProjection(this, Vectors.Filled(Units.Length, 1), cancellation);
        return within.Absorb(projection, rank: projection.Periods.Length - projection.CountParts(), original: this);
    }

    /// <summary>
    /// Each column less the share <paramref name="thetas"/> of its unit's mean, and any period effects.
    /// </summary>
    public PanelRows QuasiDemeaned(double[] thetas, CancellationToken cancellation)
    {
        PanelRows demeaned = Map(column => LessMeans(column, thetas), Index);
        if (Dummies is null)
        {
            return demeaned;
        }

        var projection = new PeriodProjection(this, thetas, cancellation);
        return demeaned.Absorb(projection, rank: projection.Periods.Length, original: this);
    }

    /// <summary>Each column less any period effects.</summary>
    public PanelRows Pooled(CancellationToken cancellation)
    {
        if (Dummies is null)
        {
            return this;
        }

        var projection = new PeriodProjection(this, shares: null, cancellation);
        return Absorb(projection, rank: projection.Periods.Length, original: this);
    }

    /// <summary>A column less a share of each unit's mean; with no shares, less the whole of it.</summary>
    public double[] LessMeans(double[] column, double[]? shares)
    {
        double[] result = [.. column];
        for (int i = 0; i < Units.Length; i++)
        {
            UnitRows unit = Units[i];
            double share = shares?[i] ?? 1;
            Vectors.AddScaled(unit.Of(result), unit.Of(Ones), -share * Mean(column, unit));
        }

        return result;
    }

    private double[] Demeaned(double[] column)
    {
        double[] deviations = LessMeans(column, shares: null);
        return IsRounding(deviations, column) ? new double[deviations.Length] : deviations;
    }

    /// <summary>These rows less the period effects.</summary>
    /// <param name="projection">The regression on the period dummies.</param>
    /// <param name="rank">The number of effects that it identifies.</param>
    /// <param name="original">The same rows before the unit means were taken, whose size sets the rounding.</param>
    private PanelRows Absorb(PeriodProjection projection, int rank, PanelRows original)
    {
        double[] Remainder(double[] column, double[] source)
        {
            double[] remainder = projection.Fit(column).Residuals;
            double negligible = AbsorbedShare * AbsorbedShare * Vectors.Dot(column, column);
            bool isAbsorbed = Vectors.Dot(remainder, remainder) <= negligible || IsRounding(remainder, source);
            return isAbsorbed ? new double[remainder.Length] : remainder;
        }

        return this with
        {
            Regressors = [.. Regressors.Zip(original.Regressors, Remainder)],
            Instruments = [.. Instruments.Zip(original.Instruments, Remainder)],
            Response = Remainder(Response, original.Response),
            Dummies = null,
            AbsorbedPeriods = rank,
        };
    }

    private PanelRows MapVariables(Converter<double[], double[]> map) =>
        this with
        {
            Regressors = Array.ConvertAll(Regressors, map),
            Instruments = Array.ConvertAll(Instruments, map),
            Response = map(Response),
        };
}
