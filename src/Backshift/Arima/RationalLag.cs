using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>A term (num0 + num1 L + ...) / (1 - den1 L - ...) x. Once each lag of x is divided by the denominator, the model is linear in the numerator.</summary>
/// <param name="Term">The term as it was typed.</param>
/// <param name="Columns">The places of the numerator's lags among the regressors.</param>
/// <param name="Denominator">The place of the denominator among the parameters.</param>
/// <param name="Presample">The value at which x is taken to have stood before the first row.</param>
internal sealed record RationalLag(string Term, int[] Columns, ArmaFactor Denominator, double Presample)
{
    public IEnumerable<string> Names => Enumerable.Range(1, Denominator.Order).Select(j => Invariant($"{Term}[den{j}]"));

    /// <summary>The rational terms among regressors. Their denominators follow the ARMA and the linear coefficients.</summary>
    public static RationalLag[] Of(ArimaSpecification specification, Regressor[] regressors)
    {
        List<RationalLag> lags = [];
        int offset = specification.Structure.Count + specification.LinearNames(regressors).Length;
        foreach (int[] columns in Enumerable.Range(0, regressors.Length).Where(j => regressors[j].DenominatorOrder > 0).GroupBy(j => regressors[j].Term.Text).Select(term => term.ToArray()))
        {
            Regressor oldest = regressors[columns[^1]];
            lags.Add(new(oldest.Term.Text, columns, new ArmaFactor(IsAr: true, oldest.DenominatorOrder, 1, offset), PresampleOf(oldest, specification.Differences.Length > 0)));
            offset += oldest.DenominatorOrder;
        }

        return [.. lags];
    }

    /// <summary>Where x stood before the first row. From zero, a series of levels would enter with a huge step, and the estimate of the denominator would mostly fit that.</summary>
    public static double PresampleOf(Regressor oldest, bool differenced) =>
        differenced || oldest.Values.All(x => x > 0) || oldest.Values.All(x => x < 0) ? oldest.Values.FirstOrDefault() : 0;

    /// <summary>The filters of every column of the terms, before the first row.</summary>
    public static RationalFilter[] Starts(RationalLag[] lags, double[] parameters) => [.. lags.SelectMany(lag => lag.Columns.Select(column => lag.Start(column, parameters)))];

    /// <summary>The filter of one column as it stands before the first row: at rest, with the input at <see cref="Presample"/>.</summary>
    public RationalFilter Start(int column, double[] parameters)
    {
        double[] denominator = Polynomials.Factor(parameters.AsSpan(Denominator.Range), -1);
        return new(column, denominator, Vectors.Filled(Denominator.Order, Presample == 0 ? 0 : Presample / denominator.Sum()));
    }
}

/// <summary>The division of one regressor by a lag polynomial, with the last values that it gave, oldest first.</summary>
internal sealed record RationalFilter(int Column, double[] Denominator, double[] Past)
{
    public static RationalFilter Load(Saved saved, int regressors) =>
        saved.Numbers("denominator") is [1, _, ..] denominator
            ? new(saved.Integer("column", 0, regressors - 1), denominator, saved.Numbers("past", denominator.Length - 1))
            : throw Saved.Damaged("denominator");

    /// <summary>The regressors with each filter's column divided, and the filters after them. A hole is refused, since its effect would never end.</summary>
    public static (Regressor[] Regressors, RationalFilter[] After) Apply(RationalFilter[] filters, TimeIndex time, Regressor[] regressors)
    {
        Regressor[] divided = filters.Length == 0 ? regressors : [.. regressors];
        return (divided, Array.ConvertAll(filters, filter =>
        {
            Regressor column = regressors[filter.Column];
            if (Array.FindIndex(column.Values, double.IsNaN) is >= 0 and var hole)
            {
                throw new InputException($"The term {Wording.Quote(column.Term.Text)} needs its argument in every period, and lacks it at {time.Label(hole)}.");
            }

            double[] run = filter.Run(column.Values);
            divided[filter.Column] = column with { Values = run[filter.Past.Length..] };
            return filter with { Past = run[^filter.Past.Length..] };
        }));
    }

    public Saved Save() => new() { { "column", Column }, { "denominator", Denominator }, { "past", Past } };

    /// <summary>The past, followed by the filtered values.</summary>
    public double[] Run(ReadOnlySpan<double> values) => LagFilter.Solve(Denominator, [.. Past, .. values], Past.Length);
}
