using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Persistence;
using Backshift.Regression;

namespace Backshift.Panel;

/// <summary>Where one unit stands after its last complete row. It is all that a saved panel keeps of it.</summary>
/// <param name="Origin">The unit's data at the forecast origin.</param>
/// <param name="Effect">Its effect c.</param>
/// <param name="EffectVariance">The variance of the error in that estimate.</param>
/// <param name="LastError">The error u of its last complete row.</param>
internal sealed record UnitState(FormulaState Origin, double Effect, double EffectVariance, double LastError)
{
    public static UnitState Load(DocumentNode saved)
    {
        var origin = FormulaState.Load(saved.Child("data"));
        double effect = saved.Number("effect");
        double effectVariance = saved.Number("effect_variance");
        if (effectVariance < 0)
        {
            throw DocumentNode.Damaged("effect_variance");
        }

        return new UnitState(origin, effect, effectVariance, saved.Number("last_error"));
    }

    public DocumentNode Save(string name) =>
        new()
        {
            { "name", name },
            { "effect", Effect },
            { "effect_variance", EffectVariance },
            { "last_error", LastError },
            { "data", Origin.Save() },
        };

    public UnitState Append(Table later, UnitEquation equation)
    {
        (Design rows, FormulaState next) = Origin.Append(later);
        double lastError = rows.Length == 0 ? LastError : equation.Errors(rows, Effect)[^1];
        return this with { Origin = next, LastError = lastError };
    }

    /// <summary>x'b + c + rho^h times the last error, fed back through any lagged response.</summary>
    public Forecast Forecast(
        Fit fit,
        UnitEquation equation,
        int horizon,
        ForecastOptions options,
        Func<Series>? history
    )
    {
        (TimeIndex time, Regressor[] future) = Origin.Future(horizon, options.Future);
        if (future.Length != equation.Slopes.Length)
        {
            throw DocumentNode.Damaged("coefficients");
        }

        var feedback = ResponseFeedback.Of(future, equation.Slopes);
        double[] decay = [.. Enumerable.Range(1, horizon).Select(h => Math.Pow(equation.Rho, h))];
        double[] beforeFeedback = Array.ConvertAll(decay, share => equation.Constant + Effect + (share * LastError));
        LinearCombination.Add(beforeFeedback, Array.ConvertAll(future, column => column.Values), equation.Slopes);

        var weights = FutureWeights.Of(Origin, time, options.Future);
        double[] variances = Variances(equation, feedback, decay, weights);
        string[] notes = EffectVariance > 0 ? ["They include the uncertainty of the unit's own effect."] : [];
        var forecast = Inference.Forecast.Normal(
            fit,
            time,
            feedback.Forecast(beforeFeedback),
            variances,
            options,
            history,
            notes
        );
        return weights is null ? forecast : forecast.Assuming(weights.Note, weights.Warnings);
    }

    /// <summary>
    /// The variance from future shocks, and that from the error in the effect. The latter enters as 1 - rho^h, since
    /// the last error holds the rest of it.
    /// </summary>
    private double[] Variances(UnitEquation equation, ResponseFeedback feedback, double[] decay, FutureWeights? weights)
    {
        int horizon = decay.Length;
        double[] psi = feedback.PsiWeights(ar: [1, -equation.Rho], ma: [1], horizon);
        double[] effectWeights = feedback.Apply(Array.ConvertAll(decay, share => 1 - share));
        double[]? weighted = weights?.UnitVariances(psi);
        var variances = new double[horizon];
        double psiSquares = 0;
        for (int h = 0; h < horizon; h++)
        {
            psiSquares += psi[h] * psi[h];
            double ofEffect = EffectVariance * effectWeights[h] * effectWeights[h];
            variances[h] = (equation.ShockVariance * (weighted?[h] ?? psiSquares)) + ofEffect;
        }

        return variances;
    }
}
