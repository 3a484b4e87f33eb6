using System.Buffers;
using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace Backshift.Persistence;

/// <summary>
/// The checksum of a saved model: the start of a SHA-256 hash of its values. Spelling plays no part, so a file survives
/// being indented or having its keys sorted. Released files depend on every detail of the text that is hashed.
/// </summary>
/// <remarks>
/// That text has each value and then a semicolon. An object's members come in the order of their keys, each after its
/// key and a colon, and an array's items each after a colon.
/// </remarks>
internal sealed class ModelChecksum
{
    /// <summary>The number of hexadecimal digits in a checksum.</summary>
    public const int Length = 16;

    /// <summary>The text is hashed in pieces of about this many bytes, and is never held whole.</summary>
    private const int PieceLength = 1 << 11;

    private const int LongestInteger = 20;

    private readonly IncrementalHash hash;
    private readonly ArrayBufferWriter<byte> pending = new(2 * PieceLength);

    private ModelChecksum(IncrementalHash hash) => this.hash = hash;

    public static string Of(JsonSlice model)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var checksum = new ModelChecksum(hash);
        checksum.Append(model);
        hash.AppendData(checksum.pending.WrittenSpan);
        return Of(hash);
    }

    /// <summary>The checksum of all that a hash has been given.</summary>
    public static string Of(IncrementalHash hash) => Convert.ToHexStringLower(hash.GetCurrentHash(), 0, Length / 2);

    private void Append(JsonSlice value)
    {
        Utf8JsonReader reader = value.Open();
        Append(ref reader, value);
    }

    /// <summary>Appends the value that a reader of some text stands on.</summary>
    private void Append(ref Utf8JsonReader reader, JsonSlice text)
    {
        switch (reader.TokenType)
        {
            case JsonTokenType.StartObject:
                AppendMembers(ref reader, text);
                break;
            case JsonTokenType.StartArray:
                while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                {
                    pending.Write(":"u8);
                    Append(ref reader, text);
                }

                break;
            case JsonTokenType.Number:
                AppendBits(reader.GetDouble());
                break;
            case JsonTokenType.String:
                Encoding.UTF8.GetBytes(reader.GetString(), pending);
                break;
            default:
                pending.Write(reader.ValueSpan);
                break;
        }

        pending.Write(";"u8);
        if (pending.WrittenCount >= PieceLength)
        {
            hash.AppendData(pending.WrittenSpan);
            pending.ResetWrittenCount();
        }
    }

    private void AppendMembers(ref Utf8JsonReader reader, JsonSlice text)
    {
        List<(string Key, JsonSlice Value)> members = [];
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            string key = reader.GetString()!;
            reader.Read();
            members.Add((key, text.Take(ref reader)));
        }

        members.Sort((first, second) => string.CompareOrdinal(first.Key, second.Key));
        foreach ((string key, JsonSlice value) in members)
        {
            Encoding.UTF8.GetBytes(key, pending);
            pending.Write(":"u8);
            Append(value);
        }
    }

    /// <summary>The bits of the number as a double, so that 1, 1.0 and 1e0 hash alike.</summary>
    private void AppendBits(double number)
    {
        // Adding zero turns -0 into 0, as some JSON tools do.
        long bits = BitConverter.DoubleToInt64Bits(0.0 + number);
        Utf8Formatter.TryFormat(bits, pending.GetSpan(LongestInteger), out int length);
        pending.Advance(length);
    }
}
