using Backshift.Formulas;

namespace Backshift.Diagnostics;

/// <summary>The transform that steadies the variance of a series: Guerrero's lambda, rounded to 0, 1/2 or 1.</summary>
internal sealed class TransformChoice
{
    private const double HighestLambdaForLog = 0.25;
    private const double HighestLambdaForRoot = 0.75;

    private readonly Kind kind;

    public TransformChoice(Design design, double[] values)
    {
        bool isAlreadyTransformed = design.Transform != ResponseTransform.None;
        Lambda = isAlreadyTransformed ? null : BoxCox.Advise(values, design.Time.Period);
        kind = Lambda switch
        {
            < HighestLambdaForLog => Kind.Log,
            < HighestLambdaForRoot => Kind.Sqrt,
            _ => Kind.None,
        };
        Response = IsNone ? design.ResponseName : $"{Name}({design.ResponseName})";
        Reason = Explain(values, isAlreadyTransformed);
    }

    private enum Kind
    {
        None,
        Log,
        Sqrt,
    }

    /// <summary>Guerrero's lambda, where the spread of the series rises with its level.</summary>
    public double? Lambda { get; }

    public bool IsNone => kind == Kind.None;

    /// <summary>The function as a formula spells it, or "none".</summary>
    public string Name => Wording.Kebab(kind);

    /// <summary>The left side of a formula for the transformed series.</summary>
    public string Response { get; }

    public string Reason { get; }

    public double[] Apply(double[] values) =>
        kind switch
        {
            Kind.Log => Array.ConvertAll(values, Math.Log),
            Kind.Sqrt => Array.ConvertAll(values, Math.Sqrt),
            _ => values,
        };

    private string Explain(double[] values, bool isAlreadyTransformed)
    {
        if (!IsNone)
        {
            return $"Transform: {Name}. The spread rises with the level, "
                + $"and Guerrero's Box-Cox parameter is {Wording.Number(Lambda!.Value, digits: 2)}.";
        }

        if (isAlreadyTransformed)
        {
            return "Transform: none beyond the one given.";
        }

        if (values.Any(value => value <= 0))
        {
            return "Transform: none. Some values are not positive.";
        }

        return "Transform: none. The spread does not clearly rise with the level.";
    }
}
