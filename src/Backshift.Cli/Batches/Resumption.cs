using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Reports;

namespace Backshift.Cli.Batches;

/// <summary>
/// Goes on from the output of an earlier run. Its records must be the first series of the input, in order. The first
/// and last of them with a result are computed again and must come out the same, which shows changed options.
/// </summary>
internal sealed class Resumption(string path, RecordFormat format, BatchSummary summary)
{
    private readonly Queue<WrittenRecord> checks = [];
    private string header = "";
    private long length;

    /// <summary>The series to check, if there are any, and then those that have no record. Records with no result among them are all done again.</summary>
    public IEnumerable<NamedTable> Remaining(IEnumerable<NamedTable> series)
    {
        using IEnumerator<NamedTable> input = series.GetEnumerator();
        List<NamedTable> toCheck = Earlier().Any(HasResult) ? Skip(input) : [];
        foreach (NamedTable table in toCheck)
        {
            yield return table;
        }

        while (input.MoveNext())
        {
            yield return input.Current;
        }
    }

    /// <summary>Whether this is a result to check. It must match, and after the last the writer goes on.</summary>
    public bool Confirms(SeriesResult<Rendered> result, RecordWriter writer)
    {
        if (!checks.TryDequeue(out WrittenRecord? check))
        {
            return false;
        }

        if (result.Value is not { } record || record.Format.Header(withId: true) != header || !RecordComparison.Agree(record.Text, check.Text))
        {
            throw Refusal($"the record of '{result.Id}' comes out differently now, so the data or the options have changed.");
        }

        if (checks.Count == 0)
        {
            writer.Continue(length, record.Format);
        }

        return true;
    }

    private static bool HasResult(WrittenRecord record) => record.Series.Status is SeriesStatus.Ok or SeriesStatus.Fallback;

    /// <summary>Passes over the series that have records, and returns those to check.</summary>
    private List<NamedTable> Skip(IEnumerator<NamedTable> input)
    {
        List<(NamedTable Series, WrittenRecord Record)> firstAndLast = [];
        foreach (WrittenRecord record in Earlier())
        {
            if (!input.MoveNext())
            {
                throw Refusal($"it has '{record.Series.Id}' after the last series of the input.");
            }

            if (input.Current.Id != record.Series.Id)
            {
                throw Refusal($"it has '{record.Series.Id}' where the input has '{input.Current.Id}'.");
            }

            summary.Add(record.Series.Status == SeriesStatus.Ok || record.Series.Reason is not null ? record.Series : new SeriesResult(record.Series.Id, record.Series.Status, "The earlier run gave the reason."));
            length = record.End;
            if (HasResult(record))
            {
                if (firstAndLast.Count == 2)
                {
                    firstAndLast.RemoveAt(1);
                }

                firstAndLast.Add((input.Current, record));
            }
        }

        firstAndLast.ForEach(pair => checks.Enqueue(pair.Record));
        return firstAndLast.ConvertAll(pair => pair.Series);
    }

    private IEnumerable<WrittenRecord> Earlier()
    {
        using FileStream stream = Guarded(() => File.OpenRead(path));
        var reader = new RecordReader(stream, format);
        using IEnumerator<WrittenRecord> records = reader.Read().GetEnumerator();
        while (Guarded(records.MoveNext))
        {
            header = reader.Header;
            yield return records.Current;
        }
    }

    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            throw Refusal(char.ToLowerInvariant(error.Message[0]) + error.Message[1..]);
        }
    }

    private InputException Refusal(string cause) => new($"--resume cannot go on from '{path}': {cause} Give the options of the earlier run, or leave out --resume to start again.");
}
