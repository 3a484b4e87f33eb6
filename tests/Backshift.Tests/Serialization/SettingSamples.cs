using System.Reflection;
using Backshift.Arima;
using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Processes;
using Backshift.Regression;
using Backshift.StateSpace;
using Backshift.Volatility;

namespace Backshift.Tests.Serialization;

/// <summary>A value that is no setting's default, and the same as a person writes it in configuration.</summary>
/// <param name="Value">The value, made anew for each sample.</param>
/// <param name="Json">Its form in a file of settings.</param>
/// <param name="Binds">Whether the configuration binder can make it, as it cannot an abstract type or a matrix.</param>
internal sealed record SettingSample(object Value, string Json, bool Binds = true);

/// <summary>Makes every model, test and set of options, with any one setting changed.</summary>
internal static class SettingSamples
{
    /// <summary>An object with its defaults, and the members that configuration must give for it.</summary>
    public static (object Value, string[] Json) Plain(Type type)
    {
        if (type == typeof(StateSpaceModel))
        {
            return (StateSpaceModel.Structural(4), ["\"Kind\": \"Structural\"", "\"Period\": 4"]);
        }

        if (type == typeof(ArmaProcess))
        {
            return (new ArmaProcess(), []);
        }

        ConstructorInfo constructor = type.GetConstructors().MinBy(each => each.GetParameters().Length)!;
        List<object?> arguments = [];
        List<string> json = [];
        foreach (ParameterInfo parameter in constructor.GetParameters())
        {
            SettingSample? sample = parameter.HasDefaultValue ? null : Of(parameter.ParameterType, current: null);
            arguments.Add(sample is null ? parameter.DefaultValue : sample.Value);
            json.AddRange(sample is null ? [] : [$"\"{parameter.Name}\": {sample.Json}"]);
        }

        return (constructor.Invoke([.. arguments]), [.. json]);
    }

    /// <summary>The settings of a type, less data and what belongs to a running program.</summary>
    public static IEnumerable<PropertyInfo> Settable(Type type) =>
        PublicTypes
            .Properties(type)
            .Where(property => property.SetMethod is { IsPublic: true } && property.Name != "Future")
            .Where(property => property.PropertyType != typeof(CancellationToken))
            .Where(property => property.PropertyType != typeof(Stream) && property.PropertyType != typeof(ModelArchive))
            .Where(property => !property.PropertyType.Name.StartsWith("IProgress", StringComparison.Ordinal));

    public static (object Value, SettingSample Setting) Changed(Type type, PropertyInfo property)
    {
        object value = Plain(type).Value;
        SettingSample sample = Of(property.PropertyType, property.GetValue(Plain(type).Value));
        property.SetValue(value, sample.Value);
        return (value, sample);
    }

    private static SettingSample Of(Type declared, object? current)
    {
        Type type = Nullable.GetUnderlyingType(declared) ?? declared;
        if (type.IsEnum)
        {
            object choice = Enum.GetValues(type).Cast<object>().Last(each => !each.Equals(current));
            return new(choice, $"\"{choice}\"");
        }

        int number = current is 5 ? 6 : 5;
        SettingSample[] samples =
        [
            new(current is not true, current is true ? "false" : "true"),
            new(number, $"{number}"),
            new(7L, "7"),
            new(0.25, "0.25"),
            new(';', "\";\""),
            new(current is "text" ? "other" : "text", current is "text" ? "\"other\"" : "\"text\""),
            new(TimeSpan.FromSeconds(90), "\"00:01:30\""),
            .. Composites(),
        ];
        return Array.Find(samples, sample => type.IsInstanceOfType(sample.Value))
            ?? throw new InvalidOperationException($"Add a sample of {type}.");
    }

    private static SettingSample[] Composites() =>
        [
            new(Formula.Parse("log(y) ~ lag(x,1)"), "\"log(y) ~ lag(x,1)\""),
            new(Covariance.NeweyWest(3), """{ "Kind": "Hac", "Lags": 3 }"""),
            new(Aggregation.Mean(CalendarUnit.Week), """{ "Unit": "Week", "IsMean": true }"""),
            new(new SumPeriod(CalendarUnit.Year) { FirstMonth = 7 }, """{ "Unit": "Year", "FirstMonth": 7 }"""),
            new(new PathOptions { Seed = 3 }, """{ "Seed": 3 }"""),
            new(new ArmaErrors(1, 2), """{ "Ar": 1, "Ma": 2 }"""),
            new(new RowRange(2, 9), """{ "First": 2, "Last": 9 }"""),
            new(new ForecastOptions { Levels = [50] }, """{ "Levels": [50] }"""),
            new(new Dictionary<string, double> { ["ar1"] = 0.5, ["X"] = 2 }, """{ "ar1": 0.5, "X": 2 }"""),
            new(new List<double> { 80, 95, 99.5 }, "[80, 95, 99.5]"),
            new(new List<int> { 10 }, "[10]"),
            new(new List<VarianceFamily> { VarianceFamily.Garch, VarianceFamily.Gjr }, """["Garch", "Gjr"]"""),
            new(new List<Innovations> { Innovations.Normal, Innovations.Ged }, """["Normal", "Ged"]"""),
            new(new List<string> { "a", "b" }, """["a", "b"]"""),
            new(new List<Season> { new(0, 1, 1, 12) }, """[{ "Differences": 1, "Ma": 1, "Period": 12 }]"""),
            new(new List<Holiday> { new(new(2025, 5, 1), "May") }, """[{ "Date": "2025-05-01", "Name": "May" }]"""),
            new(LagPolynomial.Ma([0.5]), """{ "Coefficients": [1, 0.5] }""", Binds: false),
            new(
                new[,]
                {
                    { 1, 0.5 },
                    { 0.5, 2 },
                },
                "[[1, 0.5], [0.5, 2]]",
                Binds: false
            ),
            new(new ArimaModel(1, 0, 0), """{ "$type": "ArimaModel", "Ar": 1 }""", Binds: false),
            new(
                new List<SeriesTest> { new JarqueBera(), new Kpss(3) },
                """["JarqueBera", { "$type": "Kpss", "Lags": 3 }]""",
                Binds: false
            ),
            new(new List<UnitRootTest> { new Kpss(3) }, """[{ "$type": "Kpss", "Lags": 3 }]""", Binds: false),
            new(new List<Formula> { "log(y)", "x" }, """["log(y)", "x"]"""),
        ];
}
