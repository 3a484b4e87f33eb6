using System.Collections;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Backshift.Arima;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Serialization;

namespace Backshift.Tests.Serialization;

public class ResultJsonTests
{
    private static readonly HashSet<object> Results = ResultSamples.All();

    private static ArimaFit Arima => new ArimaModel(1, 1, 0).Fit(ResultSamples.Data["y"]);

    [Fact]
    public void Every_result_type_has_a_sample() =>
        Assert.Empty(PublicTypes.Data.Except(PublicTypes.Settings).Except(Results.Select(each => each.GetType())));

    [Fact]
    public void Every_result_is_written_with_all_its_properties_and_alike_under_source_generation()
    {
        foreach (object result in Results)
        {
            Type type = result.GetType();
            string[] texts = Array.ConvertAll(JsonWays.All, options => JsonSerializer.Serialize(result, type, options));
            JsonNode json = JsonNode.Parse(texts[0])!;

            Assert.True(JsonNode.DeepEquals(json, JsonSerializer.SerializeToNode(result, type, JsonWays.Generated)));
            Assert.Equal(result is IEnumerable, json is JsonArray);
            IEnumerable<string> names = PublicTypes
                .Properties(type)
                .Where(property => !property.IsDefined(typeof(JsonIgnoreAttribute)))
                .Select(property => property.Name);
            Assert.Empty(json is JsonObject fields ? names.Where(name => !fields.ContainsKey(name)) : []);
        }
    }

    [Fact]
    public void Every_number_has_a_public_converter_that_writes_null()
    {
        static bool IsConverted(MemberInfo member) =>
            member.GetCustomAttribute<JsonConverterAttribute>(inherit: false)?.ConverterType is { IsPublic: true };
        static bool HoldsNumbers(PropertyInfo property) =>
            property.PropertyType == typeof(double)
            || property.PropertyType.IsAssignableTo(typeof(IEnumerable<double>));

        IEnumerable<string> bare =
            from type in PublicTypes.Data
            where !IsConverted(type) && !type.IsAssignableTo(typeof(IEnumerable))
            from property in PublicTypes.Properties(type)
            where HoldsNumbers(property) && !IsConverted(property)
            select $"{type.Name}.{property.Name}";

        Assert.Equal(["Interval.Level"], bare);
    }

    [Fact]
    public void Every_choice_has_metadata() =>
        Assert.DoesNotContain(typeof(Model).Assembly.ExportedTypes, type =>
            type.IsEnum && MemberJsonContext.Default.GetTypeInfo(type) is null
        );

    [Fact]
    public void A_missing_or_infinite_number_is_null_unless_the_options_ask_for_its_name()
    {
        var series = new Series([1.5, double.NaN]);
        var interval = new Interval(95, 0, double.PositiveInfinity);
        var named = new JsonSerializerOptions { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

        Assert.Equal("[1.5,null]", JsonSerializer.Serialize(series));
        Assert.Equal("""{"Level":95,"Lower":0,"Upper":null}""", JsonSerializer.Serialize(interval));
        Assert.Equal("""[1.5,"NaN"]""", JsonSerializer.Serialize(series, named));
        Assert.Equal(interval, JsonSerializer.Deserialize<Interval>(JsonSerializer.Serialize(interval, named), named));
    }

    [Fact]
    public void A_fit_is_written_whole_whatever_it_is_declared_as()
    {
        ArimaFit fit = Arima;
        string json = JsonSerializer.Serialize(fit);

        Assert.Equal(json, JsonSerializer.Serialize<FittedModel>(fit));
        Assert.Equal(json, JsonSerializer.Serialize(fit, ApplicationContext.Default.ArimaFit));
        Assert.Equal(fit.Coefficients[0].Estimate, (double)JsonNode.Parse(json)!["Coefficients"]![0]!["Estimate"]!);
        Assert.Null(JsonNode.Parse(json)!["Residuals"]![0]);
        Assert.Throws<NotSupportedException>(() => JsonSerializer.Deserialize<ArimaFit>(json));
    }

    [Fact]
    public void A_loaded_fit_has_null_for_the_data_that_it_lacks()
    {
        foreach (Fit fit in Results.OfType<Fit>())
        {
            JsonNode json = JsonSerializer.SerializeToNode(ModelSerializer.FromJson(ModelSerializer.ToJson(fit)))!;

            Assert.Null(json["Residuals"]);
            Assert.Equal(fit.ModelName, (string?)json["ModelName"]);
        }
    }

    [Fact]
    public void A_forecast_is_an_array_of_points_with_the_fields_of_the_first_release()
    {
        string[] fields = ["time", "value", "mean", "intervals", "modelledMean", "modelledStandardError"];

        JsonArray points = JsonSerializer.SerializeToNode(Arima.Forecast(3), JsonWays.Web)!.AsArray();

        Assert.Equal(3, points.Count);
        Assert.All(fields, field => Assert.NotNull(points[0]![field]));
        Assert.True(points[0]!.AsObject().ContainsKey("conditionalVariance"));
    }

    [Fact]
    public void A_client_reads_the_summary_that_a_service_wrote()
    {
        double[] promotion = [.. Enumerable.Range(0, 123).Select(t => t % 7 == 0 ? 1.0 : 0)];
        double[] sales = [.. ResultSamples.Data["y"].Select((y, t) => y + (9 * promotion[t]) + (t == 50 ? 70 : 0))];
        double[] padded = [.. sales, double.NaN, double.NaN, double.NaN];
        var table = new Table(TimeIndex.Monthly(2010, 1, 123), ("sales", padded), ("promotion", promotion));
        MixtureFit fit = new Forecaster { Formula = "sales ~ promotion" }.Fit(table);

        ForecastSummary summary = fit.Forecast(3).ToSummary();

        Assert.Equal((fit.ModelName, "sales ~ promotion"), (summary.ModelName, summary.Formula));
        Assert.Equal(fit.Findings, summary.Findings);
        Assert.Equal("2014-03", Assert.Single(summary.Outliers).Time);
        Assert.Equal("promotion", Assert.Single(summary.RegressorEffects).Name);
        foreach (JsonSerializerOptions options in JsonWays.All.Append(ApplicationContext.Default.Options))
        {
            string json = JsonSerializer.Serialize(summary, options);
            ForecastSummary read = JsonSerializer.Deserialize<ForecastSummary>(json, options)!;

            Assert.Equal(summary, read);
            Assert.Equal(summary.GetHashCode(), read.GetHashCode());
            Assert.Equal(new DateOnly(2020, 1, 1), read.Points[0].Date);
        }
    }
}
