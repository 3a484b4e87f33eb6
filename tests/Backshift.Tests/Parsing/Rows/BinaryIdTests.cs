using System.Collections.Immutable;
using System.Data.SqlTypes;
using Backshift.Data;
using Backshift.Files;
using Backshift.Tests.Support;
using Microsoft.Data.Sqlite;
using Parquet.Serialization;

namespace Backshift.Tests.Parsing;

public sealed class BinaryIdTests
{
    [Fact]
    public void Blobs_of_a_database_are_distinct_units()
    {
        using var connection = new SqliteConnection("Data Source=:memory:");
        connection.Open();
        using SqliteCommand command = connection.CreateCommand();
        command.CommandText = """
            SELECT x'00ff' AS shop, '2024-01' AS month, 1 AS y UNION ALL SELECT x'ff', '2024-01', 2
            """;
        using SqliteDataReader reader = command.ExecuteReader();

        Table panel = Table.FromReader(reader, id: "shop", aggregation: Aggregation.Sum(CalendarUnit.Month));

        Assert.Equal(["0x00ff", "0xff"], panel.Units!.Names);
        Assert.Equal([1, 2], panel.Numbers("y"));
    }

    [Fact]
    public void Ids_whose_text_is_a_type_s_name_are_spelt_out()
    {
        Assert.Equal(["0x01", "0x02"], Units(n => new[] { n }));
        Assert.Equal(["0x01", "0x02"], Units(n => new ReadOnlyMemory<byte>([n])));
        Assert.Equal(["0x01", "0x02"], Units(n => ImmutableArray.Create(n)));
        Assert.Equal(["0x01", "0x02"], Units(n => new SqlBinary([n])));
        Assert.Equal(["b", "c"], Units(n => new[] { (char)('a' + n) }));
        Assert.Equal(["(7, 1)", "(7, 2)"], Units(n => new List<int> { 7, n }));
        Assert.Equal(["(a, 0x01)", "(a, 0x02)"], Units(n => ("a", new[] { n })));
    }

    [Fact]
    public void Ids_that_have_no_text_are_refused()
    {
        Expect.Refused(() => Units(_ => new object()), "no text", "'Key'");
        Expect.Refused(() => Units(n => new { Bytes = new[] { n } }), "no text", "'Key'");
    }

    [Fact]
    public async Task Binary_ids_of_a_Parquet_file_are_distinct_series()
    {
        Blob[] rows =
        [
            new()
            {
                Key = [1],
                Year = 2020,
                Y = 5,
            },
            new()
            {
                Key = [2],
                Year = 2021,
                Y = 6,
            },
        ];
        using var stream = new MemoryStream();
        await ParquetSerializer.SerializeAsync(rows, stream, cancellationToken: TestContext.Current.CancellationToken);
        stream.Position = 0;

        using DataFile file = TableFile.Open(stream, new ReadOptions { IdColumn = "Key" });

        Assert.Equal(["0x01", "0x02"], file.ReadEach().Select(series => series.Id));
    }

    private static string[] Units(Func<byte, object> id)
    {
        byte[] numbers = [1, 2];
        var records = numbers.Select(n => new
        {
            Key = id(n),
            Year = 2020 + n,
            Y = 1.5 * n,
        });
        return Table.FromRecords(records, time: "Year", id: "Key").Units!.Names;
    }

    private sealed class Blob
    {
        public byte[] Key { get; init; } = [];

        public int Year { get; init; }

        public double Y { get; init; }
    }
}
