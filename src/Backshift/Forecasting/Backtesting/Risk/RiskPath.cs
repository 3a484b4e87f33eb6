using Backshift.Numerics;
using Backshift.Volatility;

namespace Backshift.Forecasting;

/// <summary>The risk that was forecast at each origin at one level, and what came; NaN where there is none.</summary>
internal sealed class RiskPath
{
    public RiskPath(RiskPeriod?[] periods, double level, CancellationToken cancellation)
    {
        Periods = periods;
        Level = level;
        Returns = Array.ConvertAll(periods, period => period?.Return ?? double.NaN);
        ValuesAtRisk = Vectors.Filled(periods.Length, double.NaN);
        Shortfalls = Vectors.Filled(periods.Length, double.NaN);

        // The origins between two fits share a distribution.
        IDensity? density = null;
        LowerTail tail = default;
        for (int i = 0; i < periods.Length; i++)
        {
            if (periods[i] is not { } period)
            {
                continue;
            }

            if (!period.Outlook.Density.Equals(density))
            {
                cancellation.ThrowIfCancellationRequested();
                density = period.Outlook.Density;
                tail = LowerTail.Of(density, RiskOptions.Tail(level));
            }

            ValuesAtRisk[i] = -period.Mean - (period.Deviation * tail.Quantile);
            Shortfalls[i] = -period.Mean - (period.Deviation * tail.Mean);
        }

        Breaches = [.. Enumerable.Range(0, periods.Length).Where(i => Returns[i] < -ValuesAtRisk[i])];
    }

    public RiskPeriod?[] Periods { get; }

    /// <summary>The confidence in per cent.</summary>
    public double Level { get; }

    public double[] Returns { get; }

    public double[] ValuesAtRisk { get; }

    public double[] Shortfalls { get; }

    /// <summary>The places of the origins after which the loss exceeded the value at risk.</summary>
    public int[] Breaches { get; }
}
