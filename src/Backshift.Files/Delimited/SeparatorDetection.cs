namespace Backshift.Files;

/// <summary>
/// Finds the separator of delimited text: the one under which most of the text reads as numbers and dates.
/// </summary>
internal static class SeparatorDetection
{
    private const int LinesTried = 200;

    private const int FewestRowsOfTable = 5;

    /// <summary>In order of preference, where two do equally well.</summary>
    private const string Candidates = "\t;|, ";

    /// <summary>The separator that a first line such as sep=; declares, as Excel reads it.</summary>
    public static char? Declared(ReadOnlySpan<char> text)
    {
        if (
            text.TrimStart('"')
            is not ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', char separator, '\n' or '\r' or '"', ..]
        )
        {
            return null;
        }

        return separator is <= '~' and not ('"' or '\n' or '\r') ? separator : null;
    }

    /// <summary>The separator, or <see cref="Tokenizer.NoSeparator"/> for a file with one column.</summary>
    /// <param name="table">The text from about the top of the table on.</param>
    /// <param name="decimalMark">The decimal mark, if the user gave one.</param>
    public static char Find(ReadOnlySpan<char> table, char? decimalMark)
    {
        string text = FirstLines(table);
        List<char> present = [];
        foreach (char candidate in Candidates)
        {
            if (text.Contains(candidate))
            {
                present.Add(candidate);
            }
        }

        // The plain cases need no trial: the one sign present stands in no number, or is a comma that splits a header.
        if (present is ['\t' or ';' or '|'] || (present is [','] && StartsWithWordAndComma(text)))
        {
            return present[0];
        }

        SeparatorTrial? best = BestTrial(text, present);
        if (best is null)
        {
            return Tokenizer.NoSeparator;
        }

        bool mayStandWithinValues = best.Separator is ',' or ' ';
        if (mayStandWithinValues && IsOneColumn(best, new SeparatorTrial(text, Tokenizer.NoSeparator), decimalMark))
        {
            return Tokenizer.NoSeparator;
        }

        return best.Separator;
    }

    private static bool StartsWithWordAndComma(string text)
    {
        int endOfFirstCell = text.AsSpan().IndexOfAny(",\r\n");
        return char.IsLetter(text[0]) && text[endOfFirstCell] == ',';
    }

    /// <summary>The best of the separators that split the rows; null if none does.</summary>
    private static SeparatorTrial? BestTrial(string text, List<char> separators)
    {
        SeparatorTrial? best = null;
        foreach (char separator in separators)
        {
            var trial = new SeparatorTrial(text, separator);
            if (trial.SplitsRows && (best is null || Beats(trial, best)))
            {
                best = trial;
            }
        }

        return best;
    }

    private static bool Beats(SeparatorTrial trial, SeparatorTrial best)
    {
        // A sign that stands only in the titles finds no values in the rows below them.
        if (trial.ValueRows >= FewestRowsOfTable && trial.ValueRows > 2 * best.ValueRows && trial.Score > best.Score)
        {
            return true;
        }

        // Spaces stand in most text, so they must give even rows, and yield to any sign that splits the header.
        if (trial.Separator == ' ')
        {
            return !best.SplitsHeader && !trial.IsRagged && trial.Score > best.Score;
        }

        // A sign that splits the header too beats one that only stands in text.
        if (trial.SplitsHeader != best.SplitsHeader)
        {
            return trial.SplitsHeader;
        }

        return trial.Score > best.Score;
    }

    /// <summary>
    /// Where each line reads as one value, such as 12,5, and as several cells too, the header or a running first cell
    /// decides.
    /// </summary>
    /// <param name="split">The lines split at commas or at spaces.</param>
    /// <param name="whole">The lines as one cell each.</param>
    /// <param name="decimalMark">The decimal mark, if the user gave one.</param>
    /// <exception cref="InputException">Nothing decides.</exception>
    private static bool IsOneColumn(SeparatorTrial split, SeparatorTrial whole, char? decimalMark)
    {
        if (whole.Score == 0 || whole.Score < split.Score)
        {
            return false;
        }

        // Dates often have spaces in them, but what reads as a date across a comma is more likely two cells.
        bool isComma = split.Separator == ',';
        if (whole.HasDates)
        {
            return !isComma;
        }

        if (isComma && decimalMark == ',')
        {
            return true;
        }

        if (isComma && split.SplitsHeader)
        {
            return false;
        }

        bool headerHasOneName = split.HeaderWidth == 1;
        if (split.FirstCellCountsRows && !headerHasOneName)
        {
            return false;
        }

        if (!split.FirstCellCountsRows && (headerHasOneName || split.IsRagged))
        {
            return true;
        }

        Message several = isComma ? ReadAdvice.CommaSeparator : ReadAdvice.SpaceSeparator;
        throw new InputException(
            $"Lines such as {Wording.Quote(whole.Example)} can be one number or several cells. "
                + Message.Of($"Say which with {ReadAdvice.NoSeparator} or {several}.")
        );
    }

    /// <summary>The lines to try; all of the text, where no whole line follows them.</summary>
    private static string FirstLines(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> rest = TextLines.Skip(text, LinesTried);
        return rest.ContainsAny('\n', '\r') ? text[..^rest.Length].ToString() : text.ToString();
    }
}
