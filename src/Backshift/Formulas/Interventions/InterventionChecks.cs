using Backshift.Data;

namespace Backshift.Formulas;

/// <summary>What an <see cref="InterventionTerm"/> must meet when a model is fitted.</summary>
internal static class InterventionChecks
{
    /// <summary>Refuses by name a term whose time is not on the calendar, or that does not vary.</summary>
    public static void Require(Design design)
    {
        RequireOnCalendar(design.Formula, design.Time.Grid);
        RequireVariation(design);
    }

    /// <summary>Refuses a time that falls between two periods, such as a Sunday in weekday data.</summary>
    private static void RequireOnCalendar(Formula formula, TimeGrid grid)
    {
        IEnumerable<Call> calls = formula.Expressions.SelectMany(part => part.Subexpressions).OfType<Call>();
        foreach (Call call in calls.Where(call => call.Definition is InterventionTerm))
        {
            (long first, long end) = InterventionTerm.Positions(call, grid);
            if (first == end)
            {
                throw new InputException(
                    $"The time in {Wording.Quote(call.Text)} is not on the data's calendar ({grid.Spacing}): "
                        + $"it falls between {grid.Label(first - 1)} and {grid.Label(first)}."
                );
            }
        }
    }

    /// <summary>Refuses a term that holds a time and has one value in all the complete rows.</summary>
    private static void RequireVariation(Design design)
    {
        (RowIndex rows, Func<double[], double[]> take) = design.Complete();
        foreach (Regressor column in design.Regressors.Concat(design.Instruments))
        {
            double[] values = column.Term.Times.Any() ? take(column.Values) : [];
            if (values.Length > 0 && !values.AsSpan().ContainsAnyExcept(values[0]))
            {
                string sample = $"{design.Time.Label(rows.Periods.Min())} to {design.Time.Label(rows.Periods.Max())}";
                throw new InputException(
                    $"The term {Wording.Quote(column.Name)} is {Wording.Number(values[0] + 0.0)} at every observation "
                        + $"of the sample, {sample}, so its effect cannot be estimated. "
                        + "Correct its time, or leave it out."
                );
            }
        }
    }
}
