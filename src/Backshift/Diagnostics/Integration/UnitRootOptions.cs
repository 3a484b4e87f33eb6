using Backshift.Formulas;

namespace Backshift.Diagnostics;

/// <summary>The rows and the columns of a <see cref="UnitRootTable"/>.</summary>
[JsonConverter(typeof(BackshiftJsonConverter<UnitRootOptions>))]
public sealed record UnitRootOptions
{
    /// <summary>The series, each a column or an expression such as log(gdp); null takes all of the data's.</summary>
    public IReadOnlyList<Formula>? Series
    {
        get;
        init => field = value is null ? null : new ValueList<Formula>(value);
    }

    /// <summary>
    /// The tests of the levels, of which the first decides the order of integration. The differences get the same
    /// tests, with a constant in place of a trend. Null takes <see cref="AugmentedDickeyFuller"/> with a constant and
    /// with a trend, and <see cref="Kpss"/>.
    /// </summary>
    public IReadOnlyList<UnitRootTest>? Tests
    {
        get;
        init => field = value is null ? null : new ValueList<UnitRootTest>(value);
    }
}
