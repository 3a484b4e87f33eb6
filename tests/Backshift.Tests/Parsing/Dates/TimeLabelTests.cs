using Backshift.Data;
using Backshift.Tests.Support;

namespace Backshift.Tests.Parsing;

public sealed class TimeLabelTests
{
    /// <summary>Monthly, from 1949-01 to 1960-12.</summary>
    private static readonly Table Airline = Samples.Read("airline");

    [Theory]
    [InlineData("1950", "1950", 12, 24)]
    [InlineData("1949-Q2", "1949Q3", 3, 9)]
    [InlineData("1949M02", "1949-03-15", 1, 3)]
    [InlineData("1900", "2000", 0, 144)]
    [InlineData("1950-1", "1950-2", 12, 14)]
    [InlineData("Jan 1950", "Q1 1950", 12, 15)]
    public void A_coarser_label_stands_for_all_of_its_periods(string from, string to, int start, int end)
    {
        Assert.Equal((start, end), Airline.Between(from, to).Sample);
    }

    [Theory]
    [InlineData("1950:2")]
    [InlineData("01/02/1950")]
    [InlineData("Jan-50")]
    [InlineData("2003/04")]
    [InlineData("FY1950")]
    [InlineData("1950-H1")]
    [InlineData("1950-W05")]
    [InlineData("50")]
    public void A_label_whose_bounds_are_not_certain_is_refused(string label)
    {
        Expect.Refused(() => Airline.Between(null, label), $"'{label}' is not a time of this data");
    }

    [Fact]
    public void A_sample_that_cannot_be_read_or_is_empty_is_refused()
    {
        Expect.Refused(() => Airline.Between("soon", null), "'soon'", "1949-01");
        Expect.Refused(() => Airline.Between("1970", null), "No observations");
    }
}
