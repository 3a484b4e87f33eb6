using Backshift.Files;

namespace Backshift.Tests.Files;

public sealed class DamagedFormatTests
{
    private const int Trials = 300;

    [Theory]
    [InlineData("format114.dta")]
    [InlineData("format118.dta")]
    [InlineData("types.parquet")]
    [InlineData("clock-1900.xlsx")]
    public void A_damaged_binary_file_is_read_or_gets_our_own_error(string name)
    {
        var options = name switch
        {
            "types.parquet" => new ReadOptions { TimeColumn = "london", Columns = ["y", "half"] },
            "clock-1900.xlsx" => new ReadOptions(),
            _ => new ReadOptions { TimeColumn = "day" },
        };
        ReadDamaged(File.ReadAllBytes(Text.Fixture(name)), options, random => (byte)random.Next(256));
    }

    [Theory]
    [InlineData("""{"a":{"data":[{"t":"2024-01","y":{"v":1.5}},{"t":"2024-02","y":{"v":NaN}},{"t":"2024-03"}]}}""")]
    [InlineData("""{"columns":["y"],"index":[1,2,3],"data":[[1.5],[null],[3]],"k":{"2024":{"y":1},"2025":{"y":2}}}""")]
    [InlineData("""{"t":1,"y":1.5} {"t":2,"y":"\u00e9"} {"t":3,"y":[3]} {"t":4,"y":true}""")]
    public void Damaged_json_is_read_or_gets_our_own_error(string json)
    {
        byte[] signs = [.. """{}[]",:\ 1eN-"""u8, 0, 0xFF];
        ReadDamaged(Text.Bytes(json), new ReadOptions(), random => signs[random.Next(signs.Length)]);
    }

    /// <summary>Any other exception fails the test. The whole file must be read, and some damage noticed.</summary>
    private static void ReadDamaged(byte[] whole, ReadOptions options, Func<Random, byte> drawByte)
    {
        Assert.True(TableFile.Read(new MemoryStream(whole), options).Time.Length > 0);
        var random = new Random(16);
        int refused = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            byte[] bytes = whole[..(trial % 10 == 0 ? random.Next(1, whole.Length) : whole.Length)];
            for (int changes = random.Next(1, 4); changes > 0; changes--)
            {
                bytes[random.Next(bytes.Length)] = drawByte(random);
            }

            try
            {
                TableFile.Read(new MemoryStream(bytes), options);
            }
            catch (InputException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, Trials / 20, Trials - 1);
    }
}
