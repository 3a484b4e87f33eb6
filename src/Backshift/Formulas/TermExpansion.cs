using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Formulas;

/// <summary>Turns terms into the columns that they stand for, on every row of a table.</summary>
internal sealed class TermExpansion(Table table, Expression response, int start, int end)
{
    private readonly Evaluator evaluator = new(table);
    private readonly LagFormReader reader = new(table);

    public Regressor[] Expand(TermList terms)
    {
        if (terms.Items.Length == 0)
        {
            return [];
        }

        // Only an expression that can be evaluated has a form, and a loaded formula has not been evaluated yet.
        evaluator.Evaluate(response, 0, 0);
        string leftSide = reader.Read(response).Key;
        List<Regressor> columns = [];
        foreach (Regressor column in terms.Items.SelectMany(term => Expand(term, terms.Constant != false)).Select(WithForms))
        {
            Limits.Check("The number of regressors", columns.Count + 1, 0, Limits.Regressors);
            if (column is { IsDeterministic: false, FirstLag: 0 } && column.ArgumentForm.Key == leftSide)
            {
                throw new InputException($"The term {Wording.Quote(column.Name)} holds the response itself, so it is collinear with it. Leave it out, or start its lags at 1.");
            }

            columns.Add(column);
        }

        return ResponseLevel.Mark(columns, response, response.MainColumn(table), reader);
    }

    private Regressor WithForms(Regressor column) =>
        column.IsDeterministic
            ? column
            : column with { ArgumentForm = reader.Read(column.Argument), UnlaggedForm = reader.Read(column.Argument.Unlagged) };

    private IEnumerable<Regressor> Expand(Expression term, bool hasConstant) => term switch
    {
        Name name when name.Is("season") && !table.Has(name.Value) => Seasons(name, hasConstant),
        Call { Function: "fourier" } call => FourierTerms(call),
        Call { Function: "lag" or "lead" } call => FreeLags(call),
        Call { Function: "pdl" } call => PolynomialLags(call),
        Call { Function: "rational" } call => RationalLags(call),
        _ => [new Regressor(term.Text, evaluator.Evaluate(term, start, end), term) { IsDeterministic = term.Names.All(name => name.Is("trend") && !table.Has(name.Value)) }],
    };

    /// <summary>A dummy for each season; beside a constant, the first season is the base.</summary>
    private IEnumerable<Regressor> Seasons(Name term, bool hasConstant)
    {
        int period = table.Time.Period > 1 ? table.Time.Period : throw new InputException("'season' needs a season length, and this data has none. Give --period.");
        int first = hasConstant ? 1 : 0;
        return Enumerable.Range(first, period - first).Select(season =>
            new Regressor(term.Text + Wording.Integer(season + 1), evaluator.ByPeriod(t => table.Time.SeasonAt(t, period) == season ? 1 : 0), term) { IsDeterministic = true });
    }

    private IEnumerable<Regressor> FourierTerms(Call call)
    {
        call.Require(1, 2, "fourier(K) or fourier(K,period)");
        double period = call.Arguments.Length == 2 ? call.Number(1) : table.Time.Cycles is [var shortest, ..] ? shortest : 1;
        int pairs = period >= 2
            ? call.Integer(0, 1, (int)Math.Min(period / 2, Limits.Regressors))
            : throw new InputException($"{Wording.Quote(call.Text)} needs a period of at least 2. Write fourier(K,period), or give --period.");
        for (int k = 1; k <= pairs; k++)
        {
            // At half the period the sine is zero in every period.
            foreach (bool sine in 2 * k == period ? [false] : (bool[])[true, false])
            {
                double frequency = 2 * k / period;
                double[] values = evaluator.ByPeriod(t => frequency * table.Time.Grid.Ordinal(table.Time.Start + t) is var angle && sine ? double.SinPi(angle) : double.CosPi(angle));
                yield return new Regressor(Invariant($"{call.Text}[{(sine ? "sin" : "cos")}{k}]"), values, call) { IsDeterministic = true };
            }
        }
    }

    private IEnumerable<Regressor> FreeLags(Call call)
    {
        call.Require(1, 2, $"{call.Function}(x,k) or {call.Function}(x,a:b)");
        Call? range = call.Arguments is [_, Call { Function: ":" } given] ? given : null;
        int first = range?.Integer(0, -Limits.Lag, Limits.Lag) ?? (call.Arguments.Length == 1 ? 1 : call.Integer(1, -Limits.Lag, Limits.Lag));
        int last = range?.Integer(1, first, Limits.Lag) ?? first;
        return Enumerable.Range(first, last - first + 1).Select(k =>
            Weighted(range is null ? call.Text : Invariant($"{call.Text[..call.Function.Length]}({call.Arguments[0].Text},{k})"), call, call.Function == "lag" ? k : -k, [1]));
    }

    /// <summary>Almon's lag. An end restriction makes the polynomial zero at lag -1 (near), at one past the last lag (far), or at both.</summary>
    private IEnumerable<Regressor> PolynomialLags(Call call)
    {
        call.Require(3, 4, "pdl(x,lags,degree) or pdl(x,lags,degree,near|far|both)");
        (int near, int far) = call.Arguments.ElementAtOrDefault(3)?.Text.ToLowerInvariant() switch
        {
            null => (0, 0),
            "near" => (1, 0),
            "far" => (0, 1),
            "both" => (1, 1),
            _ => throw new InputException($"The end restriction in {Wording.Quote(call.Text)} must be near, far or both."),
        };
        int lags = call.Integer(1, 1, Limits.Regressors), degree = call.Integer(2, near + far, Math.Min(lags + near + far, 12));
        return Enumerable.Range(0, degree - near - far + 1).Select(power => Weighted(
            Invariant($"{call.Text}[{power}]"), call, 0, [.. Enumerable.Range(0, lags + 1).Select(j => Math.Pow(j, power) * Math.Pow(j + 1, near) * Math.Pow(lags + 1 - j, far))]));
    }

    private IEnumerable<Regressor> RationalLags(Call call)
    {
        call.Require(3, 3, "rational(x,numerator order,denominator order)");
        int denominator = call.Integer(2, 0, Limits.Order);
        return Enumerable.Range(0, call.Integer(1, 0, Limits.Order) + 1).Select(lag =>
            Weighted(Invariant($"{call.Text}[num{lag}]"), call, lag, [1]) with { DenominatorOrder = denominator });
    }

    private Regressor Weighted(string name, Call term, int firstLag, double[] weights)
    {
        var values = new double[table.RowCount];
        for (int j = 0; j < weights.Length; j++)
        {
            Vectors.AddScaled(values, evaluator.Lagged(term.Arguments[0], firstLag + j, start, end), weights[j]);
        }

        return new Regressor(name, values, term) { Argument = term.Arguments[0], FirstLag = firstLag, Weights = weights };
    }
}
