using Backshift.Parsing;
using Parquet;
using Parquet.Schema;

namespace Backshift.Files;

/// <summary>Reads one column of a row group as an array of its own type, with nulls where it may have them.</summary>
/// <param name="group">The row group.</param>
/// <param name="field">The column.</param>
/// <param name="count">The number of rows in the group.</param>
internal sealed class ParquetChunk(ParquetRowGroupReader group, DataField field, int count)
{
    /// <summary>
    /// A column of a type that cannot be read gets a placeholder, which is a fault only if it is used.
    /// </summary>
    public Task<Array> ReadAsync()
    {
        Type type = field.ClrType;
        if (type == typeof(string) || type == typeof(ReadOnlyMemory<char>))
        {
            return ReadTextsAsync();
        }

        if (type == typeof(byte[]) || type == typeof(ReadOnlyMemory<byte>))
        {
            return ReadBinariesAsync();
        }

        return ReadNumbers() ?? ReadIf<DateTime>() ?? ReadIf<bool>() ?? ReadIf<Guid>() ?? Placeholders();
    }

    private Task<Array>? ReadNumbers() =>
        ReadIf<double>()
        ?? ReadIf<float>()
        ?? ReadIf<long>()
        ?? ReadIf<int>()
        ?? ReadIf<decimal>()
        ?? ReadIf<short>()
        ?? ReadIf<sbyte>()
        ?? ReadIf<ulong>()
        ?? ReadIf<uint>()
        ?? ReadIf<ushort>()
        ?? ReadIf<byte>();

    /// <summary>Starts reading if the column is of this type; null if it is of another.</summary>
    private Task<Array>? ReadIf<T>()
        where T : struct => field.ClrType == typeof(T) ? ReadValuesAsync<T>() : null;

    private async Task<Array> ReadValuesAsync<T>()
        where T : struct
    {
        if (field.IsNullable)
        {
            var optional = new T?[count];
            await group.ReadAsync<T>(field, optional.AsMemory());
            return optional;
        }

        var values = new T[count];
        await group.ReadAsync<T>(field, values.AsMemory());
        return values;
    }

    private async Task<Array> ReadTextsAsync()
    {
        var texts = new string?[count];
        await group.ReadAsync(field, texts.AsMemory());
        return texts;
    }

    private async Task<Array> ReadBinariesAsync()
    {
        var binaries = new byte[]?[count];
        await group.ReadAsync(field, binaries.AsMemory());
        return binaries;
    }

    private Task<Array> Placeholders() => Task.FromResult<Array>(Enumerable.Repeat(IdText.Opaque, count).ToArray());
}
