namespace Backshift.Inference;

/// <summary>The forecasts of every series of one model, for the same periods.</summary>
/// <example>
/// <code>
/// ForecastSet next = new VarModel { Formula = "inflation + unemp" }.Fit(table).ForecastEach(horizon: 8);
/// double unemployment = next["unemp"][0].Value;
/// </code>
/// </example>
[JsonConverter(typeof(BackshiftJsonConverter<ForecastSet>))]
public sealed class ForecastSet : IDescribable
{
    internal ForecastSet(IReadOnlyList<string> names, IReadOnlyList<Forecast> forecasts)
    {
        Names = names;
        Forecasts = forecasts;
    }

    /// <summary>Each series as its term was typed. Its forecast has any outermost log, sqrt or boxcox undone.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The forecasts, in the order of <see cref="Names"/>.</summary>
    public IReadOnlyList<Forecast> Forecasts { get; }

    /// <summary>Reasons to doubt any of the forecasts.</summary>
    public IReadOnlyList<Warning> Warnings => [.. Forecasts.SelectMany(forecast => forecast.Warnings).Distinct()];

    /// <summary>The forecast of the series of that name, whatever its letter case and spaces.</summary>
    /// <exception cref="InputException">There is none; the message gives the nearest.</exception>
    public Forecast this[string name] => Forecasts[Find(Names, Guard.NotNull(name))];

    /// <inheritdoc/>
    public Description Describe() => ForecastDescription.Of(this);

    /// <summary>The forecasts as tables.</summary>
    public override string ToString() => Describe().ToString();

    /// <summary>The position of a series among those of a model. An unknown name is refused.</summary>
    internal static int Find(IReadOnlyList<string> names, string name)
    {
        int place = CoefficientTable.IndexOf([.. names], name);
        if (place < 0)
        {
            throw Wording.Unknown("series", name, names);
        }

        return place;
    }
}
