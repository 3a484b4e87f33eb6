using Backshift.Data;
using Backshift.Presentation;

namespace Backshift.StateSpace;

/// <summary>
/// An unobserved series, estimated from the whole sample. The standard errors treat the model's coefficients as known.
/// </summary>
/// <param name="Estimates">The smoothed values; NaN where the data does not identify one.</param>
/// <param name="StandardErrors">Their standard errors.</param>
[JsonConverter(typeof(BackshiftJsonConverter<StateComponent>))]
public sealed record StateComponent(Series Estimates, Series StandardErrors)
{
    /// <summary>The 97.5% quantile of the standard normal distribution.</summary>
    private const double NormalQuantile = 1.959963984540054;

    /// <summary>The name, such as level.</summary>
    public string Name => Estimates.Name;

    internal static StateComponent Of(string name, TimeIndex time, double[] means, double[] variances)
    {
        double[] standardErrors = Array.ConvertAll(variances, Math.Sqrt);
        return new StateComponent(new Series(name, time, means), new Series(name + "_se", time, standardErrors));
    }

    /// <summary>The estimates inside their 95% interval.</summary>
    internal Chart Chart()
    {
        Layer band = Layer.From(0, LayerKind.Band, "95% interval", Limit(-NormalQuantile), Limit(NormalQuantile));
        Layer line = Layer.From(0, LayerKind.Line, Name, Estimates.Array);
        return new Chart("", Name, [band, line]) { Time = Estimates.Time };
    }

    private double[] Limit(double quantile) =>
        [.. Estimates.Zip(StandardErrors, (mean, error) => mean + (quantile * error))];
}
