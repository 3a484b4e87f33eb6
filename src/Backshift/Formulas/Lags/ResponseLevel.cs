namespace Backshift.Formulas;

/// <summary>A column that is linear in earlier values of the level u: Weights(L) u + Remainder.</summary>
/// <param name="Level">The level, which all such columns of a formula share.</param>
/// <param name="Weights">The lags of the level, from 1 on.</param>
/// <param name="Remainder">What is left, which does not hold the response.</param>
internal sealed record LevelLags(ResponseLevel Level, LagWeights Weights, LagForm Remainder);

/// <summary>
/// The series u through which a response feeds back. The left side is LeftSide(L) u + LeftRemainder. In most models u
/// is the left side itself; in <c>diff(log(y)) ~ lag(log(y),1)</c> it is log(y).
/// </summary>
/// <param name="Expression">The level as the formula spells it.</param>
/// <param name="LeftSide">The lags of the level in the left side, from 0 on.</param>
/// <param name="LeftRemainder">The rest of the left side, which does not hold the response.</param>
internal sealed record ResponseLevel(Expression Expression, LagWeights LeftSide, LagForm LeftRemainder)
{
    /// <summary>
    /// Among future regressors, the left side in the periods ahead, less the terms in levels still to come.
    /// </summary>
    public double[] KnownLeftSide { get; init; } = [];

    /// <summary>
    /// The columns, each marked with how it depends on the response, whose column is <paramref name="response"/>.
    /// </summary>
    public static Regressor[] Mark(
        IEnumerable<Regressor> columns,
        Expression left,
        string response,
        LagFormReader reader
    )
    {
        LagForm leftForm = reader.Read(left);
        int present = leftForm.LagsOf(response)?.First ?? 0;
        Regressor[] marked = [.. columns];
        LagForm[] forms = Array.ConvertAll(marked, column => column.Form);
        Regressor[] holders = [.. marked.Where((_, j) => forms[j].Holds(response))];
        if (holders.Length == 0)
        {
            return marked;
        }

        LevelLags?[] lags = BestLevel(Candidates(left, leftForm, holders, reader), leftForm, forms, response);
        for (int j = 0; j < marked.Length; j++)
        {
            if (forms[j].LagsOf(response) is { } read)
            {
                var relative = new ColumnLags(response, read.First - present, read.Last - present);
                marked[j] = marked[j] with { ResponseLags = relative, Feedback = lags[j] };
            }
        }

        return marked;
    }

    /// <summary>What the level may be, from the left side inwards.</summary>
    private static IEnumerable<Candidate> Candidates(
        Expression left,
        LagForm leftForm,
        Regressor[] holders,
        LagFormReader reader
    )
    {
        IEnumerable<Expression> inTerms = holders.SelectMany(column => column.Argument.Subexpressions);
        IEnumerable<Expression> bases = leftForm.Parts.Select(part => part.Base.Expression);
        return left
            .Subexpressions.Concat(inTerms)
            .Concat(bases)
            .DistinctBy(expression => expression.Text)
            .Select(expression => new Candidate(expression, reader.Read(expression)));
    }

    /// <summary>
    /// Takes the level in which the most columns are linear. Among those it takes the one nearest to the left side, so
    /// that a model wholly in differences stays in differences.
    /// </summary>
    private static LevelLags?[] BestLevel(
        IEnumerable<Candidate> candidates,
        LagForm left,
        LagForm[] forms,
        string response
    )
    {
        var best = new LevelLags?[forms.Length];
        int bestCount = 0;
        int bestDegree = 0;
        foreach (Candidate candidate in candidates)
        {
            // The left side must hold the level's present value, and no later one.
            Division? leftSide = candidate.Divide(left, response);
            if (leftSide is null || leftSide.Weights.First != 0)
            {
                continue;
            }

            var level = new ResponseLevel(candidate.Expression, leftSide.Weights, leftSide.Remainder);
            LevelLags?[] lags = Array.ConvertAll(forms, form => level.LagsIn(form, candidate, response));
            int count = lags.Count(column => column is not null);
            if (count > bestCount || (count == bestCount && leftSide.Weights.Last < bestDegree))
            {
                best = lags;
                bestCount = count;
                bestDegree = leftSide.Weights.Last;
            }
        }

        return best;
    }

    /// <summary>A column's form as earlier values of this level; null where it is not linear in them.</summary>
    private LevelLags? LagsIn(LagForm form, Candidate level, string response)
    {
        Division? division = level.Divide(form, response);
        return division?.Weights.First > 0 ? new LevelLags(this, division.Weights, division.Remainder) : null;
    }

    /// <summary>A form as Weights(L) u + Remainder.</summary>
    private sealed record Division(LagWeights Weights, LagForm Remainder);

    private sealed record Candidate(Expression Expression, LagForm Form)
    {
        /// <summary>
        /// A form as lags of this one and a remainder free of the response; null where it is not that.
        /// </summary>
        public Division? Divide(LagForm form, string response)
        {
            LagPart? pivot = Array.Find(Form.Parts, part => part.Base.Holds(response));
            if (pivot is null || !form.Holds(response))
            {
                return null;
            }

            (LagWeights weights, LagForm remainder) = form.Divide(Form, pivot);
            return remainder.Holds(response) ? null : new Division(weights, remainder);
        }
    }
}
