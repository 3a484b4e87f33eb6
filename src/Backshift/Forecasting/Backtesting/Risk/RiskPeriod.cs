using Backshift.Formulas;
using Backshift.Volatility;

namespace Backshift.Forecasting;

/// <summary>The period after an origin, on the scale that is modelled.</summary>
/// <param name="Point">Its forecast.</param>
/// <param name="Return">The value that came.</param>
/// <param name="Outlook">The distribution of its shock, and the benchmarks of its variance.</param>
internal sealed record RiskPeriod(BacktestPoint Point, double Return, ShockOutlook Outlook)
{
    public double Mean => Point.Forecast.ModelledMean;

    public double Deviation => Point.Forecast.ModelledStandardError;

    public double Standardized => (Return - Mean) / Deviation;

    /// <summary>Null where the model failed, or the period has no value or no variance.</summary>
    public static RiskPeriod? After(OriginResult origin, ResponseTransform transform)
    {
        if (origin is not { Shocks: { } outlook, Points: [{ Horizon: 1 } point, ..] })
        {
            return null;
        }

        var period = new RiskPeriod(point, transform.Apply(point.Actual), outlook);
        return double.IsFinite(period.Standardized + period.Deviation) ? period : null;
    }

    public double VarianceBy(VarianceMethod method) =>
        method switch
        {
            VarianceMethod.Constant => Outlook.Benchmarks.Constant,
            VarianceMethod.Ewma => Outlook.Benchmarks.Smoothed,
            _ => Deviation * Deviation,
        };

    /// <summary>log h + e^2 / h, which unlike the form with log e^2 is finite where a price does not move.</summary>
    public double Qlike(VarianceMethod method)
    {
        double variance = VarianceBy(method);
        double error = Return - Mean;
        return Math.Log(variance) + (error * error / variance);
    }
}
