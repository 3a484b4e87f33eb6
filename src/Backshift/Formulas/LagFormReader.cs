using Backshift.Data;

namespace Backshift.Formulas;

/// <summary>
/// Finds the <see cref="LagForm"/> of an expression that <see cref="Evaluator"/> has accepted. The table says only
/// which column a name stands for.
/// </summary>
internal sealed class LagFormReader(Table table)
{
    /// <summary>Works out arithmetic on plain numbers.</summary>
    private static readonly Evaluator Calculator = new(new Table(TimeIndex.Count(1), [], units: null));

    public LagForm Read(Expression expression)
    {
        Expression bare = expression.Bare;
        if (bare is Name name)
        {
            return ReadName(name);
        }

        if (Number(bare) is { } number)
        {
            return LagForm.Of(number);
        }

        var call = (Call)bare;
        return call.Function switch
        {
            "lag" or "lead" or "diff" => Read(call.Arguments[0]).Times(Operator(call)),
            "neg" => Read(call.Arguments[0]).Times(-1),
            "+" => Read(call.Arguments[0]).Plus(Read(call.Arguments[1])),
            "-" => Read(call.Arguments[0]).Minus(Read(call.Arguments[1])),
            "*" => ReadProduct(call),
            "/" => ReadRatio(call),
            "log" => ReadLog(call.Arguments[0]),
            "sqrt" => ReadPower(call, 0.5),
            "^" when Number(call.Arguments[1]) is { } exponent => ReadPower(call, exponent),
            "boxcox" => ReadBoxCox(call.Arguments[0], call.Number(1)),
            _ => AsBase(call, Array.ConvertAll(call.Arguments, Read)),
        };
    }

    private static double? Number(Expression expression)
    {
        double value = expression.Names.Any() ? double.NaN : Calculator.Evaluate(expression, 0, 0)[0];
        return double.IsFinite(value) ? value : null;
    }

    /// <summary>The polynomial of lag, lead or diff.</summary>
    private static LagWeights Operator(Call call)
    {
        int periods = call.Arguments.Length == 1 ? 1 : (int)call.Number(1);
        return call.Function switch
        {
            "lag" => LagWeights.Lag(periods),
            "lead" => LagWeights.Lag(-periods),
            _ => LagWeights.One.Plus(LagWeights.Lag(periods).Times(-1)),
        };
    }

    /// <summary>A function of its arguments' forms. A lag that they all share moves outside it.</summary>
    private static LagForm AsBase(Call call, LagForm[] arguments, string? function = null)
    {
        int shift = arguments.SelectMany(form => form.Parts).Select(part => part.Weights.First).DefaultIfEmpty().Min();
        LagForm[] unshifted = Array.ConvertAll(arguments, form => form.Times(LagWeights.Lag(-shift)));
        IEnumerable<string> keys = unshifted.Select(form => form.Key);
        if (call.Function == "*")
        {
            keys = keys.Order(StringComparer.Ordinal);
        }

        string key = $"{function ?? call.Function}({string.Join(';', keys)})";
        ColumnLags[] reads = [.. unshifted.SelectMany(form => form.Reads).Distinct()];
        Call? unlagged = shift == 0 ? call : WithoutLags(call, unshifted);
        LagBase lagBase = unlagged is null ? new(key, call, shift, reads) : new(key, unlagged, 0, reads);
        return new LagForm(0, [new LagPart(lagBase, LagWeights.Lag(shift))]);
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
        if (!table.Has(name.Value))
        {
            return LagForm.Of(new LagBase("trend", name, 0, []));
        }

        string column = table.Find(name.Value).Name;
        return LagForm.Of(new LagBase($"`{column}`", name, 0, [new ColumnLags(column, 0, 0)]));
    }

    private LagForm ReadProduct(Call call)
    {
        LagForm left = Read(call.Arguments[0]);
        LagForm right = Read(call.Arguments[1]);
        if (left.IsConstant)
        {
            return right.Times(left.Constant);
        }

        return right.IsConstant ? left.Times(right.Constant) : AsBase(call, [left, right]);
    }

    private LagForm ReadRatio(Call call)
    {
        LagForm numerator = Read(call.Arguments[0]);
        LagForm denominator = Read(call.Arguments[1]);
        return denominator is { IsConstant: true, Constant: not 0 }
            ? numerator.Times(1 / denominator.Constant)
            : AsBase(call, [numerator, denominator]);
    }

    /// <summary>The first argument of a call to a fixed power.</summary>
    private LagForm ReadPower(Call call, double exponent)
    {
        LagForm argument = Read(call.Arguments[0]);
        return exponent == 1 ? argument : AsBase(call, [argument, LagForm.Of(exponent)], "^");
    }

    private LagForm ReadBoxCox(Expression argument, double lambda)
    {
        if (lambda == 0)
        {
            return ReadLog(argument);
        }

        Call power = Call.Of("^", argument, new Constant(Wording.Number(lambda, 15), lambda));
        return ReadPower(power, lambda).Minus(LagForm.Of(1)).Times(1 / lambda);
    }

    /// <summary>
    /// The log of a product, ratio or power is a sum of logs, as in the ratios of error-correction models.
    /// </summary>
    private LagForm ReadLog(Expression argument)
    {
        if (Number(argument) is > 0 and var number)
        {
            return LagForm.Of(Math.Log(number));
        }

        return argument.Bare switch
        {
            Call { Function: "*" } call => ReadLog(call.Arguments[0]).Plus(ReadLog(call.Arguments[1])),
            Call { Function: "/" } call => ReadLog(call.Arguments[0]).Minus(ReadLog(call.Arguments[1])),
            Call { Function: "^" } call when Number(call.Arguments[1]) is { } exponent => ReadLog(call.Arguments[0])
                .Times(exponent),
            Call { Function: "sqrt" } call => ReadLog(call.Arguments[0]).Times(0.5),
            Call { Function: "exp" } call => Read(call.Arguments[0]),
            Call { Function: "lag" or "lead" } call => ReadLog(call.Arguments[0]).Times(Operator(call)),
            _ => AsBase(Call.Of("log", argument.Bare), [Read(argument)]),
        };
    }
}
