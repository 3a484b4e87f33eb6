using System.Collections;
using System.Data.SqlTypes;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace Backshift.Parsing;

/// <summary>Spells the ids of databases and records, so that different ones never read alike.</summary>
internal static class IdText
{
    /// <summary>Stands for a value that has no text of its own. It is neither a number nor an id.</summary>
    public const string Opaque = "(a value with no text)";

    /// <summary>Bytes in hexadecimal, after a prefix that keeps them from reading as a number.</summary>
    public static string OfBytes(ReadOnlySpan<byte> bytes) => "0x" + Convert.ToHexStringLower(bytes);

    /// <summary>An id as a value that a row can spell: text in place of bytes, characters and lists.</summary>
    public static object? Spellable(object? id) =>
        id switch
        {
            null or string => id,
            INullable { IsNull: true } => null,
            IEnumerable<byte> bytes => OfBytes([.. bytes]),
            ReadOnlyMemory<byte> bytes => OfBytes(bytes.Span),
            Memory<byte> bytes => OfBytes(bytes.Span),
            SqlBinary bytes => OfBytes(bytes.Value),
            SqlBytes bytes => OfBytes(bytes.Value),
            SqlChars characters => new string(characters.Value),
            IEnumerable<char> characters => string.Concat(characters),
            ITuple tuple when Parts(tuple).Any(IsOpaque) => OfParts(Parts(tuple)),
            IEnumerable parts when IsOpaque(parts) => OfParts(parts.Cast<object?>()),
            _ => id,
        };

    /// <summary>
    /// A value's own text, or <see cref="Opaque"/> where that only names its type, or an array that it holds.
    /// </summary>
    public static string Of(object? value)
    {
        string text = Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
        bool namesType = value is not (null or string) && text == value.GetType().ToString();
        return namesType || text.Contains("System.Byte[]", StringComparison.Ordinal) ? Opaque : text;
    }

    private static bool IsOpaque(object? value) => Of(value) == Opaque;

    private static IEnumerable<object?> Parts(ITuple tuple) => Enumerable.Range(0, tuple.Length).Select(i => tuple[i]);

    private static string OfParts(IEnumerable<object?> parts)
    {
        string[] texts = [.. parts.Select(part => Of(Spellable(part)))];
        return texts.Contains(Opaque) ? Opaque : $"({string.Join(", ", texts.Select(Escape))})";
    }

    private static string Escape(string part) =>
        part.Replace(@"\", @"\\", StringComparison.Ordinal).Replace(",", @"\,", StringComparison.Ordinal);
}
