using Backshift.Data;

namespace Backshift.Files;

/// <summary>The lines of CSV and other delimited text.</summary>
internal sealed class DelimitedSource : RowSource
{
    private readonly Input input;
    private readonly string? encoding;
    private readonly bool declaresSeparator;
    private readonly bool hasBareCommas;
    private TextReader reader;
    private Tokenizer tokenizer;

    public DelimitedSource(Input input, ReadOptions options)
    {
        (this.input, encoding) = (input, options.Encoding);
        tokenizer = new Tokenizer(reader = TextDecoder.Open(input, encoding));
        ReadOnlySpan<char> start = tokenizer.Peek();
        if (start.Contains('\0') || start.TrimStart() is ['{' or '[', '{' or '[' or '"' or '\n' or '\r', ..] or ['<', '?' or '!' or 'h' or 'H', ..])
        {
            throw new InputException($"The file is not delimited text, an Excel workbook or Parquet: it {(start.Contains('\0') ? "holds NUL characters" : "looks like JSON or markup")}.");
        }

        char? declared = Dialect.Declared(start);
        ReadOnlySpan<char> table = TitleLines.Skip(tokenizer, options.HeaderRow);
        tokenizer.Separator = options.Separator ?? declared ?? Dialect.Separator(table, options.DecimalMark);
        hasBareCommas = tokenizer.Separator is Tokenizer.NoSeparator or ' ' && table.Contains(',') && !table.Contains('"');
        declaresSeparator = declared is not null;
        SkipDeclaration();
    }

    public override string RowNoun => "Line";

    /// <summary>Those who write decimal commas save with semicolons or tabs, so the other layouts speak for a point.</summary>
    public override bool AssumesPoint => tokenizer.Separator is ',' or ' ' or Tokenizer.NoSeparator && !hasBareCommas;

    public override bool NeedsFullRows => tokenizer.Separator == ' ';

    public override bool CanRestart => input.CanRestart;

    public override double? Progress => input.Progress;

    public override Row? Next() => tokenizer.Next();

    public override void SkipAlike() => tokenizer.SkipAlike();

    public override void Restart()
    {
        reader.Dispose();
        input.Restart();
        tokenizer = new Tokenizer(reader = TextDecoder.Open(input, encoding)) { Separator = tokenizer.Separator };
        SkipDeclaration();
    }

    public override void Dispose() => reader.Dispose();

    private void SkipDeclaration()
    {
        if (declaresSeparator)
        {
            tokenizer.Next();
        }
    }
}
