using Backshift.Presentation;

namespace Backshift.Forecasting;

/// <summary>An effect, with what its sentence needs.</summary>
/// <param name="Effect">The effect.</param>
/// <param name="BaseLevel">The level that a dummy of a factor is measured against; otherwise null.</param>
internal sealed record EffectFinding(RegressorEffect Effect, string? BaseLevel)
{
    /// <summary>For a regressor that is bent, the effects of going to a low value and to a high one.</summary>
    public (double Value, double Effect)[] Curve { get; init; } = [];

    public bool IsClear => Effect.Lower > 0 || Effect.Upper < 0 || Curve.Length > 0;

    public bool IsEstimable => !double.IsNaN(Effect.Lower);
}

/// <summary>Says what the regressors do.</summary>
internal static class EffectSentences
{
    /// <summary>This many of the largest effects get a sentence, and this many of the others a mention.</summary>
    private const int MostTold = 4;

    public static IEnumerable<string> Of(EffectFinding[] findings)
    {
        IEnumerable<EffectFinding> clear = findings.Where(found => found.IsEstimable && found.IsClear);
        foreach (EffectFinding found in clear.OrderByDescending(found => Math.Abs(found.Effect.Effect)).Take(MostTold))
        {
            yield return Sentence(found);
        }

        if (Names(findings.Where(found => found.IsEstimable && !found.IsClear)) is { Length: > 0 } unclear)
        {
            yield return $"The data shows no clear effect of {unclear}.";
        }

        if (Names(findings.Where(found => !found.IsEstimable)) is { Length: > 0 } hidden)
        {
            yield return $"The data cannot tell an effect of {hidden} from the level, the seasons and the other terms.";
        }
    }

    private static string Names(IEnumerable<EffectFinding> findings)
    {
        string[] names = [.. findings.Select(found => found.Effect.Name)];
        string[] others = names.Length > MostTold ? [Wording.Count(names.Length - MostTold, "other")] : [];
        return names.Length == 0 ? "" : Wording.List([.. names.Take(MostTold), .. others], "or");
    }

    private static string Sentence(EffectFinding found)
    {
        RegressorEffect effect = found.Effect;
        double width = effect.Upper - effect.Lower;
        string Size(double value) => RoundNumbers.Within(Math.Abs(value), width);
        string Does(double value) => $"{(value < 0 ? "takes away" : "adds")} about {Size(value)}";
        static string Value(double value) => RoundNumbers.Significant(value, digits: 4);

        if (found.Curve is [var low, var high])
        {
            (double Value, double Effect)[] others = Array.FindAll([low, high], point => point.Value != effect.From);
            IEnumerable<string> points = others.Select(point =>
                $"a value of {Value(point.Value)} {Does(point.Effect)}"
            );
            string against = $"against its usual {Value(effect.From)}";
            return $"The effect of {effect.Name} is bent: {against}, {Wording.List(points)}.";
        }

        (double near, double far) = effect.Effect < 0 ? (effect.Upper, effect.Lower) : (effect.Lower, effect.Upper);
        string told = Does(effect.Effect) + (width > 0 ? $" ({Size(near)} to {Size(far)})" : "");
        return found switch
        {
            { BaseLevel: "" } => $"Against an empty cell, {effect.Name} {told}.",
            { BaseLevel: { } level } => $"Against {Wording.Quote(level)}, {effect.Name} {told}.",
            { Effect: { From: 0, To: 1 } } => $"Where it is 1 and not 0, {effect.Name} {told}.",
            _ => $"Raising {effect.Name} from {Value(effect.From)} to {Value(effect.To)} {told}.",
        };
    }
}
