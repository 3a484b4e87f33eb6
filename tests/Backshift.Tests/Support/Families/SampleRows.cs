using Backshift.Numerics;

namespace Backshift.Tests.Support;

/// <summary>Dated columns: the response y, and regressors such as x and z.</summary>
internal sealed record SampleRows(DateTime[] Dates, (string Name, double[] Values)[] Columns)
{
    /// <summary>The number of last rows that are left out of a fit, and supply its future regressors.</summary>
    public const int HeldBack = 12;

    public int Count => Dates.Length;

    /// <summary>The number of rows that are fitted, which is also the first row held back.</summary>
    public int Fitted => Count - HeldBack;

    public double[] this[string name] => Array.Find(Columns, column => column.Name == name).Values;

    /// <summary>Monthly rows from January 2000, with white noise in x and z.</summary>
    public static SampleRows Of(double[] y)
    {
        DateTime[] months = [.. Enumerable.Range(0, y.Length).Select(new DateTime(2000, 1, 1).AddMonths)];
        double[] x = new SeededRandom(21).Normals(y.Length);
        double[] z = new SeededRandom(22).Normals(y.Length);
        return new SampleRows(months, [("y", y), ("x", x), ("z", z)]);
    }

    /// <summary>The rows whose estimation sample is exactly <paramref name="y"/>.</summary>
    public static SampleRows Fitting(IEnumerable<double> y) => Of([.. y, .. Vectors.Filled(HeldBack, double.NaN)]);

    /// <summary>A row's date, as the library writes it.</summary>
    public string Label(int row) => Invariant($"{Dates[row]:yyyy-MM-dd}");

    /// <summary>The rows with a column added or replaced.</summary>
    public SampleRows With(string name, Func<int, double> value)
    {
        double[] values = [.. Enumerable.Range(0, Count).Select(value)];
        return this with { Columns = [.. Without(name).Columns, (name, values)] };
    }

    public SampleRows Without(string name) =>
        this with
        {
            Columns = Array.FindAll(Columns, column => column.Name != name),
        };

    /// <summary>The rows with a function applied to each value of a column.</summary>
    public SampleRows Transformed(string name, Func<double, double> transform)
    {
        double[] values = this[name];
        return With(name, row => transform(values[row]));
    }

    public SampleRows WithMissing(string name, Func<int, bool> isMissing)
    {
        double[] values = this[name];
        return With(name, row => isMissing(row) ? double.NaN : values[row]);
    }

    public SampleRows WithDates(Func<int, DateTime> date) =>
        this with
        {
            Dates = [.. Enumerable.Range(0, Count).Select(date)],
        };

    /// <summary>The given rows, in the given order.</summary>
    public SampleRows Take(IEnumerable<int> rows)
    {
        T[] Pick<T>(T[] values) => [.. rows.Select(row => values[row])];
        return new SampleRows(Pick(Dates), Array.ConvertAll(Columns, column => (column.Name, Pick(column.Values))));
    }

    public SampleRows Slice(int first, int end) => Take(Enumerable.Range(first, end - first));
}
