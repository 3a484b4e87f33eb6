namespace Backshift.Formulas;

/// <summary>
/// <c>lag(x,k)</c>, which is L^k x, and <c>lead(x,k)</c>, which is L^-k x. As a term either may have a range
/// <c>a:b</c> in place of k, and then gives a column for each k in it.
/// </summary>
internal sealed class ShiftFunction : LagOperator
{
    /// <summary>What k is multiplied by to give the lag: 1 for a lag, and -1 for a lead.</summary>
    private readonly int direction;

    private ShiftFunction(string name, int direction)
        : base(name)
    {
        this.direction = direction;
    }

    public static ShiftFunction Lag { get; } = new("lag", direction: 1);

    public static ShiftFunction Lead { get; } = new("lead", direction: -1);

    /// <summary>The call that shifts a series by some periods.</summary>
    public Call Of(Expression series, int periods) => Call.Of(Name, series, Constant.Of(periods));

    /// <summary>Whether a term is a range of lags or leads that has every column of another.</summary>
    public static bool Includes(Expression term, Expression other)
    {
        if (
            term is not Call { Definition: ShiftFunction } wide
            || RangeOf(wide) is not { } range
            || other.Bare is not Call narrow
            || narrow.Function != wide.Function
            || narrow.Arguments[0].Canonical != wide.Arguments[0].Canonical
        )
        {
            return false;
        }

        double End(int place) => RangeOf(narrow)?.Number(place) ?? Periods(narrow);
        return range.Number(0) <= End(0) && End(1) <= range.Number(1);
    }

    public override double[] Evaluate(Call call, Evaluator evaluator) =>
        evaluator.Lagged(call.Arguments[0], direction * CheckedPeriods(call, least: -Limits.Lag));

    public override IEnumerable<Regressor> Expand(Call call, TermExpansion expansion)
    {
        call.RequireArguments(least: 1, most: 2, $"{Name}(x,k) or {Name}(x,a:b)");
        if (RangeOf(call) is not { } range)
        {
            int periods = CheckedPeriods(call, least: -Limits.Lag);
            return [expansion.SingleLag(call.Text, call, direction * periods)];
        }

        int first = range.Integer(0, least: -Limits.Lag, most: Limits.Lag);
        int last = range.Integer(1, least: first, most: Limits.Lag);
        string nameAsTyped = call.Text[..Name.Length];
        string ColumnName(int k) => Call.Spell(nameAsTyped, [call.Arguments[0], Constant.Of(k)]);

        IEnumerable<int> shifts = Enumerable.Range(first, last - first + 1);
        return shifts.Select(k => expansion.SingleLag(ColumnName(k), call, direction * k));
    }

    public override int Reach(Call call)
    {
        // The longest lag is at the end of a range of lags, and at the start of a range of leads.
        int furthestBack = direction > 0 ? 1 : 0;
        int periods = RangeOf(call) is { } range ? (int)range.Number(furthestBack) : Periods(call);
        return Math.Max(0, direction * periods) + call.Arguments[0].Reach;
    }

    public override LagForm FormOfLog(Call call, LagFormReader reader) =>
        reader.ReadLog(call.Arguments[0]).Times(Polynomial(Periods(call)));

    /// <summary>A range of lags is shortened from its far end, but keeps any leads and lag 0.</summary>
    public override IEnumerable<Call> Shortenings(Call call)
    {
        if (this != Lag || RangeOf(call) is not { } range)
        {
            return [call];
        }

        int first = (int)range.Number(0);
        int longest = (int)range.Number(1);
        int shortest = Math.Clamp(0, first, longest);
        Call UpTo(int last) =>
            Call.Of(Name, call.Arguments[0], Call.Infix(Constant.Of(first), Symbols.Range, Constant.Of(last)));

        return Enumerable.Range(shortest, longest - shortest + 1).Select(UpTo);
    }

    protected override LagWeights Polynomial(int periods) => LagWeights.Lag(direction * periods);

    private static Call? RangeOf(Call call) =>
        call.Arguments is [_, Call { Function: Symbols.Range } range, ..] ? range : null;
}
