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

        Trial best = new(text, candidates[0]);
        foreach (char candidate in candidates[1..])
        {
            var trial = new Trial(text, candidate);
            best = trial.Score > best.Score || (best.Width == 1 && trial.Width > 1 && trial.Score == best.Score && candidate != ' ') ? trial : best;
        }

        var whole = new Trial(text, Tokenizer.NoSeparator);
        if (best.Separator is not (',' or ' ') || whole.Score == 0 || whole.Score < best.Score || whole.ValueRows < best.ValueRows)
        {
            return best.Separator == ' ' && best.Score == 0 ? Tokenizer.NoSeparator : best.Separator;
        }

        // Each line reads as one value, such as 12,5, and as several cells too. A header or a running first cell decides.
        return whole.HasDates ? (best.Separator == ',' ? ',' : Tokenizer.NoSeparator)
            : best.Width == 1 || best.IsRagged || (best.Separator == ',' && decimalMark == ',') ? Tokenizer.NoSeparator
            : best.HeaderWidth == best.Width && (best.Separator == ',' || best.CountsRows) ? best.Separator
            : best.HeaderWidth == 1 ? Tokenizer.NoSeparator
            : best.CountsRows ? best.Separator
            : throw new InputException($"Lines such as {Wording.Quote(whole.Example)} can be one number or several cells. Say which with --separator none or --separator {(best.Separator == ',' ? "comma" : "space")}.");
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

            Width = ValueRows > 0 ? Width : Math.Max(HeaderWidth, 1);
        }

        public char Separator { get; }

        /// <summary>The characters that stand in numbers and dates.</summary>
        public int Score { get; private set; }

        public int ValueRows { get; private set; }

        /// <summary>The most cells in a row that has values.</summary>
        public int Width { get; private set; }

        public bool IsRagged { get; private set; }

        public bool HasDates { get; private set; }

        /// <summary>The cells of the last row before the values; 0 if there is none.</summary>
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
                HeaderWidth = ValueRows == 0 && row.Width > 0 ? row.Count : HeaderWidth;
                return;
            }

            IsRagged |= ValueRows > 0 && row.Count != Width;
            Example = ValueRows == 0 ? row[0].ToString() : Example;
            (Score, ValueRows, Width) = (Score + score, ValueRows + 1, Math.Max(Width, row.Count));
            firsts.Add(NumberText.TryPlain(row[0], '.', out double first) ? first : double.NaN);
        }
    }
}
