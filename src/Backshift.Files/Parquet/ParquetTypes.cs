using System.Buffers.Binary;
using System.Globalization;
using System.Text.Unicode;
using Backshift.Data;
using Backshift.Parsing;
using Parquet.Meta;
using Encoding = System.Text.Encoding;
using PhysicalType = Parquet.Meta.Type;

namespace Backshift.Files;

/// <summary>What the stored values of a Parquet column stand for.</summary>
/// <param name="ToCell">Turns a stored value into a typed cell; null where it is one already.</param>
/// <param name="IsTime">Whether they are dates, times of day or periods.</param>
/// <param name="Zone">The named zone of instants, where the file has one.</param>
internal readonly record struct ParquetMeaning(
    Func<object, object>? ToCell,
    bool IsTime = false,
    ZoneOffsets? Zone = null
);

/// <summary>
/// Interprets Parquet's logical types. The library refuses a whole file for one half float, reads times in only some
/// encodings and knows no zones, so such columns are shown to it as the plain integers and bytes that they are.
/// </summary>
/// <param name="notes">What the writer noted beside the schema.</param>
/// <param name="hasUsersZone">Whether the user has given a time zone, to which instants are then moved.</param>
internal sealed class ParquetTypes(WriterNotes notes, bool hasUsersZone)
{
    private const string Universal = "UTC";
    private const long NanosecondsInTick = 100;

    /// <summary>Gives a column's meaning, and takes from its description what the library is not to see.</summary>
    public ParquetMeaning TakeOver(SchemaElement column)
    {
        ParquetMeaning meaning = MeaningOf(column);
        if (meaning.ToCell is not null)
        {
            column.LogicalType = null;
            column.ConvertedType = null;
        }

        return meaning;
    }

    private static long Count(object stored) => stored is int narrow ? narrow : (long)stored;

    private static ParquetMeaning Time(Func<long, object> read) => new(stored => read(Count(stored)), IsTime: true);

    private static object Day(long days) => CountedTimes.After(DateTime.UnixEpoch, days, TimeSpan.TicksPerDay);

    /// <summary>The ticks in a column's unit; 0 for nanoseconds, which are finer.</summary>
    private static long UnitTicks(TimeUnit? unit, ConvertedType? converted)
    {
        if (unit?.NANOS is not null)
        {
            return 0;
        }

        bool isMillis = unit is null
            ? converted is ConvertedType.TIME_MILLIS or ConvertedType.TIMESTAMP_MILLIS
            : unit.MILLIS is not null;
        return isMillis ? TimeSpan.TicksPerMillisecond : TimeSpan.TicksPerMicrosecond;
    }

    private static object After(DateTime epoch, long count, long unitTicks) =>
        unitTicks == 0
            ? CountedTimes.After(epoch, count / NanosecondsInTick, unitTicks: 1)
            : CountedTimes.After(epoch, count, unitTicks);

    private static object Clock(long count, long unitTicks)
    {
        object time = After(DateTime.MinValue, count, unitTicks);
        return time is DateTime sinceMidnight ? new TimeSpan(sinceMidnight.Ticks) : time;
    }

    /// <summary>Arrow names a zone, or gives an offset such as +05:30. pandas may name its library first.</summary>
    private static ZoneOffsets? ZoneNamed(string name)
    {
        string bare = name.Replace("dateutil/", "", StringComparison.Ordinal);
        if (!DateTimeOffset.TryParseExact(bare, "zzz", CultureInfo.InvariantCulture, default, out DateTimeOffset time))
        {
            return TimeZones.Find(bare);
        }

        return new ZoneOffsets(Name: null, Changes: [], [time.TotalOffsetMinutes]);
    }

    private static object OnClock(object time, ZoneOffsets zone)
    {
        // Within a day of the ends of the calendar, a local time may not exist.
        if (time is not DateTime { Year: > 1 and < Months.LastYear } universal)
        {
            return CountedTimes.OutOfRange;
        }

        Moment moment = zone.At(universal.Ticks);
        return new DateTimeOffset(universal.Ticks, TimeSpan.Zero).ToOffset(moment.Offset!.Value);
    }

    /// <summary>Older writers store text as bare bytes. Any other bytes can only be ids.</summary>
    private static string TextOrId(byte[] bytes, bool mayBeText)
    {
        bool isText = mayBeText && Utf8.IsValid(bytes) && !bytes.AsSpan().ContainsAnyInRange((byte)0, (byte)0x1F);

        // Text that would read as the spelling of other bytes, or lose its spaces, is spelled as bytes too.
        bool isDistinct = bytes is not ([(byte)'0', (byte)'x', ..] or [(byte)' ', ..] or [.., (byte)' ']);
        return isText && isDistinct ? Encoding.UTF8.GetString(bytes) : IdText.OfBytes(bytes);
    }

    private ParquetMeaning MeaningOf(SchemaElement column)
    {
        LogicalType? logical = column.LogicalType;
        ConvertedType? converted = column.ConvertedType;
        if (column.Type is PhysicalType.INT32 or PhysicalType.INT64)
        {
            return MeaningOfIntegers(column.Name, logical, converted);
        }

        if (column.Type == PhysicalType.INT96)
        {
            return Instants(column.Name, isUniversal: true, stored => stored);
        }

        if (logical?.FLOAT16 is not null && column.TypeLength == sizeof(ushort))
        {
            return new(stored => BinaryPrimitives.ReadHalfLittleEndian((byte[])stored));
        }

        bool isBytes = column.Type is PhysicalType.BYTE_ARRAY or PhysicalType.FIXED_LEN_BYTE_ARRAY;
        bool libraryKnows =
            logical is { STRING: not null } or { ENUM: not null } or { DECIMAL: not null } or { UUID: not null }
            || converted is ConvertedType.UTF8 or ConvertedType.DECIMAL;
        bool mayBeText = column.Type == PhysicalType.BYTE_ARRAY;
        return isBytes && !libraryKnows ? new(stored => TextOrId((byte[])stored, mayBeText)) : default;
    }

    private ParquetMeaning MeaningOfIntegers(string name, LogicalType? logical, ConvertedType? converted)
    {
        if (logical?.DATE is not null || converted == ConvertedType.DATE)
        {
            return Time(Day);
        }

        if (logical?.TIME is not null || converted is ConvertedType.TIME_MILLIS or ConvertedType.TIME_MICROS)
        {
            long unit = UnitTicks(logical?.TIME?.Unit, converted);
            return Time(count => Clock(count, unit));
        }

        bool isTimestamp = converted is ConvertedType.TIMESTAMP_MILLIS or ConvertedType.TIMESTAMP_MICROS;
        if (logical?.TIMESTAMP is not null || isTimestamp)
        {
            long unit = UnitTicks(logical?.TIMESTAMP?.Unit, converted);
            bool isUniversal = logical?.TIMESTAMP?.IsAdjustedToUTC ?? true;
            return Instants(name, isUniversal, stored => After(DateTime.UnixEpoch, Count(stored), unit));
        }

        if (notes.PeriodOf(name) is not { } frequency)
        {
            return default;
        }

        return Time(PandasPeriods.Reader(frequency) ?? (_ => $"(a period of pandas' frequency {frequency})"));
    }

    /// <summary>
    /// Instants are stored in UTC, and given on the clock of their zone, so that local days and months stay whole.
    /// Those with no other zone are plain times, unless the user's zone is to move them.
    /// </summary>
    private ParquetMeaning Instants(string name, bool isUniversal, Func<object, object> read)
    {
        string zoneName = notes.ZoneOf(name) ?? Universal;
        bool isLocal = zoneName is not (Universal or "utc" or "Etc/UTC" or "+00:00");
        if (!isUniversal || !(isLocal || hasUsersZone))
        {
            return new(read, IsTime: true);
        }

        ZoneOffsets? zone = ZoneNamed(isLocal ? zoneName : Universal);
        if (zone is null)
        {
            return new(_ => $"(a time in the unknown zone {zoneName})", IsTime: true);
        }

        return new(stored => OnClock(read(stored), zone), IsTime: true, zone.Name is null ? null : zone);
    }
}
