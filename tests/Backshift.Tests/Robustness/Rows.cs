using Backshift.Numerics;

namespace Backshift.Tests.Robustness;

/// <summary>Dated columns, of which the first is the response y and the second a regressor x.</summary>
internal sealed record Rows(DateTime[] Dates, (string Name, double[] Values)[] Columns)
{
    public const int HeldBack = 12;

    public double[] this[string name] => Array.Find(Columns, column => column.Name == name).Values;

    /// <summary>Monthly rows from January 2000, with white noise in x and z.</summary>
    public static Rows Of(double[] y) => new(
        [.. y.Select((_, t) => new DateTime(2000, 1, 1).AddMonths(t))],
        [("y", y), ("x", new SeededRandom(21).Normals(y.Length)), ("z", new SeededRandom(22).Normals(y.Length))]);

    /// <summary>The rows whose estimation sample is exactly <paramref name="y"/>.</summary>
    public static Rows Sample(IEnumerable<double> y) => Of([.. y, .. Vectors.Filled(HeldBack, double.NaN)]);

    /// <summary>The rows with a column added or replaced.</summary>
    public Rows With(string name, Func<int, double> value) =>
        this with { Columns = [.. Columns.Where(column => column.Name != name), (name, [.. Dates.Select((_, t) => value(t))])] };

    public Rows Take(IEnumerable<int> rows) =>
        new([.. rows.Select(row => Dates[row])], Array.ConvertAll(Columns, column => (column.Name, (double[])[.. rows.Select(row => column.Values[row])])));
}
