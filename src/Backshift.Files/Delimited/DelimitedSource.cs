using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>The lines of CSV and other delimited text.</summary>
internal sealed class DelimitedSource : RowSource
{
    private readonly Input input;
    private readonly string? encoding;
    private readonly bool declaresSeparator;
    private TextReader reader;
    private Tokenizer tokenizer;

    public DelimitedSource(Input input, ReadOptions options)
    {
        this.input = input;
        encoding = options.Encoding;
        reader = TextDecoder.Open(input, encoding);
        tokenizer = new Tokenizer(reader);

        ReadOnlySpan<char> start = tokenizer.Peek();
        RequirePlainText(start);
        char? declared = SeparatorDetection.Declared(start);
        ReadOnlySpan<char> table = options.Rows is null
            ? TitleLines.Skip(tokenizer, options.HeaderRow)
            : TitleLines.Within(tokenizer, options.Rows);
        tokenizer.Separator = options.Separator ?? declared ?? SeparatorDetection.Find(table, options.DecimalMark);
        AssumesPoint = SuggestsDecimalPoint(tokenizer.Separator, table);
        declaresSeparator = declared is not null;
        Begin();
    }

    public char Separator => tokenizer.Separator;

    /// <inheritdoc cref="Tokenizer.NextLine"/>
    public long NextLine => tokenizer.NextLine;

    public override string RowNoun => "Line";

    public override bool AssumesPoint { get; }

    public override bool NeedsFullRows => tokenizer.Separator == ' ';

    public override bool CanRestart => input.CanRestart;

    public override double? Progress => input.Progress;

    public override Row? Next() => tokenizer.Next();

    public override PlainRows PeekPlain(int width) => tokenizer.PeekPlain(width);

    public override void SkipPlain(int count) => tokenizer.SkipPlain(count);

    public override bool TrySkipSameFirstCell() => tokenizer.TrySkipSameFirstCell();

    public override void Restart()
    {
        reader.Dispose();
        input.Restart();
        reader = TextDecoder.Open(input, encoding);
        tokenizer = new Tokenizer(reader) { Separator = tokenizer.Separator };
        Begin();
    }

    public override void Dispose() => reader.Dispose();

    private static void RequirePlainText(ReadOnlySpan<char> start)
    {
        const string Refusal = "The file is not delimited text, an Excel workbook, Parquet, Stata data or JSON";
        if (start.Contains('\0'))
        {
            throw new InputException($"{Refusal}: it holds NUL characters.");
        }

        if (start.TrimStart() is ['<', '?' or '!' or 'h' or 'H', ..])
        {
            throw new InputException($"{Refusal}: it looks like HTML or XML.");
        }
    }

    /// <summary>
    /// Those who write decimal commas save with semicolons or tabs, so the other layouts speak for a point, unless they
    /// have commas that neither separate cells nor stand in quotes.
    /// </summary>
    private static bool SuggestsDecimalPoint(char separator, ReadOnlySpan<char> table) =>
        separator switch
        {
            ',' => true,
            ' ' or Tokenizer.NoSeparator => !table.Contains(',') || table.Contains('"'),
            _ => false,
        };

    /// <summary>Makes the tokenizer ready for the first row.</summary>
    private void Begin()
    {
        tokenizer.SpacedLines = tokenizer.Separator == ' ' ? new SpacedLines() : null;
        if (declaresSeparator)
        {
            tokenizer.Next();
        }
    }
}
