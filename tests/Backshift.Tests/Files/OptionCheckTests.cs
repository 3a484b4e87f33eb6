using Backshift.Files;
using Backshift.Tests.Support;

namespace Backshift.Tests.Files;

/// <summary>A refusal names the option in the library's terms, and has advice that the tool words as its own.</summary>
public sealed class OptionCheckTests
{
    private const string Timed = "t,y / 1,5 / 2,7 / 3,6";

    [Fact]
    public void An_option_that_does_not_suit_the_format_is_refused()
    {
        string workbook = Text.Fixture("untidy.xlsx");
        string parquet = Text.Fixture("arrow.parquet");

        AssertRefused(() => Text.Read("y / 1", new() { Sheet = "a" }), "--sheet has no effect on a text file");
        AssertRefused(
            () => TableFile.Read(workbook, new() { Separator = ',' }),
            "--separator has no effect on a workbook"
        );
        AssertRefused(
            () => TableFile.Read(parquet, new() { Encoding = "gbk" }),
            "--encoding has no effect on a Parquet"
        );
        AssertRefused(() => TableFile.Read(parquet, new() { HeaderRow = 1 }), "--header has no effect on a Parquet");
    }

    [Fact]
    public void An_option_that_does_not_suit_the_rows_is_refused()
    {
        var skipById = new ReadOptions { IdColumn = "id", EmptyRowsAreMissing = false };

        AssertRefused(() => Text.Read(Timed, new() { Ungrouped = true }), "--ungrouped has no effect without --id");
        AssertRefused(
            () => Text.Read(Timed, new() { EmptyRowsAreMissing = true }),
            "--empty-rows missing has no effect"
        );
        AssertRefused(() => Text.Read("id,y / a,5 / a,2 / b,6", skipById), "--empty-rows has no effect");
        AssertRefused(() => Text.Read(Timed, new() { HeaderRow = 9 }), "--header names line 9");
        AssertRefused(() => Text.Read(Timed, new() { Wide = true, IdColumn = "t" }), "--wide and --id cannot");
        AssertRefused(() => Text.Read(Timed, new() { Wide = true, Columns = ["t"] }), "With --wide the values");
    }

    [Theory]
    [InlineData("12,5 / 17,25 / 11,5", "--separator none or --separator comma")]
    [InlineData("1 500 / 7 250 / 3 700", "--separator none or --separator space")]
    [InlineData("y / 1 /  / 3", "--empty-rows missing or --empty-rows skip")]
    public void Advice_gives_the_values_that_would_settle_a_file(string text, string advice) =>
        AssertRefused(() => Text.Read(text), advice);

    [Fact]
    public void A_path_that_is_no_file_is_refused()
    {
        Text.Refused(() => TableFile.Read(Text.Fixture("absent.csv")), "does not exist");
        Text.Refused(() => TableFile.InputOf(Samples.Root), "is a folder");
    }

    private static void AssertRefused(Func<object?> read, string inToolsWords)
    {
        Text.Refused(read, inToolsWords);
        string message = Assert.Throws<InputException>(read).Message;
        Assert.Contains("ReadOptions.", message, StringComparison.Ordinal);
        Assert.DoesNotContain("--", message, StringComparison.Ordinal);
    }
}
