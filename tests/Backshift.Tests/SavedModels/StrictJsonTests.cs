using System.Text.Json;
using Backshift.Persistence;

namespace Backshift.Tests.SavedModels;

public class StrictJsonTests
{
    [Theory]
    [InlineData("""{"a":1,"a":1}""")]
    [InlineData("""{"a":1,"\u0061":2}""")]
    [InlineData("""{"unread":[[{"b":0,"a":1,"a":2}]]}""")]
    public void A_repeated_name_is_refused_wherever_it_stands_and_however_it_is_spelt(string json)
    {
        JsonException error = Assert.Throws<JsonException>(() => StrictJson.Parse(json));

        Assert.Equal($"the name {Wording.Quote("a")} is repeated.", Causes.Of(error));
        Assert.Equal(error.Message, Assert.Throws<JsonException>(() => JsonSlice.Parse(json)).Message);
    }

    [Fact]
    public void Half_a_surrogate_pair_in_a_name_is_refused() =>
        Assert.Throws<JsonException>(() => StrictJson.Parse("""{"\ud800":1}"""));

    [Theory]
    [InlineData("""{"a":{"a":1.50},"A":[{"a":null},{"a":"x"}]}""")]
    [InlineData("[1,2]")]
    [InlineData("3")]
    public void Other_text_is_kept_as_it_is(string json) => Assert.Equal(json, StrictJson.Parse(json)!.ToJsonString());
}
