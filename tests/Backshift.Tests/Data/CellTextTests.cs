using System.Globalization;
using Backshift.Data;

namespace Backshift.Tests.Data;

public sealed class CellTextTests
{
    [Fact]
    public void Numbers_round_as_the_runtime_rounds_them()
    {
        var random = new Random(1);
        for (int i = 0; i < 300_000; i++)
        {
            string digits = Wording.Integer(random.NextInt64())[..random.Next(1, 15)] + Wording.Integer(random.Next(10_000, 99_999))[..random.Next(6)];
            string text = (i % 3) switch
            {
                0 => (random.NextDouble() * Math.Pow(10, random.Next(-8, 20))).ToString("R", CultureInfo.InvariantCulture),
                1 => "-" + digits.Insert(random.Next(digits.Length + 1), "."),

                // Exactly halfway between two doubles.
                _ => Wording.Integer((1L << 52) + random.Next()) + ".5",
            };
            Assert.True(NumberText.TryRead(text, '.', out double value) && value == double.Parse(text, CultureInfo.InvariantCulture), text);
        }
    }

    [Theory]
    [InlineData("1,23,456.5", 123456.5)]
    [InlineData("($1,200)", -1200)]
    [InlineData("$(3)", -3)]
    [InlineData("+.5 %", 0.5)]
    [InlineData("USD 12", 12)]
    [InlineData("1e−3", 0.001)]
    public void Signs_and_marks_are_taken_off(string text, double expected) => Assert.Equal(expected, NumberText.TryRead(text, '.', out double value) ? value : double.NaN);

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
    [InlineData("<5")]
    [InlineData("1e")]
    [InlineData("0x10")]
    [InlineData("Infinity")]
    public void Other_text_is_no_number(string text) => Assert.False(NumberText.TryRead(text, '.', out _));

    [Fact]
    public void Dates_read_back_from_the_spellings_of_the_runtime()
    {
        string[] patterns = ["O", "s", "yyyy/M/d H:mm:ss", "dd MMM yyyy hh:mm:ss tt", "dddd, MMMM d, yyyy HH:mm:ss"];
        var random = new Random(2);
        for (int i = 0; i < 5_000; i++)
        {
            var time = new DateTime(random.NextInt64(DateTime.MaxValue.Ticks / TimeSpan.TicksPerSecond) * TimeSpan.TicksPerSecond);
            Assert.Equal(new Stamp(time.Ticks, StampForm.Date), DateText.Read(time.ToString(patterns[i % patterns.Length], CultureInfo.InvariantCulture)));
        }
    }

    [Fact]
    public void Any_text_is_a_time_within_the_calendar_or_none()
    {
        string[] pieces = ["0", "1", "12", "24", "31", "53", "99", "0000", "0001", "2024", "9999", "99999999999", "-", "-", "/", ".", ",", ":", " ", "T", "Z", "+", "Q", "W", "M", "H", "Feb", "PM", "$", "(", ")", "e"];
        var random = new Random(3);
        for (int i = 0; i < 200_000; i++)
        {
            string text = string.Concat(random.GetItems(pieces, random.Next(10)));
            Stamp stamp = DateText.Read(text);
            Assert.True(stamp.Form == StampForm.Number ? double.IsFinite(stamp.Number) : stamp.Key >= 0 && stamp.Key <= DateTime.MaxValue.Ticks, text);
        }
    }
}
