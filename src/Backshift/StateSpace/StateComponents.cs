using System.Collections;
using Backshift.Data;
using Backshift.Inference;

namespace Backshift.StateSpace;

/// <summary>An unobserved series, estimated from the whole sample. The standard errors treat the model's coefficients as known.</summary>
/// <param name="Estimates">The smoothed values; NaN where the data does not pin one down.</param>
/// <param name="StandardErrors">Their standard errors.</param>
public sealed record StateComponent(Series Estimates, Series StandardErrors)
{
    /// <summary>The name, such as level.</summary>
    public string Name => Estimates.Name;

    internal static StateComponent Of(string name, TimeIndex time, double[] means, double[] variances) =>
        new(new Series(name, time, means), new Series(name + "_se", time, Array.ConvertAll(variances, Math.Sqrt)));

    internal Chart Chart()
    {
        double[] Limit(int sign) => [.. Estimates.Zip(StandardErrors, (mean, error) => mean + (sign * 1.959963984540054 * error))];
        return new Chart("", Name, [Layer.From(0, LayerKind.Band, "95% interval", Limit(-1), Limit(1)), Layer.From(0, LayerKind.Line, Name, Estimates.Array)]) { Time = Estimates.Time };
    }
}

/// <summary>The smoothed parts of a series, by position or by name.</summary>
public sealed class StateComponents : IReadOnlyList<StateComponent>, IDescribable
{
    private readonly StateComponent[] items;

    internal StateComponents(StateComponent[] items) => this.items = items;

    /// <summary>The number of components.</summary>
    public int Count => items.Length;

    /// <summary>The component at a position.</summary>
    public StateComponent this[int index] => items[index];

    /// <summary>The component of that name.</summary>
    /// <exception cref="InputException">There is none; the message gives the nearest.</exception>
    public StateComponent this[string name] => Array.Find(items, item => item.Name == name) ?? throw Wording.Unknown("component", name, Array.ConvertAll(items, item => item.Name));

    /// <inheritdoc/>
    public Description Describe() => new("Components",
    [
        new TableSection("components", "Smoothed components", items[0].Estimates.Count,
        [
            new("time", "time", t => items[0].Estimates.Time.Label(t)),
            .. items.SelectMany(item => (TableColumn[])
            [
                new($"{Key(item)}.estimate", item.Name, t => item.Estimates[t]),
                new($"{Key(item)}.se", "std. error", t => item.StandardErrors[t]),
            ]),
        ]),
        .. items.Take(8).Select(item => new ChartSection($"Smoothed {item.Name}", item.Chart)),
    ]);

    /// <inheritdoc/>
    public IEnumerator<StateComponent> GetEnumerator() => ((IEnumerable<StateComponent>)items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The components as a table.</summary>
    public override string ToString() => Describe().ToString();

    private static string Key(StateComponent item) => item.Name == "time" ? "time_state" : item.Name.Replace('.', '_');
}
