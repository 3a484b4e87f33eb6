using Backshift.Formulas;

namespace Backshift.Cli;

/// <summary>A FORMULA that lists series between commas, as "log(gdp), log(cpi), tbill" does.</summary>
internal static class SeriesList
{
    public static bool IsList(string text) => Split(text).Items.Length > 1;

    /// <summary>
    /// A list as one formula, their sum, which reads the same columns and takes the same definitions. Any other text
    /// stays as it is.
    /// </summary>
    public static string AsOneFormula(string text)
    {
        (string definitions, string[] items) = Split(text);
        if (items.Length == 1)
        {
            return text;
        }

        // An error should quote what was typed.
        Array.ForEach(items, item => Formula.Parse(definitions + item));
        return definitions + string.Join(" + ", items.Select(item => $"({item})"));
    }

    /// <summary>The series of a list; null where the text is none.</summary>
    /// <param name="text">The text of FORMULA.</param>
    /// <param name="whole">What it means in the file: <see cref="AsOneFormula"/>, or the name of a column.</param>
    public static Formula[]? Read(string? text, Formula? whole)
    {
        if (text is null || whole is null || whole.ColumnNames.Contains(text.Trim()))
        {
            return null;
        }

        string[] items = Split(text).Items;
        string definitions = Split(whole.ToString()).Definitions;
        return items.Length == 1 ? null : Array.ConvertAll(items, item => Formula.Parse(definitions + item));
    }

    /// <summary>Splits what follows any definitions at the commas outside brackets and quotes.</summary>
    private static (string Definitions, string[] Items) Split(string text)
    {
        List<string> items = [];
        int definitionsEnd = 0;
        int itemStart = 0;
        int depth = 0;
        bool isQuoted = false;
        for (int i = 0; i < text.Length; i++)
        {
            isQuoted ^= text[i] == '`';
            switch (isQuoted ? ' ' : text[i])
            {
                case '(':
                    depth++;
                    break;
                case ')':
                    depth--;
                    break;
                case '~':
                    return ("", [text]);
                case ';' when items.Count == 0:
                    definitionsEnd = i + 1;
                    itemStart = i + 1;
                    break;
                case ',' when depth == 0:
                    items.Add(text[itemStart..i].Trim());
                    itemStart = i + 1;
                    break;
            }
        }

        return (text[..definitionsEnd], [.. items, text[itemStart..].Trim()]);
    }
}
