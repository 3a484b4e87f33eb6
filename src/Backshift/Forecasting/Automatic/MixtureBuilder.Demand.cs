using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Forecasting;

// Launches, stops and sparse demand.
internal sealed partial class MixtureBuilder
{
    /// <summary>The rows from a launch, or its climb, to a stop. Data that can be negative has neither.</summary>
    private Design SpanInUse(Design recent, Design whole)
    {
        if (!IsNeverNegative(whole))
        {
            return recent;
        }

        int needed = recent.Regressors.Length > 0 ? recent.Regressors.Length + SpareObservations : 1;
        Design used = TakeOut(SpanStage.Find(recent, needed), recent);
        warnings.AddRange(stages.Find<SpanStage>()?.Warnings ?? []);
        return TakeOut(RampStage.Find(used), used);
    }

    /// <summary>The count member with its share of the weight, and the ARIMA models with the rest.</summary>
    private MixtureMember[] FitMembers(Design design, double countShare)
    {
        if (countShare == 0)
        {
            return FitMembers(design);
        }

        if (countShare < 1)
        {
            MixtureMember[] others = FitMembers(design);
            CountMember counts = DemandFitter.Fit(design, countShare, cancellation);
            return [counts, .. others.Select(member => member with { Weight = member.Weight * (1 - countShare) })];
        }

        // What looks like noise may be the regressors' exact effect.
        ResponseScale[] scales = ResponseScale.Of(design.Response, false);
        if (design.Regressors.Length > 0 && ExactRules.Find(design, scales, warnings, cancellation) is { } exact)
        {
            return [exact];
        }

        WarnOfFewSales(design);
        return [DemandFitter.Fit(design, weight: 1, cancellation)];
    }

    private void WarnOfFewSales(Design design)
    {
        int observations = Vectors.CountObserved(design.Response);
        int sales = design.Response.Count(value => value > 0);
        if (observations < SmallSample || sales < ZeroRecord.FewestSales)
        {
            string sample = Invariant($"only {sales} of {observations} observations above zero");
            string text = $"With {sample}, the forecast and its limits are rough.";
            warnings.Add(new Warning(WarningCode.SmallSample, text));
        }
    }

    /// <summary>Takes the members and stages of a stopped product over its last zeros, as missing values.</summary>
    private MixtureMember[] MoveToOrigin(MixtureMember[] members, Design used, Design recent)
    {
        int end = used.FirstRow + used.Length - recent.FirstRow;
        if (end == recent.Length)
        {
            return members;
        }

        Design rows = recent.Slice(end, recent.Length).WithResponse(Vectors.Filled(recent.Length - end, double.NaN));
        (stages, rows) = stages.Append(rows, cancellation);
        return Array.ConvertAll(members, member => member.Append(rows, cancellation));
    }
}
