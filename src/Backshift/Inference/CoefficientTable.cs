using System.Collections;

namespace Backshift.Inference;

/// <summary>The coefficients of a fit, by position or by name, with their covariance.</summary>
public sealed class CoefficientTable : IReadOnlyList<Coefficient>
{
    private readonly Coefficient[] items;

    internal CoefficientTable(Estimation estimation, CovarianceResult covariance)
    {
        int count = estimation.Names.Length;
        items = new Coefficient[count];
        Matrix = new double[count, count];
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j < count; j++)
            {
                Matrix[i, j] = covariance.Matrix?[i, j] ?? double.NaN;
            }

            bool known = Matrix[i, i] > 0 && double.IsFinite(Matrix[i, i]);
            string? doubt = estimation.Caveats?[i] ?? covariance.Caveats.GetValueOrDefault(i);
            string? caveat = estimation.IsFixed(i) ? "fixed" : doubt ?? (known ? null : "no standard error exists");
            double? degrees = estimation.OwnDegreesOfFreedom.TryGetValue(i, out double own)
                ? own
                : covariance.DegreesOfFreedom ?? estimation.DegreesOfFreedom;
            items[i] = new Coefficient(estimation.Names[i], estimation.Values[i], known ? Math.Sqrt(Matrix[i, i]) : double.NaN, degrees, caveat);
        }
    }

    /// <summary>The number of coefficients, fixed ones included.</summary>
    public int Count => items.Length;

    /// <summary>The covariance itself, which must not be changed.</summary>
    internal double[,] Matrix { get; }

    /// <summary>Whether the whole covariance exists.</summary>
    internal bool HasCovariance => !Matrix.Cast<double>().Any(double.IsNaN);

    /// <summary>The coefficient at a position.</summary>
    public Coefficient this[int index] => items[index];

    /// <summary>The coefficient of that name, whatever its letter case and spaces.</summary>
    /// <exception cref="InputException">There is none; the message gives the nearest.</exception>
    public Coefficient this[string name] => items[Find(Array.ConvertAll(items, item => item.Name), name)];

    /// <summary>A copy of the covariance matrix, in the order of the table. A fixed coefficient's row is zero; where no covariance exists, all is NaN.</summary>
    public double[,] CovarianceMatrix() => (double[,])Matrix.Clone();

    /// <inheritdoc/>
    public IEnumerator<Coefficient> GetEnumerator() => ((IEnumerable<Coefficient>)items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The position of a name among coefficient names, or -1.</summary>
    internal static int IndexOf(string[] names, string name)
    {
        static string Plain(string text) => text.Replace(" ", "", StringComparison.Ordinal).Replace("`", "", StringComparison.Ordinal);
        return Array.IndexOf(names, name) is >= 0 and var exact ? exact : Array.FindIndex(names, other => Plain(other).Equals(Plain(name), StringComparison.OrdinalIgnoreCase));
    }

    internal static int Find(string[] names, string name) => IndexOf(names, name) is >= 0 and var index ? index : throw Wording.Unknown("coefficient", name, names);

    /// <summary>The table of any estimates, as a fit's coefficients are shown.</summary>
    internal static TableSection Section(string key, string heading, IReadOnlyList<Coefficient> rows)
    {
        var intervals = new Lazy<Interval[]>(() => [.. rows.Select(row => row.ConfidenceInterval())]);
        return new(key, heading, rows.Count,
        [
            TableColumn.Names("name", i => rows[i].Name),
            new("estimate", "estimate", i => rows[i].Estimate),
            new("se", "std. error", i => rows[i].StandardError),
            new("statistic", "ratio", i => rows[i].Statistic),
            new("p", "p", i => Cell.Probability(rows[i].PValue)),
            new("lower", "lower 95%", i => intervals.Value[i].Lower),
            new("upper", "upper 95%", i => intervals.Value[i].Upper),
            new("caveat", "note", i => rows[i].Caveat),
        ]);
    }
}
