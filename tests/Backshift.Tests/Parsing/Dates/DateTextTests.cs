using System.Globalization;
using Backshift.Parsing;

namespace Backshift.Tests.Parsing;

public sealed class DateTextTests
{
    [Theory]
    [InlineData("O")]
    [InlineData("s")]
    [InlineData("yyyy/M/d H:mm:ss")]
    [InlineData("dd MMM yyyy hh:mm:ss tt")]
    [InlineData("dddd, MMMM d, yyyy HH:mm:ss")]
    public void Dates_read_back_from_the_spellings_of_the_runtime(string pattern)
    {
        var random = new Random(2);
        for (int i = 0; i < 1_000; i++)
        {
            long seconds = random.NextInt64(DateTime.MaxValue.Ticks / TimeSpan.TicksPerSecond);
            var time = new DateTime(seconds * TimeSpan.TicksPerSecond);
            string text = time.ToString(pattern, CultureInfo.InvariantCulture);

            Assert.Equal(new ParsedTime(time.Ticks, TimeForm.Date), DateText.Read(text));
        }
    }

    [Theory]
    [InlineData("2020-H2", "2020-07")]
    [InlineData("S1 2020", "2020-01")]
    [InlineData("1950 4Q", "1950-Q4")]
    [InlineData("KW 5 2021", "2021-02-01")]
    [InlineData("2020-W53-7", "2021-01-03")]
    [InlineData("2003-2004", "FY2003")]
    public void Rarer_spellings_name_the_same_times_as_usual_ones(string rare, string usual)
    {
        ParsedTime time = DateText.Read(rare);
        ParsedTime expected = DateText.Read(usual);

        Assert.True(time.IsTime);
        Assert.Equal((expected.Form, expected.Key), (time.Form, time.Key));
    }

    [Fact]
    public void Any_text_is_a_time_within_the_calendar_or_none()
    {
        string[] numbers = ["0", "1", "12", "24", "31", "53", "99", "0000", "0001", "2024", "9999", "99999999999"];
        string[] separators = ["-", "-", "/", ".", ",", ":", " "];
        string[] others = ["T", "Z", "+", "Q", "W", "M", "H", "Feb", "PM", "$", "(", ")", "e"];
        string[] pieces = [.. numbers, .. separators, .. others];
        var random = new Random(3);
        int spelledTimes = 0;
        for (int i = 0; i < 200_000; i++)
        {
            string text = string.Concat(random.GetItems(pieces, random.Next(10)));
            ParsedTime time = DateText.Read(text);
            if (time.Form == TimeForm.Number)
            {
                Assert.True(double.IsFinite(time.Number), text);
                continue;
            }

            Assert.True(time.Key >= 0 && time.Key <= DateTime.MaxValue.Ticks, text);
            spelledTimes += time.IsTime ? 1 : 0;
        }

        Assert.True(spelledTimes > 100, "Too few of the texts were times for the check to mean anything.");
    }
}
