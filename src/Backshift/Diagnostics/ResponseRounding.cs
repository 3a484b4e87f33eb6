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

    /// <summary>The response, or a constant in its place where it varies no more than the data's last digits make it.</summary>
    public static double[] Remove(Design design)
    {
        double[] response = design.Response;
        if (design.Formula.Response.Bare is Name)
        {
            return response;
        }

        Table table = Disturb(design.Table, design.Formula.ColumnNames);
        double[] disturbed = new Evaluator(table).Evaluate(design.Formula.Response, table.Sample.Start, table.Sample.End);
        double[] changes = [.. response.Select((value, t) => Math.Abs(disturbed[design.FirstRow + t] - value)).Where(double.IsFinite).Order()];

        // The median passes over the few values that a jump in the formula turns into large changes.
        double rounding = changes.Length == 0 ? 0 : 2 * changes[changes.Length / 2];
        return Differencing.Varies(response, rounding) ? response : Observations.Flatten(response);
    }

    private static Table Disturb(Table table, IReadOnlyList<string> names)
    {
        var random = new SeededRandom(1);
        double Shake(double value) => value * (1 + (LastDigit * ((2 * random.Uniform()) - 1)));
        Column[] columns = Array.ConvertAll(table.Columns, column => names.Contains(column.Name, StringComparer.OrdinalIgnoreCase)
            ? column with { Values = Array.ConvertAll(column.Values, Shake) }
            : column);
        return new Table(table.Time, columns, table.Units, table.Sample);
    }
}
