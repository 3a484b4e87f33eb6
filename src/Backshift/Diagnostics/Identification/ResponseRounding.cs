using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>
/// The differences of a straight line are constant but for the rounding of the line's own, much larger, values. No test
/// can see that in the differences alone, so the response is worked out again from data with other last digits.
/// </summary>
internal static class ResponseRounding
{
    /// <summary>The relative error of a number that was written with 15 digits, as spreadsheets write them.</summary>
    private const double LastDigit = 1e-14;

    /// <summary>
    /// The response, or a constant in its place where it varies no more than the data's last digits make it.
    /// </summary>
    public static double[] Remove(Design design)
    {
        double[] response = design.Response;
        if (design.Formula.Response.Bare is Name)
        {
            return response;
        }

        // The median passes over the few values that a jump in the formula turns into large changes.
        double[] changes = SortedChanges(design);
        double rounding = changes.Length == 0 ? 0 : 2 * changes[changes.Length / 2];
        return RoundingNoise.Varies(response, rounding) ? response : RoundingNoise.Flatten(response);
    }

    /// <summary>
    /// How far each value of the response moves when the data gets other last digits, smallest first.
    /// </summary>
    private static double[] SortedChanges(Design design)
    {
        Table table = Disturb(design.Table, design.Formula.Variables);
        double[] disturbed = new Evaluator(table, table.Sample).Evaluate(design.Formula.Response);
        IEnumerable<double> changes = design.Response.Select((value, t) => disturbed[design.FirstRow + t] - value);
        return [.. changes.Where(double.IsFinite).Select(Math.Abs).Order()];
    }

    /// <summary>The table with seeded noise in the last digit of the named columns.</summary>
    private static Table Disturb(Table table, IReadOnlyList<string> names)
    {
        var random = new SeededRandom(1);
        return new Table(table.Time, Array.ConvertAll(table.Columns, DisturbColumn), table.Units, table.Sample);

        Column DisturbColumn(Column column)
        {
            if (!names.Contains(column.Name, StringComparer.OrdinalIgnoreCase))
            {
                return column;
            }

            return column with
            {
                Values = Array.ConvertAll(column.Values, DisturbValue),
            };
        }

        double DisturbValue(double value)
        {
            double relativeError = LastDigit * ((2 * random.Uniform()) - 1);
            return value * (1 + relativeError);
        }
    }
}
