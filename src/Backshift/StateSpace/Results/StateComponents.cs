using System.Collections;
using Backshift.Data;
using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.StateSpace;

/// <summary>The smoothed parts of a series, by position or by name.</summary>
public sealed class StateComponents : IReadOnlyList<StateComponent>, IDescribable
{
    private const int MostCharts = 8;

    private readonly StateComponent[] components;

    internal StateComponents(StateComponent[] components) => this.components = components;

    /// <summary>The number of components.</summary>
    public int Count => components.Length;

    /// <summary>The component at a position.</summary>
    public StateComponent this[int index] => components[index];

    /// <summary>The component of that name.</summary>
    /// <exception cref="InputException">There is none; the message gives the nearest.</exception>
    public StateComponent this[string name] =>
        Array.Find(components, component => component.Name == Guard.NotNull(name))
        ?? throw Wording.Unknown("component", name, Array.ConvertAll(components, component => component.Name));

    /// <inheritdoc/>
    public Description Describe()
    {
        TimeIndex time = components[0].Estimates.Time;
        TableColumn[] columns = [new("time", "time", t => time.Label(t)), .. components.SelectMany(ColumnsOf)];
        var table = new TableSection("components", "Smoothed components", time.Length, columns);
        return new Description("Components", [table, .. components.Take(MostCharts).Select(ChartOf)]);
    }

    /// <inheritdoc/>
    public IEnumerator<StateComponent> GetEnumerator() => components.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The components as a table.</summary>
    public override string ToString() => Describe().ToString();

    private static TableColumn[] ColumnsOf(StateComponent component)
    {
        // The key "time" belongs to the first column, and a dot in a key would nest it.
        string key = component.Name == "time" ? "time_state" : component.Name.Replace('.', '_');
        return
        [
            new($"{key}.estimate", component.Name, t => component.Estimates[t]),
            new($"{key}.se", "std. error", t => component.StandardErrors[t]),
        ];
    }

    private static ChartSection ChartOf(StateComponent component) => new($"Smoothed {component.Name}", component.Chart);
}
