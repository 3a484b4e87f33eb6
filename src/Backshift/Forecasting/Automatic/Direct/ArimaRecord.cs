using Backshift.Arima;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// The forecasts that an ARIMA member would have made from past origins. Its error h steps after t is the sum over j
/// below h of psi[j] a[t + h - j], for its one-step errors a. Its k parameters have seen the same n rows, so the error
/// is widened by the root of (n + k) / (n - k), as in Akaike's final prediction error. The few that rule a far forecast
/// have in effect seen only n / h separate stretches, and widen it again.
/// </summary>
internal sealed class ArimaRecord
{
    /// <summary>A far forecast rests on about this many estimates: a level, a slope, a pull back, a season.</summary>
    private const double SlowParameters = 4;

    private readonly bool inLogs;
    private readonly double[] values;
    private readonly double[] innovations;
    private readonly double[] reversedPsi;

    private ArimaRecord(bool inLogs, double[] values, double[] innovations, double[] reversedPsi)
    {
        this.inLogs = inLogs;
        this.values = values;
        this.innovations = innovations;
        this.reversedPsi = reversedPsi;
    }

    /// <summary>The record on the rows that it was fitted to; null where they cannot be filtered.</summary>
    /// <param name="member">The member.</param>
    /// <param name="rows">Its rows.</param>
    /// <param name="week">The cycle by which holes are filled, so that they cost no time.</param>
    /// <param name="reach">The farthest step that will be asked for.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static ArimaRecord? Of(ArimaMember member, Design rows, int week, int reach, CancellationToken cancellation)
    {
        ArimaPredictor predictor = member.Predictor;
        double[] values = member.InLogs ? Array.ConvertAll(rows.Response, Math.Log) : rows.Response;
        double[] adjusted = SeasonalPattern.Remove(values, member.Patterns, rows.Time);
        double[] errors = member.LessRegressors(adjusted, rows.Regressors);
        double[][] deterministic = predictor.Specification.LinearColumns(rows.Time, []);
        LinearCombination.Subtract(errors, deterministic, predictor.Linear.AsSpan(0, deterministic.Length));
        ArimaDynamics dynamics = predictor.State.Dynamics;
        if (dynamics.Filter(Smoothers.Filled(errors, week), cancellation) is not { } filtered)
        {
            return null;
        }

        double observations = Vectors.CountObserved(values);
        double fitted = dynamics.Coefficients.Length + predictor.Linear.Length + member.Patterns.Sum(p => p.Parameters);
        double optimism = Math.Sqrt((observations + fitted) / Math.Max(1, observations - fitted));
        double[] psi = Vectors.Scaled(Polynomials.Divide(dynamics.Ma, dynamics.Integrated, reach), optimism);
        Array.Reverse(psi);
        return new ArimaRecord(member.InLogs, values, filtered.Innovations, psi);
    }

    /// <summary>The forecast from a row, on the scale of the response; NaN where it had none.</summary>
    public double Forecast(int origin, int step)
    {
        double error = Vectors.Dot(innovations.AsSpan(origin + 1, step), reversedPsi.AsSpan(^step));
        double optimism = Math.Sqrt(1 + (2 * SlowParameters * step / values.Length));
        double forecast = values[origin + step] - (optimism * error);
        return inLogs ? Math.Exp(forecast) : forecast;
    }
}
