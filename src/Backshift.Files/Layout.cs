using Backshift.Data;

namespace Backshift.Files;

/// <summary>Where the table stands among the first rows of a file: the names of its columns, and the index of its first row of data.</summary>
internal sealed record Layout(string[] Header, int FirstData, Row? HeaderRow)
{
    /// <summary>The rows looked at to tell the columns of numbers and dates from those of text.</summary>
    private const int RowsSurveyed = 200;

    private enum Cell
    {
        Missing,
        Text,
        Number,
        Date,
    }

    /// <summary>Finds the header among the rows above the first run of data, or takes the one on the given line (0 for none).</summary>
    public static Layout Find(List<Row> rows, ReadOptions options)
    {
        if (!rows.Exists(row => row.Width > 0))
        {
            throw new InputException("The file is empty.");
        }

        Cell[][] cells = Classify(rows);
        Cell[] kinds = ColumnKinds(cells);
        int run = FirstRun(cells, kinds), header = options.HeaderRow switch
        {
            null => BestHeader(rows, cells, kinds, run, options),
            0 => -1,
            int line => rows.FindIndex(row => row.Number == line && row.Width > 0) is >= 0 and var found ? found : throw new InputException(Invariant($"--header names line {line}, which is empty or not among the first {rows.Count}.")),
        };

        int top = header >= 0 ? header : run;
        if (options.HeaderRow is null && top < cells.Length && RunsAcross(rows[top], cells[top], kinds))
        {
            throw new InputException(Invariant($"Times run across row {rows[top].Number}, such as {Wording.Quote(rows[top][cells[top].Length - 1].ToString())}. Transpose the table so that each time has a row, or take them as the names of columns with --header {rows[top].Number}."));
        }

        // Under the header of a lone column, an empty row may be a missing value, and text a slip.
        int first = header + 1, end = header >= 0 && kinds.Length == 1 ? first : run;
        while (first < end && (rows[first].Width == 0 || (header < 0 ? options.HeaderRow is null && IsTitle(rows[first], cells[first], kinds) : IsUnits(rows[first], cells[first], kinds))))
        {
            first++;
        }

        return new Layout(Names(header < 0 ? null : rows[header], rows[first..]), first, header < 0 ? null : rows[header]);
    }

    /// <summary>Whether the top row ends in dates or successive years, over rows that start with a label and not a time.</summary>
    private static bool RunsAcross(Row row, Cell[] cells, Cell[] kinds)
    {
        int last = cells.Length - 1;
        if (last < 3 || last >= kinds.Length || kinds[0] != Cell.Text || Array.IndexOf(kinds, Cell.Date) >= 0)
        {
            return false;
        }

        return cells is [.., Cell.Date, Cell.Date, Cell.Date] || (NumberText.TryPlain(row[last], '.', out double year) && year is > 1800 and < 2100
            && row[last - 1].SequenceEqual(Wording.Number(year - 1)) && row[last - 2].SequenceEqual(Wording.Number(year - 2)));
    }

    private static Cell[][] Classify(List<Row> rows)
    {
        var cells = new List<Cell[]>();
        for (int i = 0, withValues = 0; i < rows.Count && withValues < RowsSurveyed; i++)
        {
            Row row = rows[i];
            var kinds = new Cell[row.Width];
            bool hasValues = false;
            for (int c = 0; c < kinds.Length; c++)
            {
                kinds[c] = NumberText.IsMissing(row[c]) ? Cell.Missing : DateText.ReadSpelled(row[c]).IsTime ? Cell.Date : NumberText.IsNumber(row[c]) ? Cell.Number : Cell.Text;
                hasValues |= kinds[c] > Cell.Text;
            }

            cells.Add(kinds);
            withValues += hasValues ? 1 : 0;
        }

        return [.. cells];
    }

    /// <summary>What each column mostly holds, in the rows that have any value.</summary>
    private static Cell[] ColumnKinds(Cell[][] cells)
    {
        var counts = new List<int[]>();
        foreach (Cell[] row in cells)
        {
            bool hasValues = Array.Exists(row, cell => cell > Cell.Text);
            for (int c = 0; c < row.Length && hasValues; c++)
            {
                if (c == counts.Count)
                {
                    counts.Add(new int[4]);
                }

                counts[c][(int)row[c]]++;
            }
        }

        var kinds = new Cell[counts.Count];
        for (int c = 0; c < kinds.Length; c++)
        {
            int texts = counts[c][(int)Cell.Text], numbers = counts[c][(int)Cell.Number], dates = counts[c][(int)Cell.Date];
            kinds[c] = texts + numbers + dates == 0 ? Cell.Missing : texts > 2 * (numbers + dates) ? Cell.Text : dates > numbers ? Cell.Date : Cell.Number;
        }

        return kinds;
    }

    /// <summary>True for a row whose first value stands where values do, false where text stands there, and null where nothing does.</summary>
    private static bool? IsData(Cell[] row, Cell[] kinds)
    {
        for (int c = 0; c < Math.Min(row.Length, kinds.Length); c++)
        {
            if (kinds[c] > Cell.Text && row[c] != Cell.Missing)
            {
                return row[c] == kinds[c];
            }
        }

        return null;
    }

    /// <summary>The first row of three that look like data, or of as many as there are; past the rows if none does.</summary>
    private static int FirstRun(Cell[][] cells, Cell[] kinds)
    {
        int best = cells.Length, longest = 0;
        for (int i = 0, start = 0, length = 0; i < cells.Length && longest < 3; i++)
        {
            bool? isData = IsData(cells[i], kinds);
            (start, length) = isData is null ? (start, length) : isData.Value ? (length == 0 ? i : start, length + 1) : (start, 0);
            (best, longest) = length > longest ? (start, length) : (best, longest);
        }

        return best;
    }

    /// <summary>The row that names most columns, and above all those that the user named; -1 where only titles stand above the data.</summary>
    private static int BestHeader(List<Row> rows, Cell[][] cells, Cell[] kinds, int run, ReadOptions options)
    {
        string[] wanted = [.. options.Columns ?? [], options.IdColumn ?? "unique_id", options.TimeColumn ?? "ds"];
        int lastEmpty = run == 0 ? -1 : Array.FindLastIndex(cells, run - 1, row => row.Length == 0), best = -1, bestScore = int.MinValue;
        for (int i = 0; i < run; i++)
        {
            if (HeaderScore(rows[i], cells[i], kinds, wanted) is not { } score || (best >= 0 && Notes.Repeats(rows[i], rows[best])))
            {
                continue;
            }

            // In a lone column, text under the header is more likely a slip in the first value than a second header.
            if (best >= 0 && best == i - 1 && kinds.Length == 1 && score < 20 && !IsTitleOver(rows[best][0], rows[i][0]))
            {
                break;
            }

            // A header stands close above its data. Of two as good, the upper is a title, unless the file has no values at all.
            score -= i < lastEmpty ? 2 : 0;
            if (score > bestScore || (score == bestScore && kinds.Length > 0))
            {
                (best, bestScore) = (i, score);
            }
        }

        return best < 0 && run < cells.Length && HeaderAmidData(rows[run], cells[run], kinds) ? run : best;
    }

    /// <summary>How much a row looks like the names of the columns; null if it cannot be.</summary>
    private static int? HeaderScore(Row row, Cell[] cells, Cell[] kinds, string[] wanted)
    {
        int score = 0, filled = 0, hits = 0, width = Array.FindAll(kinds, kind => kind != Cell.Missing).Length;
        for (int c = 0; c < cells.Length; c++)
        {
            ReadOnlySpan<char> name = Name(row, c);
            bool overData = kinds.Length == 0 || (c < kinds.Length && kinds[c] != Cell.Missing);
            filled += name.IsEmpty ? 0 : 1;
            hits += NumberText.IsAmong(name, wanted) ? 1 : 0;
            score += name.IsEmpty ? (c == 0 ? 1 : 0) : !overData || (c > 0 && name.SequenceEqual(row[c - 1])) ? 0 : IsUnit(name) || char.IsAsciiDigit(name[0]) || cells[c] > Cell.Text ? 1 : TimeNames.Of(name) != TimeName.None ? 4 : 2;
        }

        if (hits == 0 && (filled == 0 || IsData(cells, kinds) == true || Array.TrueForAll(cells, cell => cell == Cell.Missing)))
        {
            return null;
        }

        // Row names have no name of their own.
        bool namesAllButFirst = filled == width - 1 && (row[0].IsEmpty || (row.Count < width && !row[0].ContainsAny(' ', ':')));
        return hits > 0 || 2 * filled > width || namesAllButFirst ? score + (20 * hits) - (row[0].StartsWith('#') ? 1 : 0) : null;
    }

    /// <summary>Whether a row that starts like data names columns all the same: numbered series, under no name for the time.</summary>
    private static bool HeaderAmidData(Row row, Cell[] cells, Cell[] kinds) => cells.Length > 1 && row[0].IsEmpty && (kinds[0] == Cell.Date || (kinds[0] == Cell.Number && row[1] is "0"));

    /// <summary>Whether the upper of two cells is a comment, or a phrase over a name that could not be meant for a value.</summary>
    private static bool IsTitleOver(ReadOnlySpan<char> upper, ReadOnlySpan<char> lower) => upper.StartsWith("# ") || upper.StartsWith("```")
        || (upper.ContainsAny(' ', ':') && !lower.IsEmpty && char.IsLetter(lower[0]) && !lower.ContainsAny('/', '?') && !lower.ContainsAnyInRange('0', '9') && !NumberText.IsAmong(lower, ["inf", "infinity", "none", "missing"]));

    private static bool IsUnit(ReadOnlySpan<char> text) => text[0] is '(' or '[' or '-' or '%' or '$' or '€' or '£';

    /// <summary>Whether a row under the header only gives units or rules a line. One with a slip for a number is data.</summary>
    private static bool IsUnits(Row row, Cell[] cells, Cell[] kinds)
    {
        for (int c = 0; c < Math.Min(cells.Length, kinds.Length); c++)
        {
            if (kinds[c] > Cell.Text && (cells[c] == kinds[c] || (!row[c].IsEmpty && char.IsDigit(row[c][0]))))
            {
                return false;
            }
        }

        return IsData(cells, kinds) == false && Array.FindAll(kinds, kind => kind > Cell.Text).Length > 1;
    }

    private static bool IsTitle(Row row, Cell[] cells, Cell[] kinds) => IsData(cells, kinds) != true && Array.Exists(cells, cell => cell == Cell.Text) && row[0] is not [>= '0' and <= '9', ..] && 2 * cells.Length <= kinds.Length + 1;

    private static ReadOnlySpan<char> Name(Row row, int cell) => (cell == 0 ? row[0].TrimStart("#\uFEFF") : row[cell]).Trim();

    private static string[] Names(Row? header, List<Row> data)
    {
        var widths = new List<int>();
        foreach (Row row in data)
        {
            if (row.Width > 0)
            {
                widths.Add(row.Width);
            }
        }

        widths.Sort();
        int usual = widths.Count == 0 ? 0 : widths[widths.Count / 2];

        // R leaves the column of row names out of the header. Other surplus cells are a fault, such as a comma in a number.
        int shift = header is not null && usual == header.Count + 1 && HasRowNames(header, data, usual) ? 1 : 0;
        var names = new string[header is null ? usual : header.Count + shift];
        for (int c = 0; c < names.Length; c++)
        {
            names[c] = header is null ? "v" + Wording.Integer(c + 1) : c < shift ? "" : string.Join(' ', Name(header, c - shift).ToString().Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries));
        }

        return names;
    }

    /// <summary>Whether the first cells count the rows or date them, and the header's first name is plainly not theirs.</summary>
    private static bool HasRowNames(Row header, List<Row> data, int width)
    {
        List<Row> full = data.FindAll(row => row.Count >= width);
        bool namesTime = TimeNames.Within(header[0].ToString()) != TimeName.None;
        bool nextIsTime = DateText.Read(full[0][1]) is { IsTime: true } next && (next.Form != StampForm.Number || full.Count == 1 || DateText.Read(full[1][1]).Number - next.Number is > 0 and <= 1);
        return full.Count >= 0.9 * data.Count(row => row.Width > 1) && (!namesTime || nextIsTime)
            && full.Select((row, i) => row[0].SequenceEqual(Wording.Integer(i + 1)) || (!namesTime && DateText.ReadSpelled(row[0]).IsTime)).All(isName => isName);
    }
}
