using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;
using Backshift.Persistence;

namespace Backshift.Arima;

/// <summary>The division of one regressor by a lag polynomial.</summary>
/// <param name="Column">The regressor's place.</param>
/// <param name="Denominator">The polynomial, from its constant 1 up.</param>
/// <param name="Past">The last values that the division gave, oldest first.</param>
internal sealed record RationalFilter(int Column, double[] Denominator, double[] Past)
{
    public static RationalFilter Load(DocumentNode saved, int regressors)
    {
        double[] denominator = saved.Numbers("denominator");
        if (denominator.Length < 2 || denominator[0] != 1)
        {
            throw DocumentNode.Damaged("denominator");
        }

        int column = saved.Integer("column", 0, regressors - 1);
        return new RationalFilter(column, denominator, saved.Numbers("past", denominator.Length - 1));
    }

    /// <summary>The regressors with each filter's column divided, and the filters as they stand after them.</summary>
    public static (Regressor[] Regressors, RationalFilter[] After) Apply(
        RationalFilter[] filters,
        TimeIndex time,
        Regressor[] regressors
    )
    {
        if (filters.Length == 0)
        {
            return (regressors, filters);
        }

        Regressor[] divided = [.. regressors];
        var after = new RationalFilter[filters.Length];
        for (int i = 0; i < filters.Length; i++)
        {
            RationalFilter filter = filters[i];
            Regressor column = regressors[filter.Column];
            RequireComplete(column, time);

            double[] run = filter.Run(column.Values);
            int order = filter.Past.Length;
            divided[filter.Column] = column with { Values = run[order..] };
            after[i] = filter with { Past = run[^order..] };
        }

        return (divided, after);
    }

    public DocumentNode Save() =>
        new()
        {
            { "column", Column },
            { "denominator", Denominator },
            { "past", Past },
        };

    /// <summary>The past, followed by the filtered values.</summary>
    public double[] Run(ReadOnlySpan<double> values) => LagFilter.Solve(Denominator, [.. Past, .. values], Past.Length);

    /// <summary>A missing value is refused, since its effect would never end.</summary>
    private static void RequireComplete(Regressor column, TimeIndex time)
    {
        int missing = Array.FindIndex(column.Values, double.IsNaN);
        if (missing >= 0)
        {
            throw new InputException(
                $"The term {Wording.Quote(column.Term.Text)} needs its argument in every period, "
                    + $"and lacks it at {time.Label(missing)}."
            );
        }
    }
}
