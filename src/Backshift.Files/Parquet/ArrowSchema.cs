using System.Buffers.Binary;
using System.Text;

namespace Backshift.Files;

/// <summary>
/// Reads the time zones of columns from the Arrow schema that Arrow's writers, Polars among them, store in a Parquet
/// file. Parquet's own schema has no place for a zone. The schema is a FlatBuffers message; only its top fields are
/// visited, so damage cannot send the reading round in a circle.
/// </summary>
internal static class ArrowSchema
{
    /// <summary>A message starts with a marker and its length.</summary>
    private const int PrefixLength = 8;
    private const int OffsetSize = 4;

    // The places of members in their tables, from Arrow's Message.fbs and Schema.fbs.
    private const int HeaderOfMessage = 2;
    private const int FieldsOfSchema = 1;
    private const int NameOfField = 0;
    private const int KindOfField = 2;
    private const int TypeOfField = 3;
    private const int ZoneOfTimestamp = 1;

    private const byte TimestampKind = 10;

    /// <summary>The name of each column of timestamps that has a zone, with that zone.</summary>
    public static IEnumerable<(string Column, string Zone)> Zones(string base64)
    {
        byte[] bytes = Convert.FromBase64String(base64);

        // Before Arrow 0.15 there was no marker.
        int start = Int32At(bytes, 0) == -1 ? PrefixLength : OffsetSize;
        int message = Follow(bytes, start);
        if (Child(bytes, message, HeaderOfMessage) is not { } schema)
        {
            yield break;
        }

        if (Child(bytes, schema, FieldsOfSchema) is not { } fields)
        {
            yield break;
        }

        int count = Int32At(bytes, fields);
        FileLimits.CheckColumns(count);
        for (int i = 1; i <= count; i++)
        {
            int field = Follow(bytes, fields + (OffsetSize * i));
            if (ZoneOf(bytes, field) is { } zone && Child(bytes, field, NameOfField) is { } name)
            {
                yield return (TextAt(bytes, name), zone);
            }
        }
    }

    private static string? ZoneOf(byte[] bytes, int field)
    {
        bool isTimestamp = Member(bytes, field, KindOfField) is { } kind && bytes[kind] == TimestampKind;
        if (!isTimestamp || Child(bytes, field, TypeOfField) is not { } timestamp)
        {
            return null;
        }

        return Child(bytes, timestamp, ZoneOfTimestamp) is { } zone ? TextAt(bytes, zone) : null;
    }

    /// <summary>
    /// Where a member of a table is stored; null if it is absent. A table points back to a list of two sizes and then
    /// its members' offsets, of 16 bits each.
    /// </summary>
    private static int? Member(byte[] bytes, int table, int place)
    {
        int offsets = table - Int32At(bytes, table);
        int entry = sizeof(ushort) * (2 + place);
        int offset = entry < UInt16At(bytes, offsets) ? UInt16At(bytes, offsets + entry) : 0;
        return offset == 0 ? null : table + offset;
    }

    /// <summary>The table, list or text that a member points to; null if it is absent.</summary>
    private static int? Child(byte[] bytes, int table, int place) =>
        Member(bytes, table, place) is { } member ? Follow(bytes, member) : null;

    private static int Follow(byte[] bytes, int pointer) => pointer + Int32At(bytes, pointer);

    private static string TextAt(byte[] bytes, int at) =>
        Encoding.UTF8.GetString(bytes, at + OffsetSize, Int32At(bytes, at));

    private static int Int32At(byte[] bytes, int at) => BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(at));

    private static int UInt16At(byte[] bytes, int at) => BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(at));
}
