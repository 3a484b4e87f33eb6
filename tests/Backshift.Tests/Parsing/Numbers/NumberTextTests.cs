using System.Globalization;
using Backshift.Data;
using Backshift.Parsing;
using Backshift.Tests.Files;

namespace Backshift.Tests.Parsing;

public sealed class NumberTextTests
{
    [Fact]
    public void Numbers_round_as_the_runtime_rounds_them()
    {
        var random = new Random(1);
        for (int i = 0; i < 100_000; i++)
        {
            RequireRuntimeValue(AnyDouble(random));
            RequireRuntimeValue(AnyNegativeDecimal(random));
            RequireRuntimeValue(HalfwayBetweenDoubles(random));
        }
    }

    [Theory]
    [InlineData("1,23,456.5", 123456.5)]
    [InlineData("($1,200)", -1200)]
    [InlineData("$(3)", -3)]
    [InlineData("+.5 %", 0.5)]
    [InlineData("USD 12", 12)]
    [InlineData("1e−3", 0.001)]
    public void Signs_and_marks_are_taken_off(string text, double expected)
    {
        Assert.True(NumberText.TryRead(text, '.', out double value));
        Assert.Equal(expected, value);
    }

    [Theory]
    [InlineData("-")]
    [InlineData("--5")]
    [InlineData("(-5)")]
    [InlineData("1,5")]
    [InlineData("0,123")]
    [InlineData("1234,567")]
    [InlineData("1.2.3")]
    [InlineData("5k")]
    [InlineData("1-2")]
    [InlineData(">5")]
    [InlineData("1e")]
    [InlineData("0x10")]
    [InlineData("Infinity")]
    public void Other_text_is_no_number(string text) => Assert.False(NumberText.TryRead(text, '.', out _));

    [Fact]
    public void A_number_of_nineteen_digits_keeps_its_final_zero_while_the_decimal_mark_is_unknown()
    {
        Table table = Text.Read("t;y / 1;1000000000000000000 / 2;2500000000000000000 / 3;7");

        Assert.Equal([1e18, 2.5e18, 7], table["y"]);
    }

    private static void RequireRuntimeValue(string text)
    {
        Assert.True(NumberText.TryRead(text, '.', out double value), text);
        Assert.True(value == double.Parse(text, CultureInfo.InvariantCulture), text);
    }

    private static string AnyDouble(Random random)
    {
        double value = random.NextDouble() * Math.Pow(10, random.Next(-8, 20));
        return value.ToString("R", CultureInfo.InvariantCulture);
    }

    /// <summary>From 1 to 19 digits, with the point anywhere among them.</summary>
    private static string AnyNegativeDecimal(Random random)
    {
        string leading = Wording.Integer(random.NextInt64())[..random.Next(1, 15)];
        string trailing = Wording.Integer(random.Next(10_000, 99_999))[..random.Next(6)];
        string digits = leading + trailing;
        return "-" + digits.Insert(random.Next(digits.Length + 1), ".");
    }

    /// <summary>From 2^52 on, successive doubles are successive whole numbers.</summary>
    private static string HalfwayBetweenDoubles(Random random) => Wording.Integer((1L << 52) + random.Next()) + ".5";
}
