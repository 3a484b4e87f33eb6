using System.Globalization;
using System.Text;

namespace Backshift.Files;

/// <summary>
/// All that stands before the data in a Stata file, as Stata's <c>help dta</c> lays it out. Formats 113 to 115 (Stata 8
/// to 12) are bare fields; 117 to 119 (Stata 13 on) mark each part with a tag.
/// </summary>
/// <param name="Variables">The variables, in the order of their values.</param>
/// <param name="Observations">The number of rows.</param>
/// <param name="IsTagged">Whether tags mark the parts, and so the end of the data.</param>
internal sealed record StataHeader(StataVariable[] Variables, long Observations, bool IsTagged)
{
    private const int OldestFormat = 113;
    private const int FirstUnicodeFormat = 118;
    private const int NewestFormat = 119;

    // The widths in bytes of fields before Unicode, and with it.
    private const int NameWidth = 33;
    private const int UnicodeNameWidth = 129;
    private const int FormatWidth = 49;
    private const int OldestFormatWidth = 12;
    private const int UnicodeFormatWidth = 57;
    private const int LabelWidth = 81;
    private const int UnicodeLabelWidth = 321;
    private const int TimestampWidth = 18;
    private const int MapWidth = 14 * sizeof(long);

    /// <summary>The bytes of one observation.</summary>
    public int Width => Variables is [.., var last] ? last.Offset + last.Width : 0;

    /// <summary>An older file starts with its format, its byte order and a 1.</summary>
    public static bool Starts(ReadOnlySpan<byte> head) =>
        head.StartsWith("<stata_dta>"u8) || head is [>= 102 and <= 115, 1 or 2, 1, _, _, _, _, _, ..];

    /// <summary>Reads up to the first observation.</summary>
    public static StataHeader Read(StataBytes file, bool isTagged) => isTagged ? ReadTagged(file) : ReadBare(file);

    private static StataHeader ReadBare(StataBytes file)
    {
        long format = file.ReadNumber(1);
        RequireKnown(format);
        file.IsBigEndian = file.ReadNumber(1) == 1;
        file.Skip(2);
        int count = CheckedCount(file.ReadNumber(2));
        long observations = file.ReadNumber(4);
        file.Skip(LabelWidth + TimestampWidth);

        (StataStorage, int)[] types = Each(count, () => BareType(file.ReadNumber(1)));
        string[] names = Each(count, () => file.ReadText(NameWidth));
        file.Skip(2 * (count + 1)); // The sort order.
        string[] formats = Each(count, () => file.ReadText(format == OldestFormat ? OldestFormatWidth : FormatWidth));
        file.Skip((long)count * (NameWidth + LabelWidth)); // The names of value labels, and the variables' labels.

        // Notes follow, each with a kind and a length, until one of kind 0.
        long kind;
        do
        {
            kind = file.ReadNumber(1);
            file.Skip(file.ReadNumber(4));
        } while (kind != 0);

        return new StataHeader(Place(names, types, formats), observations, IsTagged: false);
    }

    private static StataHeader ReadTagged(StataBytes file)
    {
        file.Expect("<stata_dta><header><release>");
        _ = int.TryParse(file.ReadText(3), NumberStyles.None, CultureInfo.InvariantCulture, out int format);
        RequireKnown(format);
        bool isUnicode = format >= FirstUnicodeFormat;
        int countWidth = format == NewestFormat ? 4 : 2;
        int nameWidth = isUnicode ? UnicodeNameWidth : NameWidth;
        if (isUnicode)
        {
            file.Encoding = Encoding.UTF8;
        }

        file.Expect("</release><byteorder>");
        file.IsBigEndian = file.ReadText(3) == "MSF";
        file.Expect("</byteorder><K>");
        int count = CheckedCount(file.ReadNumber(countWidth));
        file.Expect("</K><N>");
        long observations = file.ReadNumber(isUnicode ? 8 : 4);
        file.Expect("</N><label>");
        file.Skip(file.ReadNumber(isUnicode ? 2 : 1));
        file.Expect("</label><timestamp>");
        file.Skip(file.ReadNumber(1));
        file.Expect("</timestamp></header><map>");
        file.Skip(MapWidth);

        file.Expect("</map><variable_types>");
        (StataStorage, int)[] types = Each(count, () => TaggedType(file.ReadNumber(2)));
        file.Expect("</variable_types><varnames>");
        string[] names = Each(count, () => file.ReadText(nameWidth));
        file.Expect("</varnames><sortlist>");
        file.Skip(countWidth * (count + 1));
        file.Expect("</sortlist><formats>");
        string[] formats = Each(count, () => file.ReadText(isUnicode ? UnicodeFormatWidth : FormatWidth));
        file.Expect("</formats><value_label_names>");
        file.Skip((long)count * nameWidth);
        file.Expect("</value_label_names><variable_labels>");
        file.Skip((long)count * (isUnicode ? UnicodeLabelWidth : LabelWidth));
        file.Expect("</variable_labels><characteristics>");
        while (file.ReadText(4) == "<ch>")
        {
            file.Skip(file.ReadNumber(4));
            file.Expect("</ch>");
        }

        // The first four bytes of the closing tag ended the loop.
        file.Expect("</characteristics><data>"[4..]);
        return new StataHeader(Place(names, types, formats), observations, IsTagged: true);
    }

    private static void RequireKnown(long format)
    {
        if (format is < OldestFormat or > NewestFormat)
        {
            throw StataBytes.Damaged(
                Invariant($"it has format {format}, and only {OldestFormat} to {NewestFormat} are read. ")
                    + "Save it again with Stata's saveold, or as CSV."
            );
        }
    }

    private static int CheckedCount(long variables)
    {
        if (variables == 0)
        {
            throw StataBytes.Damaged("it has no variables.");
        }

        FileLimits.CheckColumns(int.CreateSaturating(variables));
        return (int)variables;
    }

    private static (StataStorage Storage, int Width) BareType(long code) =>
        code switch
        {
            >= 1 and <= 244 => (StataStorage.Text, (int)code),
            251 => (StataStorage.Byte, 1),
            252 => (StataStorage.Int, 2),
            253 => (StataStorage.Long, 4),
            254 => (StataStorage.Float, 4),
            255 => (StataStorage.Double, 8),
            _ => throw UnknownType(),
        };

    private static (StataStorage Storage, int Width) TaggedType(long code) =>
        code switch
        {
            >= 1 and <= 2045 => (StataStorage.Text, (int)code),
            32768 => (StataStorage.LongText, 8),
            65526 => (StataStorage.Double, 8),
            65527 => (StataStorage.Float, 4),
            65528 => (StataStorage.Long, 4),
            65529 => (StataStorage.Int, 2),
            65530 => (StataStorage.Byte, 1),
            _ => throw UnknownType(),
        };

    private static InputException UnknownType() => StataBytes.Damaged("a variable has a type that is not known.");

    private static T[] Each<T>(int count, Func<T> read) => [.. Enumerable.Range(0, count).Select(_ => read())];

    private static StataVariable[] Place(string[] names, (StataStorage Storage, int Width)[] types, string[] formats)
    {
        var variables = new StataVariable[names.Length];
        int offset = 0;
        for (int i = 0; i < names.Length; i++)
        {
            variables[i] = new StataVariable(names[i], types[i].Storage, offset, types[i].Width, formats[i]);
            offset += types[i].Width;
        }

        if (offset > FileLimits.LineLength)
        {
            throw StataBytes.Damaged(Invariant($"a row takes more than the limit of {FileLimits.LineLength} bytes."));
        }

        return variables;
    }
}
