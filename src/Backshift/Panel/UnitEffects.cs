using System.Collections;
using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Panel;

/// <summary>The effect of one unit of a panel.</summary>
/// <param name="Unit">The unit's name.</param>
/// <param name="Effect">
/// Its own constant under fixed effects; its best linear unbiased prediction, beside the constant, under random
/// effects; zero in a pooled fit.
/// </param>
[JsonConverter(typeof(BackshiftJsonConverter<UnitEffect>))]
public readonly record struct UnitEffect(string Unit, double Effect);

/// <summary>The effects of the units that a panel fit rests on, in the order of their names.</summary>
public sealed class UnitEffects : IReadOnlyList<UnitEffect>, IDescribable
{
    private const string Title = "Unit effects";

    private readonly string[] names;
    private readonly double[] values;

    internal UnitEffects(string[] names, double[] values)
    {
        this.names = names;
        this.values = values;
    }

    /// <summary>The number of units.</summary>
    public int Count => names.Length;

    /// <summary>The effect at a position.</summary>
    public UnitEffect this[int index] => new(names[index], values[index]);

    /// <inheritdoc/>
    public Description Describe()
    {
        var table = new TableSection(
            "effects",
            Title,
            Count,
            [new("unit", "unit", i => names[i]), new("effect", "effect", i => values[i])]
        );
        return new Description(Title, [table]);
    }

    /// <inheritdoc/>
    public IEnumerator<UnitEffect> GetEnumerator() => Enumerable.Range(0, Count).Select(i => this[i]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The effects as a table.</summary>
    public override string ToString() => Describe().ToString();
}
