using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Regression;

namespace Backshift.Panel;

/// <summary>A panel fit's coefficients as one unit's equation needs them; the constant is zero under fixed effects, and so is rho for white noise.</summary>
internal sealed record UnitEquation(double Constant, double[] Slopes, double Rho, double Variance)
{
    /// <summary>y - x'b - the constant - the effect, with NaN where a row is not complete.</summary>
    public double[] Errors(Design design, double effect) =>
        Array.ConvertAll(LinearFit.Errors(Array.ConvertAll(design.Regressors, column => column.Values), design.Response, Slopes), error => error - Constant - effect);
}

/// <summary>Where one unit stands after its last complete row. It is all that a saved panel keeps of that unit.</summary>
internal sealed record UnitState(Continuation Continuation, double Effect, double EffectVariance, double LastError)
{
    public static UnitState Load(Saved saved) => new(
        Continuation.Load(saved.Child("data")), saved.Number("effect"), saved.Number("effect_variance") is >= 0 and var variance ? variance : throw Saved.Damaged("effect_variance"), saved.Number("last_error"));

    /// <summary>One unit's rows of a panel, as a table of its own on the same calendar and sample.</summary>
    public static Table Rows(Table panel, int unit)
    {
        Units units = panel.Units!;
        int start = units.Starts[unit], end = units.Starts[unit + 1], first = units.FirstPeriods[unit];
        Column[] columns = Array.ConvertAll(panel.Columns, column => column with { Values = column.Values[start..end], BadRow = Math.Clamp(column.BadRow - start, 0, end - start - 1) });
        return new Table(panel.Time.Slice(first, end - start), columns, units: null, (Math.Clamp(panel.Sample.Start - first, 0, end - start), Math.Clamp(panel.Sample.End - first, 0, end - start)))
        {
            Source = panel.Source?.OfUnit(units.Names[unit]),
        };
    }

    public Saved Save(string name) => new() { { "name", name }, { "effect", Effect }, { "effect_variance", EffectVariance }, { "last_error", LastError }, { "data", Continuation.Save() } };

    public UnitState Append(Table later, UnitEquation equation)
    {
        (Design rows, Continuation next) = Continuation.Append(later);
        return this with { Continuation = next, LastError = rows.Length == 0 ? LastError : equation.Errors(rows, Effect)[^1] };
    }

    /// <summary>x'b + c + rho^h times the last error, fed back through any lagged response. A mistake in the effect c enters as 1 - rho^h, since the last error holds the rest.</summary>
    public Forecast Forecast(Fit fit, UnitEquation equation, int horizon, ForecastOptions options, Func<Series>? history)
    {
        (TimeIndex time, Regressor[] future) = Continuation.Future(horizon, options.Future);
        ResponseFeedback feedback = future.Length == equation.Slopes.Length ? ResponseFeedback.Of(future, equation.Slopes) : throw Saved.Damaged("coefficients");
        double[] decay = [.. Enumerable.Range(1, horizon).Select(h => Math.Pow(equation.Rho, h))];
        double[] path = LinearFit.Errors(Array.ConvertAll(future, column => column.Values), Array.ConvertAll(decay, share => equation.Constant + Effect + (share * LastError)), Vectors.Scaled(equation.Slopes, -1));
        double[] psi = feedback.PsiWeights([1, -equation.Rho], [1], horizon), ofEffect = feedback.Apply(Array.ConvertAll(decay, share => 1 - share));
        double[] ofShocks = Polynomials.Divide(Array.ConvertAll(psi, weight => weight * weight), [1, -1], horizon);
        double[] variances = [.. ofShocks.Zip(ofEffect, (squares, weight) => (equation.Variance * squares) + (EffectVariance * weight * weight))];
        return Inference.Forecast.Normal(fit, time, feedback.Forecast(path), variances, options, history, EffectVariance > 0 ? ["They include the uncertainty of the unit's own effect."] : []);
    }
}
