using System.Runtime.CompilerServices;

namespace Backshift.Parsing;

/// <summary>The kinds of part that a date is written in.</summary>
internal enum DatePart : byte
{
    OneDigit,
    TwoDigits,
    FourDigits,
    MonthName,

    /// <summary>Any other word, such as the Q of a quarter. Each spelling knows its own.</summary>
    Word,
}

/// <summary>
/// The numbers and words of a date, without its separators and filler words. "Sunday, March 31st, 2024" is a month's
/// name, two digits and four digits.
/// </summary>
internal readonly ref struct DateParts
{
    /// <summary>No date has more parts than this.</summary>
    public const int Most = 4;

    private readonly ReadOnlySpan<char> text;
    private readonly ReadOnlySpan<int> values;

    private DateParts(
        ReadOnlySpan<char> text,
        ReadOnlySpan<DatePart> pattern,
        ReadOnlySpan<int> values,
        ReadOnlySpan<char> word
    )
    {
        this.text = text;
        this.values = values;
        Pattern = pattern;
        Word = word;
    }

    /// <summary>The kind of each part; empty where the text can be no date.</summary>
    public ReadOnlySpan<DatePart> Pattern { get; }

    /// <summary>The text of the one part that is a <see cref="DatePart.Word"/>, if there is one.</summary>
    public ReadOnlySpan<char> Word { get; }

    /// <summary>The number that a part is, or the month that it names.</summary>
    public int this[int part] => values[part];

    /// <summary>Splits a text, into two buffers that have room for <see cref="Most"/> parts.</summary>
    public static DateParts Split(ReadOnlySpan<char> text, Span<DatePart> pattern, Span<int> values)
    {
        ReadOnlySpan<char> word = default;
        int count = 0;
        int position = 0;
        while (position < text.Length)
        {
            DatePart? part;
            int value;
            if (char.IsAsciiDigit(text[position]))
            {
                part = TakeNumber(text, ref position, out value);
            }
            else if (char.IsLetter(text[position]))
            {
                ReadOnlySpan<char> letters = TakeLetters(text, ref position);
                value = DateWords.Month(letters);
                if (value > 0)
                {
                    part = DatePart.MonthName;
                }
                else if (DateWords.IsFiller(letters))
                {
                    continue;
                }
                else
                {
                    part = word.IsEmpty ? DatePart.Word : null;
                    word = letters;
                }
            }
            else if (position > 0 && IsSeparator(text[position]))
            {
                position++;
                continue;
            }
            else
            {
                return default;
            }

            if (part is null || count == Most)
            {
                return default;
            }

            pattern[count] = part.Value;
            values[count] = value;
            count++;
        }

        return new DateParts(text, pattern[..count], values, word);
    }

    public bool Has(char separator) => text.Contains(separator);

    /// <summary>Whether the date has a word, and it is one of these in any letter case.</summary>
    public bool WordIsAmong(string[] words) => !Word.IsEmpty && Words.IsAmong(Word, words);

    /// <summary>A part as a year, in full even if it has two digits.</summary>
    public int Year(int part) => IsShort(part) ? TwoDigitYears.Expand(values[part]) : values[part];

    /// <summary>What a part that is a year leaves open.</summary>
    public TimeHints YearHints(int part) => IsShort(part) ? TimeHints.ShortYear : TimeHints.None;

    private static bool IsSeparator(char c) => c is '-' or '/' or '.' or ' ' or ',' or ':' or '_' or '\'' or '\u00A0';

    /// <summary>Takes a run of digits; null if no part of a date has so many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DatePart? TakeNumber(ReadOnlySpan<char> text, ref int position, out int value)
    {
        int start = position;
        value = 0;
        while (position < text.Length && char.IsAsciiDigit(text[position]))
        {
            value = (10 * value) + text[position] - '0';
            position++;
        }

        return (position - start) switch
        {
            1 => DatePart.OneDigit,
            2 => DatePart.TwoDigits,
            4 => DatePart.FourDigits,
            _ => null,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<char> TakeLetters(ReadOnlySpan<char> text, scoped ref int position)
    {
        int start = position;
        while (position < text.Length && char.IsLetter(text[position]))
        {
            position++;
        }

        return text[start..position];
    }

    private bool IsShort(int part) => Pattern[part] == DatePart.TwoDigits;
}
