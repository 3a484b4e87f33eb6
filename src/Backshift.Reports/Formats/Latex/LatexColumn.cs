namespace Backshift.Reports;

/// <summary>A column of a table with its measures, which are in points at a size of 10.</summary>
internal sealed class LatexColumn
{
    /// <summary>Text is not wrapped to less than about 16 letters.</summary>
    private const double NarrowestText = 80;

    /// <summary>A phrase of three such lines is wrapped to about 9, where that keeps a table in one piece.</summary>
    private const double TightestText = 45;

    /// <summary>A word that is longer than about 24 letters may be broken.</summary>
    private const double WidestWord = 120;

    /// <param name="label">The heading.</param>
    /// <param name="cells">The cells, in which a number is one glyph.</param>
    /// <param name="alignment">The column's letter in the argument of tabular.</param>
    public LatexColumn(Glyph[] label, Glyph[][] cells, char alignment)
    {
        Label = label;
        Cells = cells;
        Alignment = alignment;
        double widestCell = cells.Select(LatexText.Width).DefaultIfEmpty().Max();
        double longestWord = cells.Append(label).Max(LatexText.LongestWord);
        double widestGlyph = cells.SelectMany(cell => cell).Select(glyph => glyph.Width).DefaultIfEmpty().Max();
        double unbroken = Math.Max(widestGlyph, Math.Min(longestWord, WidestWord));
        Widest = Math.Max(widestCell, LatexText.Width(label));
        Narrowest = Math.Max(unbroken, Math.Min(widestCell, NarrowestText));
        bool isPhrase = widestCell <= 3 * TightestText;
        Tightest = isPhrase ? Math.Max(unbroken, Math.Min(widestCell, TightestText)) : Narrowest;
    }

    public Glyph[] Label { get; }

    public Glyph[][] Cells { get; }

    public char Alignment { get; }

    /// <summary>The width at which nothing is wrapped.</summary>
    public double Widest { get; }

    /// <summary>The least width at which it still reads well.</summary>
    public double Narrowest { get; }

    /// <summary>The least width at which it can be read.</summary>
    public double Tightest { get; }
}
