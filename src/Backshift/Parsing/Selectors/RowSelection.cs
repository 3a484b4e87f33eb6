using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>Takes times and values from typed rows by selectors, in one pass over their source.</summary>
internal class RowSelection<T>
{
    private readonly Func<T, ParsedTime> timeOf;
    private readonly SelectedColumn<T>[] columns;
    private readonly Aggregation? aggregation;
    private readonly List<ParsedTime> times = [];

    /// <exception cref="InputException">The columns are not valid, or text would be aggregated.</exception>
    public RowSelection(Func<T, ParsedTime> timeOf, Action<ColumnSelectors<T>> columns, Aggregation? aggregation)
    {
        this.timeOf = timeOf;
        this.columns = ColumnSelectors<T>.Choose(columns);
        this.aggregation = aggregation;
        if (aggregation is not null && Array.Find(this.columns, column => column.IsText) is { } text)
        {
            throw new InputException(
                $"Column {Wording.Quote(text.Name)} holds text, which cannot be summed or averaged. "
                    + "Give a flag for each level that matters."
            );
        }
    }

    /// <summary>Reads all the rows, and gives what <paramref name="finish"/> then makes.</summary>
    public TResult Read<TResult>(IEnumerable<T> source, Func<SelectedRows, TResult> finish)
    {
        ArgumentNullException.ThrowIfNull(source);
        foreach (T row in source)
        {
            Add(row);
        }

        return finish(Rows());
    }

    /// <inheritdoc cref="Read"/>
    public Task<TResult> ReadAsync<TResult>(
        IAsyncEnumerable<T> source,
        Func<SelectedRows, TResult> finish,
        CancellationToken cancellation
    )
    {
        // A wrong argument is thrown at once, and not through the task.
        ArgumentNullException.ThrowIfNull(source);
        return ReadAll();

        async Task<TResult> ReadAll()
        {
            cancellation.ThrowIfCancellationRequested();
            await foreach (T row in source.WithCancellation(cancellation).ConfigureAwait(false))
            {
                cancellation.ThrowIfCancellationRequested();
                Add(row);
            }

            return finish(Rows());
        }
    }

    protected virtual void Add(T row)
    {
        times.Add(timeOf(row));
        foreach (SelectedColumn<T> column in columns)
        {
            column.Add(row);
        }
    }

    private SelectedRows Rows()
    {
        if (times.Count == 0)
        {
            throw new InputException("The source is empty: the query or collection gave no rows.");
        }

        return new SelectedRows(Array.ConvertAll(columns, column => column.ToColumn()), [.. times], aggregation);
    }
}
