using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Formulas;

/// <summary>
/// Computes expressions on every row of a table. A value outside a function's domain is an error in the periods that
/// are needed, and a missing value in any other.
/// </summary>
/// <param name="table">The table.</param>
/// <param name="needed">The periods from Start up to End that are needed. By default there are none.</param>
internal sealed class Evaluator(Table table, (int Start, int End) needed = default)
{
    public Table Table => table;

    /// <summary>The lag at which pulses, steps and ramps are read.</summary>
    public long CalendarLag { get; private init; }

    /// <summary>The values on every row. The array may be the table's own.</summary>
    public double[] Evaluate(Expression expression) =>
        expression switch
        {
            Constant constant => Vectors.Filled(table.RowCount, constant.Value),
            Name name => name.KeywordIn(table)?.Evaluate(this) ?? ColumnValues(name),
            Call call => call.Definition.Evaluate(call, this),
            CalendarColumn column => column.Evaluate(this),
            TextLiteral level => throw level.Misplaced(),
            _ => throw new ArgumentOutOfRangeException(nameof(expression)),
        };

    /// <summary>An expression <paramref name="lag"/> periods earlier in the same unit.</summary>
    public double[] Lagged(Expression expression, int lag)
    {
        // What is made of times alone is known outside the table too, so its lags and leads cost no rows.
        if (expression.Times.Any() && !expression.Names.Any())
        {
            return new Evaluator(table, needed) { CalendarLag = CalendarLag + lag }.Evaluate(expression);
        }

        var earlier = new Evaluator(table, (needed.Start - lag, needed.End - lag));
        double[] values = earlier.Evaluate(expression);
        double[] shifted = Vectors.Filled(values.Length, double.NaN);
        int[] unitStarts = table.Units?.Starts ?? [0, values.Length];
        for (int unit = 0; unit + 1 < unitStarts.Length; unit++)
        {
            int first = unitStarts[unit];
            int count = unitStarts[unit + 1] - first - Math.Abs(lag);
            if (count > 0)
            {
                Array.Copy(values, first + Math.Max(0, -lag), shifted, first + Math.Max(0, lag), count);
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

    /// <summary>A function of each value of a call's first argument. A missing value stays missing.</summary>
    public double[] Map(Call call, double[] x, Func<double, double> function)
    {
        var values = new double[x.Length];
        for (int row = 0; row < values.Length; row++)
        {
            bool isMissing = double.IsNaN(x[row]);
            double value = isMissing ? double.NaN : function(x[row]);
            if (!isMissing && !double.IsFinite(value) && IsNeeded(row))
            {
                throw NoValue(call, row, DescribeArguments(call, [x[row]]));
            }

            values[row] = FiniteOrMissing(value);
        }

        return values;
    }

    /// <summary>The same for a call of two arguments.</summary>
    public double[] Map(Call call, double[] x, double[] y, Func<double, double, double> function)
    {
        var values = new double[x.Length];
        for (int row = 0; row < values.Length; row++)
        {
            bool isMissing = double.IsNaN(x[row]) || double.IsNaN(y[row]);
            double value = isMissing ? double.NaN : function(x[row], y[row]);
            if (!isMissing && !double.IsFinite(value) && IsNeeded(row))
            {
                // A column that is both arguments, as in x/x, is named once.
                double[] arguments = ReferenceEquals(x, y) ? [x[row]] : [x[row], y[row]];
                throw NoValue(call, row, DescribeArguments(call, arguments));
            }

            values[row] = FiniteOrMissing(value);
        }

        return values;
    }

    private static double FiniteOrMissing(double value) => double.IsFinite(value) ? value : double.NaN;

    private static string DescribeArguments(Call call, double[] values)
    {
        static string Describe(Expression argument, double value) =>
            $"{Wording.Quote(argument.Text)} is {Wording.Number(value)}";

        return string.Join(" and ", call.Arguments.Zip(values, Describe));
    }

    private double[] ColumnValues(Name name)
    {
        double[] values = table.Numbers(name.Value);
        if (double.IsFinite(Vectors.Largest(values)))
        {
            return values;
        }

        for (int row = 0; row < values.Length; row++)
        {
            if (double.IsInfinity(values[row]) && IsNeeded(row))
            {
                throw NoValue(name, row, "it is infinite");
            }
        }

        return Array.ConvertAll(values, FiniteOrMissing);
    }

    private bool IsNeeded(int row)
    {
        int period = table.PeriodOf(row);
        return period >= needed.Start && period < needed.End;
    }

    private InputException NoValue(Expression expression, int row, string cause) =>
        new($"{Wording.Quote(expression.Text)} has no value at {table.Where(row)}, where {cause}.");
}
