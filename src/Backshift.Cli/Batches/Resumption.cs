using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Reports;

namespace Backshift.Cli;

/// <summary>
/// Goes on from the output of an earlier run. Its records must be the first series of the input, in order. The first
/// and last of them with a result are computed again and must come out the same, which shows changed options.
/// </summary>
internal sealed class Resumption(string path, RecordFormat format, Action<SeriesResult> count)
{
    /// <summary>The earlier records whose series are being computed again.</summary>
    private readonly Queue<WrittenRecord> unconfirmed = [];
    private string earlierHeader = "";

    /// <summary>The length of the file up to the end of its last whole record.</summary>
    private long keptLength;

    /// <summary>
    /// The series to check, and then those that have no record. If no record has a result, there is nothing to check
    /// the options against, and every series is done again.
    /// </summary>
    public IEnumerable<NamedTable> Remaining(IEnumerable<NamedTable> series)
    {
        using IEnumerator<NamedTable> input = series.GetEnumerator();
        if (EarlierRecords().Any(HasResult))
        {
            foreach (Check check in SkipRecorded(input))
            {
                yield return check.Series;
            }
        }

        while (input.MoveNext())
        {
            yield return input.Current;
        }
    }

    /// <summary>Whether this is a result to check. It must match, and after the last the writer goes on.</summary>
    public bool Confirms(SeriesResult<Rendered> result, RecordWriter writer)
    {
        if (!unconfirmed.TryDequeue(out WrittenRecord? earlier))
        {
            return false;
        }

        Rendered? record = result.Value;
        if (record is null || !Matches(record, earlier))
        {
            throw Refusal(
                $"the record of '{result.Id}' comes out differently now, so the data or the options have changed."
            );
        }

        if (unconfirmed.Count == 0)
        {
            writer.Continue(keptLength, record.Format);
        }

        return true;
    }

    private static bool HasResult(WrittenRecord record) =>
        record.Series.Status is SeriesStatus.Ok or SeriesStatus.Fallback;

    /// <summary>CSV keeps a failure's status but not its reason, which the summary shows.</summary>
    private static SeriesResult WithReason(SeriesResult series)
    {
        if (series.Status == SeriesStatus.Ok || series.Reason is not null)
        {
            return series;
        }

        return new SeriesResult(series.Id, series.Status, "The earlier run gave the reason.");
    }

    private bool Matches(Rendered record, WrittenRecord earlier) =>
        record.Format.Header(withId: true) == earlierHeader && RecordComparison.Agree(record.Text, earlier.Text);

    /// <summary>Passes over the series that have records, and returns the first and last with a result.</summary>
    private List<Check> SkipRecorded(IEnumerator<NamedTable> input)
    {
        List<Check> firstAndLast = [];
        foreach (WrittenRecord record in EarlierRecords())
        {
            NamedTable series = NextSeries(input, record.Series.Id);
            count(WithReason(record.Series));
            keptLength = record.End;
            if (!HasResult(record))
            {
                continue;
            }

            if (firstAndLast.Count == 2)
            {
                firstAndLast.RemoveAt(1);
            }

            firstAndLast.Add(new Check(series, record));
        }

        firstAndLast.ForEach(check => unconfirmed.Enqueue(check.Record));
        return firstAndLast;
    }

    /// <summary>The next series of the input, which must be the one of the next record.</summary>
    private NamedTable NextSeries(IEnumerator<NamedTable> input, string? recordedId)
    {
        if (!input.MoveNext())
        {
            throw Refusal($"it has '{recordedId}' after the last series of the input.");
        }

        if (input.Current.Id != recordedId)
        {
            throw Refusal($"it has '{recordedId}' where the input has '{input.Current.Id}'.");
        }

        return input.Current;
    }

    private IEnumerable<WrittenRecord> EarlierRecords()
    {
        using FileStream stream = ReadOrRefuse(() => File.OpenRead(path));
        var reader = new RecordReader(stream, format);
        using IEnumerator<WrittenRecord> records = reader.Read().GetEnumerator();
        while (ReadOrRefuse(records.MoveNext))
        {
            earlierHeader = reader.Header;
            yield return records.Current;
        }
    }

    private T ReadOrRefuse<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            string cause = AdviceWording.MessageOf(error);
            throw Refusal(char.ToLowerInvariant(cause[0]) + cause[1..]);
        }
    }

    private InputException Refusal(string cause) =>
        new(
            $"--resume cannot go on from '{path}': {cause} "
                + "Give the options of the earlier run, or leave out --resume to start again."
        );

    /// <summary>A series to compute again, and the record that it must match.</summary>
    private sealed record Check(NamedTable Series, WrittenRecord Record);
}
