namespace Backshift.Formulas;

/// <summary>
/// The lags of an input in one column. A null column stands for the rest of the left side, moved to the right.
/// </summary>
internal sealed record InputLags(Regressor? Column, LagWeights Weights);

/// <summary>
/// A series that has a multiplier, with its lags in every column that holds it. Different expressions of one series
/// share an input: <c>diff(x) + lag(x,1)</c> has x. One that enters through a single expression keeps that expression:
/// <c>lag(diff(x),0:2)</c> has diff(x).
/// </summary>
/// <param name="Name">The series as the formula spells it.</param>
/// <param name="Form">Its form.</param>
/// <param name="Lags">Its lags in each column.</param>
internal sealed record LaggedInput(string Name, LagForm Form, InputLags[] Lags)
{
    /// <summary>The inputs of some regressors, in the order of their first columns.</summary>
    public static LaggedInput[] Of(IReadOnlyList<Regressor> regressors)
    {
        Regressor[] exogenous =
        [
            .. regressors.Where(column => !column.IsDeterministic && !column.HoldsResponse && !column.Form.IsConstant),
        ];
        LaggedInput[] whole = [.. exogenous.GroupBy(SeriesKey).Select(columns => OfOneSeries([.. columns]))];
        Holder[] remainders = [.. Remainders(regressors)];
        LagForm[] forms = [.. whole.Select(input => input.Form), .. remainders.Select(holder => holder.Form)];

        // An expression that has a base to itself can move alone. Any other moves only with a base that it shares.
        bool IsOwn(LagPart part) => forms.Count(form => !form.WeightsOf(part.Base).IsZero) == 1;
        bool MovesAlone(LaggedInput input) => Array.Exists(input.Form.Parts, IsOwn);

        IEnumerable<LagForm> tied = whole.Where(input => !MovesAlone(input)).Select(input => input.Form);
        IEnumerable<LagBase> sharedBases = BasesIn(tied.Concat(remainders.Select(holder => holder.Form)));
        Holder[] holders = [.. exogenous.Select(column => new Holder(column, column.Form)), .. remainders];
        IEnumerable<LaggedInput> shared = sharedBases.Select(lagBase => OfBase(lagBase, holders));

        List<Regressor?> order = [.. regressors, null];
        int FirstPlace(LaggedInput input) => input.Lags.Min(lags => order.IndexOf(lags.Column));

        return [.. whole.Where(MovesAlone).Concat(shared).OrderBy(FirstPlace)];
    }

    /// <summary>The bases of some forms that read a column, each once and in its least lagged spelling.</summary>
    private static IEnumerable<LagBase> BasesIn(IEnumerable<LagForm> forms) =>
        forms
            .SelectMany(form => form.Parts)
            .Select(part => part.Base)
            .Where(lagBase => lagBase.Reads.Length > 0)
            .GroupBy(lagBase => lagBase.Key)
            .Select(spellings => spellings.MinBy(lagBase => lagBase.Shift)!);

    /// <summary>
    /// The expression that a column's lags count from. A term such as I(lag(x,1)) is only a lag of x.
    /// </summary>
    private static (Expression Expression, LagForm Form) ArgumentOf(Regressor column)
    {
        if (column.Term == column.Argument && column.ArgumentForm.SingleLag is { } single)
        {
            bool isSpeltWithLag = single.Weights.First != 0 || column.Term.Unlagged != column.Term.Bare;
            if (isSpeltWithLag)
            {
                return (single.Base.Expression, LagForm.Of(single.Base));
            }
        }

        return (column.Argument, column.ArgumentForm);
    }

    /// <summary>What the columns share that are lags and differences of one series.</summary>
    private static string SeriesKey(Regressor column) => SeriesOf(column).Form.Key;

    private static (Expression Expression, LagForm Form) SeriesOf(Regressor column)
    {
        if (column.UnlaggedForm.SingleLag is { Weights.First: not 0 } lagged)
        {
            return (lagged.Base.Expression, LagForm.Of(lagged.Base));
        }

        return (column.Argument.Unlagged, column.UnlaggedForm);
    }

    private static LaggedInput OfOneSeries(Regressor[] columns)
    {
        bool oneExpression = columns.DistinctBy(column => ArgumentOf(column).Form.Key).Count() == 1;
        (Expression expression, LagForm form) = columns
            .Select(column => oneExpression ? ArgumentOf(column) : SeriesOf(column))
            .MinBy(spelling => spelling.Expression.Text.Length);
        InputLags LagsIn(Regressor column) => new(column, column.Form.Divide(form, form.Parts[0]).Quotient);
        return new LaggedInput(expression.Text, form, Array.ConvertAll(columns, LagsIn));
    }

    private static LaggedInput OfBase(LagBase lagBase, Holder[] holders)
    {
        LagWeights fromSpelling = LagWeights.Lag(-lagBase.Shift);
        IEnumerable<InputLags> lags = holders.Select(holder => new InputLags(
            holder.Column,
            holder.Form.WeightsOf(lagBase).Times(fromSpelling)
        ));
        return new(lagBase.Expression.Text, LagForm.Of(lagBase), [.. lags.Where(entry => !entry.Weights.IsZero)]);
    }

    /// <summary>What stands beside the level in the columns that are fed back, and in the left side.</summary>
    private static IEnumerable<Holder> Remainders(IReadOnlyList<Regressor> regressors)
    {
        ResponseLevel? level = null;
        foreach (Regressor column in regressors)
        {
            if (column.Feedback is { } lags)
            {
                level = lags.Level;
                yield return new Holder(column, lags.Remainder);
            }
        }

        if (level is not null)
        {
            yield return new Holder(null, level.LeftRemainder.Times(-1));
        }
    }

    private sealed record Holder(Regressor? Column, LagForm Form);
}
