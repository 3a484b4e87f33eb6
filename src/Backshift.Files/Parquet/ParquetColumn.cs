using Parquet;
using Parquet.Meta;
using Parquet.Schema;
using Encoding = Parquet.Meta.Encoding;
using PhysicalType = Parquet.Meta.Type;

namespace Backshift.Files;

/// <summary>A flat column of a Parquet file.</summary>
internal sealed record ParquetColumn(DataField Field, ParquetMeaning Meaning)
{
    /// <summary>pandas stores an index that has no name under this one.</summary>
    private const string UnnamedIndex = "__index_level_0__";

    public string Name => Field.Name == UnnamedIndex ? "index" : Field.Name.Trim();

    /// <summary>
    /// The flat columns of a file. Nested ones are taken out of the schema before the library interprets it, since it
    /// refuses a whole file for some of them.
    /// </summary>
    public static ParquetColumn[] AllOf(ParquetReader reader, bool hasUsersZone)
    {
        FileMetaData file = reader.Metadata!;
        List<SchemaElement> flat = FlatColumns(file.Schema);
        FileLimits.CheckColumns(flat.Count);
        if (flat.Count == 0)
        {
            throw new InputException(
                "The Parquet file has only nested columns (lists, maps or structs). Flatten them."
            );
        }

        var types = new ParquetTypes(new WriterNotes(file), hasUsersZone);
        List<ParquetMeaning> meanings = flat.ConvertAll(types.TakeOver);
        SchemaElement root = file.Schema[0];
        root.NumChildren = flat.Count;
        file.Schema = [root, .. flat];
        return [.. reader.Schema.DataFields.Zip(meanings, (field, meaning) => new ParquetColumn(field, meaning))];
    }

    /// <summary>
    /// What a chunk of the column uses that the library cannot read, or reads wrongly; null if nothing.
    /// </summary>
    public static string? MissingFeature(ColumnMetaData chunk)
    {
        if (chunk.Codec is CompressionCodec.LZ4 or CompressionCodec.LZO)
        {
            return chunk.Codec == CompressionCodec.LZ4 ? "Hadoop's LZ4 compression" : "LZO compression";
        }

        // Beside plain values, RLE is only the encoding of the nulls.
        if (chunk.Type == PhysicalType.BOOLEAN && !chunk.Encodings.Contains(Encoding.PLAIN))
        {
            return "the RLE encoding of truth values";
        }

        bool isSplit = chunk.Encodings.Contains(Encoding.BYTE_STREAM_SPLIT);
        return isSplit && chunk.Type == PhysicalType.FIXED_LEN_BYTE_ARRAY
            ? "the BYTE_STREAM_SPLIT encoding of half floats, decimals or bytes"
            : null;
    }

    /// <summary>The typed cell of a stored value.</summary>
    public object? CellOf(object? stored) => stored is null || Meaning.ToCell is null ? stored : Meaning.ToCell(stored);

    /// <summary>The schema is a tree, listed depth first. Its flat columns are the root's single leaves.</summary>
    private static List<SchemaElement> FlatColumns(List<SchemaElement> schema)
    {
        List<SchemaElement> flat = [];
        long nestedLeft = 0;
        foreach (SchemaElement element in schema.Skip(1))
        {
            int children = element.NumChildren ?? 0;
            if (nestedLeft > 0)
            {
                nestedLeft--;
            }
            else if (
                children == 0
                && element.Type is not null
                && element.RepetitionType != FieldRepetitionType.REPEATED
            )
            {
                flat.Add(element);
            }

            nestedLeft += children;
        }

        return flat;
    }
}
