using Backshift.Data;
using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Arima;

/// <summary>
/// The expected values of the periods before a sample, given all of it, on the scale of the formula's left side.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<Backcast>))]
public sealed class Backcast : IDescribable
{
    internal Backcast(Series values, Series standardErrors)
    {
        Values = values;
        StandardErrors = standardErrors;
    }

    /// <summary>
    /// The backcasts, oldest first. With regressors, whose earlier values are unknown, they are those of the
    /// regression's error.
    /// </summary>
    public Series Values { get; }

    /// <summary>The standard deviation of each backcast's error, with the coefficients taken as known.</summary>
    public Series StandardErrors { get; }

    /// <inheritdoc/>
    public Description Describe()
    {
        TableColumn[] columns =
        [
            new("time", "time", t => Values.Time.Label(t)),
            new("value", "backcast", t => Values[t]),
            new("se", "std. error", t => StandardErrors[t]),
        ];
        var table = new TableSection("backcast", $"Backcast of {Values.Name}", Values.Count, columns);
        return new Description("Backcast", [table]);
    }

    /// <summary>The backcasts as a table.</summary>
    public override string ToString() => Describe().ToString();
}
