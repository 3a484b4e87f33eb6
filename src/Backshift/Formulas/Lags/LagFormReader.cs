using Backshift.Data;

namespace Backshift.Formulas;

/// <summary>
/// Finds the <see cref="LagForm"/> of an expression that <see cref="Evaluator"/> has accepted. Each function gives its
/// own form, with the methods here. The table says only which column a name stands for.
/// </summary>
internal sealed class LagFormReader(Table table)
{
    /// <summary>Works out arithmetic on plain numbers.</summary>
    private static readonly Evaluator Calculator = new(new Table(TimeIndex.Count(1), [], units: null));

    /// <summary>The value of an expression that is made of numbers alone; otherwise null.</summary>
    public static double? AsNumber(Expression expression)
    {
        double value = expression.IsNumber ? Calculator.Evaluate(expression)[0] : double.NaN;
        return double.IsFinite(value) ? value : null;
    }

    /// <summary>A call that is not linear, as one base. A lag that all its arguments share moves outside it.</summary>
    /// <param name="call">The call.</param>
    /// <param name="arguments">The forms of its arguments.</param>
    /// <param name="function">The function in the base's key, if the call is only another spelling of it.</param>
    public static LagForm AsBase(Call call, LagForm[] arguments, string? function = null)
    {
        int shift = arguments.SelectMany(form => form.Parts).Select(part => part.Weights.First).DefaultIfEmpty().Min();
        LagForm[] unshifted = Array.ConvertAll(arguments, form => form.Times(LagWeights.Lag(-shift)));
        string key = KeyOf(function ?? call.Function, unshifted);
        ColumnLags[] reads = [.. unshifted.SelectMany(form => form.Reads).Distinct()];
        Call? unlagged = shift == 0 ? call : WithoutLags(call, unshifted);
        LagBase lagBase = unlagged is null ? new(key, call, shift, reads) : new(key, unlagged, Shift: 0, reads);
        return new LagForm(constant: 0, [new LagPart(lagBase, LagWeights.Lag(shift))]);
    }

    public LagForm Read(Expression expression)
    {
        Expression bare = expression.Bare;
        if (bare is Name name)
        {
            return ReadName(name);
        }

        if (bare is CalendarColumn or TextLiteral)
        {
            return LagForm.Of(new LagBase(bare.Canonical, bare, Shift: 0, Reads: []));
        }

        if (AsNumber(bare) is { } number)
        {
            return LagForm.Of(number);
        }

        var call = (Call)bare;
        return call.Definition.Form(call, this);
    }

    /// <summary>The form of a call's first argument to a fixed power.</summary>
    public LagForm ReadPower(Call call, double exponent)
    {
        LagForm argument = Read(call.Arguments[0]);
        return exponent == 1 ? argument : AsBase(call, [argument, LagForm.Of(exponent)], Symbols.Power);
    }

    /// <summary>
    /// The form of an expression's log. That of a product, ratio or power is a sum of logs, as in the ratios of
    /// error-correction models.
    /// </summary>
    public LagForm ReadLog(Expression argument)
    {
        double? number = AsNumber(argument);
        if (number > 0)
        {
            return LagForm.Of(Math.Log(number.Value));
        }

        Expression bare = argument.Bare;
        LagForm? takenInside = bare is Call call ? call.Definition.FormOfLog(call, this) : null;
        return takenInside ?? AsBase(Call.Of(LogFunction.Spelling, bare), [Read(argument)]);
    }

    private static string KeyOf(string function, LagForm[] arguments)
    {
        IEnumerable<string> keys = arguments.Select(form => form.Key);
        if (function == Symbols.Times)
        {
            // x*w and w*x are one base.
            keys = keys.Order(StringComparer.Ordinal);
        }

        return $"{function}({string.Join(';', keys)})";
    }

    /// <summary>
    /// The call with its arguments' lags struck out, as log(x) for log(lag(x,2)); null where some remain.
    /// </summary>
    private static Call? WithoutLags(Call call, LagForm[] unshifted)
    {
        Expression[] arguments = [.. call.Arguments];
        for (int i = 0; i < arguments.Length; i++)
        {
            if (unshifted[i].SingleLag is { Base.Shift: 0, Weights.First: 0 } part)
            {
                arguments[i] = part.Base.Expression;
            }
            else if (!unshifted[i].IsConstant)
            {
                return null;
            }
        }

        return Call.Of(call.Function, arguments);
    }

    private LagForm ReadName(Name name)
    {
        if (name.KeywordIn(table) is { } keyword)
        {
            return LagForm.Of(new LagBase(keyword.Name, name, Shift: 0, Reads: []));
        }

        string column = table.Find(name.Value).Name;
        var present = new ColumnLags(column, First: 0, Last: 0);
        return LagForm.Of(new LagBase($"`{column}`", name, Shift: 0, [present]));
    }
}
