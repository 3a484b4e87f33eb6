using Backshift.Files;
using Backshift.Formulas;

namespace Backshift.Cli;

/// <summary>
/// The text of FORMULA, which is a formula unless it is exactly the name of a column, as "Adj Close" or "Mkt-RF" may
/// be. Only the file can tell.
/// </summary>
internal sealed class FormulaArgument
{
    private readonly string? text;

    /// <param name="text">The text, if it was given.</param>
    /// <param name="define">Adds the command line's definitions to the formula that the text is, if any.</param>
    /// <param name="mayBeList">Whether the text may be a <see cref="SeriesList"/>.</param>
    public FormulaArgument(string? text, Func<Formula?, Formula?> define, bool mayBeList)
    {
        this.text = text;
        if (text is null)
        {
            Expected = define(null);
            return;
        }

        bool isPlainName = text is [var first, ..] && char.IsLetter(first) && text.All(char.IsLetterOrDigit);
        bool mayBeName = !isPlainName && !string.IsNullOrWhiteSpace(text) && !text.AsSpan().ContainsAny('`', '~');
        AsName = mayBeName ? Formula.Parse($"`{text.Trim()}`") : null;
        try
        {
            Expected = Formula.Parse(mayBeList ? SeriesList.AsOneFormula(text) : text);
        }
        catch (InputException error) when (mayBeName)
        {
            SyntaxError = error;
            Expected = AsName;
            return;
        }

        Expected = define(Expected);
    }

    /// <summary>What the text means unless the file has a column of that name; null if there is no text.</summary>
    public Formula? Expected { get; }

    /// <summary>
    /// The text as the name of one column; null where it cannot mean anything else, or cannot be one.
    /// </summary>
    public Formula? AsName { get; }

    /// <summary>Why the text is no formula, if it can only be a name.</summary>
    public InputException? SyntaxError { get; }

    /// <summary>What the text means in a file.</summary>
    public Formula? In(DataFile file) =>
        AsName is not null && file.ColumnNames.Contains(text!.Trim(), StringComparer.OrdinalIgnoreCase)
            ? AsName
            : Expected;

    /// <summary>Explains why a file could not be opened with text that is no formula.</summary>
    public InputException NeitherFormulaNorName(InputException openingError) =>
        new(
            $"{AdviceWording.MessageOf(SyntaxError!)} Nor can it be read as a column's name. "
                + AdviceWording.MessageOf(openingError),
            openingError
        );
}
