using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>What the regressors do in one member, and what that comes to in the data's units.</summary>
internal sealed class EffectCurve
{
    private readonly MixtureMember member;
    private readonly Regressor[] regressors;
    private readonly ResponseTransform scale;

    /// <summary>The recent values on the member's scale, less the regressors whose effects are told.</summary>
    private readonly double[] bare;

    /// <param name="member">An ARIMA model or the count model.</param>
    /// <param name="recent">The rows at whose level effects are told.</param>
    public EffectCurve(MixtureMember member, Design recent)
    {
        this.member = member;
        regressors = recent.Regressors;
        bool takesLogs = member.InLogs || member is CountMember;
        scale = takesLogs ? ResponseTransform.Log : recent.Transform;
        double[] values = takesLogs ? Array.ConvertAll(recent.Response, Math.Log) : recent.Response;
        Regressor Told(Regressor column) =>
            RegressorChange.IsTold(column) ? column : column with { Values = new double[recent.Length] };

        double[] part = PartOf(Array.ConvertAll(regressors, Told));
        bare = Array.FindAll(LinearCombination.Residuals(values, [part], [1]), value => !double.IsNaN(value));
    }

    public MixtureMember Member => member;

    /// <summary>The difference that a change of setting makes on the member's own scale.</summary>
    public double Step(double[] from, double[] to)
    {
        double[] parts = PartOf(RegressorChange.AsColumns(regressors, [from, to]));
        return parts[1] - parts[0];
    }

    /// <summary>The mean difference, in the data's units, that a step from a setting makes to recent values.</summary>
    public double InUnits(double[] from, double step)
    {
        double before = PartOf(RegressorChange.AsColumns(regressors, [from]))[0];
        return bare.Average(value => scale.Undo(value + before + step) - scale.Undo(value + before));
    }

    public double Effect(double[] from, double[] to) => InUnits(from, Step(from, to));

    private double[] PartOf(Regressor[] columns)
    {
        int length = columns[0].Values.Length;
        return member switch
        {
            CountMember counts => Array.ConvertAll(counts.Factors.OfRegressors(length, columns), Math.Log),
            _ => ((ArimaMember)member).RegressorEffects(length, columns),
        };
    }
}
