using Backshift.Data;

namespace Backshift.Files;

/// <summary>Finds the separator of delimited text: the one under which most of the text reads as numbers and dates.</summary>
internal static class Dialect
{
    private const int Lines = 200;

    /// <summary>The separator that a first line such as sep=; declares.</summary>
    public static char? Declared(ReadOnlySpan<char> text) =>
        text.TrimStart('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', < '\x7F' and not ('"' or '\n' or '\r') and var separator, '\n' or '\r' or '"', ..] ? separator : null;

    public static char Separator(ReadOnlySpan<char> start, char? decimalMark)
    {
        string text = FirstLines(start);
        List<char> candidates = [];
        foreach (char candidate in "\t;|, ")
        {
            if (text.Contains(candidate))
            {
                candidates.Add(candidate);
            }
        }

        // A file whose only marks are commas and whose first line has one is the plain case, and needs no trial.
        if (candidates is [] or ['\t' or ';' or '|'] || (candidates is [','] && char.IsLetter(text[0]) && text.AsSpan().IndexOfAny(",\r\n") is var first && text[first] == ','))
        {
            return candidates.Count == 0 ? Tokenizer.NoSeparator : candidates[0];
        }

        Trial? best = null;
        foreach (char candidate in candidates)
        {
            // A sign that parts the header too beats one that only stands in text. Spaces stand in most text, so they come last.
            var trial = new Trial(text, candidate);
            bool isBetter = best is null || (candidate == ' ' ? !best.PartsHeader && !trial.IsRagged && trial.Score > best.Score
                : trial.PartsHeader != best.PartsHeader ? trial.PartsHeader : trial.Score > best.Score);
            best = trial.PartsRows && isBetter ? trial : best;
        }

        return best is null ? Tokenizer.NoSeparator : best.Separator is ',' or ' ' ? OrNone(best, new Trial(text, Tokenizer.NoSeparator), decimalMark) : best.Separator;
    }

    /// <summary>Where each line reads as one value, such as 12,5, and as several cells too, the header or a running first cell decides.</summary>
    private static char OrNone(Trial parted, Trial whole, char? decimalMark)
    {
        bool isComma = parted.Separator == ',';
        return whole.Score == 0 || whole.Score < parted.Score ? parted.Separator
            : whole.HasDates ? (isComma ? ',' : Tokenizer.NoSeparator)
            : isComma && decimalMark == ',' ? Tokenizer.NoSeparator
            : (isComma && parted.PartsHeader) || (parted.CountsRows && parted.HeaderWidth != 1) ? parted.Separator
            : !parted.CountsRows && (parted.HeaderWidth == 1 || parted.IsRagged) ? Tokenizer.NoSeparator
            : throw new InputException($"Lines such as {Wording.Quote(whole.Example)} can be one number or several cells. Say which with --separator none or --separator {(isComma ? "comma" : "space")}.");
    }

    private static string FirstLines(ReadOnlySpan<char> text)
    {
        int length = 0;
        for (int line = 0; line < Lines && text[length..].IndexOfAny('\n', '\r') is >= 0 and var found; line++)
        {
            length += found + (text[(length + found)..].StartsWith("\r\n") ? 2 : 1);
        }

        return (text[length..].ContainsAny('\n', '\r') ? text[..length] : text).ToString();
    }

    /// <summary>The first lines under one separator.</summary>
    private sealed class Trial
    {
        private readonly List<double> firsts = [];
        private readonly List<int> widths = [];
        private int wordsAbove;

        public Trial(string text, char separator)
        {
            Separator = separator;
            var tokenizer = new Tokenizer(new StringReader(text), text.Length + 1) { Separator = separator };
            try
            {
                while (tokenizer.Next() is { } row)
                {
                    Add(row);
                }
            }
            catch (InputException)
            {
                // A quote that is cut off by the end of the sample, or misplaced under this separator, only ends the trial.
            }
        }

        public char Separator { get; }

        /// <summary>The characters that stand in numbers and dates.</summary>
        public int Score { get; private set; }

        /// <summary>Whether most rows with values have several cells; in a file with no values, whether its header has.</summary>
        public bool PartsRows => widths.Count == 0 ? PartsHeader && Separator != ' ' : 2 * widths.FindAll(width => width > 1).Count > widths.Count || (PartsHeader && Separator != ' ' && widths.Exists(width => width > 1));

        public bool PartsHeader => HeaderWidth > 1;

        /// <summary>Whether more than a few rows with values differ in their number of cells from the rest.</summary>
        public bool IsRagged => widths.Count > 0 && 10 * widths.FindAll(width => width != widths[widths.Count / 2]).Count > widths.Count;

        public bool HasDates { get; private set; }

        /// <summary>The most cells in a row of words above the values; 0 if there is none.</summary>
        public int HeaderWidth { get; private set; }

        public string Example { get; private set; } = "";

        /// <summary>Whether the first cell mostly goes up by one.</summary>
        public bool CountsRows => firsts.Count > 2 && 4 * firsts.Skip(1).Where((value, i) => value - firsts[i] == 1).Count() >= 3 * (firsts.Count - 1);

        private void Add(Row row)
        {
            int score = 0;
            for (int cell = 0; cell < row.Count; cell++)
            {
                // A comma at the end of a number is a separator.
                bool isNumber = NumberText.IsNumber(row[cell]) && row[cell][^1] != ',', isDate = !isNumber && DateText.ReadSpelled(row[cell]).IsTime;
                score += isNumber || isDate ? row[cell].Length : 0;
                HasDates |= isDate;
            }

            if (score == 0)
            {
                // A title may hold a number or two, so words count as a header until several rows of values have gone by.
                wordsAbove = widths.Count < 5 && row.Width > 0 && !row[0].StartsWith("# ") ? Math.Max(wordsAbove, row.Count) : wordsAbove;
                HeaderWidth = widths.Count == 0 ? wordsAbove : HeaderWidth;
                return;
            }

            (Score, HeaderWidth, Example) = (Score + score, wordsAbove, widths.Count == 0 ? row[0].ToString() : Example);
            widths.Add(row.Count);
            firsts.Add(NumberText.TryPlain(row[0], '.', out double first) ? first : double.NaN);
        }
    }
}
