using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Files;

/// <summary>
/// Writes results as one Parquet file, in the columns that CSV has, and holds only one row group at a time. It is not
/// safe across threads.
/// </summary>
/// <remarks>
/// Numbers are doubles, and a missing value is null. A time is its label, and is given again after the other columns as
/// <c>date</c>, <c>timestamp</c> and <c>timestamp_utc</c>, so that series of all calendars have one schema. The stream
/// holds a Parquet file only after <see cref="Finish"/>, and stays the caller's to close.
/// </remarks>
/// <param name="stream">Where the file goes. It need not seek.</param>
/// <example>
/// <code>
/// AtomicFile.WriteBytes("forecasts.parquet", stream =>
/// {
///     var writer = new ParquetRecordWriter(stream);
///     foreach (SeriesResult&lt;Forecast&gt; result in results)
///     {
///         writer.Write(result, result.Value);
///     }
///
///     writer.Finish();
/// });
/// </code>
/// </example>
public sealed class ParquetRecordWriter(Stream stream)
{
    private const string OtherColumns = "Its table has other columns than that of the first series. Write JSON.";

    private readonly Stream stream = Guard.NotNull(stream);

    /// <summary>The series with no result that came before the columns were known.</summary>
    private readonly List<SeriesResult> waiting = [];
    private RowGroups? groups;
    private bool hasIds = true;
    private bool isFinished;

    /// <summary>
    /// The table of each result to write, by its name in JSON, such as tests or states. By default a forecast gives its
    /// periods, a fit its coefficients, and any other result its main table.
    /// </summary>
    public string? TableName { get; init; }

    /// <summary>The names of the parts of an id that has several. Each gets a column after the status.</summary>
    public IReadOnlyList<string> IdColumns
    {
        get;
        init => field = [.. Guard.NoNulls(value)];
    } = [];

    private bool HasColumns => groups is not null;

    /// <summary>
    /// Writes a whole file with the columns time, residual, standardized and fitted, on the scale of the formula's left
    /// side. A fit of several series has them one after another, with their name in a first column.
    /// </summary>
    /// <exception cref="InputException">The fit was loaded from a file, or is of a panel.</exception>
    public static void WriteResiduals(Fit fit, Stream stream)
    {
        ArgumentNullException.ThrowIfNull(fit);
        var writer = new ParquetRecordWriter(stream) { hasIds = false };
        FlatTable[] tables = RecordTables.OfResiduals(fit);
        RowGroups groups = writer.Start(NamesOf(tables[0]), tables[0]);
        Array.ForEach(tables, table => groups.Add(new SeriesResult(id: null, fit.Warnings), table));
        writer.Finish();
    }

    /// <summary>
    /// Takes the columns of a result without writing it, unless the file has its columns already from the first result.
    /// A share of a batch that has no result thus gets the schema of the others.
    /// </summary>
    /// <exception cref="InputException">The result has no such table.</exception>
    public void EnsureColumns(IDescribable result)
    {
        ArgumentNullException.ThrowIfNull(result);
        if (!HasColumns)
        {
            FlatTable table = RecordTables.Of(result, TableName);
            Start(NamesOf(table), table);
        }
    }

    /// <summary>Takes the columns between the id and the status by name, unless the file has its columns.</summary>
    public void EnsureColumns(IReadOnlyList<string> names)
    {
        names = Guard.NoNulls(names);
        if (!HasColumns)
        {
            Start([.. names]);
        }
    }

    /// <summary>Adds the rows of one series. One that has none gets a row for its status.</summary>
    /// <param name="series">Its id and status. If the first has no id, the file has no column of ids.</param>
    /// <param name="result">Its result; null where it has none.</param>
    /// <returns>
    /// The status that was written. It is a failure if the table's columns, or their types, are not those of the first.
    /// </returns>
    /// <exception cref="InputException">The result has no such table.</exception>
    /// <exception cref="InvalidOperationException">The file is finished.</exception>
    public SeriesResult Write(SeriesResult series, IDescribable? result)
    {
        ArgumentNullException.ThrowIfNull(series);
        RequireUnfinished();
        if (!HasColumns && waiting.Count == 0)
        {
            hasIds = series.Id is not null;
        }

        FlatTable? table = result is null ? null : RecordTables.Of(result, TableName);
        if (table is null && !HasColumns)
        {
            waiting.Add(series);
            return series;
        }

        groups ??= Start(NamesOf(table!), table);
        if (table is not null && !groups.TryTakeTypes(table))
        {
            series = new SeriesResult(series.Id, SeriesStatus.Failed, OtherColumns).WithIdParts(series.IdParts);
            table = null;
        }

        groups.Add(series, table);
        return series;
    }

    /// <summary>Writes the last rows and the footer.</summary>
    /// <exception cref="InvalidOperationException">The file is finished already.</exception>
    public void Finish()
    {
        RequireUnfinished();
        isFinished = true;
        groups ??= Start(names: []);
        groups.Finish();
    }

    /// <summary>The table that is written.</summary>
    public override string ToString() => TableName is null ? "Parquet records" : $"Parquet records of {TableName}";

    private static string[] NamesOf(FlatTable table) => Array.ConvertAll(table.Columns, column => column.Key);

    /// <summary>The types come before the series that waited, which may be enough to fill a row group.</summary>
    private RowGroups Start(string[] names, FlatTable? first = null)
    {
        groups = new RowGroups(stream, names, hasIds, [.. IdColumns]);
        if (first is not null)
        {
            groups.TryTakeTypes(first);
        }

        waiting.ForEach(series => groups.Add(series, table: null));
        waiting.Clear();
        return groups;
    }

    private void RequireUnfinished()
    {
        if (isFinished)
        {
            throw new InvalidOperationException("The Parquet file is finished.");
        }
    }
}
