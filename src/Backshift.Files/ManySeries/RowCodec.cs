using System.Runtime.InteropServices;
using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>
/// Writes a row and its time as bytes, and reads them back in the same process. Only the cells that are needed are
/// kept.
/// </summary>
/// <param name="neededColumns">For each column, whether its cells are needed.</param>
internal sealed class RowCodec(bool[] neededColumns)
{
    private readonly Row row = new();
    private char[] cellBuffer = new char[64];

    public void Write(BinaryWriter writer, Row source, ParsedTime time)
    {
        Stream stream = writer.BaseStream;
        stream.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<ParsedTime>(in time)));
        writer.Write7BitEncodedInt64(source.Number);
        writer.Write7BitEncodedInt(source.Count);
        for (int column = 0; column < source.Count; column++)
        {
            // A cell past the last column is a fault, which a message will quote.
            bool isKept = column >= neededColumns.Length || neededColumns[column];
            ReadOnlySpan<char> text = isKept ? source[column] : default;

            // The lowest bit of the length says whether the cell is typed.
            writer.Write7BitEncodedInt((2 * text.Length) + (source.IsTyped(column) ? 1 : 0));
            stream.Write(MemoryMarshal.AsBytes(text));
        }
    }

    /// <summary>The next row, which holds until the next call.</summary>
    public Row Read(BinaryReader reader, out ParsedTime time)
    {
        time = default;
        Stream stream = reader.BaseStream;
        stream.ReadExactly(MemoryMarshal.AsBytes(new Span<ParsedTime>(ref time)));
        row.Clear(reader.Read7BitEncodedInt64());
        int cellCount = reader.Read7BitEncodedInt();
        for (int column = 0; column < cellCount; column++)
        {
            (int length, int typedBit) = Math.DivRem(reader.Read7BitEncodedInt(), 2);
            if (length > cellBuffer.Length)
            {
                cellBuffer = new char[length];
            }

            Span<char> text = cellBuffer.AsSpan(0, length);
            stream.ReadExactly(MemoryMarshal.AsBytes(text));
            row.Add(text, isTyped: typedBit == 1);
        }

        return row;
    }
}
