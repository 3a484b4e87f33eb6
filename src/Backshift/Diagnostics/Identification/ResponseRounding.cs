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
    /// Errors above this share of the largest number involved are not rounding in any likely formula. That spares most
    /// fits a second evaluation of the response.
    /// </summary>
    private const double PlainlyReal = 1e-8;

    /// <summary>
    /// The response, or a constant in its place where it varies no more than the data's last digits make it.
    /// </summary>
    public static double[] Remove(Design design)
    {
        double[] response = design.Response;
        if (!IsComputed(design))
        {
            return response;
        }

        return RoundingNoise.Varies(response, Size(design)) ? response : RoundingNoise.Flatten(response);
    }

    /// <summary>
    /// Whether the response is worked out from the data, and so may carry more than its own rounding.
    /// </summary>
    public static bool IsComputed(Design design) => design.Formula.Response.Bare is not Name;

    /// <summary>Whether the data's last digits account for all of a model's errors.</summary>
    /// <param name="design">What the model was fitted to.</param>
    /// <param name="errorSize">The root mean square of the errors, in the response's units.</param>
    public static bool Explains(Design design, double errorSize) =>
        IsComputed(design) && errorSize <= PlainlyReal * LargestInvolved(design) && errorSize <= Size(design);

    /// <summary>Twice the typical change that other last digits make to the response.</summary>
    private static double Size(Design design)
    {
        // The median passes over the few values that a jump in the formula turns into large changes.
        double[] changes = SortedChanges(design);
        return changes.Length == 0 ? 0 : 2 * changes[changes.Length / 2];
    }

    /// <summary>
    /// The largest size in the response and the columns that it reads. It is at least 1, since a logarithm or a ratio
    /// turns the relative error of small numbers into an absolute one.
    /// </summary>
    private static double LargestInvolved(Design design)
    {
        double largest = Math.Max(1, Vectors.Largest(design.Response));
        foreach (Name name in design.Formula.Response.Names)
        {
            if (design.Table.Has(name.Value))
            {
                largest = Math.Max(largest, Vectors.Largest(design.Table.Find(name.Value).Values));
            }
        }

        return largest;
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
