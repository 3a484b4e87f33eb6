namespace Backshift.Formulas;

/// <summary>A name that <see cref="Vocabulary"/> lacks. It is refused only when its values are needed.</summary>
internal sealed class UnknownFunction(string name) : FormulaFunction(name)
{
    public override double[] Evaluate(Call call, Evaluator evaluator) =>
        throw Wording.Unknown("function", Name, Vocabulary.FunctionNames);
}
