using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Formulas;

/// <summary>Computes an expression on every row of a table. A value outside a function's domain is an error only in the periods that are needed.</summary>
internal sealed class Evaluator(Table table)
{
    private static readonly string[] Functions = ["log", "exp", "sqrt", "abs", "boxcox", "diff", "lag", "lead", "I"];

    /// <summary>How many periods back an expression reaches.</summary>
    public static int Reach(Expression expression) => expression is not Call call ? 0 : call.Function switch
    {
        "lag" or "diff" or "pdl" or "rational" when call.Arguments.Length == 1 => 1 + Reach(call.Arguments[0]),
        "lag" when call.Arguments[1] is Call { Function: ":" } range => Math.Max(0, (int)range.Number(1)) + Reach(call.Arguments[0]),
        "lag" or "diff" or "pdl" or "rational" => Math.Max(0, (int)call.Number(1)) + Reach(call.Arguments[0]),
        "lead" when call.Arguments.Length == 1 => Reach(call.Arguments[0]),
        "lead" when call.Arguments[1] is Call { Function: ":" } range => Math.Max(0, -(int)range.Number(0)) + Reach(call.Arguments[0]),
        "lead" => Math.Max(0, -(int)call.Number(1)) + Reach(call.Arguments[0]),
        _ => call.Arguments.Max(Reach),
    };

    /// <summary>The values on every row, needed in the periods from <paramref name="start"/> up to <paramref name="end"/>. The array may be the table's own.</summary>
    public double[] Evaluate(Expression expression, int start, int end)
    {
        switch (expression)
        {
            case Constant constant:
                return Vectors.Filled(table.RowCount, constant.Value);
            case Name name when name.Is("trend") && !table.Has(name.Value):
                return ByPeriod(period => table.Time.Start + period + 1.0);
            case Name name:
                double[] values = table.Numbers(name.Value);
                return values.AsSpan().ContainsAny(double.PositiveInfinity, double.NegativeInfinity) ? Map(name, values, values, (x, _) => x, start, end) : values;
        }

        var call = (Call)expression;
        double[] Argument(int index) => Evaluate(call.Arguments[index], start, end);
        double[] Binary(Func<double, double, double> function) => Map(call, Argument(0), Argument(1), function, start, end);
        double[] Unary(Func<double, double> function, int arguments = 1)
        {
            call.Require(arguments, arguments, $"{call.Function}(x)");
            double[] x = Argument(0);
            return Map(call, x, x, (value, _) => function(value), start, end);
        }

        switch (call.Function)
        {
            case "" or "i":
                call.Require(1, 1, "I(arithmetic)");
                return Argument(0);
            case "boxcox":
                call.Require(2, 2, "boxcox(x,lambda)");
                var transform = new ResponseTransform(call.Number(1), Shifted: true);
                return Unary(x => x < 0 ? double.NaN : transform.Apply(x), arguments: 2);
            case "lag" or "lead" or "diff":
                call.Require(1, 2, $"{call.Function}(x,k)");
                int k = call.Arguments.Length == 1 ? 1 : call.Integer(1, call.Function == "diff" ? 1 : -Limits.Lag, Limits.Lag);
                double[] shifted = Lagged(call.Arguments[0], call.Function == "lead" ? -k : k, start, end);
                return call.Function == "diff" ? Map(call, Argument(0), shifted, (x, y) => x - y, start, end) : shifted;
        }

        return call.Function switch
        {
            "+" => Binary((x, y) => x + y),
            "-" => Binary((x, y) => x - y),
            "*" => Binary((x, y) => x * y),
            "/" => Binary((x, y) => x / y),
            "^" => Binary(Math.Pow),
            "neg" => Unary(x => -x),
            "log" => Unary(Math.Log),
            "exp" => Unary(Math.Exp),
            "sqrt" => Unary(Math.Sqrt),
            "abs" => Unary(Math.Abs),
            ":" or "fourier" or "pdl" or "rational" => throw new InputException($"{Wording.Quote(call.Text)} gives several columns, so it must stand alone as a term."),
            _ => throw Wording.Unknown("function", call.Function, Functions),
        };
    }

    /// <summary>An expression <paramref name="lag"/> periods earlier in the same unit.</summary>
    public double[] Lagged(Expression expression, int lag, int start, int end)
    {
        double[] values = Evaluate(expression, start - lag, end - lag), shifted = Vectors.Filled(values.Length, double.NaN);
        int[] starts = table.Units?.Starts ?? [0, values.Length];
        for (int unit = 0; unit + 1 < starts.Length; unit++)
        {
            int count = starts[unit + 1] - starts[unit] - Math.Abs(lag);
            if (count > 0)
            {
                Array.Copy(values, starts[unit] + Math.Max(0, -lag), shifted, starts[unit] + Math.Max(0, lag), count);
            }
        }

        return shifted;
    }

    /// <summary>A function of each row's period.</summary>
    public double[] ByPeriod(Func<int, double> function)
    {
        var values = new double[table.RowCount];
        for (int row = 0; row < values.Length; row++)
        {
            values[row] = function(table.PeriodOf(row));
        }

        return values;
    }

    private double[] Map(Expression expression, double[] x, double[] y, Func<double, double, double> function, int start, int end)
    {
        var result = new double[x.Length];
        for (int row = 0; row < result.Length; row++)
        {
            bool missing = double.IsNaN(x[row]) || double.IsNaN(y[row]);
            double value = missing ? double.NaN : function(x[row], y[row]);
            if (!missing && !double.IsFinite(value) && table.PeriodOf(row) is var period && period >= start && period < end)
            {
                string cause = expression is Call call
                    ? string.Join(" and ", call.Arguments.Take(ReferenceEquals(x, y) ? 1 : 2).Select((argument, i) => $"{Wording.Quote(argument.Text)} is {Wording.Number(i == 0 ? x[row] : y[row])}"))
                    : "it is infinite";
                throw new InputException($"{Wording.Quote(expression.Text)} has no value at {table.Where(row)}, where {cause}.");
            }

            result[row] = double.IsFinite(value) ? value : double.NaN;
        }

        return result;
    }
}
