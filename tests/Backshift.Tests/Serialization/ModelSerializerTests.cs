using Backshift.Arima;
using Backshift.Files;
using Backshift.Inference;
using Backshift.Serialization;

namespace Backshift.Tests.Serialization;

public class ModelSerializerTests
{
    private static readonly ArimaFit Fit = new ArimaModel(1, 0, 0).Fit(ResultSamples.Data["y"]);

    [Fact]
    public async Task A_stream_holds_the_text_of_a_saved_file_and_stays_open()
    {
        using var first = new MemoryStream();
        using var second = new MemoryStream();
        ModelSerializer.Save(Fit, first);
        await ModelSerializer.SaveAsync(Fit, second, TestContext.Current.CancellationToken);
        first.Position = 0;
        second.Position = 0;

        Assert.Equal(Fit.Forecast(3), ModelSerializer.Load(first).Forecast(3));
        FittedModel loaded = await ModelSerializer.LoadAsync(second, TestContext.Current.CancellationToken);
        Assert.Equal(Fit.Forecast(3), loaded.Forecast(3));
        Assert.Equal(SavedModel.ToJson(Fit), System.Text.Encoding.UTF8.GetString(first.ToArray()));
        Assert.True(first.CanRead && second.CanRead);
    }

    [Fact]
    public void A_stream_that_was_not_rewound_says_so()
    {
        using var stream = new MemoryStream();
        ModelSerializer.Save(Fit, stream);

        Assert.Contains("stands at its end", Assert.Throws<InputException>(() => ModelSerializer.Load(stream)).Message);
    }
}
