using System.Reflection;
using System.Text;
using System.Text.Json;
using Backshift.Arima;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Processes;
using Backshift.Regression;
using Backshift.Serialization;
using Backshift.StateSpace;
using Backshift.Tests.Support;
using Microsoft.Extensions.Configuration;

namespace Backshift.Tests.Serialization;

public class SettingsTests
{
    public static TheoryData<Type> Types => [.. PublicTypes.Settings];

    [Theory]
    [MemberData(nameof(Types))]
    public void Every_setting_counts_in_equality_and_goes_there_and_back(Type type)
    {
        object plain = SettingSamples.Plain(type).Value;
        AssertReturns(plain);
        foreach (PropertyInfo property in SettingSamples.Settable(type))
        {
            object changed = SettingSamples.Changed(type, property).Value;

            Assert.NotEqual(plain, changed);
            AssertSame(changed, SettingSamples.Changed(type, property).Value);
            AssertReturns(changed);
        }
    }

    [Theory]
    [MemberData(nameof(Types))]
    public void Configuration_gives_each_setting_and_leaves_the_others_alone(Type type)
    {
        string[] needed = SettingSamples.Plain(type).Json;
        bool hasConstructor = type != typeof(StateSpaceModel) && type != typeof(ArmaProcess);
        foreach (PropertyInfo property in SettingSamples.Settable(type))
        {
            (object expected, SettingSample setting) = SettingSamples.Changed(type, property);
            string key = $"\"{property.Name}\"";
            IEnumerable<string> others = needed.Where(each =>
                !each.StartsWith(key, StringComparison.OrdinalIgnoreCase)
            );
            IConfiguration section = Section($"{{ {string.Join(", ", others.Append($"{key}: {setting.Json}"))} }}");

            MethodInfo read = typeof(SettingsReader).GetMethod(nameof(SettingsReader.Read))!.MakeGenericMethod(type);
            AssertSame(expected, read.Invoke(null, [section.AsEnumerable(makePathsRelative: true)]));
            if (setting.Binds && hasConstructor)
            {
                AssertSame(expected, section.Get(type));
            }
        }
    }

    [Fact]
    public void A_list_that_starts_as_the_default_does_is_kept_whole_in_code()
    {
        double[] levels = [80, 95, 99];
        var options = new ForecastOptions();
        double[] longer = [.. options.Levels, 99];

        Assert.Equal(levels, new ForecastOptions { Levels = levels }.Levels);
        Assert.Equal(levels, (options with { Levels = longer }).Levels);
        Assert.Equal([80, 95], options.Levels);
    }

    [Fact]
    public void Binding_twice_replaces_the_levels_twice()
    {
        var options = new ForecastOptions();
        Section("""{ "Levels": [90] }""").Bind(options);
        Section("""{ "Levels": [90, 50] }""").Bind(options);

        Assert.Equal([90, 50], options.Levels);
    }

    [Fact]
    public void Levels_that_the_binder_cannot_read_do_not_leave_the_default()
    {
        IConfiguration section = Section("""{ "Levels": ["90%"] }""");

        Exception error = Assert.ThrowsAny<Exception>(() => section.Get<ForecastOptions>());

        Assert.Contains("no item that can be read", error.GetBaseException().Message);
        Assert.NotNull(Section("""{ "Levels": [] }""").Get<ForecastOptions>());
        Assert.Equal([80, 95], Section("""{ "Levels": [80, 95] }""").Get<ForecastOptions>()!.Levels);
    }

    [Theory]
    [InlineData("""{ "Model": { "$type": "ArimaModel" } }""")]
    [InlineData("""{ "Options": { "Levels": [80, "90%"] } }""")]
    public void A_strict_binder_refuses_what_it_would_pass_over(string json)
    {
        static Backtest? Bind(string json) =>
            Section(json).Get<Backtest>(binder => binder.ErrorOnUnknownConfiguration = true);

        Assert.Throws<InvalidOperationException>(() => Bind(json));
        Assert.Equal([90], Bind("""{ "Model": { "Period": 4 }, "Options": { "Levels": [90] } }""")!.Options.Levels);
    }

    [Fact]
    public void The_keys_of_a_holiday_match_in_any_case()
    {
        const string Json = """{ "holidays": [{ "date": "2025-05-01", "Name": "May" }] }""";

        Assert.Equal([new(new(2025, 5, 1), "May")], JsonSerializer.Deserialize<Forecaster>(Json)!.Holidays);
    }

    [Fact]
    public void An_unbounded_variance_is_written_as_null()
    {
        var unbounded = new ForecastPoint { ConditionalVariance = double.PositiveInfinity };
        var bounded = new ForecastPoint { ConditionalVariance = 2 };
        foreach (JsonSerializerOptions options in JsonWays.All)
        {
            ForecastPoint Sent(ForecastPoint point) =>
                JsonSerializer.Deserialize<ForecastPoint>(JsonSerializer.Serialize(point, options), options)!;

            Assert.Equal(bounded, Sent(bounded));
            Assert.Null(Sent(new ForecastPoint()).ConditionalVariance);
            Assert.False(double.IsFinite(Sent(unbounded).ConditionalVariance ?? double.NaN));
        }
    }

    [Fact]
    public void A_word_stands_for_a_covariance_or_a_sum()
    {
        Assert.Equal(CovarianceKind.HC3, Section("""{ "Covariance": "hc3" }""").Get<RegressionModel>()!.Covariance);
        Assert.Equal(CovarianceKind.HC3, Read<RegressionModel>("""{ "Covariance": "hc3" }""").Covariance);
        Assert.Equal(Aggregation.Sum(CalendarUnit.Month), Section("\"Month\"").Get<Aggregation>());
    }

    [Fact]
    public void The_reader_makes_a_model_of_the_type_that_is_named()
    {
        const string Json = """{ "Differences": 1, "Seasons": [], "Formula": null, "$type": "ArimaModel" }""";

        Assert.Equal(new ArimaModel(0, 1, 0), Read<Model>(Json));
        Assert.Equal(new Forecaster(), Read<Forecaster>("{}"));
        Assert.Empty(Read<ForecastOptions>("""{ "Levels": [] }""").Levels);
    }

    [Theory]
    [InlineData("""{ "Period": 12 }""", "needs the name of its type")]
    [InlineData("""{ "$type": "Batch" }""", "'Batch' is not a type of Model")]
    [InlineData("""{ "$type": "Forecaster", "Perod": 12 }""", "The nearest is 'Period'")]
    [InlineData("""{ "$type": "Forecaster", "Period": "twelve" }""", "Forecaster.Period: 'twelve' is not a valid")]
    [InlineData("""{ "$type": "Forecaster", "Outliers": "maybe" }""", "Forecaster.Outliers: 'maybe' is not")]
    [InlineData("""{ "$type": "Forecaster", "Outliers": 9 }""", "Forecaster.Outliers: '9' is not")]
    [InlineData("""{ "$type": "Forecaster", "Formula": "y ~" }""", "Forecaster.Formula")]
    [InlineData("""{ "$type": "Forecaster", "Holidays": [{ "Name": "May" }] }""", "Holiday needs its Date")]
    [InlineData("""{ "$type": "ArimaModel", "Seasons": "0,1,1" }""", "ArimaModel.Seasons: It needs a list")]
    [InlineData("""{ "$type": "ArimaModel", "Seasons": [{ "Ma": "x" }] }""", "Season.Ma")]
    [InlineData("""{ "$type": "ArfimaModel", "Order": { "Ar": 1 } }""", "cannot be given")]
    [InlineData("""{ "$type": "StateSpaceModel" }""", "needs its Kind")]
    [InlineData("""{ "$type": "StateSpaceModel", "Kind": "LocalLevel", "Period": 4 }""", "has no effect")]
    public void The_reader_refuses_what_it_cannot_use(string json, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read<Model>(json)).Message);

    [Fact]
    public void What_json_leaves_out_keeps_its_default_under_source_generation()
    {
        const string Json = """{ "Model": { "$type": "Forecaster", "Formula": "y" }, "Options": {} }""";

        Backtest? read = JsonSerializer.Deserialize(Json, ApplicationContext.Default.Backtest);

        Assert.Equal(new Backtest { Model = new Forecaster { Formula = "y" } }, read);
    }

    [Fact]
    public void State_space_models_go_there_and_back_unless_a_function_builds_them()
    {
        static StateSpaceSystem Level(double[] values) =>
            new(
                [1],
                new[,]
                {
                    { 1.0 },
                },
                new[,]
                {
                    { values[0] },
                },
                2
            );
        var known = new StateSpaceModel(Level([0.5]));
        var built = new StateSpaceModel([new("q", ParameterKind.Variance)], Level);
        double[] values = Samples.Arma(40, seed: 1, [0.5], []);

        AssertReturns(known);
        AssertReturns(StateSpaceModel.LocalTrend());
        Assert.NotEqual(known, new StateSpaceModel(Level([0.6])));
        Assert.Equal(known.Fit(values).LogLikelihood, Returned(known).Fit(values).LogLikelihood);
        Assert.Contains("only in code", Assert.Throws<JsonException>(() => Returned(built)).Message);
    }

    [Fact]
    public void Future_values_go_there_and_back()
    {
        double[] x = Samples.Arma(43, seed: 2, [], []);
        double[] y = Samples.Arma(40, seed: 3, [0.5], []);
        string[] kinds = [.. x.Select((_, i) => i % 3 == 0 ? "a" : "b")];
        Table past = new Table(TimeIndex.Monthly(2020, 1, 40), ("y", y), ("x", x[..40])).WithText("k", kinds[..40]);
        Table future = new Table(TimeIndex.Monthly(2023, 5, 3), ("x", x[40..])).WithText("k", kinds[40..]);
        RegressionFit fit = new RegressionModel("y ~ x + k").Fit(past);
        var options = new ForecastOptions { Future = future };
        Table panel = Table.FromPanel(["a", "a", "b", "b"], [1, 2, 2, 3], ("x", [1, double.NaN, 3, 4]));

        Assert.Equal(fit.Forecast(3, options), fit.Forecast(3, Returned(options)));
        Assert.Equal(JsonSerializer.Serialize(panel), JsonSerializer.Serialize(Returned(panel)));
    }

    [Fact]
    public void A_formula_keeps_the_field_of_the_first_release_and_is_read_from_text_too()
    {
        Formula formula = "y ~ x";

        Assert.Equal("""{"ColumnNames":["y","x"],"Text":"y ~ x"}""", JsonSerializer.Serialize(formula));
        Assert.Equal(formula, JsonSerializer.Deserialize<Formula>("\"y ~ x\""));
        Assert.Throws<JsonException>(() => JsonSerializer.Deserialize<Formula>("""{"ColumnNames":["y"]}"""));
    }

    private static T Returned<T>(T value) => JsonSerializer.Deserialize<T>(JsonSerializer.Serialize(value))!;

    private static T Read<T>(string json)
        where T : class => SettingsReader.Read<T>(Section(json).AsEnumerable(makePathsRelative: true));

    private static IConfigurationSection Section(string json)
    {
        using var stream = new MemoryStream(Encoding.UTF8.GetBytes($"{{ \"Section\": {json} }}"));
        return new ConfigurationBuilder().AddJsonStream(stream).Build().GetSection("Section");
    }

    /// <summary>As its own type, and as each type that it derives from.</summary>
    private static void AssertReturns(object value)
    {
        for (Type type = value.GetType(); type != typeof(object); type = type.BaseType!)
        {
            foreach (JsonSerializerOptions options in JsonWays.All)
            {
                string json = JsonSerializer.Serialize(value, type, options);
                AssertSame(value, JsonSerializer.Deserialize(json, type, options));
            }
        }
    }

    private static void AssertSame(object expected, object? actual)
    {
        Assert.True(
            expected.Equals(actual),
            $"{JsonSerializer.Serialize(expected)} {JsonSerializer.Serialize(actual)}"
        );
        Assert.Equal(expected.GetHashCode(), actual!.GetHashCode());
    }
}
