using System.ComponentModel;

namespace Backshift.Data;

/// <summary>A period of the calendar that rows can be gathered into.</summary>
public enum CalendarUnit
{
    /// <summary>An hour of the clock.</summary>
    Hour,

    /// <summary>A day.</summary>
    Day,

    /// <summary>A week from Monday to Sunday, dated by its Monday.</summary>
    Week,

    /// <summary>A month.</summary>
    Month,

    /// <summary>A quarter.</summary>
    Quarter,

    /// <summary>A year.</summary>
    Year,

    /// <summary>A minute of the clock, or as many as <see cref="Aggregation.Minutes"/> says.</summary>
    Minute,
}

/// <summary>What becomes of a period that the rows, or the sample, cover only in part.</summary>
public enum PartialPeriods
{
    /// <summary>
    /// It is left out, and results have a warning. A last period that is left out is the first forecast.
    /// </summary>
    Drop,

    /// <summary>It is made of the rows that it has inside the sample, as if it were whole.</summary>
    Keep,
}

/// <summary>
/// Gathers rows of single transactions into one row a period, by the local time that each is written in.
/// </summary>
/// <remarks>
/// In a formula, a product of columns is taken on each row before they are gathered. Ratios, functions, lags and
/// differences are taken of the sums or means.
/// </remarks>
[TypeConverter(typeof(TextSettingConverter))]
[JsonConverter(typeof(BackshiftJsonConverter<Aggregation>))]
public sealed record Aggregation
{
    private const int MinutesInDay = 24 * 60;

    private readonly int minutes = 1;

    /// <summary>The same as <see cref="Sum"/> or <see cref="Mean"/>, in the form that configuration binds.</summary>
    public Aggregation(CalendarUnit unit, bool isMean = false)
    {
        Unit = unit;
        IsMean = isMean;
    }

    /// <summary>The period.</summary>
    public CalendarUnit Unit { get; }

    /// <summary>Whether the rows are averaged, and not summed.</summary>
    public bool IsMean { get; }

    /// <summary>
    /// What becomes of a partial first or last period; by default it is dropped. A period is partial where
    /// <see cref="Table.Between"/> splits it, or where its stretch with no rows is rarely empty in the other periods.
    /// </summary>
    public PartialPeriods Partial { get; init; }

    /// <summary>
    /// The length of a period whose unit is the minute, such as 5 or 15; by default 1. It must divide a day, whose
    /// first period starts at midnight.
    /// </summary>
    /// <exception cref="InputException">The length does not divide a day, or the unit is another.</exception>
    public int Minutes
    {
        get => minutes;
        init
        {
            if (value != 1 && Unit != CalendarUnit.Minute)
            {
                throw new InputException(
                    $"A length in minutes has no effect on an aggregation by {Wording.Kebab(Unit)}."
                );
            }

            if (value < 1 || MinutesInDay % value != 0)
            {
                throw new InputException(Invariant($"A day cannot be divided into periods of {value} minutes."));
            }

            minutes = value;
        }
    }

    /// <summary>Sums the rows. A period with no row is zero, and one with a missing value is missing.</summary>
    public static Aggregation Sum(CalendarUnit unit) => new(unit, isMean: false);

    /// <summary>Averages the values that are present. A period with none is missing.</summary>
    public static Aggregation Mean(CalendarUnit unit) => new(unit, isMean: true);
}
