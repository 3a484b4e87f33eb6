using Backshift.Data;
using Backshift.Files;
using Backshift.Tests.Support;

namespace Backshift.Tests.Files;

/// <summary>A file at a stated limit is read, and one just past it is refused by the limit's name.</summary>
public class FileLimitTests
{
    private const string Table = "t;y\n1;1,5\n2;2,5\n3;4,5\n4;3,5\n";

    [Theory]
    [InlineData("x")]
    [InlineData("\"x\"")]
    public void Columns(string lastName)
    {
        string File(int columns)
        {
            string middle = string.Concat(Enumerable.Range(3, columns - 3).Select(k => Invariant($"c{k},")));
            return $"t,y,{middle}{lastName}\n1,5\n2,6\n3,8\n";
        }

        var options = new ReadOptions { Columns = ["y"] };
        Assert.Equal([5, 6, 8], Text.Read(File(100_000), options).Numbers("y"));
        Expect.Refused(() => Text.Read(File(100_001), options), "columns", "limit of 100000");
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    public void The_length_of_a_line(string lineEnd)
    {
        string File(int length) =>
            string.Join(lineEnd, "t,y,note", "1,5,a", "2,6," + new string('a', length - 4), "3,8,a", "");

        var options = new ReadOptions { Columns = ["y"] };
        Assert.Equal([5, 6, 8], Text.Read(File(4_000_000), options).Numbers("y"));
        Expect.Refused(() => Text.Read(File(4_000_001), options), "Line 3", "limit of 4000000");
    }

    [Theory]
    [InlineData("A note")]
    [InlineData("")]
    [InlineData("# Note 12 of 1000, which is long enough that all of them together pass the first block that is read")]
    public void Rows_above_the_header(string title)
    {
        Table Read(int titles, int? header = null)
        {
            string text = string.Concat(Enumerable.Repeat(title + "\n", titles)) + Table;
            return Text.Read(text, new ReadOptions { HeaderRow = header });
        }

        foreach (int titles in (int[])[99, 104, 199, 200, 998, 999, 1000])
        {
            Assert.Equal([1.5, 2.5, 4.5, 3.5], Read(titles).Numbers("y"));
        }

        foreach (int titles in (int[])[1001, 1999, 2000, 2001, 5000])
        {
            Expect.Refused(() => Read(titles), "limit is 1000 rows above the header", "HeaderRow");
        }

        Assert.Equal([1.5, 2.5, 4.5, 3.5], Read(10_000, header: 10_001).Numbers("y"));
        Expect.Refused(() => Read(10_001, header: 10_002), "rows above the header", "limit of 10000");
    }

    [Fact]
    public void A_line_past_the_limit_is_refused_before_the_rest_is_read()
    {
        var pipe = new Text.Pipe(Text.Bytes("y\n" + new string('1', 3 * FileLimits.LineLength)));
        Expect.Refused(() => TableFile.Read(pipe), "Line 2", "limit of 4000000");
        Assert.InRange(pipe.Given, FileLimits.LineLength, FileLimits.LineLength + 100_000);
    }

    [Fact]
    public void A_small_file_cannot_ask_for_vast_memory()
    {
        Expect.Refused(() => Text.Read("a" + new string(',', 200_000)), "limit of 100000");
        Expect.Refused(() => Text.Read("t,y / 1,1 / 2,1 / 9000000000,1"), "limit of 100000000");

        string blankLines = string.Concat(Enumerable.Repeat(new string(' ', 999) + "\n", 40_000));
        byte[] packed = Text.Gzip(Text.Bytes("t,y\n1,1\n" + blankLines));
        Expect.Refused(() => TableFile.Read(new MemoryStream(packed)), "limit of 200 times");
    }

    [Fact]
    public void Missing_values_below_the_header_are_no_titles()
    {
        string text = "y\n" + string.Concat(Enumerable.Repeat("NA\n", 2500)) + "1\n2\n";
        Assert.Equal([1, 2], Text.Read(text, new ReadOptions { Columns = ["y"] }).Numbers("y")[^2..]);
    }
}
