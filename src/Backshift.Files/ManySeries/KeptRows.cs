using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>The rows of data whose ids pass a test. A run of rows with one id is tested once.</summary>
internal sealed class KeptRows(TableBody body, Predicate<string> keeps)
{
    private string? presentId;
    private bool isKept;

    /// <inheritdoc cref="NextRow"/>
    public Row? Next(out ParsedTime time)
    {
        for (Row? row = body.Next(out time); row is not null; row = body.Next(out time))
        {
            ReadOnlySpan<char> id = row[body.Collector.Id];
            if (presentId is null || !id.SequenceEqual(presentId))
            {
                presentId = id.ToString();
                isKept = keeps(presentId);
            }

            if (isKept)
            {
                return row;
            }

            body.SkipSameId(presentId);
        }

        return null;
    }
}
