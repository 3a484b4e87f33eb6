using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Formulas;

/// <summary>The shortest and the longest lag at which an expression reads a column.</summary>
internal sealed record ColumnLags(string Column, int First, int Last);

/// <summary>An expression that sums, multiples and lags cannot take apart, such as x, log(x) or x*w.</summary>
/// <param name="Key">A spelling that equal bases share. The base's shortest lag is zero.</param>
/// <param name="Expression">An expression that is the base at the lag <paramref name="Shift"/>.</param>
/// <param name="Shift">The lag of <paramref name="Expression"/>.</param>
/// <param name="Reads">The columns that the base is made of. The trend is none.</param>
internal sealed record LagBase(string Key, Expression Expression, int Shift, ColumnLags[] Reads)
{
    public bool Holds(string column) => Array.Exists(Reads, read => read.Column == column);
}

/// <summary>A base under a lag polynomial.</summary>
internal sealed record LagPart(LagBase Base, LagWeights Weights);

/// <summary>
/// What an expression means, however it is spelt: a constant, plus a lag polynomial applied to each of some bases.
/// Both <c>lag(diff(log(y)),1)</c> and <c>log(lag(y,1)/lag(y,2))</c> are (L - L^2) log(y).
/// </summary>
internal sealed class LagForm(double constant, LagPart[] parts)
{
    /// <summary>Weights that agree to this many digits differ only by rounding.</summary>
    private const int KeyDigits = 13;

    public static LagForm Zero { get; } = Of(0);

    public double Constant => constant;

    /// <summary>The parts, each with a base of its own and with weights that are not zero.</summary>
    public LagPart[] Parts => parts;

    public bool IsConstant => parts.Length == 0;

    /// <summary>The one part of a form that is just a base at some lag; otherwise null.</summary>
    public LagPart? SingleLag => constant == 0 && parts is [{ Weights.Values: [1] }] ? parts[0] : null;

    /// <summary>A spelling that equal forms share.</summary>
    public string Key => field ??= SpellKey();

    /// <summary>The lags at which each part reads each of its columns.</summary>
    public IEnumerable<ColumnLags> Reads =>
        from part in parts
        from read in part.Base.Reads
        select new ColumnLags(read.Column, read.First + part.Weights.First, read.Last + part.Weights.Last);

    public static LagForm Of(double constant) => new(constant, []);

    /// <summary>The form of a base's own expression.</summary>
    public static LagForm Of(LagBase lagBase) => new(0, [new LagPart(lagBase, LagWeights.Lag(lagBase.Shift))]);

    public bool Holds(string column) => Array.Exists(parts, part => part.Base.Holds(column));

    /// <summary>The shortest and the longest lag at which the form reads a column; null where it does not.</summary>
    public ColumnLags? LagsOf(string column)
    {
        ColumnLags[] reads = [.. Reads.Where(read => read.Column == column)];
        return reads.Length == 0 ? null : new(column, reads.Min(read => read.First), reads.Max(read => read.Last));
    }

    public LagWeights WeightsOf(LagBase lagBase) =>
        Array.Find(parts, part => part.Base.Key == lagBase.Key)?.Weights ?? LagWeights.Zero;

    public LagForm Times(double factor) => Times(new LagWeights(0, [factor]));

    public LagForm Times(LagWeights weights) =>
        FromParts(
            constant * weights.Values.Sum(),
            parts.Select(part => part with { Weights = part.Weights.Times(weights) })
        );

    public LagForm Plus(LagForm other) =>
        FromParts(constant + other.Constant, parts.Concat(other.Parts).GroupBy(part => part.Base.Key).Select(Sum));

    public LagForm Minus(LagForm other) => Plus(other.Times(-1));

    /// <summary>
    /// The polynomial Q and the remainder R that make this form Q(L) <paramref name="divisor"/> + R. Q is taken from
    /// the weights of the divisor's part <paramref name="pivot"/>.
    /// </summary>
    public (LagWeights Quotient, LagForm Remainder) Divide(LagForm divisor, LagPart pivot)
    {
        LagWeights quotient = WeightsOf(pivot.Base).Quotient(pivot.Weights);
        return (quotient, Minus(divisor.Times(quotient)));
    }

    /// <summary>The values in the periods from <paramref name="start"/> up to <paramref name="end"/>.</summary>
    public double[] Evaluate(Table table, int start, int end)
    {
        var evaluator = new Evaluator(table, (start, end));
        double[] values = Vectors.Filled(end - start, constant);
        foreach ((LagBase lagBase, LagWeights weights) in parts)
        {
            foreach (int lag in weights.Lags)
            {
                double[] lagged = evaluator.Lagged(lagBase.Expression, lag - lagBase.Shift);
                Vectors.AddScaled(values, lagged.AsSpan(start), weights[lag]);
            }
        }

        return values;
    }

    private static LagForm FromParts(double constant, IEnumerable<LagPart> parts) =>
        new(constant, [.. parts.Where(part => !part.Weights.IsZero)]);

    /// <summary>Keeps the spelling with the shortest lag, which gives the base in the most periods.</summary>
    private static LagPart Sum(IEnumerable<LagPart> ofOneBase) =>
        new(
            ofOneBase.Select(part => part.Base).MinBy(lagBase => lagBase.Shift)!,
            ofOneBase.Aggregate(LagWeights.Zero, (sum, part) => sum.Plus(part.Weights))
        );

    private static string KeyOf(LagPart part)
    {
        IEnumerable<string> weights = part.Weights.Lags.Select(lag =>
            Invariant($"{lag}:{Wording.Number(part.Weights[lag], KeyDigits)}")
        );
        return $"{part.Base.Key}[{string.Join(',', weights)}]";
    }

    private string SpellKey()
    {
        // Adding zero turns -0 into 0, so that the two share a key.
        string constantKey = Wording.Number(constant + 0.0, KeyDigits);
        return string.Join('+', parts.Select(KeyOf).Order(StringComparer.Ordinal).Prepend(constantKey));
    }
}
