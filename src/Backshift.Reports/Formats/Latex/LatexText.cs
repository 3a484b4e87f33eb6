using System.Globalization;
using System.Text;

namespace Backshift.Reports;

/// <summary>One character as LaTeX sets it.</summary>
/// <param name="Text">The character, with any accents that combine with it.</param>
/// <param name="Code">What sets it under pdfLaTeX.</param>
/// <param name="Width">Its width in points in 10-point Computer Modern, or a little more.</param>
/// <param name="IsStandIn">Whether the code only stands in for it, so that other engines are to get the text.</param>
internal sealed record Glyph(string Text, string Code, double Width, bool IsStandIn = false)
{
    public bool IsSpace => Code == " ";

    /// <summary>Whether a word that is too long for a line is best broken after it.</summary>
    public bool EndsPart => Text is "," or ":" or "+" or "-" or "/" or "_" or "*" or "(" or ">" or "~";
}

/// <summary>Turns text into LaTeX that shows it as it is, and measures it.</summary>
internal static class LatexText
{
    /// <summary>The command that takes some text and what stands in for it.</summary>
    public const string StandInCommand = @"\backshifttext";

    /// <summary>In points. A longer word gets places to break, so that it cannot run into the margin.</summary>
    private const double WidestWord = 150;

    /// <summary>
    /// These pass the width of any other small letter, and of any other character, in the default fonts.
    /// </summary>
    private const double SmallLetterWidth = 7.8;
    private const double SignWidth = 11.5;
    private const double WidestSignWidth = 15.2;
    private const string WidestSigns = "…‰‱ǄǅǆǊǋǌṃﬃﬄ";

    /// <summary>
    /// The widths of ASCII from the space on, in tenths of a point. Those of the signs that end a sentence include what
    /// they add to the next space.
    /// </summary>
    // csharpier-ignore
    private static ReadOnlySpan<byte> Widths =>
    [
        34, 39, 53, 84, 50, 84, 78, 28, 39, 39, 50, 78, 28, 34, 39, 50, 50, 50, 50, 50, 50, 50, 50, 50, 50, 50, 39, 28,
        78, 78, 78, 59, 78, 75, 71, 73, 77, 69, 66, 79, 75, 37, 52, 78, 63, 92, 75, 78, 69, 78, 74, 56, 73, 75, 75, 103,
        75, 75, 62, 28, 50, 28, 56, 50, 50, 50, 56, 45, 56, 45, 31, 50, 56, 28, 31, 53, 28, 84, 56, 50, 56, 53, 40, 40,
        39, 56, 53, 73, 53, 53, 45, 50, 28, 50, 56,
    ];

    public static Glyph[] Glyphs(string text)
    {
        List<Glyph> glyphs = [];
        foreach (Rune letter in Wording.Printable(text).EnumerateRunes())
        {
            Glyph? last = glyphs.Count == 0 ? null : glyphs[^1];
            UnicodeCategory category = Rune.GetUnicodeCategory(letter);
            bool isInvisible = category is UnicodeCategory.Format or UnicodeCategory.NonSpacingMark;
            if (!isInvisible)
            {
                glyphs.Add(GlyphOf(Rune.IsWhiteSpace(letter) ? new Rune(' ') : letter, last));
            }
            else if (last is not null && (last.IsStandIn || char.IsLetter(last.Text[0])))
            {
                glyphs[^1] = Accented(last, letter);
            }
        }

        return [.. glyphs];
    }

    public static double Width(IEnumerable<Glyph> glyphs) => glyphs.Sum(glyph => glyph.Width);

    /// <summary>
    /// The code of a line of a cell. A bracket or a star at its start is guarded, since it would be read as an argument
    /// of the line break before it.
    /// </summary>
    public static string Cell(Glyph[] glyphs)
    {
        string code = Code(glyphs).TrimStart(' ');
        return code is ['[' or '*', ..] ? $"{{{code[0]}}}{code[1..]}" : code;
    }

    /// <summary>The code of text that TeX breaks into lines.</summary>
    public static string Paragraph(string text) =>
        string.Concat(
            Words(Glyphs(text)).Select(word => string.Join(@"\allowbreak{}", Pieces(word, WidestWord).Select(Code)))
        );

    /// <summary>Breaks text into lines of at most a width: at spaces, and within a word that is longer.</summary>
    public static List<Glyph[]> Lines(Glyph[] glyphs, double width)
    {
        List<Glyph[]> lines = Fill(Words(glyphs).SelectMany(word => Pieces(word, width)), width);
        return lines.ConvertAll(line => line is [.. var rest, { IsSpace: true }] ? rest : line);
    }

    /// <summary>The width of the longest word.</summary>
    public static double LongestWord(Glyph[] glyphs) => Words(glyphs).Select(Visible).DefaultIfEmpty().Max();

    /// <summary>
    /// A number as mathematics, for a true minus sign, with powers of ten and stars raised. It may stand in brackets,
    /// and may be an interval.
    /// </summary>
    public static Glyph Number(string text)
    {
        const double MinusExtra = 4.4;
        const double PowerExtra = 18;
        const double Spacing = 3;

        // A starred statistic may have its lags after it, as in -9.93*** (0).
        int space = text.IndexOf(" (", StringComparison.Ordinal);
        if (space > 0)
        {
            Glyph first = Number(text[..space]);
            Glyph[] rest = Glyphs(text[space..]);
            return new Glyph(text, first.Code + Code(rest), first.Width + Width(rest));
        }

        string number = text.TrimEnd('*');
        string stars = text[number.Length..];
        string[] parts = number.Split('e');
        string maths = parts[0] + string.Concat(parts.Skip(1).Select(AsPowerOfTen));
        double width = Width(Glyphs(text)) + (MinusExtra * number.Count(sign => sign == '-'));
        width += (PowerExtra * (parts.Length - 1)) + (number.Contains('<', StringComparison.Ordinal) ? Spacing : 0);

        // The point is followed by no space.
        width -= number.Count(sign => sign == '.');
        return new Glyph(text, stars == "" ? $"${maths}$" : $"${maths}^{{{stars}}}$", width);
    }

    private static string Code(Glyph[] glyphs)
    {
        var code = new StringBuilder();
        int next = 0;
        while (next < glyphs.Length)
        {
            Glyph[] standIns = [.. glyphs.Skip(next).TakeWhile(glyph => glyph.IsStandIn)];
            if (standIns.Length == 0)
            {
                code.Append(glyphs[next++].Code);
                continue;
            }

            code.Append(StandInCommand).Append('{').AppendJoin("", standIns.Select(glyph => glyph.Text));
            code.Append("}{").AppendJoin("", standIns.Select(glyph => glyph.Code)).Append('}');
            next += standIns.Length;
        }

        return code.ToString();
    }

    /// <summary>Spells an exponent such as -07, and keeps whatever follows it.</summary>
    private static string AsPowerOfTen(string afterE)
    {
        string exponent = string.Concat(afterE.TakeWhile((sign, i) => i == 0 || char.IsAsciiDigit(sign)));
        string power = Wording.Integer(int.Parse(exponent, CultureInfo.InvariantCulture));

        // The empty group takes any stars, which would otherwise be a second superscript.
        string rest = afterE.Length == exponent.Length ? "{}" : afterE[exponent.Length..];
        return $@"\times10^{{{power}}}{rest}";
    }

    private static double Visible(Glyph[] word) => Width(word.Where(glyph => !glyph.IsSpace));

    /// <summary>The words, each with the space after it.</summary>
    private static IEnumerable<Glyph[]> Words(Glyph[] glyphs) => SplitAfter(glyphs, glyph => glyph.IsSpace);

    private static IEnumerable<Glyph[]> SplitAfter(Glyph[] glyphs, Func<Glyph, bool> isEnd)
    {
        int start = 0;
        for (int i = 0; i < glyphs.Length; i++)
        {
            if (isEnd(glyphs[i]) || i == glyphs.Length - 1)
            {
                yield return glyphs[start..(i + 1)];
                start = i + 1;
            }
        }
    }

    /// <summary>A word in pieces of at most a width: broken after its signs, or else anywhere.</summary>
    private static List<Glyph[]> Pieces(Glyph[] word, double width)
    {
        IEnumerable<Glyph[]> Smaller(Glyph[] part) => Visible(part) <= width ? [part] : part.Chunk(1);
        return Visible(word) <= width
            ? [word]
            : Fill(SplitAfter(word, glyph => glyph.EndsPart).SelectMany(Smaller), width);
    }

    /// <summary>Puts as many pieces on each line as fit. There is always one line.</summary>
    private static List<Glyph[]> Fill(IEnumerable<Glyph[]> pieces, double width)
    {
        List<Glyph[]> lines = [];
        List<Glyph> line = [];
        double filled = 0;
        foreach (Glyph[] piece in pieces)
        {
            if (line.Count > 0 && Visible(piece) > 0 && filled + Visible(piece) > width)
            {
                lines.Add([.. line]);
                line.Clear();
                filled = 0;
            }

            line.AddRange(piece);
            filled += Width(piece);
        }

        lines.Add([.. line]);
        return lines;
    }

    private static Glyph GlyphOf(Rune letter, Glyph? last)
    {
        string text = letter.ToString();
        if (letter.IsAscii)
        {
            return new Glyph(text, Escape((char)letter.Value, last?.Text), WidthOf(text[0]));
        }

        (string code, string measure) = LatexLetters.StandIn(letter);
        return new Glyph(text, code, measure.Sum(WidthOf), IsStandIn: !LatexLetters.IsInDefaultFonts(letter));
    }

    /// <summary>A letter with a mark that has no width. Under pdfLaTeX, one that has no command is left off.</summary>
    private static Glyph Accented(Glyph letter, Rune mark)
    {
        string? command = letter.Code is [char plain] && char.IsAscii(plain) ? LatexLetters.AccentCommand(mark) : null;
        string code = command is null ? letter.Code : $"{command}{{{letter.Code}}}";
        return letter with { Text = letter.Text + mark.ToString(), Code = code, IsStandIn = true };
    }

    private static double WidthOf(char character)
    {
        if (char.IsAscii(character))
        {
            return Widths[character - ' '] / 10.0;
        }

        if (WidestSigns.Contains(character, StringComparison.Ordinal))
        {
            return WidestSignWidth;
        }

        return char.IsLower(character) ? SmallLetterWidth : SignWidth;
    }

    /// <summary>Besides TeX's special characters, this guards pairs of signs that would become one.</summary>
    private static string Escape(char character, string? before) =>
        character switch
        {
            '\\' => @"\textbackslash{}",
            '{' or '}' or '$' or '&' or '#' or '_' or '%' => @"\" + character,
            '^' => @"\textasciicircum{}",
            '~' => @"\textasciitilde{}",
            '<' => @"\textless{}",
            '>' => @"\textgreater{}",
            '|' => @"\textbar{}",
            '`' => @"\textasciigrave{}",
            '"' => @"\texttt{\char34}",
            '\'' when before is null or " " or "(" => @"\textquoteleft{}",
            '-' or '\'' or ',' when before == character.ToString() => "{}" + character,
            _ => character.ToString(),
        };
}
