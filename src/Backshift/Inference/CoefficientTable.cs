using System.Collections;
using Backshift.Presentation;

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

            items[i] = Row(estimation, covariance, i, variance: Matrix[i, i]);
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
    public Coefficient this[string name] =>
        items[Find(Array.ConvertAll(items, item => item.Name), Guard.NotNull(name))];

    /// <summary>
    /// A copy of the covariance matrix, in the order of the table. A fixed coefficient's row is zero; where no
    /// covariance exists, all is NaN.
    /// </summary>
    public double[,] CovarianceMatrix() => (double[,])Matrix.Clone();

    /// <summary>The table of each regressor's <see cref="Coefficient.VarianceInflation"/>.</summary>
    /// <exception cref="InputException">No coefficient has one.</exception>
    public Description DescribeInflation()
    {
        Coefficient[] slopes = Array.FindAll(items, item => item.VarianceInflation is not null);
        if (slopes.Length == 0)
        {
            throw new InputException(
                "Variance inflation is of regressors whose coefficients least squares estimates, and this fit has none."
            );
        }

        const string Title = "Variance inflation";
        TableColumn[] columns =
        [
            TableColumn.Names("name", i => slopes[i].Name),
            new("vif", "VIF", i => slopes[i].VarianceInflation),
        ];
        return new Description(Title, [new TableSection("variance_inflation", Title, slopes.Length, columns)]);
    }

    /// <inheritdoc/>
    public IEnumerator<Coefficient> GetEnumerator() => ((IEnumerable<Coefficient>)items).GetEnumerator();

    /// <summary>Each estimate with its standard error, one to a line.</summary>
    public override string ToString() => Count == 0 ? "No coefficients" : string.Join<Coefficient>('\n', items);

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>
    /// The position of a name among coefficient names, or -1. An exact match comes before a loose one.
    /// </summary>
    internal static int IndexOf(string[] names, string name)
    {
        int exact = Array.IndexOf(names, name);
        if (exact >= 0)
        {
            return exact;
        }

        string wanted = WithoutSpacesAndQuotes(name);
        return Array.FindIndex(names, other =>
            WithoutSpacesAndQuotes(other).Equals(wanted, StringComparison.OrdinalIgnoreCase)
        );
    }

    /// <summary>The position of a name among coefficient names. An unknown name is refused.</summary>
    internal static int Find(string[] names, string name)
    {
        int place = IndexOf(names, name);
        if (place < 0)
        {
            throw Wording.Unknown("coefficient", name, names);
        }

        return place;
    }

    /// <summary>The table of any estimates, as a fit's coefficients are shown.</summary>
    internal static TableSection Section(string key, string heading, IReadOnlyList<Coefficient> rows)
    {
        // The quantiles of t are slow to find, and many descriptions are never printed.
        var intervals = new Lazy<Interval[]>(() => [.. rows.Select(row => row.ConfidenceInterval())]);
        TableColumn[] columns =
        [
            TableColumn.Names("name", i => rows[i].Name),
            new("estimate", "estimate", i => rows[i].Estimate),
            new("se", "std. error", i => rows[i].StandardError),
            new("statistic", "ratio", i => rows[i].Statistic),
            new("p", "p", i => Cell.Probability(rows[i].PValue)),
            new("lower", "lower 95%", i => intervals.Value[i].Lower),
            new("upper", "upper 95%", i => intervals.Value[i].Upper),
            new("caveat", "note", i => rows[i].Caveat),
        ];
        if (rows.Any(row => row.VarianceInflation is not null))
        {
            // With no heading, the column is kept out of text.
            columns = [.. columns, new("vif", "", i => rows[i].VarianceInflation)];
        }

        return new TableSection(key, heading, rows.Count, columns);
    }

    /// <summary>The table of a model's own coefficients, as opposed to estimates that are derived from them.</summary>
    internal static TableSection MainSection(string heading, IReadOnlyList<Coefficient> rows)
    {
        TableSection table = Section("coefficients", heading, rows);
        return table with { IsEssential = true, Precedence = TablePrecedence.Coefficients };
    }

    private static Coefficient Row(Estimation estimation, CovarianceResult covariance, int place, double variance)
    {
        double standardError = Coefficient.StandardErrorOf(variance);
        string? caveat = estimation.Caveats?[place] ?? covariance.Caveats.GetValueOrDefault(place);
        if (double.IsNaN(standardError))
        {
            caveat ??= Coefficient.NoStandardError;
        }

        double? degrees = covariance.DegreesOfFreedom ?? estimation.DegreesOfFreedom;
        if (estimation.OwnDegreesOfFreedom.TryGetValue(place, out double own))
        {
            degrees = own;
        }

        double inflation = estimation.VarianceInflation.ElementAtOrDefault(place);
        return new Coefficient(estimation.Names[place], estimation.Values[place], standardError, degrees, caveat)
        {
            IsFixed = estimation.IsFixed(place),
            VarianceInflation = inflation > 0 ? inflation : null,
        };
    }

    private static string WithoutSpacesAndQuotes(string name) =>
        name.Replace(" ", "", StringComparison.Ordinal).Replace("`", "", StringComparison.Ordinal);
}
