using System.Text;
using Backshift.Data;
using Backshift.Files;

namespace Backshift.Tests.Files;

public sealed class EncodingTests
{
    [Theory]
    [InlineData("utf-8", true, null)]
    [InlineData("utf-8", false, null)]
    [InlineData("utf-16", true, null)]
    [InlineData("utf-16", false, null)]
    [InlineData("utf-16BE", true, null)]
    [InlineData("utf-32", true, null)]
    [InlineData("windows-1252", false, null)]
    [InlineData("iso-8859-15", false, "iso-8859-15")]
    public void Encodings_are_found_whatever_the_size_of_the_reads(string name, bool hasByteOrderMark, string? given)
    {
        IEnumerable<int> years = Enumerable.Range(1, 9000);
        string text = "Jahr;Größe\r\n" + string.Concat(years.Select(t => Invariant($"{t};\"{t},5 €\"\r\n")));
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        byte[] mark = hasByteOrderMark ? encoding.GetPreamble() : [];
        var pipe = new Text.Pipe([.. mark, .. encoding.GetBytes(text)], chunk: 7);

        Table table = TableFile.Read(pipe, new() { Encoding = given, TimeColumn = "none" });

        Assert.Equal(years.Select(t => t + 0.5), table["größe"]);
    }
}
