using Backshift.Data;

namespace Backshift.Formulas;

/// <summary>
/// Takes the products of columns in a formula on the single rows behind an aggregated table: revenue is the sum of
/// quantity times price, not the product of their sums. Each product becomes a column of the table and a name in the
/// formula, so that lags, forecasts and saved models treat it as any other column.
/// </summary>
/// <remarks>
/// A factor is a column, or sums, differences and multiples of columns and numbers, as in <c>q*p*(1-discount)</c>.
/// Ratios, powers, functions and lags are taken of the sums, and a column times itself is a power.
/// </remarks>
internal static class RowProducts
{
    /// <summary>
    /// The formula and the table with each product as a column; as they are, if no rows lie behind it.
    /// </summary>
    public static (Formula Formula, Table Table) Bind(Formula formula, Table table)
    {
        if (table.Source is null)
        {
            return (formula, table);
        }

        Formula bound = Bind(formula, table.Has);
        return (bound, Supply(bound, table));
    }

    /// <summary>The formula with a name in place of each product of the columns that the function accepts.</summary>
    public static Formula Bind(Formula formula, Func<string, bool> isColumn) =>
        formula.Rewrite(expression => Bind(expression, isColumn));

    /// <summary>Terms as they stand in a formula that is bound to the table.</summary>
    public static Expression[] Bind(Expression[] terms, Table table) =>
        table.Source is null ? terms : Array.ConvertAll(terms, term => Bind(term, table.Has));

    /// <summary>
    /// The table with a column for each product of a bound formula whose factors it has. Where no single rows lie
    /// behind it, each of its own rows is one.
    /// </summary>
    public static Table Supply(Formula formula, Table table)
    {
        foreach (Name product in Products(formula))
        {
            bool isSupplied = table.Columns.Any(column => IsColumnOf(product, column));
            if (!isSupplied && product.Product!.Names.All(factor => table.Has(factor.Value)))
            {
                table = table.WithColumn(new Column(product.Value, Values(product.Product, table), ColumnRole.Product));
            }
        }

        return table;
    }

    /// <summary>The columns that the products of a bound formula are made of.</summary>
    public static string[] Factors(Formula formula) =>
        [.. Products(formula).SelectMany(product => product.Product!.Names).Select(name => name.Value).Distinct()];

    private static IEnumerable<Name> Products(Formula formula) => formula.Names.Where(name => name.Product is not null);

    private static bool IsColumnOf(Name product, Column column) =>
        column.Role == ColumnRole.Product && column.Name.Equals(product.Value, StringComparison.OrdinalIgnoreCase);

    private static double[] Values(Expression product, Table table)
    {
        // Evaluated on the table first, so that a cell that is no number is refused with its time.
        var inSample = new Evaluator(table, table.Sample);
        foreach (Name factor in product.Names)
        {
            inSample.Evaluate(factor);
        }

        if (table.Source is not { } source)
        {
            return new Evaluator(table).Evaluate(product);
        }

        return source.Gather(table, ColumnRole.Product, rows => new Evaluator(rows.AsTable()).Evaluate(product));
    }

    private static Expression Bind(Expression expression, Func<string, bool> isColumn)
    {
        if (expression is not Call call)
        {
            return expression;
        }

        if (call.Function == Symbols.Times && BindProduct(call, isColumn) is { } bound)
        {
            return bound;
        }

        return call with
        {
            Arguments = Array.ConvertAll(call.Arguments, argument => Bind(argument, isColumn)),
        };
    }

    /// <summary>The columns of a chain of factors as one name, times the other factors; null with under two.</summary>
    private static Expression? BindProduct(Call chain, Func<string, bool> isColumn)
    {
        bool IsTakenOnRows(Expression factor) => factor.Names.Any() && IsPolynomial(factor, isColumn);

        Expression[] all = [.. Flatten(chain)];
        Expression[] factors =
        [
            .. all.Where(IsTakenOnRows).OrderBy(factor => factor.Canonical, StringComparer.Ordinal),
        ];
        int columnCount = factors.SelectMany(factor => factor.Names).DistinctBy(name => name.Canonical).Count();
        if (factors.Length < 2 || columnCount < 2)
        {
            return null;
        }

        Expression product = factors.Aggregate(Times);
        Expression name = new Name(product.Text, ColumnName(factors)) { Product = product };
        IEnumerable<Expression> others = all.Where(factor => !IsTakenOnRows(factor));
        Expression whole = others.Select(factor => Bind(factor, isColumn)).Aggregate(name, Times);
        return whole with { Text = chain.Text };
    }

    private static string ColumnName(Expression[] factors)
    {
        IEnumerable<string> texts = factors.Select(factor => factor.Bare is Name plain ? plain.Value : factor.Text);
        return string.Join(" * ", texts).Replace("`", "", StringComparison.Ordinal);
    }

    private static IEnumerable<Expression> Flatten(Expression expression) =>
        expression.Bare is Call { Function: Symbols.Times } product
            ? product.Arguments.SelectMany(Flatten)
            : [expression];

    private static Expression Times(Expression left, Expression right) => Call.Infix(left, Symbols.Times, right);

    /// <summary>Whether an expression is made of columns and numbers, with no division but by a number.</summary>
    private static bool IsPolynomial(Expression expression, Func<string, bool> isColumn)
    {
        bool Holds(Expression part) =>
            part.Bare switch
            {
                Constant => true,
                Name name => name.Product is null && isColumn(name.Value),
                Call { Function: Symbols.Plus or Symbols.Minus } sum => sum.Arguments.All(Holds),
                Call { Function: Symbols.Times or Symbols.Negation } product => product.Arguments.All(Holds),
                Call { Function: Symbols.Divide } ratio => Holds(ratio.Arguments[0]) && ratio.Arguments[1].IsNumber,
                _ => false,
            };

        return Holds(expression);
    }
}
