using System.Globalization;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Reports;

namespace Backshift.Cli.Batches;

/// <summary>
/// Goes on from the output of an earlier run. Its records must be the first series of the input, in order, and the last of them with a result
/// is computed again and must come out the same: so a file never mixes the results of different options.
/// </summary>
internal sealed class Resumption(string path, RecordFormat format, BatchSummary summary)
{
    private WrittenRecord? check;
    private string header = "";
    private long length;

    /// <summary>The series to check, if there is one, and then those that have no record. Records with no result among them are all done again.</summary>
    public IEnumerable<NamedTable> Remaining(IEnumerable<NamedTable> series)
    {
        using IEnumerator<NamedTable> input = series.GetEnumerator();
        if (Earlier().Any(HasResult))
        {
            yield return Skip(input);
        }

        while (input.MoveNext())
        {
            yield return input.Current;
        }
    }

    /// <summary>Whether this is the result to check. If so it must match, and the writer goes on after the earlier records.</summary>
    public bool Confirms(SeriesResult<Rendered> result, RecordWriter writer)
    {
        if (check is null)
        {
            return false;
        }

        if (result.Value is not { } record || record.Format.Header(withId: true) != header || !Agree(record.Text, check.Text))
        {
            throw Refusal($"the record of '{result.Id}' comes out differently now, so the data or the options have changed.");
        }

        writer.Continue(length, record.Format);
        check = null;
        return true;
    }

    private static bool HasResult(WrittenRecord record) => record.Series.Status is SeriesStatus.Ok or SeriesStatus.Fallback;

    /// <summary>Another processor rounds differently, so numbers need only be close.</summary>
    private static bool Agree(string now, string before)
    {
        char[] separators = [',', ':', '[', ']', '}', '\n'];
        string[] a = now.Split(separators), b = before.Split(separators);
        return a.Length == b.Length && a.Zip(b).All(pair => pair.First == pair.Second
            || (double.TryParse(pair.First, CultureInfo.InvariantCulture, out double x) && double.TryParse(pair.Second, CultureInfo.InvariantCulture, out double y) && Math.Abs(x - y) <= 1e-3 * Math.Abs(y)));
    }

    private NamedTable Skip(IEnumerator<NamedTable> input)
    {
        NamedTable? again = null;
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
            (again, check) = HasResult(record) ? (input.Current, record) : (again, check);
            length = record.End;
        }

        return again!;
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
