using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Backshift.Arima;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Serialization;

namespace Backshift.Tests.Serialization;

/// <summary>The ways in which an application sets up its serializer.</summary>
internal static class JsonWays
{
    public static JsonSerializerOptions Web { get; } = new(JsonSerializerDefaults.Web);

    /// <summary>No reflection: the library's context, and one of the application's for the files package.</summary>
    public static JsonSerializerOptions Generated { get; } =
        new()
        {
            TypeInfoResolver = JsonTypeInfoResolver.Combine(BackshiftJsonContext.Default, ApplicationContext.Default),
        };

    public static JsonSerializerOptions Customised { get; } =
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            DictionaryKeyPolicy = JsonNamingPolicy.SnakeCaseLower,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
            UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
        };

    public static JsonSerializerOptions[] All { get; } = [JsonSerializerOptions.Default, Web, Generated, Customised];
}

/// <summary>An application's own context, which lists only the types that it names itself.</summary>
[JsonSerializable(typeof(ArimaFit))]
[JsonSerializable(typeof(Forecast))]
[JsonSerializable(typeof(ForecastSummary))]
[JsonSerializable(typeof(Backtest))]
[JsonSerializable(typeof(ReadOptions))]
[JsonSerializable(typeof(RowRange))]
[JsonSerializable(typeof(TableSummary))]
internal sealed partial class ApplicationContext : JsonSerializerContext;
