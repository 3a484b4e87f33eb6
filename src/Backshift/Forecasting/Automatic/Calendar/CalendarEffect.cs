namespace Backshift.Forecasting;

/// <summary>What a holiday, or another feature of the calendar, does to a series.</summary>
/// <param name="Name">Its name for people, such as "25 December", "Easter Monday" or "last day of the month".</param>
/// <param name="Effect">What it adds to a period in which it occurs, in the data's units at their recent level.</param>
/// <param name="Occurrences">How often it occurred in the history from which it was estimated.</param>
public sealed record CalendarEffect(
    string Name,
    [property: JsonConverter(typeof(MissingNumberConverter))] double Effect,
    int Occurrences
);
