using System.Globalization;
using System.Text;
using Backshift.Files;
using Backshift.Parsing;

namespace Backshift.Tests.Files;

/// <summary>Lines that are read many at a time give what they give one by one.</summary>
public sealed class PlainLineTests
{
    private static readonly string[] OddValues =
    [
        "",
        "NA",
        " 12.5 ",
        "1e3",
        "-0",
        "\"7\"",
        "\"\"",
        "\"1,234.5\"",
        "<4",
        "$3",
        "12345678901234567890",
    ];

    private static readonly string[] OddLabels = ["\"a,b\"", "\"two\nlines\"", "5\" disk", "\"x\"\"y\"", "é", "a,"];

    [Fact]
    public void A_block_reads_the_bits_that_the_framework_reads()
    {
        const string Alphabet = "01234567890123456789012345678900000.-,e \u0130";
        var random = new Random(1);
        int readCount = 0;
        for (int trial = 0; trial < 100_000; trial++)
        {
            string cell = new(random.GetItems<char>(Alphabet, random.Next(22)));
            if (trial % 2 == 0)
            {
                cell = ((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-3, 9))).ToString(
                    "G" + Wording.Integer(random.Next(1, 18)),
                    CultureInfo.InvariantCulture
                );
            }

            string before = new(random.GetItems<char>(Alphabet, random.Next(10, 40)));
            char[] text = (before + cell + "\n").ToCharArray();
            if (BlockNumber.TryRead(text, before.Length, before.Length + cell.Length, '.', out double value))
            {
                Assert.True(NumberText.TryPlain(cell, '.', out _), cell);
                double exact = double.Parse(cell, CultureInfo.InvariantCulture);
                Assert.Equal(BitConverter.DoubleToInt64Bits(exact), BitConverter.DoubleToInt64Bits(value));
                readCount++;
            }
        }

        Assert.InRange(readCount, 40_000, 100_000);
    }

    [Theory]
    [InlineData("S{0},{1},{2},{3}\n", "id,t,y,label\n")]
    [InlineData("a long name {0},{1},{2},{3}\r\n", "id,t,y,label\r\n")]
    [InlineData("\"S{0}\",\"{4:yyyy-MM-dd}\",{2},{3}\r", "\"id\",\"t\",\"y\",\"label\"\r")]
    [InlineData("{4:yyyy-MM-dd HH:mm}\t{0}\t{2}\tx\n", "t\tid\ty\tlabel\n")]
    public void Untidy_series_read_as_they_do_line_by_line(string line, string header)
    {
        var random = new Random(2);
        var text = new StringBuilder(header);
        for (int id = 0; id < 40; id++)
        {
            int length = id == 20 ? 2000 : random.Next(1, 300);
            for (int t = 1; t <= length; t++)
            {
                string value = Invariant($"{Math.Round(100 * (random.NextDouble() - 0.5), random.Next(15))}");
                value = random.Next(50) == 0 ? OddValues[random.Next(OddValues.Length)] : value;
                string label = random.Next(200) == 0 ? OddLabels[random.Next(OddLabels.Length)] : "x";
                DateTime day = new DateTime(2001, 1, 1).AddDays(t);
                text.AppendFormat(CultureInfo.InvariantCulture, line, id, t, value, label, day);
                text.Append(random.Next(500) == 0 ? "\n" : "");
            }

            // A cell too many, whose message has the number of its line.
            text.AppendFormat(
                CultureInfo.InvariantCulture,
                id == 30 ? line : "",
                id,
                999,
                "1,2\t3",
                "x",
                DateTime.MaxValue
            );
        }

        byte[] bytes = Encoding.UTF8.GetBytes(text.ToString());
        var options = new ReadOptions
        {
            IdColumn = "id",
            TimeColumn = "t",
            Columns = ["y"],
        };

        // The reader never has a whole line to spare from a pipe that gives a byte at a time.
        List<string> oneByOne = Text.Each(new Text.Pipe(bytes, chunk: 1), options);

        Assert.Equal(oneByOne, Text.Each(new MemoryStream(bytes), options));
        Assert.Equal(40, oneByOne.Count);
        Assert.Contains("fails: Line", oneByOne[30], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("S{0},{1},1\n", "id,t,y\n")]
    [InlineData("\"S{0}\",{1},1\r\n", "id,t,y\r\n")]
    [InlineData("{1},S{0},1\n", "t,id,y\n")]
    public void One_row_amid_another_series_is_found(string line, string header)
    {
        string Line(int row) =>
            string.Format(CultureInfo.InvariantCulture, line, row is < 1500 or 2345 ? 1 : 11, row == 2345 ? 1500 : row);
        string text = header + string.Concat(Enumerable.Range(0, 4000).Select(Line));

        List<string> series = Text.Each(Text.AsFile(text), new ReadOptions { IdColumn = "id", TimeColumn = "t" });

        Assert.Equal(2, series.Count);
    }
}
