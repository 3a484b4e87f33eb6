using System.IO.Compression;
using Backshift.Files;
using Backshift.Tests.Support;

namespace Backshift.Tests.Files;

public class GzipTests
{
    private static readonly string[] Parts = ["y\n1\n2\n3", "", "0\n4\n5\n", "6\n7\n7\n7\n7\n7\n7\n7\n7\n7\n8\n"];

    private static readonly byte[][] Members =
    [
        WithName(Pack(Parts[0], CompressionLevel.Optimal)),
        // An empty member, which .NET does not write.
        Convert.FromHexString("1F8B080000000000000303000000000000000000"),
        Pack(Parts[2], CompressionLevel.NoCompression),
        Pack(Parts[3], CompressionLevel.Optimal),
    ];

    private static readonly byte[] Whole = [.. Members.SelectMany(member => member)];

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(4096)]
    public void A_file_is_whole_only_where_a_member_ends(int chunk)
    {
        int[] ends = [.. Members.Select((_, i) => Members[..(i + 1)].Sum(member => member.Length))];
        for (int length = 2; length <= Whole.Length; length++)
        {
            double[] Read() => Text.Only(TableFile.Read(new Text.Pipe(Whole[..length], chunk)));
            int members = Array.IndexOf(ends, length) + 1;
            if (members == 0)
            {
                Expect.Refused(() => Read(), "cut short");
            }
            else
            {
                Assert.Equal(Text.Only(Text.Read(string.Concat(Parts[..members]))), Read());
            }
        }
    }

    [Fact]
    public void A_long_file_is_read_in_one_member_or_several_but_not_cut_short()
    {
        byte[] text = File.ReadAllBytes(Samples.Classic("mark-pound"));
        byte[] oneMember = Text.Gzip(text);
        byte[] twoMembers = [.. Text.Gzip(text[..999]), .. Text.Gzip(text[999..])];
        string expected = Text.Describe(Samples.Read("mark-pound"));

        Assert.Equal(expected, Text.Describe(TableFile.Read(new Text.Pipe(oneMember, chunk: 3))));
        Assert.Equal(expected, Text.Describe(TableFile.Read(new MemoryStream(twoMembers))));
        Expect.Refused(() => TableFile.Read(new MemoryStream(oneMember[..^500])), "cut short");
    }

    [Fact]
    public void A_member_whose_start_is_damaged_is_not_passed_over()
    {
        byte[] damaged = [.. Members[0], 0, .. Members[2][1..]];
        Expect.Refused(() => TableFile.Read(new MemoryStream(damaged)), "damaged");
    }

    private static byte[] Pack(string text, CompressionLevel level) => Text.Gzip(Text.Bytes(text), level);

    /// <summary>Sets the flag FNAME, and puts a name after the ten fixed bytes of the header (RFC 1952).</summary>
    private static byte[] WithName(byte[] member) =>
        [.. member[..3], 0x08, .. member[4..10], .. "y.csv\0"u8, .. member[10..]];
}
