using Backshift.Formulas;

namespace Backshift.Inference;

/// <summary>
/// Gives equal keys to expressions that are the same series on any data, by writing each as a weighted sum of products
/// of lagged atoms. It knows that sums and products commute, that x^2 is x*x, and that a lag passes through every
/// function. It multiplies out no brackets and cancels no ratios, so some equal expressions keep different keys.
/// </summary>
/// <remarks>Keys of one instance can be compared. Unlike a <see cref="LagForm"/>, they need no table.</remarks>
internal sealed class TermKeys
{
    /// <summary>A higher power stays a function, so that nested powers cannot make a key of any length.</summary>
    private const int MostFactors = 16;

    /// <summary>Atoms are numbered, so that a key does not grow with the depth of its expression.</summary>
    private readonly Dictionary<string, int> atoms = [];

    /// <summary>The key of the product of some expressions.</summary>
    public string KeyOfProduct(IEnumerable<Expression> factors) => Spell(factors.Select(Read).Aggregate(Multiply));

    private static string Spell(IEnumerable<Factor> factors) =>
        string.Join('*', factors.Select(factor => Invariant($"{factor.Atom}@{factor.Lag}")));

    private static string Spell(Product[] sum) =>
        string.Join('+', sum.Select(product => Invariant($"{product.Weight:R}({Spell(product.Factors)})")));

    private static Product[] Number(double value) => [new Product(value, [])];

    private static Product[] Scale(Product[] sum, double factor) =>
        Array.ConvertAll(sum, product => product with { Weight = product.Weight * factor });

    private static Product[] Shift(Product[] sum, long lag)
    {
        Factor Shifted(Factor factor) => factor with { Lag = factor.Lag + lag };
        return Add([.. sum.Select(product => product with { Factors = Array.ConvertAll(product.Factors, Shifted) })]);
    }

    /// <summary>The sum in a fixed order, with like products gathered.</summary>
    private static Product[] Add(Product[] products) =>
        [
            .. products
                .GroupBy(product => Spell(product.Factors))
                .OrderBy(like => like.Key, StringComparer.Ordinal)
                .Select(like => like.First() with { Weight = like.Sum(product => product.Weight) })
                .Where(product => product.Weight != 0),
        ];

    private static double? AsNumber(Product[] sum) =>
        sum switch
        {
            [] => 0,
            [{ Factors: [] } number] => number.Weight,
            _ => null,
        };

    private Product[] Read(Expression expression) =>
        expression.Bare switch
        {
            Constant constant => Number(constant.Value),
            Call call => ReadCall(call, Array.ConvertAll(call.Arguments, Read)),
            Expression leaf => Atom(leaf.Canonical, []),
        };

    private Product[] ReadCall(Call call, Product[][] arguments)
    {
        double? second = arguments.Length == 2 ? AsNumber(arguments[1]) : null;
        double? periods = arguments.Length == 1 ? 1 : second;
        long? k =
            periods is double whole && double.IsInteger(whole) && Math.Abs(whole) <= Limits.Lag ? (long)whole : null;
        return (call.Function, arguments) switch
        {
            (Symbols.Plus, [var a, var b]) => Add([.. a, .. b]),
            (Symbols.Minus, [var a, var b]) => Add([.. a, .. Scale(b, -1)]),
            (Symbols.Negation, [var a]) => Scale(a, -1),
            (Symbols.Times, [var a, var b]) => Multiply(a, b),
            (Symbols.Divide, [var a, _]) when second is double divisor => Scale(a, 1 / divisor),
            (Symbols.Divide, [var a, var b]) => Multiply(a, Atom("reciprocal", [b])),
            (Symbols.Power, [var a, _]) when k is >= 1 and <= MostFactors => Power(a, (int)k),
            (Symbols.Power, [var a, _]) when second == 0.5 => Atom("sqrt", [a]),
            ("lag", [var a, ..]) when k is long lag => Shift(a, lag),
            ("lead", [var a, ..]) when k is long lead => Shift(a, -lead),
            ("diff", [var a, ..]) when k is long span => Add([.. a, .. Scale(Shift(a, span), -1)]),
            _ => Atom(call.Function, arguments),
        };
    }

    private Product[] Power(Product[] sum, int exponent) => Enumerable.Repeat(sum, exponent).Aggregate(Multiply);

    private Product[] Multiply(Product[] first, Product[] second)
    {
        if (AsNumber(first) is double left)
        {
            return Scale(second, left);
        }

        if (AsNumber(second) is double right)
        {
            return Scale(first, right);
        }

        Product a = AsProduct(first);
        Product b = AsProduct(second);
        if (a.Factors.Length + b.Factors.Length > MostFactors)
        {
            return Atom(Symbols.Times, [first, second]);
        }

        IEnumerable<Factor> factors = a.Factors.Concat(b.Factors).OrderBy(factor => (factor.Atom, factor.Lag));
        return [new Product(a.Weight * b.Weight, [.. factors])];
    }

    private Product AsProduct(Product[] sum) => sum.Length == 1 ? sum[0] : Atom("sum", [sum])[0];

    /// <summary>A function of some arguments, with their shortest lag taken outside it.</summary>
    private Product[] Atom(string function, Product[][] arguments)
    {
        IEnumerable<Factor> factors = arguments.SelectMany(sum => sum).SelectMany(product => product.Factors);
        long shortest = factors.Select(factor => factor.Lag).DefaultIfEmpty().Min();
        string text = $"{function}({string.Join(',', arguments.Select(sum => Spell(Shift(sum, -shortest))))})";
        atoms.TryAdd(text, atoms.Count);
        return [new Product(1, [new Factor(atoms[text], shortest)])];
    }

    private sealed record Factor(int Atom, long Lag);

    private sealed record Product(double Weight, Factor[] Factors);
}
